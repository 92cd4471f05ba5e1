//! The nodes of a tree from the bottom up, hidden ones too: what the actions of `parser!` run on.

use core::ops::Range;
use core::slice;

use super::Record;
use crate::source::Tape;

/// A node, once all below it are done.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The index of its [`Kind`](crate::tables::Kind), which tells its rule and its alternative.
    pub kind: usize,
    /// What it derives.
    pub span: Range<usize>,
}

/// The nodes of a tree in post-order.
#[derive(Clone, Debug)]
pub struct Reductions<'a> {
    records: slice::Iter<'a, [u64; Record::LEN]>,
    tape: Tape<'a>,
}

impl<'a> Reductions<'a> {
    #[inline]
    pub(crate) fn new(words: &'a [u64], tape: Tape<'a>) -> Self {
        Self { records: words.as_chunks().0.iter(), tape }
    }
}

impl Iterator for Reductions<'_> {
    type Item = Reduction;

    #[inline]
    fn next(&mut self) -> Option<Reduction> {
        let record = Record::new(*self.records.next()?);
        Some(Reduction { kind: record.kind_index(), span: self.tape.span(record.span()) })
    }
}
