//! What each class of symbols is to a person, and so how likely it is to be left out or typed by mistake.
//!
//! Prices only choose among edits that get equally far. They are in no unit: a token further back adds 1.

use alloc::vec;
use alloc::vec::Vec;

use super::spelling::letters;
use crate::tables::{Alphabet, Spelling, Unit};

pub(super) type Price = usize;

/// Of putting a keyword in the place of a word that is nearly it.
pub(super) const RESPELLING: Price = 2;
/// Of an edit inside a token that breaks off.
pub(super) const MENDING: Price = 4;
/// What is taken off where one token takes the place of another, since that is one slip and not two.
pub(super) const EXCHANGE: Price = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// `;` or `,`.
    Separator(u8),
    /// `(`, `[` or `{`, known by its closing bracket.
    Opening(u8),
    Closing(u8),
    /// Other punctuation.
    Sign,
    Layout,
    Keyword,
    /// One that has many texts, such as a name. To put it in is to make text up.
    Various,
    /// Text that is no symbol.
    Junk,
}

impl Sort {
    fn of_literal(text: &[u8]) -> Self {
        match *text {
            [byte @ (b';' | b',')] => Self::Separator(byte),
            [b'('] => Self::Opening(b')'),
            [b'['] => Self::Opening(b']'),
            [b'{'] => Self::Opening(b'}'),
            [byte @ (b')' | b']' | b'}')] => Self::Closing(byte),
            _ if text.iter().any(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii()) => {
                Self::Keyword
            }
            _ => Self::Sign,
        }
    }

    pub(super) fn is_bracket(self) -> bool {
        matches!(self, Self::Opening(_) | Self::Closing(_))
    }

    pub(super) fn is_word(self) -> bool {
        matches!(self, Self::Keyword | Self::Various)
    }

    /// The price of putting it in.
    pub(super) fn insertion(self) -> Price {
        match self {
            Self::Closing(_) => 9,
            Self::Separator(_) => 10,
            Self::Layout => 12,
            Self::Sign | Self::Opening(_) => 13,
            Self::Various => 18,
            Self::Keyword | Self::Junk => 19,
        }
    }

    /// The price of taking it out.
    pub(super) fn deletion(self) -> Price {
        match self {
            Self::Junk => 8,
            Self::Keyword | Self::Various => 16,
            _ => 11,
        }
    }
}

pub(super) struct Sorts<'a> {
    alphabet: &'a Alphabet,
    /// By class that input can be of.
    all: Vec<Sort>,
}

impl<'a> Sorts<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        let mut this = Self { alphabet, all: vec![Sort::Various; alphabet.first_marker()] };
        for class in 0..alphabet.named_classes().min(alphabet.names.count()) {
            let name = alphabet.names.get(class);
            this.all[class] = match this.literal(class) {
                _ if alphabet.layout().is_some_and(|layout| layout.has(class)) => Sort::Layout,
                Some(text) => Sort::of_literal(text),
                None if alphabet.unit == Unit::Tokens => of_pattern(name),
                None => Sort::Various,
            };
        }
        if !alphabet.ranges.is_empty() {
            let mut sizes = vec![0; alphabet.edge()];
            alphabet.spans().for_each(|(first, last, class)| sizes[class] += last + 1 - first);
            for (class, code) in letters(alphabet).into_iter().filter(|it| sizes[it.0] == 1) {
                this.all[class] = Sort::of_literal(&[code.min(0xFF) as u8]);
            }
        }
        this
    }

    /// The classes that input can be of.
    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub(super) fn of(&self, class: usize) -> Sort {
        let other = if class == self.alphabet.invalid() { Sort::Junk } else { Sort::Various };
        self.all.get(class).copied().unwrap_or(other)
    }

    /// The one text of a literal token or of a word.
    fn literal(&self, class: usize) -> Option<&'a [u8]> {
        let is_literal = match &self.alphabet.lexer {
            Some(lexer) => lexer.spellings.get(class).is_some_and(|&it| it != Spelling::Various),
            None => self.alphabet.unit == Unit::Words && class < self.alphabet.names.count(),
        };
        is_literal.then(|| self.alphabet.names.get(class).as_bytes())
    }

    /// Whether `typed` looks like a slip for the keyword of `class`.
    #[inline]
    pub(super) fn is_nearly(&self, typed: &[u8], class: usize) -> bool {
        self.of(class) == Sort::Keyword && self.literal(class).is_some_and(|it| is_near(typed, it))
    }
}

/// What a pattern for the user's tokens stands for: one that has no fields is like punctuation.
fn of_pattern(pattern: &str) -> Sort {
    match pattern.as_bytes() {
        [b'\'', byte, b'\''] | [b'b', b'\'', byte, b'\''] | [b'"', byte, b'"'] => {
            Sort::of_literal(&[*byte])
        }
        _ if pattern.contains(['(', '{', '|', '!']) || pattern.contains("..") || pattern == "_" => {
            Sort::Various
        }
        _ => Sort::Sign,
    }
}

/// Whether two words differ only in case and by one letter more or another, or two that are swapped. Long ones may
/// differ in a stretch of three.
fn is_near(typed: &[u8], word: &[u8]) -> bool {
    if typed.len().abs_diff(word.len()) > 2 || typed.len() < 2 {
        return false;
    }
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let front = typed.iter().zip(word).take_while(is_same).count();
    let (typed, rest) = (&typed[front..], &word[front..]);
    let back = typed.iter().rev().zip(rest.iter().rev()).take_while(is_same).count();
    match (&typed[..typed.len() - back], &rest[..rest.len() - back]) {
        ([a, b], [c, d]) if a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c) => true,
        (ours, theirs) => ours.len().max(theirs.len()) <= if word.len() > 6 { 3 } else { 1 },
    }
}

#[cfg(test)]
mod tests {
    use super::is_near;

    #[test]
    fn a_slip_of_the_fingers_is_near() {
        for (typed, word) in [
            ("adn", "and"),
            ("retrun", "return"),
            ("While", "while"),
            ("els", "else"),
            ("fucntion", "function"),
            ("thenn", "then"),
        ] {
            assert!(is_near(typed.as_bytes(), word.as_bytes()), "{typed}");
        }
        for (typed, word) in [("x", "or"), ("foo", "for "), ("total", "local"), ("name", "and")] {
            assert!(!is_near(typed.as_bytes(), word.as_bytes()), "{typed}");
        }
    }
}
