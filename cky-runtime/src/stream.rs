//! Validating an input that arrives in pieces.

use core::fmt;

use crate::found::Found;
use crate::input::Raw;
use crate::lex::Piece;
use crate::reader::Pieces;
use crate::recognize::Recognizer;
use crate::source::Source;
use crate::spans::Spans;
use crate::stop::Stop;
use crate::symbol::decode;
use crate::tables::Unit;
use crate::{Error, ErrorKind, Expected, Grammar, Input, Text};

/// What is known of the input that a [`Stream`] has had so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It is a word of the language. More input may be, too.
    Complete,
    /// It is not, but more input can make it one.
    Incomplete,
    /// No more input can make it one.
    Rejected,
    /// The buffer or a limit ran out, so nothing is known.
    Unknown,
}

/// A validation under way, from [`Parser::stream`](crate::Parser::stream).
///
/// It keeps none of the input, and needs scratch in proportion to the nesting and not the length
/// for most grammars. A piece may end inside a character, but in a grammar of words the end of a
/// piece ends a word. In a grammar with tokens a piece may end anywhere, and the text that the lexer
/// may have to read again is held in scratch. The parser's [`Limits`](crate::Limits) hold for the stream as a whole.
///
/// ```
/// # use cky::{Grammar, Status, grammar};
/// static NESTED: Grammar = grammar! { S -> '(' S* ')' };
///
/// let mut scratch = [0; 256];
/// let mut parser = NESTED.parser_in(&mut scratch);
/// let mut stream = parser.stream();
/// stream.feed("(()")?;
/// assert_eq!(stream.status(), Status::Incomplete);
/// assert_eq!(stream.expected().to_string(), "'(' or ')'");
/// stream.feed(b")")?;
/// assert_eq!(stream.status(), Status::Complete);
/// assert_eq!(stream.feed(")").unwrap_err().offset(), 4);
/// # Ok::<(), cky::Error>(())
/// ```
pub struct Stream<'a, T = Text> {
    recognizer: Recognizer<'a>,
    matches: fn(&T, u32) -> bool,
    spans: Option<Spans<T>>,
    /// The bytes or tokens that the recognizer has taken, or under `#![spans]` the end of the last in its source.
    offset: usize,
    /// The start of a character that the last piece cut, and its length.
    partial: ([u8; 4], usize),
    /// The lexer, in a grammar with tokens.
    pieces: Pieces,
    failure: Option<Error>,
}

impl<'a, T> Stream<'a, T> {
    #[inline]
    pub(crate) fn new(recognizer: Recognizer<'a>, grammar: &Grammar<T>) -> Self {
        Self {
            recognizer,
            matches: grammar.__matches,
            spans: grammar.__spans,
            offset: 0,
            partial: ([0; 4], 0),
            pieces: Pieces::default(),
            failure: None,
        }
    }

