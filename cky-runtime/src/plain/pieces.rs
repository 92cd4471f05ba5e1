//! The lexer of a stream. It takes one character at a time, and holds at the end of scratch just those
//! that it may have to read again: the ones after the longest match so far.

use crate::found::Found;
use crate::lex::{Doomed, Letter, Match, Piece, Scan, Unfinished};
use crate::recognize::Recognizer;
use crate::source::{Source, Tape};
use crate::stop::Stop;
use crate::tables::{Lexer, Outcome};
use crate::{Error, ErrorKind};

/// The lexer between two pieces.
#[derive(Clone, Copy, Default)]
pub(crate) struct Paused {
    /// `None` until the first piece.
    scan: Option<Scan>,
    /// Where the search began, and what it has taken.
    start: usize,
    found: Found,
    /// Whether the search began with a letter, a digit or `_`.
    is_word: bool,
    /// Whether it found no token, so that only the rest of the word is wanted, for the error.
    pub(crate) is_lost: bool,
    /// The characters held are `first..end`, and those from `next` on are not yet read again.
    first: usize,
    next: usize,
    end: usize,
    unfinished: Unfinished,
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

impl Paused {
    pub(crate) fn feed(
        &mut self,
        recognizer: &mut Recognizer<'_>,
        piece: Piece<'_>,
    ) -> Result<(), Error> {
        let Some(lexer) = recognizer.alphabet().lexer.as_deref() else { return Ok(()) };
        let mut scan = self.scan.unwrap_or_else(|| Scan::new(lexer, Doomed::default()));
        let mut feeder = Feeder { paused: self, scan: &mut scan, lexer, recognizer };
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
                let mut paused = *self;
                let finish = |recognizer: &mut Recognizer<'_>| {
                    Feeder { paused: &mut paused, scan: &mut scan, lexer, recognizer }.finish()
                };
                recognizer.trial(finish).unwrap_or_else(|kind| {
                    Err(Stop { kind, offset: self.start }.unexplained(recognizer.alphabet()))
                })
            }
        }
    }
}

struct Feeder<'a, 'r> {
    paused: &'a mut Paused,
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
            while self.scan.len > 0 || self.paused.is_lost {
                self.read(Character::new(self.lexer, &[]))?;
                self.read_held()?;
            }
            self.recognizer.finish().map_err(|kind| self.fail(kind))
        };
        finish().map_err(|mut error| {
            self.paused.unfinished.amend(&mut error);
            error
        })
    }

    /// Appends `character` to those held, two to a word.
    fn hold(&mut self, character: Character) -> Result<(), ErrorKind> {
        let Paused { first, next, end, .. } = *self.paused;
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
        (self.paused.first, self.paused.next, self.paused.end) = (0, next - first, len + 1);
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
        while self.paused.next < self.paused.end {
            let bytes = self.get(self.paused.next);
            self.read(Character::new(self.lexer, &bytes))?;
        }
        Ok(())
    }

    /// Gives the search the character at `next`, or the end of the input.
    fn read(&mut self, character: Character) -> Result<(), Error> {
        let (paused, letter, len) = (&mut *self.paused, character.1, self.scan.len);
        if len == 0 && !paused.is_lost {
            paused.is_word = letter.is_word;
        }
        let taken = !paused.is_lost && self.scan.take(self.lexer, letter);
        if !self.scan.has_match() || self.scan.longest.len == len {
            paused.first = paused.next;
        }
        if letter.len == 0 && !paused.is_lost {
            paused.unfinished.note(self.lexer, paused.start, self.scan);
        }
        if !taken && self.scan.has_match() {
            return self.end_token();
        }
        let broken = self.scan.broken(self.lexer, paused.start);
        let goes_on = taken || broken.is_none() && paused.is_word && letter.is_word;
        if goes_on || len == 0 && !paused.is_lost {
            paused.found.extend(character.text());
        }
        if goes_on {
            (paused.next, paused.is_lost) = (paused.next + 1, !taken);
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
        let Match { outcome, len, .. } = self.scan.longest;
        self.paused.found.truncate(len);
        let mut taken = self.recognizer.scratch().spend(self.scan.overrun());
        if outcome != Outcome::SKIP && taken.is_ok() {
            let token = Tape::token(0..0, outcome.0.into());
            let source = Source::of_tape(self.recognizer.alphabet(), Tape(&token));
            taken = self.recognizer.feed(&source).map_err(|stop| stop.kind);
        }
        taken.map_err(|kind| self.fail(kind))?;
        *self.scan = Scan::new(self.lexer, self.scan.legacy());
        let paused = &mut *self.paused;
        (paused.start, paused.next) = (paused.start.saturating_add(len), paused.first);
        paused.found = Found::default();
        Ok(())
    }

    /// The error for the text that the search has taken.
    fn fail(&mut self, kind: ErrorKind) -> Error {
        self.recognizer.error(Stop { kind, offset: self.paused.start }, &self.paused.found)
    }
}
