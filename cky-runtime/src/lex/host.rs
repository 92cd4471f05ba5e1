//! What a lexer with a context works with: its tables, the text, and the parser that it asks.

use super::Letter;
use crate::tables::{Alphabet, Context, Lexer};

/// Where a search gets its text, and whom it asks.
pub(crate) trait Host {
    /// The letter at an offset, unless it is yet to come.
    fn letter(&mut self, lexer: &Lexer, at: usize) -> Option<Letter>;

    /// A byte of a letter that has come.
    fn byte(&mut self, at: usize) -> u8;

    /// The text from an offset on, as far as it lies in one piece.
    fn rest(&self, at: usize) -> &[u8];

    /// Whether the parser can take a token of `class`.
    fn admits(&mut self, class: u16) -> bool;
}

/// A whole text, and no parser.
impl Host for &[u8] {
    #[inline]
    fn letter(&mut self, lexer: &Lexer, at: usize) -> Option<Letter> {
        Some(Letter::new(lexer, &self[at..]))
    }

    #[inline]
    fn byte(&mut self, at: usize) -> u8 {
        self[at]
    }

    #[inline]
    fn rest(&self, at: usize) -> &[u8] {
        &self[at..]
    }

    #[inline]
    fn admits(&mut self, _: u16) -> bool {
        true
    }
}

/// A lexer together with its context.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub(crate) lexer: &'a Lexer,
    pub(crate) context: &'a Context,
}

impl<'a> Rules<'a> {
    #[inline]
    pub(crate) fn of(alphabet: &'a Alphabet) -> Self {
        let lexer = alphabet.lexer.as_deref();
        match lexer.and_then(|lexer| Some(Self { lexer, context: lexer.context.as_deref()? })) {
            Some(rules) => rules,
            None => unreachable!("only a lexer with a context points to this code"),
        }
    }

    /// The index of the list of ways to read what leads to `state`, before `letter`.
    #[inline]
    pub(super) fn choices(self, state: u16, letter: Letter) -> usize {
        let kind = self.context.kinds[2 * letter.class + usize::from(letter.is_word)];
        let at = usize::from(kind) * self.lexer.endings.len() + usize::from(state);
        u16::from_le_bytes(self.context.choices[at]).into()
    }

    /// The end of the run of ASCII at the front of `text` that leads from `state` to itself.
    #[inline]
    pub(super) fn run(self, state: u16, text: &[u8]) -> usize {
        let direct = &*self.lexer.characters.direct;
        let stays = |class: &u8| self.lexer.advance(state.into(), (*class).into()) == state;
        text.iter().take_while(|&&byte| direct.get(usize::from(byte)).is_some_and(stays)).count()
    }
}
