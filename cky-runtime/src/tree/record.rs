//! How a tree is stored: a record of three words for each node, children before their parent.
//!
//! ```text
//! record   start, end | kind, size | first child, next
//! ```
//!
//! A node and those below it are the `size` records that end with its own. `next` is its next sibling, or
//! after the last its parent. Leaves are not stored: they are the input symbols between a node's children.
//! Hidden nodes are stored, but nothing links to them. If the tree has a [`Tape`], spans are in its positions.

use core::ops::Range;

use crate::source::Tape;
use crate::tables::{Alphabet, Kind, Label};
use crate::word::{pack, unpack};

/// Marks a `next` that is the parent.
const UP: usize = 1 << 31;

/// The words of one node.
#[derive(Clone, Copy)]
pub(crate) struct Record([u64; Self::LEN]);

/// Where a walk goes from a node that it has left.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Sibling(usize),
    Parent(usize),
}

impl Record {
    pub(crate) const LEN: usize = 3;

    /// The words of a node that is not linked yet.
    #[inline]
    pub(crate) fn words(span: Range<usize>, kind: usize, size: usize) -> [u64; Self::LEN] {
        [pack(span.start, span.end), pack(kind, size), 0]
    }

    #[inline]
    pub(crate) fn at(words: &[u64], index: usize) -> Self {
        Self(words.as_chunks().0[index])
    }

    #[inline]
    pub(crate) fn new(words: [u64; Self::LEN]) -> Self {
        Self(words)
    }

    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        let (start, end) = unpack(self.0[0]);
        start..end
    }

    #[inline]
    pub(crate) fn kind(self, kinds: &[Kind]) -> &Kind {
        &kinds[self.kind_index()]
    }

    #[inline]
    pub(crate) fn kind_index(self) -> usize {
        unpack(self.0[1]).0
    }

    /// The nodes below it, hidden ones too, given its own index.
    #[inline]
    pub(crate) fn below(self, index: usize) -> Range<usize> {
        index + 1 - unpack(self.0[1]).1..index
    }

    #[inline]
    pub(super) fn first_child(self) -> Option<usize> {
        unpack(self.0[2]).0.checked_sub(1)
    }

    #[inline]
    pub(super) fn next(self) -> Next {
        let next = unpack(self.0[2]).1;
        if next & UP == 0 { Next::Sibling(next) } else { Next::Parent(next ^ UP) }
    }
}

/// Takes the tokens of the layout off the ends of the nodes that were built from `tape`. A node of no others becomes
/// an empty one, at the end of the symbol before.
pub(crate) fn trim(words: &mut [u64], tape: Tape<'_>, alphabet: &Alphabet) {
    let Some(layout) = alphabet.layout() else { return };
    let is_layout = |position: usize| tape.class(position).is_some_and(|class| layout.has(class));
    for [span, ..] in words.as_chunks_mut::<{ Record::LEN }>().0 {
        let (mut start, mut end) = unpack(*span);
        while end > 0 && is_layout(end - 1) {
            end -= 2;
        }
        while start < end && is_layout(start) {
            start += 2;
        }
        *span = pack(start.min(end), end);
    }
}

/// Links each node of a tree to its first child and its next sibling. An empty node that comes first in its
/// parent moves there from the end of the symbol before.
pub(crate) fn link(words: &mut [u64], kinds: &[Kind]) {
    let records = words.as_chunks_mut::<{ Record::LEN }>().0;
    for parent in (0..records.len()).rev() {
        let record = Record(records[parent]);
        if record.kind(kinds).node == Label::HIDDEN {
            continue;
        }
        let (mut below, start) = (record.below(parent), record.span().start);
        let (mut next, mut first) = (UP | parent, 0);
        while let Some(index) = below.next_back() {
            let child = Record(records[index]);
            if child.span().end < start {
                records[index][0] = pack(start, start);
            }
            if child.kind(kinds).node != Label::HIDDEN {
                records[index][2] = pack(0, next);
                (next, first, below.end) = (index, index + 1, child.below(index).start);
            }
        }
        records[parent][2] |= pack(first, 0);
    }
}
