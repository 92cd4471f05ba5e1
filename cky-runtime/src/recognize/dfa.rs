//! Runs the DFA of a regular grammar: one look-up a symbol, and no scratch.

use super::Stop;
use crate::ErrorKind;
use crate::source::Source;
use crate::tables::Dfa;

/// The step over `class`. Only the last look-up waits for the step before.
#[inline]
pub(super) fn next(dfa: &Dfa, state: u16, class: usize) -> u16 {
    dfa.next[class * dfa.states as usize..][usize::from(state)]
}

/// Moves `state` over `source`, or up to the first symbol that would kill it.
pub(super) fn run(dfa: &Dfa, state: &mut u16, source: &Source<'_>) -> Result<(), Stop> {
    let mut current = *state;
    let symbol = source.take_while(0, |class| match next(dfa, current, class) {
        Dfa::DEAD => false,
        live => {
            current = live;
            true
        }
    });
    *state = current;
    if symbol.is_edge() { Ok(()) } else { Err(Stop::at(symbol, ErrorKind::Unexpected)) }
}
