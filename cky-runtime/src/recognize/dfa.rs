//! Runs the DFA of a regular grammar: one look-up a symbol, and no scratch.

use super::Stop;
use crate::ErrorKind;
use crate::source::Source;
use crate::tables::Dfa;

/// The step over `class`, unless it leads to no word. Only the last look-up waits for the step before.
#[inline]
pub(super) fn next(dfa: &Dfa, state: usize, class: usize) -> Option<usize> {
    let next = dfa.next[class * dfa.states as usize..][state];
    (next != Dfa::DEAD).then_some(next.into())
}

/// Moves `state` over `source`, or up to the first symbol that would kill it.
pub(super) fn run(dfa: &Dfa, state: &mut usize, source: &Source<'_>) -> Result<(), Stop> {
    let mut current = *state;
    let symbol = source
        .take_while(0, |class| next(dfa, current, class).map(|live| current = live).is_some());
    *state = current;
    if symbol.is_edge() { Ok(()) } else { Err(Stop::at(symbol, ErrorKind::Unexpected)) }
}
