//! The nodes of a tree from the bottom up, hidden ones too: what the actions of `parser!` run on.

use core::ops::Range;

use super::Entry;
use crate::tables::Derivations;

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
    grammar: &'a Derivations,
    words: &'a [u64],
    at: usize,
}

impl<'a> Reductions<'a> {
    pub(crate) fn new(grammar: &'a Derivations, words: &'a [u64]) -> Self {
        Self { grammar, words, at: 0 }
    }
}

impl Iterator for Reductions<'_> {
    type Item = Reduction;

    #[inline]
    fn next(&mut self) -> Option<Reduction> {
        while self.at < self.words.len() {
            let Some(entry) = Entry::left_at(self.words, self.at) else {
                self.at += Entry::LEN;
                continue;
            };
            self.at += 1;
            let production = entry.production(self.words);
            return Some(Reduction {
                rule: self.grammar.label(production).rule,
                alternative: self.grammar.productions.items[production].alternative,
                span: entry.span(self.words),
            });
        }
        None
    }
}
