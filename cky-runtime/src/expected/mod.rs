//! What could come next at some place in an input.

mod display;
mod labels;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use core::ops::RangeInclusive;

pub use labels::Labeller;

use crate::lex;
use crate::tables::{Alphabet, Shared, Spelling, Unit};
use crate::word::{contains, insert};

/// One member of [`Expected`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal<'a> {
    /// Any of these characters.
    Chars(RangeInclusive<char>),
    /// Any of these bytes.
    Bytes(RangeInclusive<u8>),
    /// This word, or this literal token.
    Word(&'a str),
    /// Any word that the grammar does not name.
    OtherWord,
    /// A `#[token]` with this name or label, or a value that matches the pattern with this source text.
    Token(&'a str),
    /// The end of the input.
    End,
}

/// As a grammar would spell it.
impl fmt::Display for Terminal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chars(range) if range.start() == range.end() => write!(f, "{:?}", range.start()),
            Self::Chars(range) => write!(f, "{range:?}"),
            Self::Bytes(range) => {
                write!(f, "b'{}'", range.start().escape_ascii())?;
                if range.start() != range.end() {
                    write!(f, "..=b'{}'", range.end().escape_ascii())?;
                }
                Ok(())
            }
            Self::Word(word) => write!(f, "{word:?}"),
            Self::OtherWord => f.write_str("any other word"),
            Self::Token(pattern) => f.write_str(pattern),
            Self::End => f.write_str("end of input"),
        }
    }
}

/// The classes that need no allocator.
const INLINE: usize = 256;

/// The symbols that could come next at some place in an input.
///
/// It is displayed with the label of a `#[label]` rule that could begin there in place of that rule's
/// first symbols, but its members are always the symbols themselves.
///
/// The set is exact, with one exception: a parser that may not allocate has room for only the
/// first 256 of the words, tokens, patterns or groups of characters that the grammar tells apart, and
/// [`is_truncated`](Self::is_truncated) says when that left some out.
///
/// ```
/// # use cky::{Grammar, Terminal, grammar};
/// static NUMBER: Grammar = grammar! { Number -> ('0'..='9')+ };
///
/// let error = NUMBER.validate("12x").unwrap_err();
/// assert!(error.expected().iter().eq([Terminal::Chars('0'..='9'), Terminal::End]));
/// ```
#[derive(Clone)]
pub struct Expected {
    alphabet: Shared<Alphabet>,
    inline: [u64; INLINE / 64],
    #[cfg(feature = "alloc")]
    #[allow(clippy::box_collection, reason = "an error must be small, and this is seldom there")]
    rest: Option<Box<Vec<u64>>>,
    end: bool,
    truncated: bool,
}

impl Expected {
    /// The empty set.
    pub(crate) fn new(alphabet: &Shared<Alphabet>) -> Self {
        Self {
            alphabet: alphabet.clone(),
            inline: [0; INLINE / 64],
            #[cfg(feature = "alloc")]
            rest: None,
            end: false,
            truncated: false,
        }
    }

