//! What could stand where an input stops.

use core::ops::Range;

use crate::reader::is_white;
use crate::tables::{Alphabet, Unit};
use crate::{Expected, lex};

/// The ways to go on with an input that is being typed. See [`Parser::complete`](crate::Parser::complete).
#[derive(Clone, Debug)]
pub struct Completion<'i> {
    pub(crate) start: usize,
    pub(crate) typed: &'i str,
    pub(crate) expected: Expected,
}

impl Completion<'_> {
    /// The part of the input that a completion replaces: the unfinished token or word at its end, or
    /// else the empty span there.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.typed.len()
    }

    /// The keywords, other literal tokens or words that may stand there and that begin with what was typed.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.expected.literals().filter_map(|(word, caseless)| {
            let mut letters = word.chars();
            let same =
                |a: char, b: char| a == b || caseless && a.to_lowercase().eq(b.to_lowercase());
            self.typed.chars().all(|a| letters.next().is_some_and(|b| same(a, b))).then_some(word)
        })
    }

    /// All that may stand there, whatever was typed: tokens such as "a number" too.
    #[must_use]
    pub fn expected(&self) -> &Expected {
        &self.expected
    }
}

/// Where the symbol starts that is still being typed at the end of `text`. A lexer with a context finds
/// that as it goes.
pub(crate) fn start(alphabet: &Alphabet, text: &str) -> usize {
    match alphabet.lexer.as_deref() {
        Some(lexer) if lexer.context.is_some() => text.len(),
        Some(lexer) => text.floor_char_boundary(lex::last_token(lexer, text.as_bytes()).start),
        None if alphabet.unit == Unit::Words => text.trim_end_matches(|c| !is_white(c)).len(),
        None => text.len(),
    }
}
