//! Why an input got no answer.

use core::fmt;
use core::ops::Range;

use crate::found::Found;
use crate::spans::{Spans, in_source};
use crate::tables::Unit;
use crate::{Expected, Rule};

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No word of the language goes on with the symbol at the error's offset.
    Unexpected,
    /// The input ended, and is no word of the language.
    UnexpectedEnd,
    /// The buffer given to [`parser_in`](crate::Grammar::parser_in) is too small for this input.
    BufferFull,
    /// The input needs more memory than the [`Limits`](crate::Limits) or the allocator allow.
    MemoryLimit,
    /// The input needs more work than the [`Limits`](crate::Limits) allow.
    WorkLimit,
    /// The input has several parses, where its only one was asked for. See [`Error::rule`].
    Ambiguous,
    /// An action of `parser!` refused the input.
    Invalid,
    /// The input nests deeper than `parse_in` has room for values.
    TooDeep,
}

impl ErrorKind {
    #[inline]
    pub(crate) fn is_rejection(self) -> bool {
        matches!(self, Self::Unexpected | Self::UnexpectedEnd)
    }
}

/// A rejection, or the reason why an input could not be judged.
///
/// It borrows nothing and needs no allocator.
///
/// ```
/// # use cky::{Grammar, grammar};
/// static LIST: Grammar = grammar! { List -> '[' (Item (',' Item)*)? ']'; Item -> List | '0'..='9' };
///
/// let error = LIST.validate("[1;2]").unwrap_err();
/// assert!(error.is_rejection());
/// assert_eq!(error.offset(), 2);
/// assert_eq!(error.to_string(), "unexpected ';' at byte 2; expected ',' or ']'");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    /// Whether its places have been moved from the user's tokens to their source.
    pub(crate) is_located: bool,
    /// Whether the node of an ambiguity has more than its span. In the detail it would cost firmware a `memcpy`.
    is_part: bool,
    offset: usize,
    detail: Detail,
    expected: Expected,
}

// Past this size, clippy warns of each of the users' functions that return one.
const _: () = assert!(size_of::<Error>() < 128);

/// What was found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Symbol(Found),
    /// With the character at which it breaks off.
    Break(Break, Found<4>),
    Ambiguity {
        len: u32,
        rule: Rule,
        name: Found<24>,
    },
    Message {
        end: usize,
        text: &'static str,
    },
}

