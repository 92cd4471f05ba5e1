//! What could come next at some place in an input.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use crate::tables::{Alphabet, Shared, Unit};
use crate::word::{contains, insert};

/// One member of [`Expected`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal<'a> {
    /// Any of these characters.
    Chars(RangeInclusive<char>),
    /// Any of these bytes.
    Bytes(RangeInclusive<u8>),
    /// This word.
    Word(&'a str),
    /// Any word that the grammar does not name.
    OtherWord,
    /// A token that matches the pattern with this source text.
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
/// The set is exact, with one exception: a parser that may not allocate has room for only the
/// first 256 of the words, patterns or groups of characters that the grammar tells apart, and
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
    rest: Vec<u64>,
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
            rest: Vec::new(),
            end: false,
            truncated: false,
        }
    }

    /// Adds each class that is `viable`. Only a set that `may_allocate` takes them all.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn fill(&mut self, may_allocate: bool, viable: &dyn Fn(usize) -> bool) {
        self.end = viable(self.alphabet.edge());
        for class in (0..self.alphabet.edge()).filter(|&class| viable(class)) {
            match class.checked_sub(INLINE) {
                None => _ = insert(&mut self.inline, class),
                #[cfg(feature = "alloc")]
                Some(beyond) if may_allocate => {
                    self.rest.resize(beyond / 64 + 1, 0);
                    insert(&mut self.rest, beyond);
                }
                Some(_) => self.truncated = true,
            }
        }
    }

    pub(crate) fn unit(&self) -> Unit {
        self.alphabet.unit
    }

    fn has(&self, class: usize) -> bool {
        match class.checked_sub(INLINE) {
            None => contains(&self.inline, class),
            #[cfg(feature = "alloc")]
            Some(beyond) if beyond / 64 < self.rest.len() => contains(&self.rest, beyond),
            Some(_) => false,
        }
    }

    /// The members: maximal ranges in ascending order, words in byte order, or patterns in the
    /// order written; and last the end of the input.
    pub fn iter(&self) -> impl Iterator<Item = Terminal<'_>> {
        let (alphabet, unit) = (&*self.alphabet, self.unit());
        let mut spans = alphabet.spans();
        let ranges = core::iter::from_fn(move || {
            let (first, mut last, _) = spans.find(|&(_, _, class)| self.has(class))?;
            while let Some((_, end, _)) = spans.next().filter(|&(_, _, class)| self.has(class)) {
                last = end;
            }
            Some(match unit {
                Unit::Bytes => Terminal::Bytes(first as u8..=last as u8),
                _ => Terminal::Chars(char::from_u32(first)?..=char::from_u32(last)?),
            })
        });
        let count = if alphabet.ranges.is_empty() { alphabet.edge() } else { 0 };
        let names = (0..count).filter(|&class| self.has(class)).map(move |class| match unit {
            Unit::Tokens => Terminal::Token(alphabet.names.get(class)),
            _ if class < alphabet.names.count() => Terminal::Word(alphabet.names.get(class)),
            _ => Terminal::OtherWord,
        });
        ranges.chain(names).chain(self.end.then_some(Terminal::End))
    }

    /// The members, with each range of two taken apart: `'(' or ')'` reads better than `'('..=')'`.
    fn listed(&self) -> impl Iterator<Item = Terminal<'_>> {
        let parts = |terminal| match terminal {
            Terminal::Chars(range) if range.clone().count() == 2 => {
                [*range.start(), *range.end()].map(|c| Some(Terminal::Chars(c..=c)))
            }
            Terminal::Bytes(range) if range.len() == 2 => {
                [*range.start(), *range.end()].map(|byte| Some(Terminal::Bytes(byte..=byte)))
            }
            terminal => [Some(terminal), None],
        };
        self.iter().flat_map(parts).flatten()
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

/// A list for people: `'a', 'b' or 'c'`, cut short after 20 members.
impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        let count = self.listed().count();
        let whole = count <= SHOWN && !self.truncated;
        for (index, terminal) in self.listed().take(SHOWN).enumerate() {
            let separator = match index {
                0 => "",
                _ if whole && index + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{separator}{terminal}")?;
        }
        match count {
            0 if self.truncated => f.write_str("something else"),
            0 => f.write_str("nothing"),
            _ if self.truncated => f.write_str(" or something else"),
            _ if whole => Ok(()),
            _ => write!(f, " or {} more", count - SHOWN),
        }
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
