//! A column of the stack: the pairs whose left half ends at one position, with the values of those
//! halves.
//!
//! ```text
//! column   position, entries | predicted groups | entries | the first lane of all values | the next …
//! entry    right, head | step, first slot | slots, first value
//! ```
//!
//! Entries with the same left half share its values, so an entry's slots may include some at which its
//! head is not predicted. The sweep drops what comes of those.

use core::ops::Range;

use crate::tables::Step;
use crate::word::{pack, unpack};

/// `head -> left right`, waiting for `right`.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) right: usize,
    pub(super) head: usize,
    pub(super) step: Step,
    /// The left half may start at the `len` slots from `low`, and has the values from `at`.
    pub(super) low: usize,
    pub(super) len: usize,
    pub(super) at: usize,
}

impl Entry {
    pub(super) const LEN: usize = 3;

    #[inline]
    pub(super) fn read([rule, origin, values]: [u64; Self::LEN]) -> Self {
        let ((right, head), (step, low), (len, at)) =
            (unpack(rule), unpack(origin), unpack(values));
        Self { right, head, step: Step(step as u32), low, len, at }
    }

    #[inline]
    pub(super) fn words(self) -> [u64; Self::LEN] {
        [pack(self.right, self.head), pack(self.step.0 as usize, self.low), pack(self.len, self.at)]
    }

    #[inline]
    pub(super) fn slots(self) -> Range<usize> {
        self.low..self.low + self.len
    }
}

/// Gives values to `entries`, which have one left half, and says how many there then are, if there
/// were `count`. `place` is told which slots go where.
///
/// They all share one run, unless the gaps between them would make that longer than their own runs.
#[inline]
pub(super) fn lay_out(
    entries: &mut [[u64; Entry::LEN]],
    mut count: usize,
    mut place: impl FnMut(Range<usize>, usize),
) -> usize {
    if let [words] = entries {
        let entry = Entry::read(*words);
        place(entry.slots(), count);
        *words = Entry { at: count, ..entry }.words();
        return count + entry.len;
    }
    let (mut low, mut high, mut apart, mut last) = (usize::MAX, 0, 0, 0..0);
    for slots in entries.iter().map(|&words| Entry::read(words).slots()) {
        (low, high) = (low.min(slots.start), high.max(slots.end));
        apart += if slots == last { 0 } else { slots.len() };
        last = slots;
    }
    let mut run = 0..0;
    for words in entries {
        let entry = Entry::read(*words);
        let wanted = if high - low <= apart { low..high } else { entry.slots() };
        if wanted != run {
            run = wanted;
            place(run.clone(), count);
            count += run.len();
        }
        *words = Entry { at: count - (run.end - entry.low), ..entry }.words();
    }
    count
}

/// The columns that a step can reach, by slot.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    /// Where each starts, and last where they all end.
    pub(super) index: &'a [u64],
    pub(super) words: &'a [u64],
}

/// Where in [`Columns::words`] the values of a column are.
#[derive(Clone, Copy)]
pub(super) struct Values {
    pub(super) at: usize,
    /// From one lane to the next.
    pub(super) stride: usize,
}

impl<'a> Columns<'a> {
    #[inline]
    pub(super) fn top(self) -> usize {
        self.index.len() - 2
    }

    pub(super) fn position(self, slot: usize) -> u32 {
        self.words[self.index[slot] as usize] as u32
    }

    /// The set of groups that are predicted at `slot`, and some words after it.
    #[inline]
    pub(super) fn predicted(self, slot: usize) -> &'a [u64] {
        &self.words[self.index[slot] as usize + 1..]
    }

    /// The entries at `slot` and their values, where a set of groups takes `group_words` and a value
    /// `lanes`.
    #[inline]
    pub(super) fn entries(
        self,
        slot: usize,
        group_words: usize,
        lanes: usize,
    ) -> (&'a [[u64; Entry::LEN]], Values) {
        let (start, end) = (self.index[slot] as usize, self.index[slot + 1] as usize);
        let first = start + 1 + group_words;
        let at = first + Entry::LEN * unpack(self.words[start]).1;
        (self.words[first..at].as_chunks().0, Values { at, stride: (end - at) / lanes })
    }
}
