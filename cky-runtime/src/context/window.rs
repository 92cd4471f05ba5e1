//! The text that a cutter sees, and what it keeps at the end of scratch.
//!
//! A whole text is one piece. Of a stream's earlier pieces just that is held which may be read again: the
//! beginning of the token that is being cut, and after a gap the text that follows its best match.
//!
//! ```text
//! scratch  the recognizer's words … data | wide margins, or modes | what a trial has set aside
//! data     the bytes that are held, or the tape; backwards
//! ```

use core::ops::Range;

use crate::ErrorKind;
use crate::found::Found;
use crate::lex::{Host, Letter};
use crate::recognize::Recognizer;
use crate::tables::Lexer;

/// The bytes of a token that an error can show.
pub(super) const SHOWN: usize = 32;

/// The shape of what is kept. Lengths are in words, and the others are offsets in the input.
#[derive(Clone, Copy, Default)]
pub(super) struct Kept {
    base: usize,
    margins: usize,
    data: usize,
    /// The bytes held are `first..end` but for the gap.
    first: usize,
    gap: (usize, usize),
    end: usize,
}

pub(super) struct Window<'a, 'r> {
    pub(super) recognizer: &'a mut Recognizer<'r>,
    pub(super) kept: Kept,
    /// It comes after the bytes that are held.
    pub(super) piece: &'a [u8],
    pub(super) is_last: bool,
    /// Why the parser could not answer.
    pub(super) failure: Option<ErrorKind>,
}

impl<'a, 'r> Window<'a, 'r> {
    pub(super) fn new(
        recognizer: &'a mut Recognizer<'r>,
        kept: Kept,
        piece: &'a [u8],
        is_last: bool,
    ) -> Self {
        Self { recognizer, kept, piece, is_last, failure: None }
    }

