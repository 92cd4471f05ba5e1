//! The lexer of a stream. It takes one character at a time, and holds at the end of scratch just those
//! that it may have to read again: the ones after the longest match so far.

use super::fault::Unfinished;
use super::{Doomed, Letter, Scan};
use crate::context::Paused;
use crate::found::Found;
use crate::recognize::{Recognizer, Stop};
use crate::source::{Source, Tape};
use crate::tables::{Lexer, Outcome};
use crate::{Error, ErrorKind};

/// What a stream gives its lexer.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'a> {
    /// Whole characters, or bytes that are none.
    Text(&'a [u8]),
    /// The end of the input.
    End,
    /// The same, and then all is put back as it was.
    TrialEnd,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces {
    /// `None` until the first piece.
    scan: Option<Scan>,
    /// Where the search began, and what it has taken.
    start: usize,
    found: Found,
    /// Whether the search began with a letter, a digit or `_`.
    is_word: bool,
    /// Whether it found no token, so that only the rest of the word is wanted, for the error.
    is_lost: bool,
    /// The characters held are `first..end`, and those from `next` on are not yet read again.
    first: usize,
    next: usize,
    end: usize,
    unfinished: Unfinished,
    /// All that a lexer with a context keeps, which uses none of the above.
    pub(crate) paused: Option<Paused>,
}

/// The bytes of one character, padded with zeros. They are all zero at the end of the input too.
#[derive(Clone, Copy)]
struct Character([u8; 4], Letter);

impl Character {
    fn new(lexer: &Lexer, text: &[u8]) -> Self {
        let (letter, mut bytes) = (Letter::new(lexer, text), [0; 4]);
        bytes.iter_mut().zip(&text[..letter.len]).for_each(|(to, from)| *to = *from);
        Self(bytes, letter)
    }

    fn text(&self) -> &[u8] {
        &self.0[..self.1.len]
    }
}

impl Pieces {
    /// Whether what came is known to be no token, though the error is not yet made.
    pub(crate) fn is_lost(&self) -> bool {
        self.is_lost || self.paused.as_ref().is_some_and(Paused::is_lost)
    }

    pub(crate) fn feed(
        &mut self,
        recognizer: &mut Recognizer<'_>,
        piece: Piece<'_>,
    ) -> Result<(), Error> {
        let Some(lexer) = recognizer.alphabet().lexer.as_deref() else { return Ok(()) };
        let mut scan = self.scan.unwrap_or_else(|| Scan::new(lexer, Doomed::default()));
        let mut feeder = Feeder { pieces: self, scan: &mut scan, lexer, recognizer };
        match piece {
            Piece::Text(mut text) => {
                while !text.is_empty() {
                    let character = Character::new(lexer, text);
                    text = &text[character.1.len..];
                    feeder.push(character)?;
                }
                self.scan = Some(scan);
                Ok(())
            }
            Piece::End => feeder.finish(),
            Piece::TrialEnd => {
                let mut pieces = *self;
                let finish = |recognizer: &mut Recognizer<'_>| {
                    Feeder { pieces: &mut pieces, scan: &mut scan, lexer, recognizer }.finish()
                };
                recognizer.trial(finish).unwrap_or_else(|kind| {
                    Err(Stop { kind, offset: self.start }.unexplained(recognizer.alphabet()))
                })
            }
        }
    }
}

struct Feeder<'a, 'r> {
    pieces: &'a mut Pieces,
    scan: &'a mut Scan,
    lexer: &'a Lexer,
    recognizer: &'a mut Recognizer<'r>,
}

impl Feeder<'_, '_> {
    fn push(&mut self, character: Character) -> Result<(), Error> {
        self.hold(character).map_err(|kind| self.fail(kind))?;
        self.read_held()
    }

    fn finish(&mut self) -> Result<(), Error> {
        let mut finish = || {
            while self.scan.len > 0 || self.pieces.is_lost {
                self.read(Character::new(self.lexer, &[]))?;
                self.read_held()?;
            }
            self.recognizer.finish().map_err(|kind| self.fail(kind))
        };
        finish().map_err(|mut error| {
            self.pieces.unfinished.amend(&mut error);
            error
        })
    }

