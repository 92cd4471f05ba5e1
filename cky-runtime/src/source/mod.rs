//! An input as a sequence of symbols and their classes, whatever its type.
//!
//! Erasing the type here means that the algorithms are compiled once.

mod cursor;
mod tape;

use core::cell::Cell;
use core::ops::Range;

pub(crate) use cursor::Cursor;
pub(crate) use tape::Tape;

pub(crate) use crate::symbol::Symbol;

use crate::input::Raw;
use crate::lex::{Doomed, Rules as LexerRules, Trail};
use crate::tables::{Alphabet, Rules};

#[derive(Clone)]
pub(crate) struct Source<'a> {
    pub(crate) alphabet: &'a Alphabet,
    /// That of the alphabet, at hand.
    direct: &'a [u8],
    /// Empty for the user's tokens.
    pub(crate) text: &'a [u8],
    pub(crate) len: usize,
    /// Whether the token at an index is of a class.
    matches: &'a dyn Fn(usize, usize) -> bool,
    /// Its symbols, if they were cut before. Then there is no text, and offsets are the tape's positions.
    pub(crate) tape: Tape<'a>,
    trail: Cell<Trail>,
}

impl<'a> Source<'a> {
    #[inline]
    pub(crate) fn of_text(alphabet: &'a Alphabet, text: &'a [u8]) -> Self {
        let (direct, trail) = (&*alphabet.direct, Cell::new(Trail::new(u64::MAX)));
        Self { alphabet, direct, text, len: text.len(), matches: &never, tape: Tape(&[]), trail }
    }

    #[inline]
    pub(crate) fn of_tape(alphabet: &'a Alphabet, tape: Tape<'a>) -> Self {
        Self { len: tape.0.len(), tape, ..Self::of_text(alphabet, &[]) }
    }

    /// The symbols on `tape` in place of its own. Those that are [open](Tape::OPEN) are its tokens.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn with_tape<'t>(&self, tape: Tape<'t>) -> Source<'t>
    where
        'a: 't,
    {
        Source { matches: self.matches, ..Source::of_tape(self.alphabet, tape) }
    }

    /// The same text, if the longest matches of its lexer with a context are right until one is refused.
    pub(crate) fn hopeful(&self) -> Option<Self> {
        let mut trail = self.trail.get();
        trail.is_timid = true;
        let is_hopeful = LexerRules::of(self.alphabet).context.is_hopeful();
        is_hopeful.then(|| Self { trail: Cell::new(trail), ..self.clone() })
    }

    pub(crate) fn doomed_at(&self, offset: usize) -> Doomed {
        self.trail.get().doomed_at(offset)
    }

    /// Calls `then` with `input` as a source, whose lexer may back up over `work` bytes in all.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "it is a tenth of the time for a short input")]
    pub(crate) fn with<T, R>(
        alphabet: &Alphabet,
        input: &Raw<'_, T>,
        is_of: fn(&T, u32) -> bool,
        work: u64,
        then: impl FnOnce(&Source<'_>) -> R,
    ) -> R {
        let (text, tokens) = input.split();
        let test = |at: usize, class: usize| is_of(&tokens[at], class as u32);
        // A program that reads only text then links no test.
        let matches: &dyn Fn(usize, usize) -> bool = if tokens.is_empty() { &never } else { &test };
        let (len, trail) = (text.len() + tokens.len(), Cell::new(Trail::new(work.max(1))));
        then(&Source { len, matches, trail, ..Source::of_text(alphabet, text) })
    }

    /// Whether the lexer has given up.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.trail.get().work == 0
    }

    /// The first symbol at or after `offset`; at the end of the input, an edge.
    #[inline]
    pub(crate) fn symbol(&self, offset: usize) -> Symbol {
        match self.short_class(offset) {
            Some(class) => Symbol { start: offset, end: offset + 1, class: Some(class) },
            None => self.long_symbol(offset),
        }
    }

