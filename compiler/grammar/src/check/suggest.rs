//! Guesses what an unknown name was meant to be: a misspelling, or symbols run together.
//!
//! All guesses for a grammar share one budget, so thousands of unknown names among thousands of
//! rules cost no more than a few do. Past it there are no more suggestions of the costly kind.

use super::heads::Heads;
use crate::diagnostic::{LONGEST_NAME, nearest};
use crate::syntax::spell::is_bare_character;

/// Cells of edit-distance tables, and names looked at, for one grammar.
const BUDGET: usize = 4_000_000;
/// With more bare letters than this, a name is a word and not symbols run together.
const BARE_LETTERS: usize = 4;

/// What to write for an unknown name.
#[derive(Default)]
pub(super) struct Advice {
    pub(super) spelling: Option<String>,
    /// The rules that the spelling uses.
    pub(super) rules: Vec<usize>,
}

pub(super) struct Suggester<'a> {
    heads: &'a Heads<'a>,
    budget: usize,
}

impl<'a> Suggester<'a> {
    pub(super) fn new(heads: &'a Heads<'a>) -> Self {
        Self { heads, budget: BUDGET }
    }

    pub(super) fn advise(&mut self, name: &str) -> Advice {
        let pieces = self.split(name).unwrap_or_default();
        let rules: Vec<usize> = pieces.iter().filter_map(|piece| self.heads.find(piece)).collect();
        let bare = pieces.len() - rules.len();
        let splits = !rules.is_empty() && bare <= BARE_LETTERS;
        let nearest = self.nearest(name).filter(|&rule| {
            // `Items` is rather `Item` than `Item s`, but `aX1` is rather `a X1` than `X1`.
            let near = self.heads.list[rule].name;
            !splits || near.eq_ignore_ascii_case(name) || (bare > 0 && near.len() > 2)
        });
        match nearest {
            Some(rule) => {
                Advice { spelling: Some(self.heads.list[rule].name.to_owned()), rules: vec![rule] }
            }
            None if splits => Advice { spelling: Some(pieces.join(" ")), rules },
            None => Advice::default(),
        }
    }

    /// The rule whose name is most like `name`, if any is close.
    pub(super) fn nearest(&mut self, name: &str) -> Option<usize> {
        let budget = &mut self.budget;
        let affordable = self.heads.list.iter().map(|head| head.name).take_while(|other| {
            *budget = budget
                .saturating_sub(1 + name.len().min(LONGEST_NAME) * other.len().min(LONGEST_NAME));
            *budget > 0
        });
        nearest(name, affordable)
    }

    /// `name` as the fewest names of rules, lower-case letters and digits.
    fn split<'n>(&self, name: &'n str) -> Option<Vec<&'n str>> {
        let cuts: Vec<usize> = name.char_indices().map(|(at, _)| at).chain([name.len()]).collect();
        if cuts.len() > LONGEST_NAME || self.budget == 0 {
            return None;
        }
        // For each cut: how many pieces the rest makes, and the cut that ends the first of them.
        let last = cuts.len() - 1;
        let mut best = vec![None; cuts.len()];
        best[last] = Some((0, last));
        for from in (0..last).rev() {
            best[from] = (from + 1..=last)
                .filter(|&to| {
                    let piece = &name[cuts[from]..cuts[to]];
                    is_bare_character(piece) || self.heads.find(piece).is_some()
                })
                .filter_map(|to| best[to].map(|(count, _)| (count + 1, to)))
                .min();
        }
        let (mut pieces, mut from) = (Vec::new(), 0);
        while from < last {
            let (_, to) = best[from]?;
            pieces.push(&name[cuts[from]..cuts[to]]);
            from = to;
        }
        Some(pieces)
    }
}
