//! The table format: what the compiler emits and the runtime reads. Not a stable interface.
//!
//! The same types hold a `grammar!` in static memory and a loaded grammar on the heap.

#![allow(missing_docs, reason = "a private format, public only so that macro output can name it")]
#![allow(clippy::must_use_candidate)]

mod alphabet;
mod derivations;
mod held;
mod lexer;
mod rules;
mod wide;

pub use alphabet::{Alphabet, ClassRange, Unit};
pub use derivations::{
    Body, Census, Cycle, Derivations, Elimination, Empty, Label, Production, Skip, Step,
};
#[cfg(feature = "std")]
pub use held::Lazy;
pub use held::{Deferred, Held, Lists, Names, Shared};
pub use lexer::{Ending, Lexer, Move, Outcome, Shapes, Spelling};
pub use rules::{Filter, Link, Pair, Rules};
pub use wide::Wide;

pub use crate::reader::Reader;
pub use crate::tree::{Reduction, Reductions};
pub use crate::{Count, Grammar, Text};

/// Everything that is known of a grammar at run time.
///
/// Each part lies behind a pointer of its own, so the linker can drop those that a program never
/// follows.
#[derive(Debug)]
pub struct Tables {
    pub alphabet: Held<Shared<Alphabet>>,
    /// The grammar in CNF or 2NF, for the recognizer.
    pub rules: Held<Rules>,
    /// Where there is one, it validates in place of `rules`.
    pub dfa: Option<Held<Dfa>>,
    /// The names of the user's rules, in the order written, and then any other names of nodes.
    pub names: Held<Names>,
    /// Whether the format takes names that differ only in ASCII case for one.
    pub caseless_names: bool,
    /// The grammar as written, for weights, counts and trees.
    pub derivations: Deferred<Derivations>,
    pub census: Census,
    pub weighted: bool,
}

/// A minimal automaton in which every state but [`Dfa::DEAD`] can reach acceptance.
#[derive(Debug)]
pub struct Dfa {
    /// The next state, at `class * states + state`. A state accepts if it survives the edge class.
    pub next: Held<[u16]>,
    pub states: u32,
    pub start: u16,
}

impl Dfa {
    pub const DEAD: u16 = 0;
}

/// The token test of a grammar that reads no tokens.
pub fn no_tokens<T>(_: &T, _: u32) -> bool {
    false
}
