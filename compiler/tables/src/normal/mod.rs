//! The normal forms: `model -> plain rules -> 2NF -> no empty rules -> CNF`.
//!
//! Terminals are lifted and rules binarised before empty rules are removed, since the other order
//! is exponential (Lange and Leiß, *To CNF or not to CNF?*, 2009). Up to 2NF, derivations match
//! those of the grammar as written one for one.

mod binary;
mod cnf;
mod end;
mod expand;
mod plain;
mod repetition;
mod terminal;

pub use crate::collections::Symbol;
pub use binary::{Binary, Body, Production};
pub use plain::{Atom, Plain, Sequence};
pub(crate) use plain::{Guard, Operation};
pub(crate) use terminal::END;
pub use terminal::{Selection, Terminal, TerminalId};

use cky_grammar::diagnostic::Span;
use cky_runtime::tables::Nature;

/// Where a symbol comes from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The number that it was made with. The user's rules come first, in the order written.
    pub id: u32,
    /// The user's rule that it is, or that it was first made for.
    pub rule: u32,
    /// Whether it is that rule or a copy of it, and so makes its nodes. If not, it is a helper.
    pub is_rule: bool,
    /// The head of that rule.
    pub span: Span,
    /// The `id` of the rule, group or repetition that it is or is a copy of.
    pub family: u32,
    /// What its right sides stand for.
    pub nature: Nature,
    /// Whether the earlier of them wins.
    pub ordered: bool,
}

impl Symbol {
    /// Adds a helper for `owner` to `origins`.
    pub(crate) fn helper(origins: &mut Vec<Origin>, owner: Self) -> Self {
        Self::of_nature(origins, owner, Nature::Choice)
    }

    /// The same, for a helper of any `nature`.
    pub(crate) fn of_nature(origins: &mut Vec<Origin>, owner: Self, nature: Nature) -> Self {
        let id = origins.len() as u32;
        origins.push(Origin { id, is_rule: false, family: id, nature, ..origins[owner] });
        Self(id)
    }
}
