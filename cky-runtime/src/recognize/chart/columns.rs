//! The chart, kept as a stack of the columns that later input can still reach.
//!
//! A column stands between two input symbols. It holds what is *predicted* to start there, the
//! *waiting entries* `(right, head, starts)` for rules `head -> left right` whose `left` ended
//! there, and the *seeds*: the predicted symbols that derive the input symbol after it.
//!
//! Starts name columns by their *slot* in the stack, not by position. A new column's entries reach
//! back to some highest slot, and nothing can ever reach the slots above that again, so the new
//! column replaces them. Memory thus grows with the nesting of the input and not with its length.
//!
//! ```text
//! scratch  the sweep's words | index | column 0 | column 1 | …
//! ```

use super::column::{Column, Past};
use super::sweep::Sweep;
use crate::ErrorKind;
use crate::scratch::{Full, Scratch};
use crate::source::{Source, Symbol};
use crate::stop::Stop;
use crate::tables::Rules;
use crate::word::{SPECULATES, carve, shift};

/// The shape of the stack. Its contents are in scratch.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    /// The words in a set of slots: a power of two, or 0 until the first column is there.
    width: usize,
    /// The number of columns, which is less than `64 * width`.
    depth: usize,
}

/// Why a symbol was not taken.
enum Pause {
    /// It is the last edge, or lies past what was asked for.
    Done,
    /// The work so far has to be paid for.
    Account,
    NoSlot,
    NoRoom,
    Stop(ErrorKind),
}

/// The words of scratch that suffice for any `len` symbols.
pub(crate) const fn scratch_len(rules: &Rules, len: usize) -> usize {
    // A column for the edge and one for each symbol. The last is built before any is dropped.
    let columns = len.saturating_add(1);
    let words = columns / 64 + 1;
    let Some(width) = words.checked_next_power_of_two() else { return usize::MAX };
    // A set of starts takes most room where every other word of it is zero.
    let entries = (rules.most_waiting as usize).saturating_mul(words + words.div_ceil(2) + 1);
    let column = entries.saturating_add(Column::header(rules) + rules.most_seeds as usize);
    Sweep::len(rules, width)
        .saturating_add(width.saturating_mul(64))
        .saturating_add(columns.saturating_mul(column))
}

