//! The code that cuts each kind of input into symbols.
//!
//! An alphabet points to its own, so a program links only that of the kinds which it reads.

use core::cell::Cell;
use core::fmt;

use crate::context::{self, Driver};
use crate::lex::batch::{self, Batch};
use crate::lex::{self, Piece, Trail};
use crate::recognize::Recognizer;
use crate::recognize::steps::{Refusal, sole_class};
use crate::source::Source;
use crate::stop::Stop;
use crate::symbol::{Symbol, decode};
use crate::tables::{Alphabet, Steps, Unit};
use crate::{Error, plain};

/// How an [`Alphabet`] reads.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity, reason = "they are those of the functions")]
pub struct Reader {
    /// The first symbol of a text at or after an offset. At the end it may be anything that starts there.
    pub(crate) cut: fn(&Alphabet, &[u8], usize, &Cell<Trail>) -> Symbol,
    pub(crate) lexing: Option<&'static Lexing>,
    /// For the user's tokens, the class that a state takes one for.
    pub(crate) choose: Option<fn(&Steps, usize, &Source<'_>, Symbol) -> Result<usize, Refusal>>,
}

/// What only a grammar with tokens does.
pub(crate) struct Lexing {
    pub(crate) fill: fn(&Alphabet, &[u8], usize, &Cell<Trail>, &mut Batch) -> usize,
    pub(crate) explain: fn(&mut Recognizer<'_>, Stop, &Source<'_>) -> Error,
    pub(crate) feed: fn(&mut Pieces, &mut Recognizer<'_>, Piece<'_>) -> Result<(), Error>,
    /// With one, the lexer has a context, and `cut` is right only for as long as the parser takes what it finds.
    pub(crate) driver: Option<&'static Driver>,
}

/// The lexer of a stream. Only one of the two is used.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces {
    plain: plain::Paused,
    context: Option<context::Paused>,
}

impl Pieces {
    /// Whether what came is known to be no token, though the error is not yet made.
    pub(crate) fn is_lost(&self) -> bool {
        self.plain.is_lost || self.context.as_ref().is_some_and(context::Paused::is_lost)
    }
}

impl Source<'_> {
    /// What reads it, if its lexer has a context.
    #[inline]
    pub(crate) fn driver(&self) -> Option<&'static Driver> {
        self.alphabet.reader.lexing?.driver
    }
}

impl Reader {
    /// For a grammar with tokens.
    pub const LEXER: Self = Self {
        cut: lex::cut,
        lexing: Some(&Lexing {
            fill: batch::fill,
            explain: plain::explain,
            feed: |pieces, recognizer, piece| pieces.plain.feed(recognizer, piece),
            driver: None,
        }),
        choose: None,
    };
    /// For one whose lexer has a context.
    pub const CONTEXT: Self = Self {
        cut: lex::cut_in_context,
        lexing: Some(&Lexing {
            fill: batch::fill,
            explain: plain::explain,
            feed: |pieces, recognizer, piece| context::feed(&mut pieces.context, recognizer, piece),
            driver: Some(&Driver::CONTEXT),
        }),
        choose: None,
    };
    /// For words, of which the unknown ones stand for others.
    pub const SHAPES: Self = Self { cut: shaped_word, lexing: None, choose: None };

    /// For any other grammar.
    #[must_use]
    pub const fn of(unit: Unit) -> Self {
        let cut = match unit {
            Unit::Chars | Unit::Bytes => character,
            Unit::Words => word,
            Unit::Tokens => return Self { cut: value, lexing: None, choose: Some(sole_class) },
        };
        Self { cut, lexing: None, choose: None }
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reader")
    }
}

/// Bytes, and characters of one byte, are found without it.
fn character(alphabet: &Alphabet, text: &[u8], start: usize, _: &Cell<Trail>) -> Symbol {
    let rest = text.get(start..).unwrap_or_default();
    let (class, len) = match (decode(rest), rest) {
        (Some(c), [lead, ..]) => (alphabet.class_of(c.into()), lead.leading_ones().max(1)),
        _ => (alphabet.invalid(), 1),
    };
    Symbol { start, end: start + len as usize, class: Some(class) }
}

fn value(_: &Alphabet, _: &[u8], start: usize, _: &Cell<Trail>) -> Symbol {
    Symbol { start, end: start + 1, class: None }
}

fn word(alphabet: &Alphabet, text: &[u8], offset: usize, _: &Cell<Trail>) -> Symbol {
    let start = skip(text, offset, true);
    let end = skip(text, start, false);
    let class = alphabet.class_of_word(&text[start..end]).unwrap_or_else(|| {
        if is_utf8(&text[start..end]) { alphabet.other_words() } else { alphabet.invalid() }
    });
    Symbol { start, end, class: Some(class) }
}

fn shaped_word(alphabet: &Alphabet, text: &[u8], offset: usize, trail: &Cell<Trail>) -> Symbol {
    let symbol = word(alphabet, text, offset, trail);
    let is_other = symbol.class == Some(alphabet.other_words()) && !symbol.is_edge();
    let shapes = alphabet.shapes.as_deref().filter(|_| is_other);
    let class = shapes.and_then(|shapes| lex::shape(shapes, &text[symbol.start..symbol.end]));
    Symbol { class: class.or(symbol.class), ..symbol }
}

/// The end of the run of white space, or of anything else, at `offset`.
fn skip(text: &[u8], mut offset: usize, white: bool) -> usize {
    while offset < text.len() {
        let next = decode(&text[offset..]);
        if next.is_some_and(is_white) != white {
            break;
        }
        offset += next.map_or(1, char::len_utf8);
    }
    offset
}

/// [`char::is_whitespace`], without the table that it would add to firmware.
pub(crate) fn is_white(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ' | '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200A}')
        || matches!(c, '\u{2028}' | '\u{2029}' | '\u{202F}' | '\u{205F}' | '\u{3000}')
}

fn is_utf8(mut bytes: &[u8]) -> bool {
    while let Some(c) = decode(bytes) {
        bytes = &bytes[c.len_utf8()..];
    }
    bytes.is_empty()
}

#[cfg(test)]
mod tests {
    #[test]
    fn white_space_is_that_of_core() {
        assert!(('\0'..=char::MAX).all(|c| super::is_white(c) == c.is_whitespace()));
    }
}
