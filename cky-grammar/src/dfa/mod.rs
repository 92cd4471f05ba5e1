//! The minimal DFA of a grammar in which no symbol embeds itself: `2NF -> NFA -> DFA -> minimal`.
//!
//! Each stage is capped, and past a cap the chart does the job.

mod minimize;
mod nfa;
mod subset;

use cky_runtime::tables::Dfa;

use crate::normal::{Binary, Origin};
use crate::tables::Classes;

/// Why a grammar has no DFA.
pub(crate) enum Obstacle {
    /// This symbol derives itself between other symbols.
    SelfEmbedding(Origin),
    TooLarge,
    /// A token may be of several classes at once.
    Tokens,
}

/// An automaton's transitions: by state, the next state for each class. State 0 is dead.
type Rows = Vec<Vec<u16>>;

/// The automaton of a productive `grammar`.
pub(crate) fn build(grammar: &Binary, classes: &Classes) -> Result<Dfa, Obstacle> {
    if classes.overlap {
        return Err(Obstacle::Tokens);
    }
    let nfa = nfa::Nfa::new(grammar, classes.edge())?;
    let (rows, start) = subset::determinize(&nfa, classes).ok_or(Obstacle::TooLarge)?;
    let (rows, start) = minimize::minimize(&rows, start);
    if rows.len() * rows[0].len() > crate::limits::DFA_CELLS {
        return Err(Obstacle::TooLarge);
    }
    let next = (0..rows[0].len()).flat_map(|class| rows.iter().map(move |row| row[class]));
    Ok(Dfa { next: next.collect(), states: rows.len() as u32, start })
}