    /// Takes the next piece of input.
    ///
    /// # Errors
    ///
    /// As for [`Parser::validate`](crate::Parser::validate), with an offset from the start of the
    /// stream. After an error, every call gives that error again.
    pub fn feed<I: Input<T> + ?Sized>(&mut self, piece: &I) -> Result<(), Error> {
        match piece.read().1 {
            Raw::Text(text) if self.recognizer.alphabet().unit == Unit::Chars => {
                self.feed_chars(text);
            }
            piece => self.take(&piece),
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn feed_chars(&mut self, mut text: &[u8]) {
        while let (Some((&byte, rest)), (mut bytes, len @ 1..)) = (text.split_first(), self.partial)
        {
            (bytes[len], text) = (byte, rest);
            self.partial = (bytes, len + 1);
            if !is_partial(&bytes[..=len]) {
                self.take_partial();
            }
        }
        if let Some(len) = (1..=text.len().min(3)).find(|len| is_partial(&text[text.len() - len..]))
        {
            let partial;
            (text, partial) = text.split_at(text.len() - len);
            self.partial.0[..len].copy_from_slice(partial);
            self.partial.1 = len;
        }
        self.take(&Raw::Text(text));
    }

    fn take_partial(&mut self) {
        let (bytes, len) = core::mem::take(&mut self.partial);
        self.take(&Raw::Text(&bytes[..len]));
    }

    fn take(&mut self, piece: &Raw<'_, T>) {
        if self.failure.is_some() {
            return;
        }
        if let Some(fed) = self.lex(Piece::Text(piece.split().0)) {
            self.offset = self.offset.saturating_add(piece.split().0.len());
            self.failure = fed.err();
            return;
        }
        let (alphabet, tokens) = (self.recognizer.alphabet(), piece.split().1);
        let fed = Source::with(alphabet, piece, self.matches, u64::MAX, |source| {
            self.recognizer.feed(source).map_err(|stop| self.recognizer.explain(stop, source))
        });
        match (fed, self.spans) {
            (Ok(()), None) => self.offset = self.offset.saturating_add(piece.len()),
            (Ok(()), Some(spans)) => {
                self.offset = tokens.last().map_or(self.offset, |it| spans(it).end);
            }
            (Err(error), None) => self.failure = Some(error.after(self.offset)),
            (Err(error), Some(spans)) => self.failure.insert(error).locate(spans, tokens),
        }
    }

    /// Gives `piece` to the lexer, if there is one.
    fn lex(&mut self, piece: Piece<'_>) -> Option<Result<(), Error>> {
        let lexing = self.recognizer.alphabet().reader.lexing?;
        Some((lexing.feed)(&mut self.pieces, &mut self.recognizer, piece))
    }

    fn fail(&mut self, kind: ErrorKind) {
        let error = self.recognizer.error(Stop { kind, offset: self.offset }, &Found::NOTHING);
        self.failure.insert(error).is_located = self.spans.is_some();
    }

    fn is_complete(&mut self) -> Result<bool, ErrorKind> {
        match self.lex(Piece::TrialEnd) {
            Some(Err(error)) if !error.is_rejection() => Err(error.kind()),
            Some(ended) => Ok(ended.is_ok()),
            None => self.recognizer.is_complete(),
        }
    }

    /// Whether the input so far is a word of the language, and if not, whether it can become one.
    /// A character is judged once all its bytes have come, and a token is rejected only once it has
    /// ended.
    #[must_use]
    pub fn status(&mut self) -> Status {
        if self.failure.is_none() {
            match self.is_complete() {
                Ok(true) if self.partial.1 == 0 => return Status::Complete,
                Ok(_) if self.recognizer.has_words() && !self.pieces.is_lost() => {
                    return Status::Incomplete;
                }
                Ok(_) => return Status::Rejected,
                Err(kind) => self.fail(kind),
            }
        }
        if self.failure.as_ref().is_some_and(Error::is_rejection) {
            Status::Rejected
        } else {
            Status::Unknown
        }
    }

    /// What may come next, or stand where a character or a token is under way. After an error it is empty.
    #[must_use]
    pub fn expected(&mut self) -> Expected {
        if self.failure.is_none() {
            match self.recognizer.expected() {
                Ok(expected) => return expected,
                Err(kind) => self.fail(kind),
            }
        }
        self.recognizer.nothing()
    }

    /// The length of scratch that it has needed so far. See
    /// [`Parser::scratch_used`](crate::Parser::scratch_used).
    #[must_use]
    pub fn scratch_used(&self) -> usize {
        self.recognizer.scratch_used()
    }

    /// Ends the input.
    ///
    /// # Errors
    ///
    /// What [`Parser::validate`](crate::Parser::validate) gives for all the pieces together.
    pub fn finish(mut self) -> Result<(), Error> {
        self.take_partial();
        if self.failure.is_none() {
            if let Some(ended) = self.lex(Piece::End) {
                return ended;
            }
            self.recognizer.finish().unwrap_or_else(|kind| self.fail(kind));
        }
        self.failure.map_or(Ok(()), Err)
    }
}

/// Whether `bytes` are the start of a character's UTF-8, and not all of it.
fn is_partial(bytes: &[u8]) -> bool {
    // Whichever continuation bytes a start allows, they include the lowest or the highest.
    [0x80, 0xBF].into_iter().any(|filler| {
        let mut whole = [filler; 4];
        whole[..bytes.len()].copy_from_slice(bytes);
        decode(&whole).is_some_and(|c| c.len_utf8() > bytes.len())
    })
}

impl<T> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stream = f.debug_struct("Stream");
        stream.field("offset", &self.offset).field("failure", &self.failure).finish_non_exhaustive()
    }
}