    /// The end of the text so far.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.kept.end + self.piece.len()
    }

    /// What the piece has from an offset on.
    #[inline]
    pub(super) fn piece_from(&self, at: usize) -> &'a [u8] {
        self.piece.get(at.wrapping_sub(self.kept.end)..).unwrap_or_default()
    }

    /// For an error about `span`, which begins where the token does that is being cut.
    pub(super) fn found(&mut self, span: Range<usize>) -> Found {
        let mut bytes = [0; SHOWN];
        bytes.iter_mut().zip(span.clone()).for_each(|(byte, at)| *byte = self.byte(at));
        Found::of_len(&bytes, span.len())
    }

    /// The bytes of the letter at an offset, and how many they are.
    pub(super) fn character(&mut self, lexer: &Lexer, at: usize) -> ([u8; 4], usize) {
        let (mut bytes, len) = ([0; 4], self.letter(lexer, at).map_or(0, |letter| letter.len));
        bytes.iter_mut().zip(at..at + len).for_each(|(byte, at)| *byte = self.byte(at));
        (bytes, len)
    }

    fn word(&mut self, index: usize) -> &mut u64 {
        self.recognizer.scratch().tail(self.kept.base + index)
    }

    fn resize(&mut self, margins: usize, data: usize) -> Result<(), ErrorKind> {
        let front = self.recognizer.front();
        self.recognizer.scratch().set_tail(self.kept.base + margins + data, front)?;
        (self.kept.margins, self.kept.data) = (margins, data);
        Ok(())
    }

    /// One of the words for wide margins.
    pub(super) fn margin(&mut self, index: usize) -> &mut u64 {
        self.word(index)
    }

    /// Makes sure of `len` words for wide margins. New ones are zero.
    pub(super) fn widen(&mut self, len: usize) -> Result<(), ErrorKind> {
        let Kept { margins: old, data, .. } = self.kept;
        if len > old {
            let new = len.next_power_of_two();
            self.resize(new, data)?;
            for at in (0..data).rev() {
                *self.word(new + at) = *self.word(old + at);
            }
            (old..new).for_each(|at| *self.word(at) = 0);
        }
        Ok(())
    }

    /// Appends `words` to the tape.
    pub(super) fn record(&mut self, words: &[u64]) -> Result<(), ErrorKind> {
        self.resize(self.kept.margins, self.kept.data + words.len())?;
        let room = &mut self.recognizer.scratch().tail_words()[..words.len()];
        room.iter_mut().rev().zip(words).for_each(|(to, from)| *to = *from);
        Ok(())
    }

    /// Gives up all that is kept, and the recognizer too: the tape moves to the front of scratch. Returns its length.
    pub(super) fn into_tape(self) -> Result<usize, ErrorKind> {
        let (Kept { margins, data, .. }, scratch) = (self.kept, self.recognizer.scratch());
        scratch.set_tail(0, 0)?;
        let words = scratch.words();
        let end = words.len() - margins;
        words[end - data..end].reverse();
        words.copy_within(end - data..end, 0);
        Ok(data)
    }

    /// Goes on with a copy of what is kept, at the top of the tail, so that a trial harms nothing.
    pub(super) fn duplicate(&mut self) -> Result<(), ErrorKind> {
        let Kept { base, margins, data, .. } = self.kept;
        self.kept.base = self.recognizer.scratch().tail_len();
        self.resize(margins, data)?;
        for at in 0..margins + data {
            *self.word(at) = *self.recognizer.scratch().tail(base + at);
        }
        self.pay((margins + data) / 4)
    }

    /// Spends the work of reading `len` bytes.
    #[inline]
    pub(super) fn pay(&mut self, len: usize) -> Result<(), ErrorKind> {
        let paid = self.recognizer.scratch().pay_for(len);
        if paid < len { Err(ErrorKind::WorkLimit) } else { Ok(()) }
    }

    /// Where a byte that is held lies among the others.
    fn index(&self, at: usize) -> usize {
        let Kept { first, gap: (from, to), .. } = self.kept;
        at - first - if at < to { 0 } else { to - from }
    }

    /// At the end of a piece, holds the `head` of the token that is being cut, and all from `from` on.
    pub(super) fn hold(&mut self, head: Range<usize>, from: usize) -> Result<(), ErrorKind> {
        let (end, held) = (self.end(), self.index(self.kept.end));
        let head = head.start..head.end.min(end);
        let from = from.max(head.end);
        let (needed, all) = (head.len() + end - from, held + self.piece.len());
        // To drop bytes is to move the others, which must not happen for each byte of a long token.
        let moves = all > 2 * needed;
        let (index, len, spans) = if moves {
            (0, needed, [head.clone(), from..end])
        } else {
            (held, all, [0..0, self.kept.end..end])
        };
        let margins = self.kept.margins;
        self.resize(margins, len.max(held).div_ceil(8))?;
        for (index, at) in (index..).zip(spans.into_iter().flatten()) {
            let (byte, shift) = (u64::from(self.byte(at)), index % 8 * 8);
            let word = self.word(margins + index / 8);
            *word = *word & !(0xFF << shift) | byte << shift;
        }
        if moves {
            (self.kept.first, self.kept.gap) = (head.start, (head.end, from));
        }
        (self.kept.end, self.piece) = (end, &[]);
        self.resize(margins, len.div_ceil(8))
    }

    #[cold]
    fn held_byte(&mut self, at: usize) -> u8 {
        let index = self.index(at);
        self.word(self.kept.margins + index / 8).to_le_bytes()[index % 8]
    }

    /// No letter lies in two pieces, and none that is read again lies beside the gap.
    #[cold]
    fn held_letter(&mut self, lexer: &Lexer, at: usize) -> Letter {
        let (mut bytes, Kept { gap: (from, to), end, .. }) = ([0; 4], self.kept);
        let span = at..if at < from && from < to { from } else { end };
        bytes.iter_mut().zip(span).for_each(|(byte, at)| *byte = self.held_byte(at));
        Letter::new(lexer, &bytes)
    }
}

impl Host for Window<'_, '_> {
    #[inline]
    fn letter(&mut self, lexer: &Lexer, at: usize) -> Option<Letter> {
        match self.piece_from(at) {
            [] if at < self.kept.end => Some(self.held_letter(lexer, at)),
            [] if !self.is_last => None,
            rest => Some(Letter::new(lexer, rest)),
        }
    }

    #[inline]
    fn byte(&mut self, at: usize) -> u8 {
        match self.piece.get(at.wrapping_sub(self.kept.end)) {
            Some(&byte) => byte,
            None => self.held_byte(at),
        }
    }

    #[inline]
    fn rest(&self, at: usize) -> &[u8] {
        self.piece_from(at)
    }

    fn admits(&mut self, class: u16) -> bool {
        self.recognizer.admits(class.into()).unwrap_or_else(|kind| {
            self.failure = Some(kind);
            false
        })
    }
}
