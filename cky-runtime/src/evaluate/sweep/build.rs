//! The end of a step: its rows become a column, of the pairs that they begin.

use core::ops::Range;

use super::{ITEM_WORK, LOOK_WORK, Sweep};
use crate::evaluate::column::{Entry, Values, lay_out};
use crate::evaluate::rows::Run;
use crate::evaluate::{Semiring, kernel};
use crate::scratch::Full;
use crate::tables::Rules;
use crate::word::{Stack, carve, pack};

/// A column that was written to the free words.
pub(crate) struct Built<S> {
    pub(crate) column: Range<usize>,
    /// The lowest slot that it does not reach back to.
    pub(crate) slot: usize,
    /// The value that reaches furthest back.
    pub(crate) longest: S,
}

impl<S: Semiring> Sweep<'_, S> {
    /// Seals the rows that the cells did not, and writes the column at `position`.
    #[inline]
    pub(crate) fn build(&mut self, position: usize) -> Result<Built<S>, Full> {
        let header = 1 + self.grammar.rules.group_words();
        let start = self.rows.allocate(header)?;
        let predicted = start + 1..start + header;
        let everything = self.lookahead == Rules::ANYTHING;
        self.rows.words[predicted.clone()].fill(if everything { u64::MAX } else { 0 });

        // The cells are done, so the active stack can hold each row that has entries, and their end.
        self.active.clear();
        let (mut slot, mut count) = (0, 0);
        for at in 0..self.rows.touched.len() {
            let (left, first) = (self.rows.touched.get(at), self.rows.front());
            if !self.is_active(left) {
                self.seal_row(left)?;
            }
            slot = slot.max(self.enter_pairs(left, predicted.clone())?);
            let end = self.rows.front();
            if first < end {
                count = lay_out(self.rows.words[first..end].as_chunks_mut().0, count, |_, _| {});
                self.active.push_pair(left, end);
            }
        }
        let entries = predicted.end..self.rows.front();
        self.rows.words[start] = pack(position, entries.len() / Entry::LEN);
        self.rows.allocate(count * S::LANES)?;
        self.work += LOOK_WORK * count;
        let longest = self.copy_values(entries, count);
        Ok(Built { column: start..self.rows.front(), slot, longest })
    }

    /// Appends an entry for each pair that `left` can begin, and adds what they wait for to the
    /// `predicted` words. Returns the lowest slot above all that they start at.
    #[inline]
    fn enter_pairs(&mut self, left: usize, predicted: Range<usize>) -> Result<usize, Full> {
        let (rules, lookahead, row) = (&self.grammar.rules, self.lookahead, self.rows.row(left));
        let (mut group, mut slots, mut reach) = (u32::MAX, None, 0);
        self.work += LOOK_WORK * (rules.pairs.range(left).len() + 2 * row.len());
        for pair in rules.pairs.get(left).iter().filter(|pair| pair.first & lookahead != 0) {
            let (right, head) = (pair.right as usize, pair.head as usize);
            if rules.groups[head] != group {
                group = rules.groups[head];
                slots = self.viable(row, group);
            }
            let Some(Range { start: low, end }) = slots else { continue };
            let at = self.rows.allocate(Entry::LEN)?;
            let entry = Entry { right, head, step: pair.step, low, len: end - low, at: 0 };
            self.rows.words[at..at + Entry::LEN].copy_from_slice(&entry.words());
            reach = reach.max(end);
            let (predicted, stack) =
                (&mut self.rows.words[predicted.clone()], &mut Stack::new(self.stack));
            self.work += ITEM_WORK + rules.predict(right, lookahead, predicted, stack);
        }
        Ok(reach)
    }

    /// Writes the `count` values of the `entries` after them. Returns the one that starts first.
    #[inline]
    fn copy_values(&mut self, entries: Range<usize>, count: usize) -> S {
        let (rows, column) = self.rows.words.split_at_mut(entries.start);
        let (mut column, values) = column.split_at_mut(entries.len());
        let (mut done, mut first, mut longest) = (0, entries.start, (usize::MAX, S::ONE));
        for (left, end) in self.active.pairs() {
            let own = carve(&mut column, end - core::mem::replace(&mut first, end));
            let row = Run::of(self.rows.places[left]);
            done = lay_out(own.as_chunks_mut().0, done, |slots, at| {
                for (index, slot) in slots.clone().enumerate() {
                    kernel::write(
                        values,
                        Values { at, stride: count },
                        index,
                        row.get::<S>(rows, slot),
                    );
                }
                if slots.start < longest.0 {
                    longest = (slots.start, row.get(rows, slots.start));
                }
            });
        }
        longest.1
    }

    #[inline]
    fn seal_row(&mut self, symbol: usize) -> Result<(), Full> {
        let (row, group) = (self.rows.row(symbol), self.grammar.rules.groups[symbol]);
        for slot in row.low..row.high {
            if !row.get::<S>(self.rows.words, slot).is_zero()
                && self.finish_sum(row, slot, self.is_predicted(group, slot))
            {
                self.seal(row, slot)?;
            }
        }
        Ok(())
    }

    /// The slots of `row` from the first to the last that has a value and predicts `group`.
    #[inline]
    fn viable(&self, row: Run, group: u32) -> Option<Range<usize>> {
        let (mut low, mut high) = (row.low, row.high);
        while low < high && !self.is_viable(row, group, low) {
            low += 1;
        }
        while low + 1 < high && !self.is_viable(row, group, high - 1) {
            high -= 1;
        }
        (low < high).then_some(low..high)
    }

    #[inline(always)]
    fn is_viable(&self, row: Run, group: u32, slot: usize) -> bool {
        !row.get::<S>(self.rows.words, slot).is_zero() & self.is_predicted(group, slot)
    }
}
