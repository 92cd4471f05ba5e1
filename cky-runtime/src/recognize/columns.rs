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
//! scratch  ranges | touched | stack | predicted | rows | index | column 0 | column 1 | …
//! column   where its seeds start | predicted groups | entries | seeds
//! entry    right, head | first word, words | that run of the set of starts
//! ```

use super::Stop;
use super::sweep::Sweep;
use crate::ErrorKind;
use crate::scratch::{Full, Scratch};
use crate::source::{Source, Symbol};
use crate::tables::Rules;
use crate::word::contains;

/// The shape of the stack. Its contents are in scratch.
pub(crate) struct Columns {
    /// The words in a set of slots; 0 until the first column is there.
    width: usize,
    /// The number of columns, which is less than `64 * width`.
    depth: usize,
}

/// Where the rows start.
#[inline]
const fn rows_at(rules: &Rules) -> usize {
    3 * rules.symbols() + rules.group_words()
}

/// The words of scratch that suffice for any `len` symbols.
pub(crate) const fn scratch_len(rules: &Rules, len: usize) -> usize {
    // A column for the edge and one for each symbol. The last is built before any is dropped.
    let columns = len.saturating_add(1);
    let words = columns / 64 + 1;
    let Some(width) = words.checked_next_power_of_two() else { return usize::MAX };
    // A set of starts takes most room where every other word of it is zero.
    let entries = (rules.most_waiting as usize).saturating_mul(words + words.div_ceil(2) + 1);
    let column = entries.saturating_add(1 + rules.group_words() + rules.most_seeds as usize);
    (rules.symbols() + 64)
        .saturating_mul(width)
        .saturating_add(rows_at(rules))
        .saturating_add(columns.saturating_mul(column))
}

/// The `predicted` symbols that derive `class`.
#[inline]
pub(super) fn seeds(rules: &Rules, predicted: &[u64], class: usize) -> impl Iterator<Item = u32> {
    let heads = rules.lexicon.get(class).iter().map(|link| link.head);
    heads.filter(|&head| contains(predicted, rules.filters[head as usize].group as usize))
}

impl Columns {
    #[inline]
    pub(super) fn new() -> Self {
        Self { width: 0, depth: 0 }
    }

    /// Where the index starts: the offset of each column, and then of the end of the last.
    #[inline]
    fn index_at(&self, rules: &Rules) -> usize {
        rows_at(rules) + rules.symbols() * self.width
    }

    #[inline]
    fn columns_at(&self, rules: &Rules) -> usize {
        self.index_at(rules) + 64 * self.width
    }

    /// Lays down the column before the first edge, unless it is there.
    pub(super) fn open(
        &mut self,
        rules: &Rules,
        scratch: &mut Scratch<'_>,
    ) -> Result<(), ErrorKind> {
        if self.width == 0 {
            let opened = Self { width: 1, depth: 1 };
            let (header, seeds) = (1 + rules.group_words(), rules.edge_links());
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
    fn widen(&mut self, rules: &Rules, scratch: &mut Scratch<'_>) -> Result<(), ErrorKind> {
        let wider = Self { width: 2 * self.width, depth: self.depth };
        let (index, columns) = (self.index_at(rules), self.columns_at(rules));
        let len = scratch.words()[index + self.depth] as usize;
        scratch.reserve(wider.columns_at(rules) + len)?;
        let words = scratch.words();
        words.copy_within(columns..columns + len, wider.columns_at(rules));
        words.copy_within(index..=index + self.depth, wider.index_at(rules));
        words[index..wider.index_at(rules)].fill(0);
        *self = wider;
        Ok(())
    }

    /// Builds the column before `symbol`. If it cannot be taken, nothing changes.
    #[inline]
    pub(super) fn take(
        &mut self,
        rules: &Rules,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        symbol: Symbol,
    ) -> Result<(), Stop> {
        let stop = |kind| Stop::at(symbol, kind);
        if self.depth + 1 == 64 * self.width {
            self.widen(rules, scratch).map_err(stop)?;
        }
        let classes = source.classes(symbol);
        let lookahead = classes.clone().fold(0, |mask, class| mask | rules.lookahead[class]);
        let (built, work) = loop {
            let (mut sweep, free) =
                Sweep::new(rules, scratch.words(), self.width, self.depth, lookahead);
            let built = sweep.build(free, classes.clone());
            let work = sweep.finish();
            match built {
                Ok(built) => break (built, work),
                Err(Full) => scratch.grow(0).map_err(stop)?,
            }
        };
        scratch.spend(work).map_err(stop)?;

        let (index, columns) = (self.index_at(rules), self.columns_at(rules));
        let top = columns + scratch.words()[index + self.depth] as usize;
        scratch.note(top + built.len);
        if !built.viable {
            return Err(stop(ErrorKind::Unexpected));
        }
        let words = scratch.words();
        let start = words[index + built.slot] as usize;
        if built.slot < self.depth {
            words.copy_within(top..top + built.len, columns + start);
        }
        words[index + built.slot + 1] = (start + built.len) as u64;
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
        let (mut sweep, _) = Sweep::new(rules, scratch.words(), self.width, self.depth, lookahead);
        sweep.predict();
        let work = sweep.finish();
        Ok((&scratch.words()[3 * rules.symbols()..rows_at(rules)], work))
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
    pub(super) fn get<'w>(&self, rules: &Rules, words: &'w [u64], slot: usize) -> &'w [u64] {
        let index = &words[self.index_at(rules)..];
        &words[self.columns_at(rules)..][index[slot] as usize..index[slot + 1] as usize]
    }

    /// Makes `column` the top of the stack, in `slot`.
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
