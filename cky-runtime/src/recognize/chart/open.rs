//! The chart of a beginning of the input, to read which rules are open after it.

use super::column::{Column, Entry};
use super::columns::Columns;
use crate::ErrorKind;
use crate::scratch::Scratch;
use crate::source::Source;
use crate::tables::Rules;
use crate::word::contains;

/// Its columns lie at the front of a scratch of its own, and are known by their slots.
#[derive(Clone, Copy)]
pub(crate) struct Open(Columns);

impl Open {
    pub(crate) fn new() -> Self {
        Self(Columns::new())
    }

    /// Takes all symbols of `source`, with which some word must go on.
    pub(crate) fn take<S>(
        &mut self,
        rules: &Rules<S>,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
    ) -> Result<(), ErrorKind> {
        self.0.open(rules, scratch)?;
        let taken = self.0.take(rules, scratch, source, source.symbol(0), source.len);
        taken.map(drop).map_err(|stop| stop.kind)
    }

    /// The words that hold it.
    pub(crate) fn len<S>(self, rules: &Rules<S>, words: &[u64]) -> usize {
        self.0.len(rules, words)
    }

    /// The slot before the last symbol.
    pub(crate) fn top(self) -> usize {
        self.0.depth() - 1
    }

    /// The symbols that derive the last input symbol, or the first edge.
    pub(crate) fn seeds<S>(self, rules: &Rules<S>, words: &[u64]) -> impl Iterator<Item = usize> {
        self.0.get(rules, words, self.top()).seeds().iter().map(|&seed| seed as usize)
    }

    /// Says whether a symbol may start in `slot`.
    pub(crate) fn predicted<S>(
        self,
        rules: &Rules<S>,
        words: &[u64],
        slot: usize,
    ) -> impl Fn(u32) -> bool {
        let predicted = self.0.get(rules, words, slot).predicted();
        move |symbol| contains(predicted, rules.groups[symbol as usize] as usize)
    }

    /// Each rule that waits in `slot`: the right half that it waits for, its head, and the slot where it began.
    pub(crate) fn waiting<S>(
        self,
        rules: &Rules<S>,
        words: &[u64],
        slot: usize,
    ) -> impl Iterator<Item = (usize, usize, usize)> {
        let entries = self.0.get(rules, words, slot).entries(Column::header(rules));
        entries.flat_map(|Entry { right, head, starts, first }| {
            (first..).zip(starts).flat_map(move |(word, &starts)| {
                let rests =
                    core::iter::successors(Some(starts), |rest| Some(rest & rest.wrapping_sub(1)));
                let bits = rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros);
                bits.map(move |bit| (right, head, 64 * word + bit as usize))
            })
        })
    }
}
