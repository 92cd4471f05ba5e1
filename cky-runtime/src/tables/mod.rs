//! The table format: what the compiler emits and the runtime reads. Not a stable interface.
//!
//! The same types hold a `grammar!` in static memory and a loaded grammar on the heap.

#![allow(missing_docs, reason = "a private format, public only so that macro output can name it")]
#![allow(clippy::must_use_candidate)]

mod alphabet;
mod context;
mod derivations;
mod forks;
mod held;
mod lexer;
mod rules;
mod steps;
mod wide;
mod xid;

pub use alphabet::{Alphabet, ClassRange, Labels, Unit};
pub use context::{Choice, Command, Context, Enclosure, Layout, Prospect, Role};
pub use derivations::{
    Body, Bound, Census, Cycle, Derivations, Elimination, Empty, Kind, Label, Nature, Production,
    Skip, Step,
};
pub use forks::{Fold, Follow, Forks, Profile};
#[cfg(feature = "std")]
pub use held::Lazy;
pub use held::{Deferred, Held, Lists, Names, Shared};
pub use lexer::{Ending, Lexer, Move, Outcome, Shapes, Spelling};
pub use rules::{Filter, Link, Pair, Rules};
#[cfg(feature = "std")]
pub use steps::Later;
pub use steps::{Action, Ahead, Cell, Linear, Op, Steps, Verb};
pub use wide::Wide;
pub use xid::is_xid_continue;

pub use crate::expected::Labeller;
pub use crate::reader::Reader;
pub use crate::recognize::chart::{Chart, Code};
pub use crate::tree::{Reduction, Reductions};
pub use crate::{Count, Grammar, Text};

/// Everything that is known of a grammar at run time.
///
/// Each part lies behind a pointer of its own, so the linker can drop those that a program never
/// follows.
#[derive(Debug)]
#[allow(clippy::struct_excessive_bools, reason = "facts that constants need")]
pub struct Tables {
    pub alphabet: Held<Shared<Alphabet>>,
    /// For the recognizer. It is left out where `steps` cover every input.
    pub chart: Option<Held<Chart>>,
    /// Steps that validate.
    pub steps: Ahead,
    /// Steps that build a tree.
    pub tree_steps: Ahead,
    /// Steps that build just the nodes which have values, if any have.
    pub value_steps: Ahead,
    /// Whether `steps` are a DFA.
    pub regular: bool,
    /// Whether the alphabet has a lexer.
    pub lexed: bool,
    /// Whether that has a [`Context`].
    pub has_context: bool,
    /// The scratch for `steps`, and for `tree_steps`, where they cover every input.
    pub linear: [Option<Linear>; 2],
    /// By rule and alternative.
    pub kinds: Held<[Kind]>,
    /// The names of the user's rules, in the order written, and then any other names of nodes.
    pub names: Held<Names>,
    /// For each of the names of a lexer, that of its rule among `names`, or [`Label::NONE`].
    pub lexical: Held<[u32]>,
    /// Whether the format takes names that differ only in ASCII case for one.
    pub caseless_names: bool,
    /// The grammar as written, for weights, counts and trees.
    pub derivations: Deferred<Derivations>,
    pub census: Census,
    pub weighted: bool,
    /// Whether any of its choices is ordered.
    pub ordered: bool,
}

impl Tables {
    /// Leaves every input to the chart, for comparing it with the steps.
    pub fn forget_steps(&mut self) {
        (self.steps, self.tree_steps, self.value_steps) = (Ahead::None, Ahead::None, Ahead::None);
        (self.regular, self.linear) = (false, [None; 2]);
    }
}

/// The token test of a grammar that reads no tokens.
pub fn no_tokens<T>(_: &T, _: u32) -> bool {
    false
}
