//! Finite automata of the parts of a grammar in which no symbol embeds itself:
//! `2NF -> NFA -> DFA -> minimal`.
//!
//! One construction serves a regular grammar, the lexer, and `A - B` and `#[lazy]`. Each stage of it
//! is capped.

mod minimize;
mod nfa;
mod operations;
mod part;
mod subset;

pub(crate) use operations::{Recursion, apply_operations};
pub(crate) use part::Part;

use crate::normal::{Binary, Origin, Symbol};
use crate::tables::Classes;
use cky_grammar::limits::{DFA_STATES, DFA_WORK, LEXER_STATES};

/// Why there is no automaton.
pub(crate) enum Obstacle {
    /// This symbol, which the root of this index leads to, derives itself between other symbols.
    SelfEmbedding(Origin, usize),
    TooLarge,
    /// A value of the user's token type may be of several classes at once.
    Patterns,
}

/// How large an automaton may grow before it is minimised.
#[derive(Clone, Copy)]
pub(crate) struct Cap {
    pub(crate) states: usize,
    /// Steps of each stage.
    pub(crate) work: usize,
}

pub(crate) const DFA: Cap = Cap { states: DFA_STATES, work: DFA_WORK };
pub(crate) const LEXER: Cap = Cap { states: LEXER_STATES, work: 12 * DFA_WORK };

/// A DFA whose states each carry an `L`. State 0 is dead.
pub(crate) struct Automaton<L> {
    /// By state, the next state for each class.
    pub(crate) rows: Vec<Vec<u16>>,
    pub(crate) labels: Vec<L>,
    pub(crate) start: u16,
    /// Where it was asked for, the start for each of some sets of roots. The first is `start`.
    pub(crate) entries: Vec<u16>,
}

/// What the input that leads to a state is to the roots, which are known by their indices.
#[derive(Clone, Default)]
pub(crate) struct Matches {
    /// Those that derive it, ascending.
    pub(crate) whole: Vec<u32>,
    /// Those that derive a longer word that begins with it, ascending.
    pub(crate) begun: Vec<u32>,
    /// For the lexer, those among them whose opening signs it stops short of.
    pub(crate) unopened: Vec<u32>,
}

/// The automaton that runs all the `roots` of a productive `grammar` at once, or each of some `sets` of their indices. The loops that are
/// `reluctant` mean what they do in ANTLR.
pub(crate) fn automaton(
    grammar: &Binary,
    (roots, sets): (&[Symbol], &[Vec<u32>]),
    reluctant: &[Symbol],
    classes: &Classes,
    cap: Cap,
) -> Result<Automaton<Matches>, Obstacle> {
    if classes.overlap {
        return Err(Obstacle::Patterns);
    }
    let nfa = nfa::Nfa::new(grammar, roots, reluctant, cap)?;
    subset::determinize(&nfa, sets, classes, cap).ok_or(Obstacle::TooLarge)
}

impl<L> Automaton<L> {
    pub(crate) fn map<M>(self, label: impl FnMut(L) -> M) -> Automaton<M> {
        let labels = self.labels.into_iter().map(label).collect();
        Automaton { rows: self.rows, labels, start: self.start, entries: self.entries }
    }
}