    /// The first symbol at or after `offset`, which is an edge if that is `end`.
    #[inline]
    pub(crate) fn symbol_before(&self, offset: usize, end: usize) -> Symbol {
        let edge = Symbol { start: offset, end: offset, class: Some(self.alphabet.edge()) };
        if offset < end { self.symbol(offset) } else { edge }
    }

    /// Whether one of the user's tokens is of `class`.
    #[inline]
    pub(crate) fn is_of(&self, token: Symbol, class: usize) -> bool {
        (self.matches)(self.tape.offset(token.start), class)
    }

    /// The class of the symbol at `offset`, if that is one byte.
    #[inline]
    fn short_class(&self, offset: usize) -> Option<usize> {
        Some((*self.direct.get(usize::from(*self.text.get(offset)?))?).into())
    }

    fn long_symbol(&self, offset: usize) -> Symbol {
        let symbol = match (self.tape.class(offset), Tape::after(offset)) {
            (None, _) => (self.alphabet.reader.cut)(self.alphabet, self.text, offset, &self.trail),
            (class, Range { start, end }) => {
                Symbol { start, end, class: class.filter(|&it| it != Tape::OPEN) }
            }
        };
        let edge = Symbol { start: self.len, end: self.len, class: Some(self.alphabet.edge()) };
        if symbol.start < self.len { symbol } else { edge }
    }

    /// The classes that `symbol` is of.
    #[inline]
    pub(crate) fn classes(&self, symbol: Symbol) -> impl Iterator<Item = usize> + Clone {
        let candidates = symbol.class.map_or(0..self.alphabet.edge(), |class| class..class + 1);
        candidates.filter(move |&class| symbol.class.is_some() || self.is_of(symbol, class))
    }

    /// The mask of `symbol` in `rules`.
    #[inline]
    pub(crate) fn lookahead<S>(&self, rules: &Rules<S>, symbol: Symbol) -> u64 {
        match symbol.class {
            Some(class) => rules.lookahead[class],
            None => self.classes(symbol).fold(0, |mask, class| mask | rules.lookahead[class]),
        }
    }

    /// The number of its symbols.
    pub(crate) fn symbols(&self) -> usize {
        if !self.tape.0.is_empty() {
            self.len / 2
        } else if !self.alphabet.has_gaps() && self.text.is_ascii() {
            self.len
        } else {
            self.spans().count()
        }
    }

    /// The places of all its symbols.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        let next = |offset: usize| Some(self.symbol(offset)).filter(|symbol| !symbol.is_edge());
        core::iter::successors(next(0), move |last| next(last.end)).map(|it| it.start..it.end)
    }
}

impl Alphabet {
    /// The place and the class of each symbol of `text`. Text that is none is of the invalid class.
    pub fn cut<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = (Range<usize>, usize)> + 'a {
        let (source, mut offset) = (Source::of_text(self, text), 0);
        core::iter::from_fn(move || {
            let symbol = Some(source.symbol(offset)).filter(|symbol| !symbol.is_edge())?;
            offset = symbol.end;
            Some((symbol.start..symbol.end, symbol.class?))
        })
    }
}

fn never(_: usize, _: usize) -> bool {
    false
}

/// The place of the first symbol at or after `offset`, which must not be the end.
#[inline]
pub(crate) fn span(
    alphabet: &Alphabet,
    text: &[u8],
    tape: Tape<'_>,
    offset: usize,
    trail: &mut Trail,
) -> Range<usize> {
    if !tape.0.is_empty() {
        return Tape::after(offset);
    } else if text.get(offset).is_some_and(|&byte| usize::from(byte) < alphabet.direct.len()) {
        return offset..offset + 1;
    }
    let symbol = (alphabet.reader.cut)(alphabet, text, offset, Cell::from_mut(trail));
    symbol.start..symbol.end
}

/// The class of the first symbol at or after `offset`.
pub(crate) fn class(
    alphabet: &Alphabet,
    text: &[u8],
    offset: usize,
    trail: &mut Trail,
) -> Option<usize> {
    (alphabet.reader.cut)(alphabet, text, offset, Cell::from_mut(trail)).class
}
