//! Tokens that were cut before: the one way in which a lexer with a memory reaches the parsers.
//!
//! To them the tape is an input like any other, whose offsets are *positions*: token `i` starts at position
//! `2 * i + 1` and ends at the next. So they need not know that a token may be empty, or why it was cut as it was.
//! A tree that is built from a tape keeps it, for its leaves and to turn positions into bytes.
//!
//! ```text
//! token   start | end (40 bits), class
//! ```

use core::ops::Range;

const OFFSET_BITS: u32 = 40;

/// The words of some tokens. With none, a position is an offset.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tape<'a>(pub(crate) &'a [u64]);

impl Tape<'_> {
    /// In place of a class, for one of the user's tokens: it is of those that it matches.
    pub(crate) const OPEN: usize = (1 << (64 - OFFSET_BITS)) - 1;

    /// The words of a token.
    #[inline]
    pub(crate) fn token(span: Range<usize>, class: usize) -> [u64; 2] {
        [span.start as u64, span.end as u64 | (class as u64) << OFFSET_BITS]
    }

    /// The positions of the first token at or after `position`.
    #[inline]
    pub(crate) fn after(position: usize) -> Range<usize> {
        position | 1..(position | 1) + 1
    }

    /// The class of the first token at or after `position`, if there is one.
    #[inline]
    pub(crate) fn class(self, position: usize) -> Option<usize> {
        self.0.get(position | 1).map(|&word| (word >> OFFSET_BITS) as usize)
    }

    /// The offset in bytes of a `position`.
    #[inline]
    pub(crate) fn offset(self, position: usize) -> usize {
        let word = self.0.get(position.wrapping_sub(1));
        word.map_or(position, |&word| (word % (1 << OFFSET_BITS)) as usize)
    }

    /// The bytes between two `positions`.
    #[inline]
    pub(crate) fn span(self, positions: Range<usize>) -> Range<usize> {
        self.offset(positions.start)..self.offset(positions.end)
    }
}
