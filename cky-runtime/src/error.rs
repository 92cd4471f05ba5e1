//! Why an input got no answer.

use core::fmt;

use crate::Expected;
use crate::tables::Unit;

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
    kind: ErrorKind,
    offset: usize,
    found: Found,
    expected: Expected,
}

/// The start of the symbol that was not expected.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Found {
    bytes: [u8; 29],
    len: u8,
    cut_short: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, offset: usize, symbol: &[u8], expected: Expected) -> Self {
        let mut found = Found::default();
        let len = symbol.len().min(found.bytes.len());
        found.bytes[..len].copy_from_slice(&symbol[..len]);
        (found.len, found.cut_short) = (len as u8, len < symbol.len());
        Self { kind, offset, found, expected }
    }

    /// The same error in an input that has `len` more bytes or tokens before it.
    pub(crate) fn after(self, len: usize) -> Self {
        Self { offset: self.offset.saturating_add(len), ..self }
    }

    /// What kind of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the input is known to be outside the language. If not, it may yet be inside.
    #[must_use]
    pub fn is_rejection(&self) -> bool {
        matches!(self.kind, ErrorKind::Unexpected | ErrorKind::UnexpectedEnd)
    }

    /// Whether the input was rejected only because it stops where it does.
    #[must_use]
    pub fn ended_early(&self) -> bool {
        self.kind == ErrorKind::UnexpectedEnd
    }

    /// For a rejection, the first position at which no continuation exists; otherwise how far the
    /// parser got. It counts bytes, or tokens for token input.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The [offset](Self::offset) as a line and a column of `input`, both from 1. Lines end at
    /// `\n`, and columns count characters.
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

    fn write_found(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Found { bytes, len, cut_short } = &self.found;
        let chunk = bytes[..usize::from(*len)].utf8_chunks().next();
        let (text, invalid) = chunk.map_or(("", &[][..]), |chunk| (chunk.valid(), chunk.invalid()));
        match (self.expected.unit(), text.chars().next()) {
            (Unit::Tokens, _) => f.write_str("token"),
            (Unit::Bytes, _) => write!(f, "{}", crate::Terminal::Bytes(bytes[0]..=bytes[0])),
            (Unit::Chars, Some(c)) => write!(f, "{c:?}"),
            (Unit::Words, _) if *cut_short => write!(f, "{text:?}…"),
            (Unit::Words, _) if invalid.is_empty() => write!(f, "{text:?}"),
            _ => write!(f, "{:#04x}, which is not UTF-8,", bytes[text.len()]),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            ErrorKind::Unexpected => {
                f.write_str("unexpected ")?;
                self.write_found(f)?;
            }
            ErrorKind::UnexpectedEnd => f.write_str("unexpected end of input")?,
            ErrorKind::BufferFull => f.write_str("the scratch buffer is full")?,
            ErrorKind::MemoryLimit => f.write_str("the memory limit was reached")?,
            ErrorKind::WorkLimit => f.write_str("the work limit was reached")?,
        }
        let unit = if self.expected.unit() == Unit::Tokens { "index" } else { "byte" };
        write!(f, " at {unit} {}; ", self.offset)?;
        match self.kind {
            ErrorKind::BufferFull => f.write_str("this input needs a larger one"),
            _ if !self.is_rejection() => f.write_str("this input needs a higher one"),
            _ if self.expected.is_empty() => f.write_str("the grammar accepts nothing"),
            _ => write!(f, "expected {}", self.expected),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind)
    }
}

impl core::error::Error for Error {}
