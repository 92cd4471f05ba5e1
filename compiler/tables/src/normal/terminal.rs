//! Sets of input symbols, each in one canonical form so that equal sets compare equal.

use std::ops::RangeInclusive;

use cky_runtime::tables::{self, Alphabet};

use cky_grammar::model::{Expr, Item, Unit, unicode};

/// The code that stands for [`Expr::End`]. It is no character and no byte.
pub(crate) const END: u32 = char::MAX as u32 + 1;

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
    /// Patterns that must hold too, where look-ahead has narrowed it. These have no more.
    pub within: Vec<Selection>,
}

impl Selection {
    pub(crate) fn new(names: Vec<String>, negated: bool) -> Self {
        Self { names, negated, within: Vec::new() }
    }

    /// Itself and those that it lies within. A symbol must agree with the names of each.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.within)
    }
}

impl Terminal {
    /// One terminal for each symbol of `item`, if it is a literal or a set.
    pub(crate) fn spelling(
        item: &Item,
        unit: Unit,
        caseless: bool,
    ) -> Option<Box<dyn Iterator<Item = Self> + '_>> {
        let one = |items: &[Item], negated: bool| {
            Box::new(std::iter::once(Self::of_items(items, negated, unit, caseless)))
        };
        let code = move |code: u32, caseless: bool| {
            Self::of_ranges(vec![code..=code], false, unit, caseless)
        };
        Some(match &item.value {
            Expr::Caseless(text) if unit == Unit::Chars => {
                Box::new(text.chars().map(move |c| code(c.into(), caseless || c.is_ascii())))
            }
            Expr::Caseless(text) => Self::of_text(text, unit, true),
            Expr::Text(text) => Self::of_text(text, unit, caseless),
            Expr::Bytes(bytes) => Box::new(bytes.iter().map(move |&b| code(b.into(), caseless))),
            Expr::Set(_) | Expr::Property(_) | Expr::Pattern(_) => {
                one(std::slice::from_ref(item), false)
            }
            Expr::Not(items) => one(items, true),
            _ => return None,
        })
    }

    /// One terminal for each symbol of `text`.
    fn of_text(text: &str, unit: Unit, caseless: bool) -> Box<dyn Iterator<Item = Self> + '_> {
        let one = move |value: u32| Self::of_ranges(vec![value..=value], false, unit, caseless);
        match unit {
            Unit::Chars | Unit::Tokens => Box::new(text.chars().map(u32::from).map(one)),
            Unit::Bytes => Box::new(text.bytes().map(u32::from).map(one)),
            Unit::Words => {
                Box::new(text.split_whitespace().map(move |word| {
                    Self::Named(Selection::new(vec![name(word, caseless)], false))
                }))
            }
        }
    }

    /// Any of `items`, each of one symbol, or if `negated` anything but them.
    fn of_items(items: &[Item], negated: bool, unit: Unit, caseless: bool) -> Self {
        let (mut ranges, mut names) = (Vec::new(), Vec::new());
        for item in items {
            match &item.value {
                Expr::Set(set) => ranges.extend_from_slice(set),
                Expr::Property(name) => {
                    ranges.extend_from_slice(unicode::property(name).unwrap_or_default());
                }
                Expr::Pattern(pattern) => names.push(pattern.clone()),
                Expr::Text(text) if unit == Unit::Words => names.push(name(text.trim(), caseless)),
                Expr::Text(text) => ranges.extend(text.chars().map(|c| c.into()..=c.into())),
                Expr::Bytes(bytes) => ranges.extend(bytes.iter().map(|&b| b.into()..=b.into())),
                _ => {}
            }
        }
        if matches!(unit, Unit::Chars | Unit::Bytes) {
            return Self::of_ranges(ranges, negated, unit, caseless);
        }
        let chars = ranges.into_iter().flatten().filter_map(char::from_u32);
        names.extend(chars.filter(|c| !c.is_whitespace()).map(|c| name(&c.to_string(), caseless)));
        names.sort_unstable();
        names.dedup();
        Self::Named(Selection::new(names, negated))
    }

    /// The characters or bytes in `ranges`, or if `negated` all others.
    pub(crate) fn of_ranges(
        mut ranges: Vec<RangeInclusive<u32>>,
        negated: bool,
        unit: Unit,
        caseless: bool,
    ) -> Self {
        let (universe, letters): (&[_], &[_]) = match unit {
            Unit::Bytes => (&[0..=0xFF], &[0..=0x7F]),
            _ => (&[0..=0xD7FF, 0xE000..=END - 1], &[0..=END - 1]),
        };
        if caseless {
            let mut letters = without(letters, without(letters, ranges.clone()));
            unicode::add_other_cases(&mut letters);
            ranges.extend(letters);
        }
        let excluded = if negated { ranges } else { without(universe, ranges) };
        Self::Ranges(without(universe, excluded))
    }

    /// The members of those classes of `alphabet` that are `chosen`.
    pub(crate) fn of_classes(chosen: &[bool], alphabet: &Alphabet) -> Self {
        if alphabet.unit == tables::Unit::Words {
            let negated = chosen[alphabet.names.count()];
            let listed = (0..alphabet.names.count()).filter(|&class| chosen[class] != negated);
            let names = listed.map(|class| alphabet.names.get(class).to_owned()).collect();
            return Self::Named(Selection::new(names, negated));
        }
        let spans = alphabet.spans().filter(|&(_, _, class)| chosen[class]);
        Self::of_ranges(
            spans.map(|(first, last, _)| first..=last).collect(),
            false,
            Unit::Chars,
            false,
        )
    }

    /// Whether no input symbol matches it.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Ranges(ranges) => ranges.is_empty(),
            Self::Named(Selection { names, negated, .. }) => names.is_empty() && !negated,
        }
    }
}

/// How a [`Selection`] knows `word`. A space at the end, which no word has, marks one that matches in
/// either case.
fn name(word: &str, caseless: bool) -> String {
    let is_cased = caseless && word.to_lowercase() != word.to_uppercase();
    if is_cased { word.to_lowercase() + " " } else { word.to_owned() }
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
