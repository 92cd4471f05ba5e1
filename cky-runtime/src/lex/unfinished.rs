//! Tokens that break off, or that reach the end of the text.

use super::{Doomed, Letter, Scan};
use crate::error::Break;
use crate::tables::{Ending, Lexer, Outcome};
use crate::{Error, ErrorKind};

/// The searches that cut `text`, each with its start. The last may have found nothing.
pub(crate) fn scans<'a>(
    lexer: &'a Lexer,
    text: &'a [u8],
) -> impl Iterator<Item = (usize, Scan)> + 'a {
    let from = move |start: usize, doomed: Doomed| {
        (start < text.len()).then(|| (start, Scan::over(lexer, &text[start..], doomed)))
    };
    core::iter::successors(from(0, Doomed::default()), move |(start, scan)| {
        scan.has_match().then(|| from(start + scan.longest.len, scan.legacy()))?
    })
}

impl Scan {
    /// Where a search from `start` broke off, if it did so inside more than a literal.
    pub(crate) fn broken(&self, lexer: &Lexer, start: usize) -> Option<Break> {
        let token = lexer.endings[usize::from(self.state)].within;
        (token != Ending::NOWHERE).then_some(Break { token, start, at: start + self.len })
    }
}

/// The first search that met the end of the input in the middle of a match: where it broke off, if it did
/// so inside more than a literal.
#[derive(Clone, Copy, Default)]
#[allow(clippy::option_option, reason = "whether there is one, and then its break")]
pub(crate) struct Unfinished(Option<Option<Break>>);

impl Unfinished {
    /// Takes note of a search from `start` that met the end of the input.
    pub(crate) fn note(&mut self, lexer: &Lexer, start: usize, scan: &Scan) {
        if scan.overrun() > 0 {
            self.insert(scan.broken(lexer, start));
        }
    }

    /// Takes note of one that met it in the middle of a match.
    pub(crate) fn insert(&mut self, broken: Option<Break>) {
        self.0.get_or_insert(broken);
    }

    /// A rejection that more input might have averted is one for ending early.
    pub(crate) fn amend(self, error: &mut Error) {
        if let Some(broken) = self.0.filter(|_| error.is_rejection()) {
            error.kind = ErrorKind::UnexpectedEnd;
            if let Some(broken) = broken {
                error.break_off(broken, &[]);
            }
        }
    }
}

/// Where the token starts that reaches the end of `text`, or else that end; and whether it is unfinished or a word.
pub(crate) fn last_token(lexer: &Lexer, text: &[u8]) -> (usize, bool) {
    let reaches = |&(start, scan): &(usize, Scan)| {
        let is_token = scan.longest.outcome != Outcome::SKIP;
        start + scan.len == text.len() && (scan.overrun() > 0 || is_token)
    };
    scans(lexer, text).find(reaches).map_or((text.len(), true), |(start, scan)| {
        (start, scan.overrun() > 0 || Letter::new(lexer, &text[start..]).is_word)
    })
}

/// Whether a longer match can begin with all of `text`.
pub(crate) fn may_grow(lexer: &Lexer, text: &[u8]) -> bool {
    lexer.goes_on(Scan::over(lexer, text, Doomed::default()).state.into())
}
