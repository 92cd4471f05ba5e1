//! The shapes of words, which stand in for those that were not seen. Endings are learnt, not listed.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::string::String;
use std::vec::Vec;

use cky_grammar::model::unicode::is;
use cky_grammar::syntax::spell;

/// The longest ending, in characters.
const ENDING: usize = 4;

/// An ending counts if this many rare words have it.
const COMMON: usize = 12;

/// The most shapes with endings, which bounds the automaton that tells them apart.
const MOST_ENDINGS: usize = 300;

/// What a word with an ending may hold, but for a first capital. That keeps the kinds apart in the
/// automaton, which would otherwise follow every ending in each.
const SMALL: &str = "(!(unicode::Lu | unicode::N | '-'))";

/// What a word is made of. The first that fits counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Number,
    Digits,
    Sign,
    Capitals,
    Capital,
    Hyphen,
    Plain,
}

impl Kind {
    const ALL: [Self; 7] = [
        Self::Number,
        Self::Digits,
        Self::Sign,
        Self::Capitals,
        Self::Capital,
        Self::Hyphen,
        Self::Plain,
    ];

    fn of(word: &str) -> Self {
        let has = |property: &str| word.chars().any(|c| is(property, c));
        let is_capital = word.starts_with(|c| is("Lu", c));
        match (has("N"), has("L")) {
            (true, false) => Self::Number,
            (true, true) => Self::Digits,
            (false, false) => Self::Sign,
            _ if is_capital && !has("Ll") => Self::Capitals,
            _ if is_capital => Self::Capital,
            _ if word.contains('-') => Self::Hyphen,
            _ => Self::Plain,
        }
    }

    /// Its name, and what its words match, given that they are of no kind before it.
    fn spelt(self) -> (&'static str, &'static str) {
        match self {
            Self::Number => ("-number", "(!(unicode::L | unicode::N))* unicode::N (!unicode::L)*"),
            Self::Digits => ("-digits", "_* unicode::N _*"),
            Self::Sign => ("-sign", "(!unicode::L)+"),
            Self::Capitals => ("-CAPITALS", "unicode::Lu (!unicode::Ll)*"),
            Self::Capital => ("-Capital", "unicode::Lu _*"),
            Self::Hyphen => ("-hyphen", "_* '-' _*"),
            Self::Plain => ("", "_+"),
        }
    }
}

/// A kind of word with an ending, which may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape<'a> {
    kind: Kind,
    ending: &'a str,
}

impl<'a> Shape<'a> {
    const ANY: Self = Self { kind: Kind::Plain, ending: "" };

    /// The shapes that `word` has, each narrower than the one before.
    fn all(word: &'a str) -> impl Iterator<Item = Self> {
        let kind = Kind::of(word);
        let is_small = |c: char| !is("Lu", c) && c != '-';
        let has_ending =
            matches!(kind, Kind::Capital | Kind::Plain) && word.chars().skip(1).all(is_small);
        let longest = if has_ending { ENDING } else { 0 };
        let starts = word.char_indices().skip(1).map(|(at, _)| at).collect::<Vec<_>>();
        let starts = [word.len()].into_iter().chain(starts.into_iter().rev().take(longest));
        starts.map(move |at| Self { kind, ending: &word[at..] })
    }

    /// The same with an ending that is one character shorter.
    pub(super) fn wider(self) -> Option<Self> {
        let first = self.ending.chars().next()?;
        Some(Self { ending: &self.ending[first.len_utf8()..], ..self })
    }

    /// The word of the grammar that stands for it.
    pub(super) fn word(self) -> String {
        let dots = if self.ending.is_empty() { "" } else { ".." };
        format!("<unk{}{dots}{}>", self.kind.spelt().0, self.ending)
    }

    fn attribute(self) -> String {
        let (word, pattern) = (spell::literal(&self.word()), self.kind.spelt().1);
        match self {
            Self::ANY => format!("#![unknown({word})]"),
            Self { ending: "", .. } => format!("#![unknown({word}, {pattern})]"),
            Self { ending, kind: Kind::Plain } => {
                format!("#![unknown({word}, {SMALL}+ {})]", spell::literal(ending))
            }
            Self { ending, .. } => {
                format!("#![unknown({word}, unicode::Lu {SMALL}* {})]", spell::literal(ending))
            }
        }
    }
}

/// The shapes that a grammar tells apart. With each, it has those that are [wider](Shape::wider).
pub(super) struct Shapes<'a>(BTreeSet<Shape<'a>>);

impl<'a> Shapes<'a> {
    /// One shape for all words.
    pub(super) fn one() -> Self {
        Self([Shape::ANY].into())
    }

    /// Every kind, and the endings that enough of the `rare` words have.
    pub(super) fn learn(rare: impl Iterator<Item = &'a str>) -> Self {
        let mut counts: BTreeMap<Shape<'a>, usize> = BTreeMap::new();
        rare.flat_map(|word| Shape::all(word).skip(1))
            .for_each(|shape| *counts.entry(shape).or_default() += 1);
        let mut common: Vec<_> = counts.into_iter().filter(|&(_, count)| count >= COMMON).collect();
        common.sort_by_key(|&(shape, count)| (std::cmp::Reverse(count), shape.ending.len()));
        let endings = common.into_iter().take(MOST_ENDINGS).map(|(shape, _)| shape);
        Self(endings.chain(Kind::ALL.map(|kind| Shape { kind, ending: "" })).collect())
    }

    /// The narrowest that `word` has.
    pub(super) fn of(&self, word: &'a str) -> Shape<'a> {
        Shape::all(word).take_while(|shape| self.0.contains(shape)).last().unwrap_or(Shape::ANY)
    }

    /// All of them, in an order in which the first that matches a word is its narrowest.
    pub(super) fn in_order(&self) -> Vec<Shape<'a>> {
        let mut shapes: Vec<Shape<'a>> = self.0.iter().copied().collect();
        shapes.sort_by_key(|shape| (shape.kind, std::cmp::Reverse(shape.ending.len())));
        shapes
    }

    pub(super) fn attributes(&self) -> impl Iterator<Item = String> {
        self.in_order().into_iter().map(Shape::attribute)
    }
}
