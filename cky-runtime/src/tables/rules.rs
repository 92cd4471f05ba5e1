//! A grammar with no empty rules and right sides of at most two symbols, indexed for CKY.
//!
//! CNF is the case in which `units` is empty. Every symbol in a rule derives some word.
//!
//! The input is read between two *edges*, which spares the first and last step any special case:
//! the grammar is converted with the added rules `Goal -> Whole Edge` and `Whole -> Edge Start`.
//!
//! A *look-ahead mask* is a set of input classes in 64 bits. Masks of sets that meet always meet;
//! with many classes others may too, which costs time but changes no answer.

use super::{Held, Lists, Step};
use crate::word::{Stack, insert};

/// When a symbol is worth keeping.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    /// The mask of what can follow it.
    pub follow: u64,
    /// The mask of what can follow a rule that it ends.
    pub closes: u64,
    /// Its group: symbols that are always predicted together.
    pub group: u32,
}

/// `head -> left right`, filed under `left`.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    /// The mask of what can begin `right`.
    pub first: u64,
    pub right: u32,
    pub head: u32,
    /// The group of `head`.
    pub group: u32,
    pub step: Step,
}

/// `head -> symbol` or `head -> class`, filed under its right side.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub head: u32,
    pub step: Step,
}

#[derive(Debug)]
pub struct Rules {
    /// By symbol.
    pub filters: Held<[Filter]>,
    /// By symbol, in order of their groups.
    pub pairs: Lists<Pair>,
    /// By symbol. A head comes after its child, unless both lie on a cycle.
    pub units: Lists<Link>,
    /// By class.
    pub lexicon: Lists<Link>,
    /// By class: its mask.
    pub lookahead: Held<[u64]>,
    /// By group: the groups of its left corners, which all come before it.
    pub corners: Lists<u32>,
    /// By group: the mask of what can begin it.
    pub first: Held<[u64]>,
    /// For each of the first 64 groups, all that are predicted with it.
    pub closures: Held<[u64]>,
    /// The most pairs that one input symbol can leave waiting.
    pub most_waiting: u32,
    /// The most links of the lexicon that one input symbol can match.
    pub most_seeds: u32,
}

impl Rules {
    /// A bit of every symbol's masks and of no class's: looking ahead with it filters nothing.
    pub const ANYTHING: u64 = 1 << 63;

    #[inline]
    pub const fn symbols(&self) -> usize {
        self.filters.as_ref().len()
    }

    /// The symbols that derive an edge.
    #[inline]
    pub fn edge_links(&self) -> &[Link] {
        self.lexicon.get(self.lexicon.count() - 2)
    }

    /// The words in a set of groups.
    #[inline]
    pub const fn group_words(&self) -> usize {
        self.first.as_ref().len().div_ceil(64)
    }

    /// Adds `symbol` to the set of `predicted` groups, with at least those of its left corners that
    /// can begin with `lookahead`. Returns the work done.
    #[inline]
    pub(crate) fn predict(
        &self,
        symbol: usize,
        lookahead: u64,
        predicted: &mut [u64],
        stack: &mut Stack<'_>,
    ) -> usize {
        let group = self.filters[symbol].group as usize;
        match self.closures.get(group) {
            Some(closure) => predicted[0] |= closure,
            None if insert(predicted, group) => {
                return self.descend(group, lookahead, predicted, stack);
            }
            None => {}
        }
        1
    }

    fn descend(
        &self,
        group: usize,
        lookahead: u64,
        predicted: &mut [u64],
        stack: &mut Stack<'_>,
    ) -> usize {
        let mut work = 0;
        stack.push(group);
        while let Some(group) = stack.pop() {
            let corners = self.corners.get(group);
            work += 2 * corners.len() + 1;
            for corner in corners.iter().map(|&corner| corner as usize) {
                if let Some(closure) = self.closures.get(corner) {
                    predicted[0] |= closure;
                } else if self.first[corner] & lookahead != 0 && insert(predicted, corner) {
                    stack.push(corner);
                }
            }
        }
        work
    }
}
