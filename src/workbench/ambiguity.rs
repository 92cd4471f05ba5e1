//! The search for a word with two parses.

use std::string::String;
use std::time::{Duration, Instant};

use cky_tables::language::ambiguity::{Search, search};

use super::Word;
use crate::Grammar;

/// The letters that may be made on the way.
const WORK: usize = 100_000_000;

/// What [`ambiguity`] found. No search can show that a grammar is unambiguous at all lengths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ambiguity {
    /// A shortest word with two parses, and both in brackets. They look alike if they differ only
    /// in groups, repetitions or alternatives that match the same symbols.
    Found(Word, [String; 2]),
    /// No word up to this length, the one asked for, has two parses.
    NoneUpTo(usize),
    /// The search met a bound among the words of this length. No shorter word has two parses.
    StoppedAt(usize),
}

/// Looks for the shortest word with two parses, up to `max_length`.
///
/// It tries no further word after `time`, and spends at most 100 million steps on listing words.
///
/// ```
/// use cky::workbench::{Ambiguity, ambiguity};
/// use std::time::Duration;
///
/// static SUM: cky::Grammar = cky::grammar! { E -> E '+' E | n; };
///
/// assert_eq!(ambiguity(&SUM, 4, Duration::MAX), Ambiguity::NoneUpTo(4));
/// let Ambiguity::Found(word, _) = ambiguity(&SUM, 9, Duration::MAX) else { panic!() };
/// assert_eq!(word.to_string(), "n+n+n");
/// ```
#[must_use]
pub fn ambiguity(grammar: &Grammar, max_length: usize, time: Duration) -> Ambiguity {
    let began = Instant::now();
    match search(grammar, max_length, WORK, || began.elapsed() < time) {
        Search::Found(word, trees) => Ambiguity::Found(Word(word), trees),
        Search::Clear => Ambiguity::NoneUpTo(max_length),
        Search::Stopped(length) => Ambiguity::StoppedAt(length),
    }
}
