//! The words of a language in order, one length after another.
//!
//! The first `k` words of a symbol are made of the first `k` words of its parts, so no list needs
//! to be longer than what is asked for.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Language, Side};

/// What a word takes beside its letters, counted in letters.
const OVERHEAD: usize = 12;

/// The work ran out before the next length was done.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

/// An iterator over the words of length 0, 1, 2 and so on. It ends where the language does.
#[derive(Debug)]
pub struct Levels<'a> {
    language: &'a Language<'a>,
    /// By class, the letters to use, ascending.
    letters: Vec<Vec<u32>>,
    /// The symbols with their contexts, each after all that it needs.
    order: Vec<(usize, usize)>,
    /// By symbol and length; no list is empty.
    words: Vec<BTreeMap<usize, Vec<Vec<u32>>>>,
    keep: usize,
    work: usize,
    length: usize,
    /// The greatest length of the language at which some symbol had a word.
    last_found: usize,
}

impl<'a> Levels<'a> {
    /// Gives the first `keep` words of each length over `letters`, which are by class. It makes at
    /// most `work` letters in all. `language` must not be weighted.
    #[must_use]
    pub fn new(
        language: &'a Language<'a>,
        letters: Vec<Vec<u32>>,
        keep: usize,
        work: usize,
    ) -> Self {
        let contexts = language.contexts().into_iter().enumerate();
        let mut order: Vec<_> = contexts.filter_map(|(s, context)| Some((s, context?))).collect();
        order.sort_by_key(|&(_, context)| Reverse(context));
        let last_found = order.first().map_or(0, |&(_, context)| context.saturating_add(1));
        let words = vec![BTreeMap::new(); language.rules.len()];
        Self { language, letters, order, words, keep, work, length: 0, last_found }
    }

    fn derive(&mut self, symbol: usize, length: usize) -> Result<Vec<Vec<u32>>, Exhausted> {
        let Self { language, letters, words, keep, work, .. } = self;
        let mut spend = |amount| work.checked_sub(amount).map(|left| *work = left).ok_or(Exhausted);
        let mut found = BTreeSet::new();
        let mut steps = language.rules[symbol].len();
        // `source` ascends, so the first word that is too late ends it.
        let mut merge = |source: &mut dyn Iterator<Item = Vec<u32>>| {
            for word in source {
                spend(length + OVERHEAD)?;
                if found.len() >= *keep && found.last().is_none_or(|last| word >= *last) {
                    break;
                }
                if found.insert(word) && found.len() > *keep {
                    found.pop_last();
                }
            }
            Ok(())
        };
        for &(side, _) in &language.rules[symbol] {
            match side {
                Side::Class(class) if length == 1 => {
                    merge(&mut letters[class].iter().map(|&letter| vec![letter]))?;
                }
                Side::Class(_) => {}
                Side::Unit(child) => {
                    merge(&mut words[child].get(&length).into_iter().flatten().cloned())?;
                }
                Side::Pair(left, right) => {
                    for (split, heads) in words[left].range(..length) {
                        steps += 1;
                        let Some(tails) = words[right].get(&(length - split)) else { continue };
                        let pairs =
                            heads.iter().flat_map(|a| tails.iter().map(move |b| [&a[..], b]));
                        merge(&mut pairs.map(|halves| halves.concat()))?;
                    }
                }
            }
        }
        spend(steps)?;
        Ok(found.into_iter().collect())
    }

    fn level(&mut self, total: usize) -> Result<Vec<Vec<u32>>, Exhausted> {
        self.work = self.work.checked_sub(self.order.len()).ok_or(Exhausted)?;
        for at in 0..self.order.len() {
            let (symbol, context) = self.order[at];
            if context < total {
                let words = self.derive(symbol, total - context)?;
                if !words.is_empty() {
                    self.words[symbol].insert(total - context, words);
                    self.last_found = self.last_found.max(total);
                }
            }
        }
        Ok(match self.language.empty {
            Some(_) if total == 0 => vec![Vec::new()],
            _ => self.words[self.language.start].get(&total).cloned().unwrap_or_default(),
        })
    }
}

impl Iterator for Levels<'_> {
    type Item = Result<Vec<Vec<u32>>, Exhausted>;

    fn next(&mut self) -> Option<Self::Item> {
        // A new word would be two old ones, with a context that is no longer than `last_found`.
        if self.length / 3 > self.last_found {
            return None;
        }
        self.length += 1;
        Some(self.level(self.length - 1))
    }
}
