//! Cuts many tokens at once, with no branch that depends on where they end.
//!
//! It takes only tokens that end directly where their match stops, and leaves any other to
//! [`cut`](super::cut).

use core::cell::Cell;

use super::{Letter, Trail};
use crate::tables::{Alphabet, Lexer, Move, Outcome};
use crate::word::SPECULATES;

/// A token, with its place counted from the start of the batch.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) class: u16,
    pub(crate) start: u16,
    pub(crate) end: u16,
}

/// A power of two.
const LEN: usize = if SPECULATES { 64 } else { 1 };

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
    let Some(lexer) = alphabet.lexer.as_deref().filter(|_| SPECULATES) else { return 0 };
    // Here a match that is known to fail would be run to its end.
    if !trail.get().doomed_at(offset).is_empty() {
        return 0;
    }
    let rest = &text[offset..];
    let Progress { state, start, count, at } = run(lexer, rest, batch);
    let ended = lexer.step(state, lexer.characters.edge()).ended;
    let Some(place) = batch.get_mut(count) else { return count };
    *place = Lexeme { class: ended.0, start, end: at as u16 };
    let is_whole = at == rest.len() && at > 0 && state > lexer.halts.into();
    count + usize::from(ended.0 < Outcome::SKIP.0 && is_whole)
}

/// As [`fill`], for the front of a `text` that may go on.
pub(crate) fn cut_ahead(lexer: &Lexer, text: &[u8], batch: &mut Batch) -> usize {
    run(lexer, text, batch).count
}

/// Writes the tokens of `classes`, which are on a tape from its start on, and returns how many.
pub(crate) fn replay(classes: impl Iterator<Item = u16>, batch: &mut Batch) -> usize {
    let mut end = 0;
    for (place, class) in batch.iter_mut().zip(classes) {
        end += 2;
        *place = Lexeme { class, start: end - 1, end };
    }
    usize::from(end / 2)
}

#[inline]
fn run(lexer: &Lexer, text: &[u8], batch: &mut Batch) -> Progress {
    let text = &text[..text.len().min(u16::MAX.into())];
    let mut progress = Progress { state: lexer.start.into(), start: 0, count: 0, at: 0 };
    loop {
        progress = progress.over_ascii(lexer, text, batch);
        let Progress { state, count, at, .. } = progress;
        if at == text.len() || state <= lexer.halts.into() || count == LEN {
            return progress;
        }
        let letter = Letter::new(lexer, &text[at..]);
        (progress.state, progress.at) =
            (lexer.advance(state, letter.class).into(), at + letter.len);
        if progress.state <= lexer.halts.into() {
            return progress;
        }
    }
}

#[derive(Clone, Copy)]
struct Progress {
    state: usize,
    /// Of the token that is being cut.
    start: u16,
    /// The tokens so far.
    count: usize,
    at: usize,
}

impl Progress {
    /// Goes on until the batch is full, the state halts it or the text is not ASCII. On its own this loop fits
    /// in the registers.
    #[inline(never)]
    fn over_ascii(self, lexer: &Lexer, text: &[u8], batch: &mut Batch) -> Self {
        let Self { mut state, mut start, mut count, mut at } = self;
        let (moves, states, halts) = (&*lexer.moves, lexer.endings.len(), lexer.halts.into());
        let Some(direct) = lexer.characters.direct.first_chunk::<128>() else { return self };
        while let Some(&class) = text.get(at).and_then(|&byte| direct.get(usize::from(byte)))
            && let Some(&step) =
                moves.get(usize::from(class) * states..).and_then(|it| it.get(state))
            && let Some(place) = batch.get_mut(count)
        {
            let Move { next, ended } = Move::from_bytes(step);
            *place = Lexeme { class: ended.0, start, end: at as u16 };
            count += usize::from(ended.0 < Outcome::SKIP.0);
            start = core::hint::select_unpredictable(ended == Outcome::NONE, start, at as u16);
            (state, at) = (next.into(), at + 1);
            if state <= halts {
                break;
            }
        }
        Self { state, start, count, at }
    }
}
