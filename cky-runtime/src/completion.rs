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
    /// else the empty span there. A sign such as `<` is unfinished if a longer one could stand in its place.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.typed.len()
    }

    /// The keywords, other literal tokens or words that may stand there and that begin with what was typed.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.expected.completions(self.typed).map(|(word, _)| word)
    }

    /// All that may stand there, whatever was typed: tokens such as "a number" too.
    #[must_use]
    pub fn expected(&self) -> &Expected {
        &self.expected
    }
}

impl Expected {
    /// The words and literal tokens that begin with what was `typed`, each with whether it is longer.
    fn completions<'a>(&'a self, typed: &'a str) -> impl Iterator<Item = (&'a str, bool)> {
        let is_bytes = self.unit() == Unit::Bytes;
        self.literals().filter_map(move |(word, caseless)| {
            let same = |a: char, b: char| {
                let may_fold = if a.is_ascii() { b.is_ascii() } else { !b.is_ascii() && !is_bytes };
                a == b || caseless && may_fold && fold(a) == fold(b)
            };
            let mut letters = word.chars();
            let begins = typed.chars().all(|a| letters.next().is_some_and(|b| same(a, b)));
            begins.then(|| (word, letters.next().is_some()))
        })
    }

    /// Whether it has a literal that is longer than the whole token that was `typed`, and begins with it.
    pub(crate) fn extends(&self, typed: &[u8]) -> bool {
        let typed = typed.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        self.completions(typed).any(|(_, is_longer)| is_longer)
    }
}

/// What a letter has in common with its other cases: `σ` for `Σ` and `ς` alike.
fn fold(c: char) -> char {
    let one = |all: &mut dyn ExactSizeIterator<Item = char>, c: char| {
        if all.len() == 1 { all.next().unwrap_or(c) } else { c }
    };
    let upper = one(&mut c.to_uppercase(), c);
    one(&mut upper.to_lowercase(), upper)
}

/// Where the last symbol of `text` starts, unless it is skipped, and whether it is surely still being typed. A lexer
/// with a context finds that as it goes.
pub(crate) fn last(alphabet: &Alphabet, text: &str) -> (usize, bool) {
    match alphabet.lexer.as_deref() {
        Some(lexer) if lexer.context.is_none() => lex::last_token(lexer, text.as_bytes()),
        None if alphabet.unit == Unit::Words => {
            (text.trim_end_matches(|c| !is_white(c)).len(), true)
        }
        _ => (text.len(), true),
    }
}
