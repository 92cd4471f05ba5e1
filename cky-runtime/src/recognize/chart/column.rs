//! One column of the chart, as a view of its words.
//!
//! ```text
//! column   where its seeds start | predicted groups | entries | seeds
//! entry    right, head | first word, words | that run of the set of starts
//! ```
//!
//! An entry for `S -> A B` with the starts 3 and 65 is `B, S | 0, 2 | 0b1000, 0b10`.

use crate::tables::Rules;
use crate::word::unpack;

#[derive(Clone, Copy)]
pub(super) struct Column<'a>(pub(super) &'a [u64]);

/// The rule `head -> left right`, whose `left` ended in this column.
pub(super) struct Entry<'a> {
    pub(super) right: usize,
    pub(super) head: usize,
    /// The slots in which `left` began, as the words of a set from the word `first` on.
    pub(super) starts: &'a [u64],
    pub(super) first: usize,
}

#[derive(Default)]
pub(super) struct Entries<'a>(&'a [u64]);

/// The stack of columns, to read.
#[derive(Clone, Copy)]
pub(super) struct Past<'a> {
    /// The offset of each column, and then of the end of the last.
    pub(super) index: &'a [u64],
    pub(super) words: &'a [u64],
}

impl<'a> Column<'a> {
    /// The words before the entries.
    #[inline]
    pub(super) const fn header<S>(rules: &Rules<S>) -> usize {
        1 + rules.group_words()
    }

    /// The set of groups that are predicted to start here. Other words follow it.
    #[inline]
    pub(super) fn predicted(self) -> &'a [u64] {
        &self.0[1..]
    }

    #[inline]
    pub(super) fn entries(self, header: usize) -> Entries<'a> {
        Entries(&self.0[header..self.0[0] as usize])
    }

    /// The predicted symbols that derive the input symbol after it.
    #[inline]
    pub(super) fn seeds(self) -> &'a [u64] {
        &self.0[self.0[0] as usize..]
    }
}

impl Entries<'_> {
    #[inline]
    pub(super) fn words(&self) -> usize {
        self.0.len()
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    #[inline]
    fn next(&mut self) -> Option<Entry<'a>> {
        let [rule, extent, rest @ ..] = self.0 else { return None };
        let ((right, head), (first, len)) = (unpack(*rule), unpack(*extent));
        let starts;
        (starts, self.0) = rest.split_at(len);
        Some(Entry { right, head, starts, first })
    }
}

impl<'a> Past<'a> {
    /// The slot of the last column.
    #[inline]
    pub(super) fn top(self) -> usize {
        self.index.len() - 2
    }

    /// Only the last column ends where it should: the seeds of the others run on into those after them.
    #[inline]
    pub(super) fn column(self, slot: usize) -> Column<'a> {
        Column(&self.words[self.index[slot] as usize..])
    }
}
