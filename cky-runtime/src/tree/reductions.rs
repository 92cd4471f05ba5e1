//! The nodes of a tree from the bottom up, hidden ones too: what the actions of `parser!` run on.

use core::ops::Range;
use core::slice;

use super::Record;
use crate::tables::Kind;

/// A node, once all below it are done.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The index of its rule as written.
    pub rule: u32,
    /// Counting through all the rules of its head.
    pub alternative: u32,
    /// What it derives.
    pub span: Range<usize>,
}

/// The nodes of a tree in post-order.
#[derive(Clone, Debug)]
pub struct Reductions<'a> {
    kinds: &'a [Kind],
    records: slice::Iter<'a, [u64; Record::LEN]>,
}

impl<'a> Reductions<'a> {
    #[inline]
    pub(crate) fn new(kinds: &'a [Kind], words: &'a [u64]) -> Self {
        Self { kinds, records: words.as_chunks().0.iter() }
    }
}

impl Iterator for Reductions<'_> {
    type Item = Reduction;

    #[inline]
    fn next(&mut self) -> Option<Reduction> {
        let record = Record::new(*self.records.next()?);
        let &Kind { rule, alternative, .. } = record.kind(self.kinds);
        Some(Reduction { rule, alternative, span: record.span() })
    }
}
