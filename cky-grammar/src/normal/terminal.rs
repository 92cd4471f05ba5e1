//! Sets of input symbols, each in one canonical form so that equal sets compare equal.

use std::ops::RangeInclusive;

use crate::model::{Expr, Item, Unit};

/// An index into a grammar's terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalId(pub u32);

/// What one symbol of input may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    /// Code points or bytes. The ranges ascend, do not touch and hold no surrogate.
    Ranges(Vec<RangeInclusive<u32>>),
    /// Words, or token patterns by their source text.
    Named(Selection),
}

/// Any of some words or patterns, or anything but them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selection {
    /// Ascending and distinct.
    pub names: Vec<String>,
    /// Whether it is anything but them.
    pub negated: bool,
}

impl Terminal {
    /// One terminal for each symbol of `text`.
    pub(super) fn of_text(text: &str, unit: Unit) -> Box<dyn Iterator<Item = Self> + '_> {
        let one = |value: u32| Self::Ranges(vec![value..=value]);
        match unit {
            Unit::Chars | Unit::Tokens => Box::new(text.chars().map(u32::from).map(one)),
            Unit::Bytes => Box::new(text.bytes().map(u32::from).map(one)),
            Unit::Words => {
                let word = |word: &str| Selection { names: vec![word.to_owned()], negated: false };
                Box::new(text.split_whitespace().map(word).map(Self::Named))
            }
        }
    }

    /// Any of `items`, each of one symbol, or if `negated` anything but them.
    pub(super) fn of_items(items: &[Item], negated: bool, unit: Unit) -> Self {
        let (mut ranges, mut names) = (Vec::new(), Vec::new());
        for item in items {
            match &item.value {
                Expr::Set(set) => ranges.extend_from_slice(set),
                Expr::Pattern(pattern) => names.push(pattern.clone()),
                Expr::Text(text) if unit == Unit::Words => names.push(text.trim().to_owned()),
                Expr::Text(text) => ranges.extend(text.chars().map(|c| c.into()..=c.into())),
                _ => {}
            }
        }
        let universe: &[_] = match unit {
            Unit::Bytes => &[0..=0xFF],
            Unit::Chars => &[0..=0xD7FF, 0xE000..=char::MAX.into()],
            Unit::Words | Unit::Tokens => {
                let chars = ranges.into_iter().flatten().filter_map(char::from_u32);
                names.extend(chars.filter(|c| !c.is_whitespace()).map(String::from));
                names.sort_unstable();
                names.dedup();
                return Self::Named(Selection { names, negated });
            }
        };
        let excluded = if negated { ranges } else { without(universe, ranges) };
        Self::Ranges(without(universe, excluded))
    }

    /// Whether no input symbol matches it.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Ranges(ranges) => ranges.is_empty(),
            Self::Named(Selection { names, negated }) => names.is_empty() && !negated,
        }
    }
}

/// What `excluded` leaves of `universe`.
fn without(
    universe: &[RangeInclusive<u32>],
    mut excluded: Vec<RangeInclusive<u32>>,
) -> Vec<RangeInclusive<u32>> {
    excluded.sort_unstable_by_key(|range| *range.start());
    let mut left = Vec::new();
    for part in universe {
        let mut next = *part.start();
        for range in excluded.iter().take_while(|range| range.start() <= part.end()) {
            if *range.start() > next {
                left.push(next..=range.start() - 1);
            }
            next = next.max(range.end().saturating_add(1));
        }
        if next <= *part.end() {
            left.push(next..=*part.end());
        }
    }
    left
}
