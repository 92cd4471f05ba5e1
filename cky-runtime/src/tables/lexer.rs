//! The DFA that cuts text into tokens.

use super::{Alphabet, Context, Held};

/// What the lexer has found: a class of the parser's alphabet, or one of the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcome(pub u16);

impl Outcome {
    pub const NONE: Self = Self(u16::MAX);
    pub const SKIP: Self = Self(u16::MAX - 1);
}

/// What one character does to the lexer.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    /// The state after it, which is 0 if nothing can go on.
    pub next: u16,
    /// What ends before it, because it continues no match. Then `next` is in the following token.
    pub ended: Outcome,
}

impl Move {
    pub fn to_bytes(self) -> [u8; 4] {
        (u32::from(self.next) | u32::from(self.ended.0) << 16).to_le_bytes()
    }

    #[inline]
    pub fn from_bytes([a, b, c, d]: [u8; 4]) -> Self {
        Self { next: u16::from_le_bytes([a, b]), ended: Outcome(u16::from_le_bytes([c, d])) }
    }
}

/// What the text that leads to a state is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ending {
    /// Directly before a letter, a digit or `_`, where no keyword matches.
    pub before_word: Outcome,
    pub before_other: Outcome,
    /// Among the alphabet's names, the alternative of `skip` that it is, or else what it is the beginning of,
    /// unless that is a literal or it lies within the signs that open it.
    pub within: u16,
}

impl Ending {
    pub const NOWHERE: u16 = u16::MAX;
    pub const NOTHING: Self =
        Self { before_word: Outcome::NONE, before_other: Outcome::NONE, within: Self::NOWHERE };
}

/// Which texts a token matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Its name.
    Exact,
    /// Its name, in either case.
    Caseless,
    /// Others than its name, which is a label.
    Various,
}

#[derive(Debug)]
pub struct Lexer {
    /// The classes of characters or bytes. Those of ASCII hold only word characters, or none.
    pub characters: Held<Alphabet>,
    /// A [`Move`] at `class * states + state`. It takes no character beyond ASCII for a letter.
    pub moves: Held<[[u8; 4]]>,
    /// By state.
    pub endings: Held<[Ending]>,
    /// By token. The first classes of the parser's alphabet are the tokens, and the rest are ties.
    pub spellings: Held<[Spelling]>,
    pub start: u16,
    /// A batch goes through no state up to this one: what matches there calls for more than the DFA.
    pub halts: u16,
    pub context: Option<Held<Context>>,
}

impl Lexer {
    #[inline]
    pub fn step(&self, state: usize, class: usize) -> Move {
        Move::from_bytes(self.moves[class * self.endings.len() + state])
    }

    /// The state in which the same match goes on, or 0.
    #[inline]
    pub fn advance(&self, state: usize, class: usize) -> u16 {
        let Move { next, ended } = self.step(state, class);
        if ended == Outcome::NONE { next } else { 0 }
    }

    /// Whether a match goes on from `state` with any character.
    pub fn goes_on(&self, state: usize) -> bool {
        (0..self.characters.edge()).any(|class| self.advance(state, class) != 0)
    }

    #[inline]
    pub fn is_word_byte(byte: u8) -> bool {
        byte == b'_' || byte.is_ascii_alphanumeric()
    }
}

/// Finds a class for the words that a grammar does not name.
#[derive(Debug)]
pub struct Shapes {
    /// Its outcome for a whole word is an index into `classes`.
    pub lexer: Lexer,
    pub classes: Held<[u32]>,
}
