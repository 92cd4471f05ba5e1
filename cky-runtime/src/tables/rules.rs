//! A grammar with no empty rules and right sides of at most two symbols, indexed for CKY.
//!
//! CNF is the case in which `units` is empty. Every symbol in a rule derives some word.
//!
//! The input is read between two *edges*, which spares the first and last step any special case:
//! the grammar is converted with the added rules `Goal -> Whole Edge` and `Whole -> Edge Start`.
//!
//! A *look-ahead mask* is a set of input classes in 64 bits. Masks of sets that meet always meet;
//! with many classes others may too, which costs time but changes no answer.

use super::{Held, Lists};
use crate::word::{Stack, contains, insert};

/// When a symbol is worth keeping.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    /// The mask of what can follow it.
    pub follow: u64,
    /// The mask of what can follow a rule that it ends.
    pub closes: u64,
}

/// `head -> left right`, filed under `left`.
#[derive(Clone, Copy, Debug)]
pub struct Pair<S> {
    /// The mask of what can begin `right`.
    pub first: u64,
    pub right: u32,
    pub head: u32,
    pub step: S,
}

/// `head -> symbol` or `head -> class`, filed under its right side.
#[derive(Clone, Copy, Debug)]
pub struct Link<S> {
    pub head: u32,
    pub step: S,
}

/// `S` says what each rule stands for in the grammar as written, where that matters.
#[derive(Debug)]
pub struct Rules<S: 'static = ()> {
    /// By symbol.
    pub filters: Held<[Filter]>,
    /// By symbol, its *group*: symbols that are always predicted together.
    pub groups: Held<[u32]>,
    /// By symbol, in order of the groups of their heads.
    pub pairs: Lists<Pair<S>>,
    /// By symbol; the recognizer's have no lists at all in CNF. In a grammar as written a head comes
    /// after its child, unless both lie on a cycle.
    pub units: Lists<Link<S>>,
    /// By class.
    pub lexicon: Lists<Link<S>>,
    /// By class: its mask.
    pub lookahead: Held<[u64]>,
    /// For each of the first 64 groups, all that are predicted with it.
    pub closures: Held<[u64]>,
    /// For each later group, the groups of its left corners, which all come before it.
    pub corners: Lists<u32>,
    /// For each later group, the mask of what can begin it.
    pub first: Held<[u64]>,
    /// The most pairs that one input symbol can leave waiting.
    pub most_waiting: u32,
    /// The most links of the lexicon that one input symbol can match.
    pub most_seeds: u32,
}

impl Rules {
    /// A bit of every symbol's masks and of no class's: looking ahead with it filters nothing.
    pub const ANYTHING: u64 = 1 << 63;
}

impl<S> Rules<S> {
    #[inline]
    pub const fn symbols(&self) -> usize {
        self.filters.as_ref().len()
    }

    /// The symbols that derive an edge.
    #[inline]
    pub fn edge_links(&self) -> &[Link<S>] {
        self.lexicon.get(self.lexicon.count() - 2)
    }

    /// The words in a set of groups.
    #[inline]
    pub const fn group_words(&self) -> usize {
        1 + self.first.as_ref().len().div_ceil(64)
    }

    /// The heads of `links` that are `predicted`.
    #[inline]
    pub(crate) fn seeds(&self, links: &[Link<S>], predicted: &[u64]) -> impl Iterator<Item = u32> {
        let heads = links.iter().map(|link| link.head);
        heads.filter(|&head| contains(predicted, self.groups[head as usize] as usize))
    }

    /// Whether a `predicted` symbol derives `class`.
    pub(crate) fn admits(&self, predicted: &[u64], class: usize) -> bool {
        self.seeds(self.lexicon.get(class), predicted).next().is_some()
    }

    /// Adds `symbol` to the set of `predicted` groups, with at least those of its left corners that
    /// can begin with `lookahead`. Returns the work done.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "all but its rare case is one instruction")]
    pub(crate) fn predict(
        &self,
        symbol: usize,
        lookahead: u64,
        predicted: &mut [u64],
        stack: &mut Stack<'_>,
    ) -> usize {
        let group = self.groups[symbol] as usize;
        match self.closures.get(group) {
            Some(closure) => predicted[0] |= closure,
            None if insert(predicted, group) => {
                return self.descend(group, lookahead, predicted, stack);
            }
            None => {}
        }
        1
    }

    #[inline(never)]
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
            let corners = self.corners.get(group - 64);
            work += 2 * corners.len() + 1;
            for corner in corners.iter().map(|&corner| corner as usize) {
                if let Some(closure) = self.closures.get(corner) {
                    predicted[0] |= closure;
                } else if self.first[corner - 64] & lookahead != 0 && insert(predicted, corner) {
                    stack.push(corner);
                }
            }
        }
        work
    }
}
