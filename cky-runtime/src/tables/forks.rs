//! What steps with [forks](super::Verb::Fork) need beside their table.

use core::fmt;

use super::{Held, Nature, Steps};
use crate::forks::{Reply, Request, Ways, follow};
use crate::recognize::steps::Entries;
use crate::scratch::Scratch;

#[derive(Debug)]
#[cfg_attr(feature = "std", derive(Clone))]
pub struct Forks {
    /// Only through this does a program link the code that follows forks.
    pub follow: Follow,
    /// In steps that build a tree, by cell, where its *trace* starts in `traces`.
    pub entries: Held<[[u8; 4]]>,
    /// A trace is the start of the cell's program, the lines of that, the number of its folds, and those [`Fold`]s.
    pub traces: Held<[[u8; 4]]>,
    /// By right side, before any was put in the place of its head.
    pub profiles: Held<[Profile]>,
}

/// The code that follows forks.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity, reason = "it is that of `follow`")]
pub struct Follow {
    pub(crate) code: fn(&Steps, &Forks, &mut Ways, &mut Scratch<'_>, &Request<'_>) -> Reply,
    pub(crate) entries: Entries,
    /// Which of the two it is.
    pub builds: bool,
}

impl Follow {
    /// For steps that validate.
    pub const VERDICT: Self =
        Self { code: follow::<false>, entries: Entries::FORKS, builds: false };
    /// For steps that build a tree.
    pub const TREE: Self = Self { code: follow::<true>, entries: Entries::FORKS, builds: true };
}

impl fmt::Debug for Follow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Follow")
    }
}

impl Forks {
    #[inline]
    fn trace(&self, cell: usize) -> &[[u8; 4]] {
        &self.traces[u32::from_le_bytes(self.entries[cell]) as usize..]
    }

    /// Where the program of `cell` starts, and its number of lines.
    #[inline]
    pub(crate) fn program(&self, cell: usize) -> (usize, usize) {
        let trace = self.trace(cell);
        (u32::from_le_bytes(trace[0]) as usize, u32::from_le_bytes(trace[1]) as usize)
    }

    #[inline]
    pub(crate) fn folds(&self, cell: usize) -> impl Iterator<Item = Fold> {
        let trace = self.trace(cell);
        let folds = &trace[3..][..u32::from_le_bytes(trace[2]) as usize];
        folds.iter().map(|&word| Fold::from_word(u32::from_le_bytes(word)))
    }
}

/// What a step does to the stack of a plain shift-reduce parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fold {
    /// The right side that becomes a node, or [`Fold::SHIFT`].
    pub side: u32,
    /// How far below the top that ends.
    pub below: u32,
}

impl Fold {
    pub const SHIFT: u32 = (1 << 24) - 1;

    pub fn to_word(self) -> u32 {
        self.side << 8 | self.below
    }

    #[inline]
    pub fn from_word(word: u32) -> Self {
        Self { side: word >> 8, below: word & 0xFF }
    }
}

/// What it takes to compare two parses of which one uses a right side.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    pub len: u32,
    /// Whether none of its symbols can be empty.
    pub solid: bool,
    pub nature: Nature,
    /// In a repetition, whether it is the one that recurses.
    pub again: bool,
    pub alternative: u32,
    pub ordered: bool,
    /// What it takes off the score of a parse with no weights, in units of a helper's cost.
    pub cost: u32,
    /// If it is one symbol long, when the chart tries it among those of its head.
    pub turn: u32,
}

#[cfg(feature = "std")]
impl Clone for Held<Forks> {
    fn clone(&self) -> Self {
        Self::Owned(std::boxed::Box::new(self.as_ref().clone()))
    }
}
