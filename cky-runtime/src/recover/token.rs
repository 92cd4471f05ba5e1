//! One symbol of the input, as recovery handles it whatever the kind of input.

use core::ops::Range;

use crate::source::Tape;

/// Tokens in the form that a [`Tape`] reads.
pub(super) type Words = [u64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) start: usize,
    pub(super) end: usize,
    /// Text that is no token is of the invalid class.
    pub(super) class: usize,
}

impl Token {
    /// One with no text.
    #[inline]
    pub(super) fn at(offset: usize, class: usize) -> Self {
        Self { start: offset, end: offset, class }
    }

    #[inline]
    pub(super) fn of(words: &Words) -> Self {
        let tape = Tape(words);
        Self { start: tape.offset(1), end: tape.offset(2), class: tape.class(0).unwrap_or(0) }
    }

    #[inline]
    pub(super) fn words(self) -> Words {
        Tape::token(self.span(), self.class)
    }

    #[inline]
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }
}
