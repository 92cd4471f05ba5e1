//! Cuts many tokens at once, with no branch that depends on where they end.
//!
//! It takes only tokens that end directly where their match stops, and leaves any other to
//! [`cut`](super::cut).

use core::cell::Cell;

use super::{Letter, Trail};
use crate::tables::{Alphabet, Move, Outcome};

/// A token, with its place counted from the start of the batch.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) class: u16,
    pub(crate) start: u16,
    pub(crate) end: u16,
}

/// A power of two. Firmware has little stack, and no branch predictor to please.
const LEN: usize = if cfg!(target_pointer_width = "64") { 64 } else { 4 };

/// For no more bytes than this, the tokens of a batch would mostly be wasted.
pub(crate) const SHORTEST: usize = 16;

pub(crate) type Batch = [Lexeme; LEN];

pub(crate) const EMPTY: Batch = [Lexeme { class: 0, start: 0, end: 0 }; LEN];

/// Writes the first tokens from `offset` on to `batch`, and returns how many.
pub(crate) fn fill(
    alphabet: &Alphabet,
    text: &[u8],
    offset: usize,
    trail: &Cell<Trail>,
    batch: &mut Batch,
) -> usize {
    let Some(lexer) = alphabet.lexer.as_deref() else { return 0 };
    // Here a match that is known to fail would be run to its end.
    if !trail.get().doomed_at(offset).is_empty() {
        return 0;
    }
    let rest = &text[offset..];
    let text = &rest[..rest.len().min(u16::MAX.into())];
    let (direct, moves, states) = (&*lexer.characters.direct, &*lexer.moves, lexer.endings.len());
    let (mut state, mut start, mut count, mut at) = (usize::from(lexer.start), 0, 0, 0);
    while let Some(&byte) = text.get(at) {
        let Some(&class) = direct.get(usize::from(byte)) else {
            let letter = Letter::new(lexer, &text[at..]);
            (state, at) = (lexer.advance(state, letter.class).into(), at + letter.len);
            if state == 0 {
                return count;
            }
            continue;
        };
        let Move { next, ended } = Move::from_bytes(moves[usize::from(class) * states..][state]);
        batch[count % LEN] = Lexeme { class: ended.0, start, end: at as u16 };
        count += usize::from(ended.0 < Outcome::SKIP.0);
        start = core::hint::select_unpredictable(ended == Outcome::NONE, start, at as u16);
        (state, at) = (next.into(), at + 1);
        if state == 0 || count == LEN {
            return count;
        }
    }
    let ended = lexer.step(state, lexer.characters.edge()).ended;
    batch[count % LEN] = Lexeme { class: ended.0, start, end: at as u16 };
    count + usize::from(ended.0 < Outcome::SKIP.0 && at == rest.len() && at > 0)
}
