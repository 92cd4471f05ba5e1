//! Cuts text into tokens by the longest match, in linear time and constant space.
//!
//! A match that runs far and then fails, such as an unclosed comment, would be run again from each
//! later token. So the lexer remembers the state in which it failed, moves that state along the
//! text, and stops any match that meets it (after Reps, *"Maximal-munch" Tokenization in Linear
//! Time*, 1998).

#[cfg(feature = "alloc")]
mod attempt;
pub(crate) mod batch;
mod enclosure;
mod host;
mod search;
mod skipped;
mod unfinished;

#[cfg(feature = "alloc")]
pub(crate) use attempt::Attempt;
pub(crate) use enclosure::Body;
pub(crate) use host::{Host, Rules};
pub(crate) use search::{Search, cut as cut_in_context};
pub(crate) use skipped::skipped;
pub(crate) use unfinished::{Unfinished, last_token, may_grow, scans};

use core::cell::Cell;

use crate::symbol::{Symbol, decode};
use crate::tables::{Alphabet, Lexer, Outcome, Shapes, Unit, is_xid_continue};

/// Backing up by no more bytes than this is not worth remembering.
const SHORT: usize = 8;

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

/// One character or byte, one byte that is not UTF-8, or the end of the text.
#[derive(Clone, Copy)]
pub(crate) struct Letter {
    pub(crate) class: usize,
    pub(crate) len: usize,
    pub(crate) is_word: bool,
}

impl Letter {
    /// The first of `text`.
    #[inline]
    pub(crate) fn new(lexer: &Lexer, text: &[u8]) -> Self {
        let characters = &*lexer.characters;
        let Some(&byte) = text.first() else {
            return Self { class: characters.edge(), len: 0, is_word: false };
        };
        if let Some(&class) = characters.direct.get(usize::from(byte)) {
            return Self { class: class.into(), len: 1, is_word: Lexer::is_word_byte(byte) };
        }
        match decode(text) {
            Some(c) => Self {
                class: characters.class_of(c.into()),
                len: c.len_utf8(),
                is_word: is_xid_continue(c),
            },
            None => Self { class: characters.invalid(), len: 1, is_word: false },
        }
    }
}

/// States from which the rest of the text leads to no further match, followed by zeros.
#[derive(Clone, Copy, Default)]
pub(crate) struct Doomed([u16; 8]);

impl Doomed {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0[0] == 0
    }

    fn insert(&mut self, state: u16) {
        if let Some(place) = self.0.iter_mut().find(|place| **place == 0 || **place == state) {
            *place = state;
        }
    }

    fn advance(&mut self, lexer: &Lexer, class: usize) {
        for state in core::mem::take(self).0.into_iter().take_while(|&state| state != 0) {
            self.insert(lexer.advance(state.into(), class));
        }
    }
}

/// The search for one longest match.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    state: u16,
    /// The bytes that it has taken.
    pub(crate) len: usize,
    doomed: Doomed,
    pub(crate) longest: Match,
}

#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) outcome: Outcome,
    pub(crate) len: usize,
    state: u16,
    doomed: Doomed,
}

impl Scan {
    #[inline]
    pub(crate) fn new(lexer: &Lexer, doomed: Doomed) -> Self {
        let longest = Match { outcome: Outcome::NONE, len: 0, state: 0, doomed };
        Self { state: lexer.start, len: 0, doomed, longest }
    }

    /// Runs over the start of `text`.
    #[inline]
    fn over(lexer: &Lexer, text: &[u8], doomed: Doomed) -> Self {
        let mut scan = Self::new(lexer, doomed);
        while scan.take(lexer, Letter::new(lexer, &text[scan.len..])) {}
        scan
    }

    /// Notes what matches before `letter`, and takes that if a longer match may come of it.
    #[inline]
    pub(crate) fn take(&mut self, lexer: &Lexer, letter: Letter) -> bool {
        let Self { state, len, doomed, .. } = *self;
        let ending = lexer.endings[usize::from(state)];
        let outcome = match letter {
            Letter { len: 0, class, .. } => lexer.step(state.into(), class).ended,
            Letter { is_word: true, .. } => ending.before_word,
            Letter { .. } => ending.before_other,
        };
        if outcome != Outcome::NONE {
            self.longest = Match { outcome, len, state, doomed };
        }
        let next = lexer.advance(state.into(), letter.class);
        if next == 0 {
            return false;
        }
        if !doomed.is_empty() {
            self.doomed.advance(lexer, letter.class);
            if self.has_match() && self.doomed.0.contains(&next) {
                return false;
            }
        }
        (self.state, self.len) = (next, len + letter.len);
        true
    }

    #[inline]
    pub(crate) fn has_match(&self) -> bool {
        self.longest.outcome != Outcome::NONE
    }

    /// The bytes that it read beyond the longest match.
    #[inline]
    pub(crate) fn overrun(&self) -> usize {
        self.len - self.longest.len
    }

    /// Once it has stopped, what is doomed after the longest match.
    #[inline]
    pub(crate) fn legacy(&self) -> Doomed {
        let mut doomed = self.longest.doomed;
        if self.overrun() > SHORT {
            doomed.insert(self.longest.state);
        }
        doomed
    }
}

/// What the lexer has learnt of one text. No answer depends on it.
// In this order its zeros are aligned, which spares firmware a second routine to clear memory.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Trail {
    /// The bytes that may still be read twice.
    pub(crate) work: u64,
    /// Where the last two searches began and ended, and what is doomed there.
    marks: [(usize, Doomed); 2],
    /// Whether a token is refused that is cut only after a longer match has met the end of the input.
    pub(crate) is_timid: bool,
}

impl Trail {
    #[inline]
    pub(crate) fn new(work: u64) -> Self {
        Self { work, marks: Default::default(), is_timid: false }
    }

    #[inline]
    pub(crate) fn doomed_at(&self, offset: usize) -> Doomed {
        self.marks.iter().find(|mark| mark.0 == offset).map(|mark| mark.1).unwrap_or_default()
    }
}

/// The first token at or after `offset`. Text that is no token is one byte of the invalid class, and so
/// is all text once the work has run out.
pub(crate) fn cut(alphabet: &Alphabet, text: &[u8], offset: usize, known: &Cell<Trail>) -> Symbol {
    let mut trail = known.get();
    let (mut start, mut doomed) = (offset, trail.doomed_at(offset));
    while let Some(lexer) = alphabet.lexer.as_deref().filter(|_| start < text.len()) {
        let scan = (trail.work > 0).then(|| Scan::over(lexer, &text[start..], doomed));
        let Some(scan) = scan.filter(Scan::has_match) else {
            return Symbol { start, end: start + 1, class: Some(alphabet.invalid()) };
        };
        let end = start + scan.longest.len;
        trail.work = trail.work.saturating_sub(scan.overrun() as u64);
        trail.marks = [(start, doomed), (end, scan.legacy())];
        known.set(trail);
        if scan.longest.outcome != Outcome::SKIP {
            return Symbol { start, end, class: Some(scan.longest.outcome.0.into()) };
        }
        (start, doomed) = trail.marks[1];
    }
    Symbol { start, end: start, class: Some(alphabet.edge()) }
}

/// The class that a whole `word` stands for, if it has one of the `shapes`.
pub(crate) fn shape(shapes: &Shapes, word: &[u8]) -> Option<usize> {
    debug_assert_eq!(shapes.lexer.characters.unit, Unit::Chars);
    let Match { outcome, len, .. } = Scan::over(&shapes.lexer, word, Doomed::default()).longest;
    (len == word.len()).then(|| shapes.classes[usize::from(outcome.0)] as usize)
}