    /// Adds each class that is `viable`. Only a set that `may_allocate` takes them all.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn fill(&mut self, may_allocate: bool, viable: &mut dyn FnMut(usize) -> bool) {
        self.end = viable(self.alphabet.edge());
        let markers = self.alphabet.first_marker();
        let ties = self.alphabet.lexer.as_ref().map_or(markers, |it| it.spellings.len())..markers;
        for class in (0..self.alphabet.edge()).filter(|it| !ties.contains(it) && viable(*it)) {
            match class.checked_sub(INLINE) {
                None => _ = insert(&mut self.inline, class),
                #[cfg(feature = "alloc")]
                Some(beyond) if may_allocate => {
                    let rest = self.rest.get_or_insert_default();
                    rest.resize(beyond / 64 + 1, 0);
                    insert(rest, beyond);
                }
                Some(_) => self.truncated |= class < markers,
            }
        }
    }

    pub(crate) fn unit(&self) -> Unit {
        self.alphabet.unit
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub(crate) fn has(&self, class: usize) -> bool {
        match class.checked_sub(INLINE) {
            None => contains(&self.inline, class),
            #[cfg(feature = "alloc")]
            Some(beyond) if let Some(rest) = &self.rest => {
                beyond / 64 < rest.len() && contains(rest, beyond)
            }
            Some(_) => false,
        }
    }

    fn remove(&mut self, class: usize) {
        let word = match class.checked_sub(INLINE) {
            None => self.inline.get_mut(class / 64),
            #[cfg(feature = "alloc")]
            Some(beyond) if let Some(rest) = &mut self.rest => rest.get_mut(beyond / 64),
            Some(_) => None,
        };
        if let Some(word) = word {
            *word &= !(1 << (class % 64));
        }
    }

    /// The members: maximal ranges in ascending order, words in byte order, or tokens and patterns
    /// in the order written; and last the end of the input.
    pub fn iter(&self) -> impl Iterator<Item = Terminal<'_>> {
        let ranges = self.ranges(|class| self.has(class)).map(|range| self.range(range));
        ranges.chain(self.names()).chain(self.end.then_some(Terminal::End))
    }

    /// The first and last value of each maximal range of characters or bytes whose classes are `chosen`.
    fn ranges(&self, chosen: impl Fn(usize) -> bool) -> impl Iterator<Item = (u32, u32)> {
        let mut spans = self.alphabet.spans();
        core::iter::from_fn(move || {
            let (first, mut last, _) = spans.find(|&(_, _, class)| chosen(class))?;
            while let Some((_, end, _)) = spans.next().filter(|&(_, _, class)| chosen(class)) {
                last = end;
            }
            Some((first, last))
        })
    }

    fn range(&self, (first, last): (u32, u32)) -> Terminal<'static> {
        let character = |code: u32| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        match self.unit() {
            Unit::Bytes => Terminal::Bytes(first as u8..=last as u8),
            _ => Terminal::Chars(character(first)..=character(last)),
        }
    }

    /// The members that have names, each with how it is spelt.
    fn named(&self) -> impl Iterator<Item = (Option<&str>, Spelling)> {
        let alphabet = &*self.alphabet;
        let spellings = alphabet.lexer.as_deref().map(|lexer| &*lexer.spellings);
        let is_listed = move |&class: &usize| {
            // Tokens that share a label are one thing to whoever reads it.
            let is_label =
                |class: usize| spellings.is_some_and(|it| it[class] == Spelling::Various);
            let mut alike =
                (0..if is_label(class) { class } else { 0 }).filter(|&other| is_label(other));
            self.has(class)
                && !alike.any(|other| {
                    self.has(other) && alphabet.names.get(other) == alphabet.names.get(class)
                })
        };
        (0..alphabet.named_classes()).filter(is_listed).map(move |class| {
            let name = (class < alphabet.names.count()).then(|| alphabet.names.get(class));
            match (spellings, alphabet.unit) {
                (Some(spellings), _) => (name, spellings[class]),
                (None, Unit::Tokens) => (name, Spelling::Various),
                (None, _) => (name.map(|word| word.trim_end_matches(' ')), Spelling::Exact),
            }
        })
    }

    fn names(&self) -> impl Iterator<Item = Terminal<'_>> {
        self.named().map(|named| match named {
            (None, _) => Terminal::OtherWord,
            (Some(label), Spelling::Various) => Terminal::Token(label),
            (Some(text), _) => Terminal::Word(text),
        })
    }

    /// The words and literal tokens, each with whether it matches in either case.
    pub(crate) fn literals(&self) -> impl Iterator<Item = (&str, bool)> {
        let literals = self.named().filter(|&(_, spelling)| spelling != Spelling::Various);
        // A word is caseless if the lexer for other spellings knows it as itself.
        let is_folded = |word: &str| {
            let class =
                self.alphabet.shapes.as_ref().and_then(|it| lex::shape(it, word.as_bytes()));
            class.is_some_and(|class| self.alphabet.names.get(class).trim_end_matches(' ') == word)
        };
        literals.filter_map(move |(text, spelling)| {
            Some((text?, spelling == Spelling::Caseless || is_folded(text?)))
        })
    }

    /// Whether nothing at all could come next.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        !self.truncated && self.iter().next().is_none()
    }

    /// Whether there are members that [`iter`](Self::iter) leaves out, for want of an allocator.
    #[must_use]
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.truncated == other.truncated && self.iter().eq(other.iter())
    }
}

impl Eq for Expected {}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