    /// Appends `character` to those held, two to a word.
    fn hold(&mut self, character: Character) -> Result<(), ErrorKind> {
        let Pieces { first, next, end, .. } = *self.pieces;
        if first > 0 {
            for (to, from) in (first..end).enumerate() {
                let bytes = self.get(from);
                self.set(to, bytes);
            }
        }
        let len = end - first;
        let front = self.recognizer.front();
        self.recognizer.scratch().set_tail(len / 2 + 1, front)?;
        self.set(len, character.0);
        (self.pieces.first, self.pieces.next, self.pieces.end) = (0, next - first, len + 1);
        Ok(())
    }

    fn get(&mut self, index: usize) -> [u8; 4] {
        ((*self.recognizer.scratch().tail(index / 2) >> (index % 2 * 32)) as u32).to_le_bytes()
    }

    fn set(&mut self, index: usize, bytes: [u8; 4]) {
        let (word, shift) = (self.recognizer.scratch().tail(index / 2), index % 2 * 32);
        *word = *word & !(0xFFFF_FFFF << shift) | u64::from(u32::from_le_bytes(bytes)) << shift;
    }

    fn read_held(&mut self) -> Result<(), Error> {
        while self.pieces.next < self.pieces.end {
            let bytes = self.get(self.pieces.next);
            self.read(Character::new(self.lexer, &bytes))?;
        }
        Ok(())
    }

    /// Gives the search the character at `next`, or the end of the input.
    fn read(&mut self, character: Character) -> Result<(), Error> {
        let (pieces, letter, len) = (&mut *self.pieces, character.1, self.scan.len);
        if len == 0 && !pieces.is_lost {
            pieces.is_word = letter.is_word;
        }
        let taken = !pieces.is_lost && self.scan.take(self.lexer, letter);
        if !self.scan.has_match() || self.scan.longest.len == len {
            pieces.first = pieces.next;
        }
        if letter.len == 0 && !pieces.is_lost {
            pieces.unfinished.note(self.lexer, pieces.start, self.scan);
        }
        if !taken && self.scan.has_match() {
            return self.end_token();
        }
        let broken = self.scan.broken(self.lexer, pieces.start);
        let goes_on = taken || broken.is_none() && pieces.is_word && letter.is_word;
        if goes_on || len == 0 && !pieces.is_lost {
            pieces.found.extend(character.text());
        }
        if goes_on {
            (pieces.next, pieces.is_lost) = (pieces.next + 1, !taken);
            return Ok(());
        }
        let mut error = self.fail(ErrorKind::Unexpected);
        if let Some(broken) = broken.filter(|_| error.is_rejection()) {
            error.break_off(broken, character.text());
        }
        Err(error)
    }

    /// Hands the longest match to the recognizer, and backs up to its end.
    fn end_token(&mut self) -> Result<(), Error> {
        let super::Match { outcome, len, .. } = self.scan.longest;
        self.pieces.found.truncate(len);
        let mut taken = self.recognizer.scratch().spend(self.scan.overrun());
        if outcome != Outcome::SKIP && taken.is_ok() {
            let token = Tape::token(0..0, outcome.0.into());
            let source = Source::of_tape(self.recognizer.alphabet(), Tape(&token));
            taken = self.recognizer.feed(&source).map_err(|stop| stop.kind);
        }
        taken.map_err(|kind| self.fail(kind))?;
        *self.scan = Scan::new(self.lexer, self.scan.legacy());
        let pieces = &mut *self.pieces;
        (pieces.start, pieces.next) = (pieces.start.saturating_add(len), pieces.first);
        pieces.found = Found::default();
        Ok(())
    }

    /// The error for the text that the search has taken.
    fn fail(&mut self, kind: ErrorKind) -> Error {
        self.recognizer.error(Stop { kind, offset: self.pieces.start }, &self.pieces.found)
    }
}