impl Columns {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { width: 0, depth: 0 }
    }

    /// Where the index starts: the offset of each column, and then of the end of the last.
    #[inline]
    fn index_at<S>(&self, rules: &Rules<S>) -> usize {
        Sweep::len(rules, self.width)
    }

    #[inline]
    fn columns_at<S>(&self, rules: &Rules<S>) -> usize {
        self.index_at(rules) + 64 * self.width
    }

    /// The words at the front of scratch that hold it.
    pub(crate) fn len<S>(&self, rules: &Rules<S>, words: &[u64]) -> usize {
        match self.width {
            0 => 0,
            _ => self.columns_at(rules) + words[self.index_at(rules) + self.depth] as usize,
        }
    }

    /// Lays down the column before the first edge, unless it is there.
    pub(super) fn open<S>(
        &mut self,
        rules: &Rules<S>,
        scratch: &mut Scratch<'_>,
    ) -> Result<(), ErrorKind> {
        if self.width == 0 {
            let opened = Self { width: 1, depth: 1 };
            let (header, seeds) = (Column::header(rules), rules.edge_links());
            let (at, len) = (opened.columns_at(rules), header + seeds.len());
            scratch.reserve(at + len)?;
            let words = scratch.words();
            words[..at].fill(0);
            words[opened.index_at(rules) + 1] = len as u64;
            words[at] = header as u64;
            words[at + 1..at + header].fill(u64::MAX);
            for (word, seed) in words[at + header..].iter_mut().zip(seeds) {
                *word = seed.head.into();
            }
            *self = opened;
        }
        Ok(())
    }

    /// Doubles the number of slots.
    #[cold]
    fn widen<S>(&mut self, rules: &Rules<S>, scratch: &mut Scratch<'_>) -> Result<(), ErrorKind> {
        let wider = Self { width: 2 * self.width, depth: self.depth };
        let (index, columns) = (self.index_at(rules), self.columns_at(rules));
        let len = scratch.words()[index + self.depth] as usize;
        scratch.reserve(wider.columns_at(rules) + len)?;
        let words = scratch.words();
        if SPECULATES {
            words.copy_within(columns..columns + len, wider.columns_at(rules));
        } else {
            shift(words, columns..columns + len, wider.columns_at(rules));
        }
        shift(words, index..index + self.depth + 1, wider.index_at(rules));
        words[..wider.index_at(rules)].fill(0);
        *self = wider;
        Ok(())
    }

    /// Takes `symbol` and those after it that start before `end`, or stops before one that it cannot take.
    /// Returns the lowest slot that the last step read.
    #[inline(never)]
    pub(super) fn take<S>(
        &mut self,
        rules: &Rules<S>,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        mut symbol: Symbol,
        end: usize,
    ) -> Result<usize, Stop> {
        loop {
            let (allowed, columns_at) = (scratch.work(), self.columns_at(rules));
            let mut words = scratch.words();
            let mut sweep = Sweep::new(rules, carve(&mut words, self.index_at(rules)), self.width);
            let index = carve(&mut words, 64 * self.width);
            let (mut peak, mut taken) = (0, 0);
            let pause = loop {
                if symbol.start >= end {
                    break Pause::Done;
                } else if sweep.work > allowed {
                    break Pause::Account;
                }
                match self.step(rules, &mut sweep, (index, words), source, symbol, &mut peak) {
                    Ok(()) => (symbol, taken) = (source.symbol_before(symbol.end, end), taken + 1),
                    Err(pause) => break pause,
                }
            };
            let (lowest, work) = (sweep.lowest, sweep.work);
            scratch.note(columns_at + peak);
            scratch.earn(taken);
            let resumed = scratch.spend(work).and_then(|()| match pause {
                Pause::Done => Ok(false),
                Pause::Account => Ok(true),
                Pause::NoSlot => self.widen(rules, scratch).map(|()| true),
                Pause::NoRoom => scratch.grow(0).map(|()| true),
                Pause::Stop(kind) => Err(kind),
            });
            if !resumed.map_err(|kind| Stop::at(symbol, kind))? {
                return Ok(lowest);
            }
        }
    }

    /// Builds the column before `symbol`, and raises `peak` to where it ended. If the symbol cannot
    /// be taken, the stack stays as it was.
    #[inline]
    fn step<S>(
        &mut self,
        rules: &Rules<S>,
        sweep: &mut Sweep<'_, S>,
        (index, words): (&mut [u64], &mut [u64]),
        source: &Source<'_>,
        symbol: Symbol,
        peak: &mut usize,
    ) -> Result<(), Pause> {
        if self.depth + 1 == index.len() {
            return Err(Pause::NoSlot);
        }
        let top = index[self.depth] as usize;
        let (past, free) = words.split_at_mut(top);
        let past = Past { index: &index[..=self.depth], words: past };
        sweep.complete(past, source.lookahead(rules, symbol));
        let built =
            sweep.build(past, free, source.classes(symbol)).map_err(|Full| Pause::NoRoom)?;
        *peak = (top + built.len).max(*peak);
        if !built.viable {
            return Err(Pause::Stop(ErrorKind::Unexpected));
        }
        let start = index[built.slot] as usize;
        if start < top {
            shift(words, top..top + built.len, start);
        }
        index[built.slot + 1] = (start + built.len) as u64;
        self.depth = built.slot + 1;
        Ok(())
    }

    /// The groups that would be predicted before `lookahead`, and the work of finding them.
    pub(super) fn peek<'s>(
        &mut self,
        rules: &'s Rules,
        scratch: &'s mut Scratch<'_>,
        lookahead: u64,
    ) -> Result<(&'s [u64], usize), ErrorKind> {
        self.open(rules, scratch)?;
        let mut words = scratch.words();
        let mut sweep = Sweep::new(rules, carve(&mut words, self.index_at(rules)), self.width);
        let index = &carve(&mut words, 64 * self.width)[..=self.depth];
        let past = Past { index, words: &words[..index[self.depth] as usize] };
        sweep.complete(past, lookahead);
        sweep.wait(past, &mut []);
        let work = sweep.work;
        Ok((&scratch.words()[..rules.group_words()], work))
    }
}

#[cfg(feature = "alloc")]
impl Columns {
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The column in `slot`.
    #[inline]
    pub(super) fn get<'w, S>(&self, rules: &Rules<S>, words: &'w [u64], slot: usize) -> Column<'w> {
        let index = &words[self.index_at(rules)..];
        Column(&words[self.columns_at(rules)..][index[slot] as usize..index[slot + 1] as usize])
    }

    /// Makes `column` the top of the stack, in `slot`.
    #[inline]
    pub(super) fn set(
        &mut self,
        rules: &Rules,
        scratch: &mut Scratch<'_>,
        slot: usize,
        column: &[u64],
    ) -> Result<(), ErrorKind> {
        self.depth = slot;
        if slot + 1 == 64 * self.width {
            self.widen(rules, scratch)?;
        }
        let (index, columns) = (self.index_at(rules), self.columns_at(rules));
        let start = scratch.words()[index + slot] as usize;
        scratch.reserve(columns + start + column.len())?;
        let words = scratch.words();
        words[columns + start..][..column.len()].copy_from_slice(column);
        words[index + slot + 1] = (start + column.len()) as u64;
        self.depth = slot + 1;
        Ok(())
    }
}
