//! EBNF's `A - B`. Context-free languages are not closed under difference, so it is taken only
//! between sets of characters, which may be reached through names.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::builder::{Differences, each_leaf};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{LEXICON, NESTING};
use crate::model::{Alternative, Expr, Item, Rule};

/// Sorted ranges that do not overlap.
type Set = Vec<RangeInclusive<u32>>;

/// Why an operand gives no set.
#[derive(Clone, Copy)]
enum Refusal {
    NotASet,
    TooLarge,
    /// It holds a mistake that was already reported.
    Invalid,
}

/// Puts each difference's set in its place, or reports it.
pub(super) fn resolve(rules: &mut [Rule], differences: &Differences, errors: &mut Vec<Diagnostic>) {
    if differences.is_empty() {
        return;
    }
    let mut places = Vec::new();
    for rule in &mut *rules {
        each_leaf(&mut rule.alternatives, &mut |item| {
            places.extend(differences.contains_key(&item.span).then(|| item.clone()));
        });
    }
    let mut sets = Sets { differences, rules: HashMap::new(), known: HashMap::new(), work: 0 };
    for rule in &*rules {
        sets.rules.entry(&rule.name.value).or_default().extend(&rule.alternatives);
    }
    let mut resolved: HashMap<Span, Set> = HashMap::new();
    for place in &places {
        let error = |message: &str| Diagnostic::error(place.span, message);
        match sets.of(place, 0) {
            Ok(set) if set.is_empty() => errors.push(error("this difference leaves no character")),
            Ok(set) => _ = resolved.insert(place.span, set),
            Err(Refusal::NotASet) => errors.push(
                error("a difference `A - B` is supported only between sets of characters")
                    .help("in general it is not context-free; write rules for what it leaves"),
            ),
            Err(Refusal::TooLarge) => errors.push(
                error("the sets of this difference are too large, or nested too deeply")
                    .help("write what it leaves as a class, such as `[a-z]`"),
            ),
            Err(Refusal::Invalid) => {}
        }
    }
    for rule in rules {
        each_leaf(&mut rule.alternatives, &mut |item| {
            if let Some(set) = resolved.remove(&item.span) {
                item.value = Expr::Set(set);
            }
        });
    }
}

struct Sets<'a> {
    differences: &'a Differences,
    rules: HashMap<&'a str, Vec<&'a Alternative>>,
    known: HashMap<&'a str, Result<Set, Refusal>>,
    /// Ranges handled so far: many differences from one large set would be quadratic.
    work: usize,
}

impl<'a> Sets<'a> {
    fn of(&mut self, item: &'a Item, depth: usize) -> Result<Set, Refusal> {
        if depth > NESTING || self.work > LEXICON {
            return Err(Refusal::TooLarge);
        }
        let set = match &item.value {
            Expr::Set(ranges) => merged(ranges.clone()),
            Expr::Text(text) => {
                let only = text.parse::<char>().map_err(|_| Refusal::NotASet)?.into();
                vec![only..=only]
            }
            Expr::Not(items) => complement(&self.union(items.iter().map(Some), depth)?),
            Expr::Group(alternatives) => self.union(alternatives.iter().map(only_item), depth)?,
            Expr::Name(name) => self.of_name(name, depth)?,
            Expr::Invalid => {
                let (left, right) = self.differences.get(&item.span).ok_or(Refusal::Invalid)?;
                let mut outside = complement(&self.of(left, depth + 1)?);
                outside.extend(self.of(right, depth + 1)?);
                complement(&merged(outside))
            }
            _ => return Err(Refusal::NotASet),
        };
        self.work += set.len();
        Ok(set)
    }

    fn of_name(&mut self, name: &'a str, depth: usize) -> Result<Set, Refusal> {
        if let Some(known) = self.known.get(name) {
            return known.clone();
        }
        // This entry is what a rule finds if it leads back to itself.
        self.known.insert(name, Err(Refusal::NotASet));
        let alternatives = self.rules.remove(name).ok_or(Refusal::NotASet)?;
        let set = self.union(alternatives.into_iter().map(only_item), depth);
        self.known.insert(name, set.clone());
        set
    }

    fn union(
        &mut self,
        items: impl Iterator<Item = Option<&'a Item>>,
        depth: usize,
    ) -> Result<Set, Refusal> {
        let mut ranges = Vec::new();
        for item in items {
            ranges.extend(self.of(item.ok_or(Refusal::NotASet)?, depth + 1)?);
        }
        Ok(merged(ranges))
    }
}

fn only_item(alternative: &Alternative) -> Option<&Item> {
    alternative.items.first().filter(|_| alternative.items.len() == 1)
}

fn merged(mut ranges: Set) -> Set {
    ranges.sort_by_key(|range| *range.start());
    ranges.dedup_by(|next, kept| {
        let touches = *next.start() <= *kept.end() + 1;
        if touches {
            *kept = *kept.start()..=*kept.end().max(next.end());
        }
        touches
    });
    ranges
}

fn complement(set: &Set) -> Set {
    let starts = std::iter::once(0).chain(set.iter().map(|range| range.end() + 1));
    let ends = set.iter().map(|range| *range.start()).chain([u32::from(char::MAX) + 1]);
    starts
        .zip(ends)
        .filter(|(start, end)| start < end)
        .map(|(start, end)| start..=end - 1)
        .collect()
}
