//! Cuts the text between two tokens again, to tell which alternative of `skip` each part is.

use core::ops::Range;

use super::host::{Host, Rules};
use super::search::{Search, whole_match};
use super::{Letter, Scan, Trail};
use crate::tables::{Alphabet, Ending, Lexer, Outcome};

/// A whole text, and a parser that wants no token.
struct Gap<'a>(&'a [u8]);

impl Host for Gap<'_> {
    fn letter(&mut self, lexer: &Lexer, at: usize) -> Option<Letter> {
        self.0.letter(lexer, at)
    }

    fn byte(&mut self, at: usize) -> u8 {
        self.0[at]
    }

    fn rest(&self, at: usize) -> &[u8] {
        &self.0[at..]
    }

    fn admits(&mut self, _: u16) -> bool {
        false
    }
}

/// The end of the first piece of a `gap` in `text`, and which of the alphabet's names it has, if any.
pub(crate) fn skipped(
    alphabet: &Alphabet,
    text: &[u8],
    gap: Range<usize>,
    trail: &mut Trail,
) -> (usize, u16) {
    // Only a lexer with all its memory could tell which mode the gap is in.
    let has_modes = |lexer: &Lexer| lexer.context.as_ref().is_some_and(|it| !it.modes.is_empty());
    let Some(lexer) = alphabet.lexer.as_deref().filter(|lexer| !has_modes(lexer)) else {
        return (gap.end, Ending::NOWHERE);
    };
    let (start, doomed) = (gap.start, trail.doomed_at(gap.start));
    let within = |state: u16| lexer.endings[usize::from(state)].within;
    let (outcome, end, name, legacy) = if let Some(context) = lexer.context.as_deref() {
        let has_margin = start == 0 && matches!(text[0], b' ' | b'\t');
        let state = context.layout.filter(|_| has_margin).map_or(lexer.start, |it| it.margin);
        let (rules, mut search) =
            (Rules { lexer, context }, Search::new(state, doomed, context.asks));
        let (outcome, end) = whole_match(rules, &mut Gap(text), start, &mut search);
        let enclosure = context.enclosures.get(usize::from(search.best.choice.opens));
        (outcome, end, enclosure.map_or(within(search.best.state), |it| it.name), search.legacy())
    } else {
        let scan = Scan::over(lexer, &text[start..], doomed);
        (scan.longest.outcome, start + scan.longest.len, within(scan.longest.state), scan.legacy())
    };
    trail.marks = [(start, doomed), (end, legacy)];
    match outcome {
        // Text that a repair has taken out may be no token.
        _ if end <= start => {
            (gap.end.min(start + Letter::new(lexer, &text[start..]).len), Ending::NOWHERE)
        }
        Outcome::SKIP if end <= gap.end => (end, name),
        // The layout takes a line break with its blanks.
        _ => (end.min(gap.end), Ending::NOWHERE),
    }
}