/// A token or a comment that breaks off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Break {
    /// Among the names of the alphabet.
    pub(crate) token: u16,
    pub(crate) start: usize,
    pub(crate) at: usize,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, offset: usize, expected: Expected) -> Self {
        Self {
            kind,
            is_located: false,
            is_part: false,
            offset,
            detail: Detail::Symbol(Found::NOTHING),
            expected,
        }
    }

    #[inline]
    pub(crate) fn with(mut self, found: &Found) -> Self {
        self.detail = Detail::Symbol(*found);
        self
    }

    /// Says that a token breaks off before `character`, which is empty at the end of the input.
    pub(crate) fn break_off(&mut self, broken: Break, character: &[u8]) {
        self.detail = Detail::Break(broken, Found::new(character));
    }

    pub(crate) fn ambiguous(
        span: Range<usize>,
        (rule, name): (Rule, &str),
        is_part: bool,
        nothing: Expected,
    ) -> Self {
        let (len, name) = (span.len() as u32, Found::new(name.as_bytes()));
        let detail = Detail::Ambiguity { len, rule, name };
        Self { is_part, detail, ..Self::new(ErrorKind::Ambiguous, span.start, nothing) }
    }

    pub(crate) fn said(
        kind: ErrorKind,
        span: Range<usize>,
        text: &'static str,
        nothing: Expected,
    ) -> Self {
        Self {
            detail: Detail::Message { end: span.end, text },
            ..Self::new(kind, span.start, nothing)
        }
    }

    /// The same error in an input that has `len` more bytes or tokens before it.
    pub(crate) fn after(self, len: usize) -> Self {
        Self { offset: self.offset.saturating_add(len), ..self }
    }

    /// Moves its places from among the `tokens` to their source, unless they are there already.
    #[cold]
    pub(crate) fn locate<T>(&mut self, spans: Spans<T>, tokens: &[T]) {
        if !core::mem::replace(&mut self.is_located, true) {
            self.move_to(in_source(spans, tokens, self.span()));
        }
    }

    fn move_to(&mut self, span: Range<usize>) {
        self.offset = span.start;
        match &mut self.detail {
            Detail::Symbol(found) => found.set_len(span.len()),
            Detail::Ambiguity { len, .. } => *len = span.len() as u32,
            Detail::Message { end, .. } => *end = span.end,
            Detail::Break(..) => {}
        }
    }

    /// What kind of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the input is known to be outside the language. If not, it may yet be inside.
    #[must_use]
    pub fn is_rejection(&self) -> bool {
        self.kind.is_rejection()
    }

    /// Whether the input was rejected because it stops where it does, or inside a token or a comment.
    #[must_use]
    pub fn ended_early(&self) -> bool {
        self.kind == ErrorKind::UnexpectedEnd
    }

    /// For a rejection, the first position at which no continuation exists; otherwise how far the
    /// parser got, or the start of the [span](Self::span). It counts bytes, or values under
    /// `#![tokens(T)]` with no `#![spans]`.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The part of the input to underline, from the [offset](Self::offset) on: the symbol or token
    /// that was not expected, the token that breaks off, the stretch in which two parses differ, or the
    /// node that is invalid.
    /// At the end of the input, and for a limit, it is empty.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static SWITCH: Grammar = grammar! { #![skip(' ')] Command -> "turn" ("on" | "off") };
    ///
    /// let error = SWITCH.validate("turn around").unwrap_err();
    /// assert_eq!(error.span(), 5..11);
    /// assert_eq!(error.to_string(), r#"unexpected "around" at byte 5; expected "on" or "off""#);
    /// ```
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.offset..match self.detail {
            Detail::Symbol(found) => self.offset.saturating_add(found.len()),
            Detail::Break(broken, found) => broken.at.saturating_add(found.len()),
            Detail::Ambiguity { len, .. } => self.offset + len as usize,
            Detail::Message { end, .. } => end,
        }
    }

    /// For an [ambiguous](ErrorKind::Ambiguous) input, the innermost rule that has all of the
    /// [span](Self::span).
    #[must_use]
    pub fn rule(&self) -> Option<Rule> {
        if let Detail::Ambiguity { rule, .. } = self.detail { Some(rule) } else { None }
    }

    /// The [offset](Self::offset) as a line and a column of `input`, both from 1. Lines end at
    /// `\n`, and columns count characters.
    ///
    /// Under `#![tokens(T)]` this needs `#![spans]`. Without that the offset counts tokens, and is no
    /// place in the source at all: look it up in your own list of tokens instead.
    #[must_use]
    pub fn line_column(&self, input: &(impl AsRef<[u8]> + ?Sized)) -> (usize, usize) {
        input.as_ref().iter().take(self.offset).fold((1, 1), |(line, column), byte| match byte {
            b'\n' => (line + 1, 1),
            0x80..0xC0 => (line, column),
            _ => (line, column + 1),
        })
    }

    /// What could have come at the [offset](Self::offset). It is empty if this is no rejection.
    #[must_use]
    pub fn expected(&self) -> &Expected {
        &self.expected
    }

    /// What [`Display`](fmt::Display) shows, without the place: for a report that underlines the
    /// [span](Self::span) itself.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static PAIR: Grammar = grammar! { Pair -> a '=' b };
    ///
    /// let error = PAIR.validate("a:b").unwrap_err();
    /// assert_eq!(error.message().to_string(), "unexpected ':'; expected '='");
    /// ```
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + fmt::Debug + '_ {
        fmt::from_fn(|f| self.write(f, false))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, has_place: bool) -> fmt::Result {
        let (alphabet, Range { start, end }) = (self.expected.alphabet(), self.span());
        let counts_tokens = alphabet.unit == Unit::Tokens && !self.is_located;
        let (unit, units) = if counts_tokens { ("index", "indices") } else { ("byte", "bytes") };
        let place = |f: &mut fmt::Formatter<'_>, words: &str, at: usize| {
            if has_place { write!(f, " {words} {unit} {at}") } else { Ok(()) }
        };
        match (self.detail, self.kind) {
            (Detail::Message { text, .. }, _) if self.is_rejection() => f.write_str(text)?,
            (Detail::Message { text, .. }, _) => {
                f.write_str(text)?;
                return place(f, "at", start);
            }
            (Detail::Ambiguity { name, .. }, _) => {
                let (name, rest) = name.text();
                f.write_str("ambiguous input: ")?;
                if has_place {
                    write!(f, "{units} {start}..{end} are")
                } else {
                    f.write_str("this is")
                }?;
                f.write_str(if self.is_part { " part of" } else { "" })?;
                return write!(f, " `{name}{}` in more than one way", rest.unwrap_or_default());
            }
            (Detail::Break(Break { token, start, at }, found), _) => {
                let (token, name) = (usize::from(token), alphabet.names.get(token.into()));
                found.write(f, alphabet.unit, false)?;
                place(f, "at", at)?;
                write!(f, "{} in {name}", if has_place { "," } else { "" })?;
                place(f, "that starts at", start)?;
                let is_misplaced = token < alphabet.named_classes() && !self.expected.has(token);
                if start != self.offset || !is_misplaced {
                    return Ok(());
                }
                return write!(f, "; there, expected {}", self.expected);
            }
            (_, ErrorKind::BufferFull) => f.write_str("the scratch buffer is full")?,
            (_, ErrorKind::MemoryLimit) => f.write_str("the memory limit was reached")?,
            (_, ErrorKind::WorkLimit) => f.write_str("the work limit was reached")?,
            (_, ErrorKind::Unexpected) if alphabet.unit == Unit::Tokens => {
                f.write_str("unexpected token")?;
            }
            (Detail::Symbol(found), _) => found.write(f, alphabet.unit, alphabet.has_gaps())?,
        }
        place(f, "at", start)?;
        match self.kind {
            ErrorKind::BufferFull => f.write_str("; this input needs a larger one"),
            _ if !self.is_rejection() => f.write_str("; this input needs a higher one"),
            _ if self.expected.is_empty() => f.write_str("; the grammar accepts nothing"),
            _ => write!(f, "; expected {}", self.expected),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind)
    }
}

impl core::error::Error for Error {}
