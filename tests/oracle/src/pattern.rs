//! The regular expressions of tokens, matched by trying every way.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;

/// The characters that patterns name. Two of them cannot be part of a word, and one is not ASCII.
pub const CHARACTERS: [char; 6] = ['a', 'b', '1', 'é', '-', ' '];

/// A regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// These characters in a row.
    Text(String),
    /// Any character but this one.
    Not(char),
    /// One and then the other.
    Both(Box<[Pattern; 2]>),
    /// One or the other.
    Either(Box<[Pattern; 2]>),
    /// What the first matches and the second does not.
    Without(Box<[Pattern; 2]>),
    /// Any number of times, from this many.
    Repeat(Box<Pattern>, usize),
    /// One or more of the first, with the second between them.
    Separated(Box<[Pattern; 2]>),
    /// What it matches before this character. Or if the flag is set, before no such.
    Ahead(Box<Pattern>, char, bool),
}

impl Pattern {
    /// One that nests at most `depth` deep, and cannot match the empty text.
    pub fn random(random: &mut Rng, depth: usize) -> Self {
        let letter =
            |random: &mut Rng| CHARACTERS[[0, 0, 0, 1, 1, 2, 3, 4, 4, 5][random.usize(..10)]];
        let part = |random: &mut Rng| Self::random(random, depth - 1);
        let two = |random: &mut Rng| Box::new([part(random), part(random)]);
        match random.usize(..if depth == 0 { 4 } else { 16 }) {
            0..3 => Self::Text((0..random.usize(1..=2)).map(|_| letter(random)).collect()),
            3 => Self::Not(letter(random)),
            4..6 => Self::Both(two(random)),
            6..8 => Self::Either(two(random)),
            8 => Self::Without(two(random)),
            9 => Self::Separated(two(random)),
            10..13 => Self::Repeat(Box::new(part(random)), 1),
            // A long match that may fail at its very end.
            _ => {
                let open = [part(random), Self::Repeat(Box::new(part(random)), 0)];
                Self::Both(Box::new([Self::Both(Box::new(open)), part(random)]))
            }
        }
    }

    /// Where it can end in `text`, if it starts at `start`.
    #[must_use]
    pub fn ends(&self, text: &[char], start: usize) -> BTreeSet<usize> {
        let after = |pattern: &Self, starts: &BTreeSet<usize>| -> BTreeSet<usize> {
            starts.iter().flat_map(|&start| pattern.ends(text, start)).collect()
        };
        let closure = |mut all: BTreeSet<usize>,
                       again: &dyn Fn(&BTreeSet<usize>) -> BTreeSet<usize>| {
            let mut new = all.clone();
            while !new.is_empty() {
                new = &again(&new) - &all;
                all.extend(&new);
            }
            all
        };
        match self {
            Self::Text(own) => {
                let own: Vec<char> = own.chars().collect();
                text[start..].starts_with(&own).then_some(start + own.len()).into_iter().collect()
            }
            Self::Not(other) => {
                text.get(start).filter(|&c| c != other).map(|_| start + 1).into_iter().collect()
            }
            Self::Ahead(one, sought, negated) => {
                let holds = |&end: &usize| (text.get(end) == Some(sought)) != *negated;
                one.ends(text, start).into_iter().filter(holds).collect()
            }
            Self::Both(two) => after(&two[1], &two[0].ends(text, start)),
            Self::Either(two) => &two[0].ends(text, start) | &two[1].ends(text, start),
            Self::Without(two) => &two[0].ends(text, start) - &two[1].ends(text, start),
            Self::Repeat(one, least) => {
                let first = (0..*least).fold([start].into(), |ends, _| after(one, &ends));
                closure(first, &|ends| after(one, ends))
            }
            Self::Separated(two) => {
                closure(two[0].ends(text, start), &|ends| after(&two[0], &after(&two[1], ends)))
            }
        }
    }

    /// A text that it matches, unless that is taken away.
    pub fn sample(&self, random: &mut Rng) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Not(other) => {
                random.choice(CHARACTERS).filter(|c| c != other).unwrap_or('?').into()
            }
            Self::Both(two) => two[0].sample(random) + &two[1].sample(random),
            Self::Either(two) => two[random.usize(..2)].sample(random),
            Self::Without(two) => two[0].sample(random),
            Self::Ahead(one, ..) => one.sample(random),
            Self::Repeat(one, least) => {
                let count = least + [0, 0, 0, 1, 1, 2, 9][random.usize(..7)];
                (0..count).map(|_| one.sample(random)).collect()
            }
            Self::Separated(two) => {
                (0..=2 * random.usize(..3)).map(|at| two[at % 2].sample(random)).collect()
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Not(c) => write!(f, "(!{c:?})"),
            Self::Both(two) => write!(f, "({} {})", two[0], two[1]),
            Self::Either(two) => write!(f, "({} | {})", two[0], two[1]),
            Self::Without(two) => write!(f, "(({}) - ({}))", two[0], two[1]),
            Self::Ahead(one, c, negated) => {
                write!(f, "{one} &{}{c:?}", if *negated { "!" } else { "" })
            }
            Self::Repeat(one, least) => write!(f, "({one}{{{least},}})"),
            Self::Separated(two) => write!(f, "({}+ % {})", two[0], two[1]),
        }
    }
}
