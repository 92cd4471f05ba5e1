//! The stack of the walk: a frame for each node that is open, followed by its stages.

use super::items::Goal;
use crate::word::{pack, unpack};

/// A frame or a stage, as it lies on the stack.
pub(super) type Entry = [u64; 4];

/// A node of the parse whose end is not yet known.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Where the frame of its parent lies.
    pub(super) parent: usize,
    pub(super) start: usize,
    /// How far its children have come.
    pub(super) position: usize,
    /// The records that were written before it began.
    pub(super) records: usize,
    /// The rule, group or repetition as written, and which alternative it takes unless it is a repetition.
    pub(super) family: u32,
    pub(super) alternative: u32,
    /// The number of the tie that chose that alternative, if one did.
    pub(super) tie: u32,
    pub(super) ordered: bool,
}

/// Something that derives a beginning of a frame's node, and from which the node can be finished.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) symbol: u32,
    pub(super) end: usize,
    pub(super) above: u64,
    /// No stage that directly follows it ends later.
    pub(super) reach: usize,
    /// Until they are sorted, where the stage before it with the same end lies.
    pub(super) link: usize,
    /// Whether it is the node's first child, rather than a part of the node itself.
    pub(super) is_child: bool,
    /// Whether the node may end with it.
    pub(super) is_goal: bool,
    /// Whether the walk stands there, or is about to.
    pub(super) visit: Visit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    No,
    Now,
    Next,
}

impl Frame {
    pub(super) const NONE: u32 = u32::MAX;

    pub(super) fn read([a, b, c, d]: Entry) -> Self {
        let ((parent, start), (position, records)) = (unpack(a), unpack(b));
        let (family, alternative) = (c as u32, (c >> 32) as u32);
        let (tie, ordered) = (d as u32, d >> 32 != 0);
        Self { parent, start, position, records, family, alternative, tie, ordered }
    }

    pub(super) fn entry(self) -> Entry {
        [
            pack(self.parent, self.start),
            pack(self.position, self.records),
            pack(self.family as usize, self.alternative as usize),
            pack(self.tie as usize, self.ordered.into()),
        ]
    }
}

impl Stage {
    pub(super) fn new(Goal { symbol, end, above, .. }: Goal, is_child: bool) -> Self {
        Self { symbol, end, above, reach: end, link: 0, is_child, is_goal: false, visit: Visit::No }
    }

    #[inline]
    pub(super) fn read([key, above, links, flags]: Entry) -> Self {
        let ((symbol, end), (reach, link)) = (unpack(key), unpack(links));
        let visit = [Visit::No, Visit::Now, Visit::Next, Visit::No][(flags >> 1) as usize % 4];
        let (is_child, is_goal) = (symbol & 1 != 0, flags & 1 != 0);
        Self { symbol: symbol as u32 >> 1, end, above, reach, link, is_child, is_goal, visit }
    }

    /// Entries sort by their end, and the first two words tell them apart.
    #[inline]
    pub(super) fn entry(self) -> Entry {
        [
            pack(2 * self.symbol as usize + usize::from(self.is_child), self.end),
            self.above,
            pack(self.reach, self.link),
            2 * self.visit as u64 + u64::from(self.is_goal),
        ]
    }

    pub(super) fn goal(self, start: usize) -> Goal {
        Goal { symbol: self.symbol, start, end: self.end, above: self.above }
    }
}
