//! Reads the symbols of a span in order, as fast as each kind allows: single bytes from a table, tokens from
//! a batch, and anything else by a call.

use core::ops::Range;

use super::{Source, Symbol, Tape};
use crate::lex::batch::{self, Batch, Lexeme};
use crate::word::SPECULATES;

pub(crate) struct Cursor<'a> {
    source: &'a Source<'a>,
    /// Up to `end`.
    text: &'a [u8],
    direct: &'a [u8],
    /// The end of the last symbol.
    pub(crate) offset: usize,
    end: usize,
    /// Tokens that were cut ahead, those of them that are yet to come, and where their places count from.
    batch: &'a mut Batch,
    ready: Range<usize>,
    base: usize,
}

#[allow(clippy::inline_always, reason = "its fields must stay in registers")]
impl Cursor<'_> {
    /// The class of the next symbol, if that is one byte.
    #[inline(always)]
    pub(crate) fn short_class(&self) -> Option<u8> {
        self.direct.get(usize::from(*self.text.get(self.offset)?)).copied()
    }

    /// The next symbol. After the last of its span comes one that starts later, or an edge.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Symbol {
        let start = self.offset;
        let symbol = match self.short_class() {
            Some(class) => Symbol { start, end: start + 1, class: Some(class.into()) },
            None => self.long_symbol(),
        };
        self.offset = symbol.end;
        symbol
    }

    #[inline(always)]
    fn long_symbol(&mut self) -> Symbol {
        if !SPECULATES {
            return self.source.symbol_before(self.offset, self.end);
        }
        if self.ready.is_empty() && self.offset < self.end {
            (self.ready, self.base) =
                (0..self.source.fill(self.offset..self.end, self.batch), self.offset);
        }
        let Some(at) = self.ready.next() else {
            return self.source.symbol_before(self.offset, self.end);
        };
        let Lexeme { class, start, end } = self.batch[at % self.batch.len()];
        let (start, end) = (self.base + usize::from(start), self.base + usize::from(end));
        Symbol { start, end, class: Some(class.into()) }
    }

    /// Passes to `take` symbols of one byte, or the tokens that are cut already, and stops before one that it refuses. It is given the
    /// class of each, the gap before it, and its end.
    #[inline(always)]
    pub(crate) fn take_ready(&mut self, mut take: impl FnMut(u16, Range<usize>, usize) -> bool) {
        let Self { text, direct, base, mut offset, .. } = *self;
        if !SPECULATES || self.ready.is_empty() {
            while let Some(&class) =
                text.get(offset).and_then(|&byte| direct.get(usize::from(byte)))
                && take(class.into(), offset..offset, offset + 1)
            {
                offset += 1;
            }
        } else {
            let mut ready = self.batch.get(self.ready.clone()).unwrap_or_default();
            while let &[Lexeme { class, start, end }, ref rest @ ..] = ready
                && take(class, offset..base + usize::from(start), base + usize::from(end))
            {
                (offset, ready) = (base + usize::from(end), rest);
            }
            self.ready.start = self.ready.end - ready.len();
        }
        self.offset = offset;
    }
}

impl Source<'_> {
    /// The symbols that start in `span`.
    #[inline]
    pub(crate) fn cursor<'c>(&'c self, span: Range<usize>, batch: &'c mut Batch) -> Cursor<'c> {
        let (text, direct) = (self.text.get(..span.end).unwrap_or_default(), self.direct);
        Cursor {
            source: self,
            text,
            direct,
            offset: span.start,
            end: span.end,
            batch,
            ready: 0..0,
            base: 0,
        }
    }

    /// Cuts the first tokens of a span into `batch`, if there is a lexer and that pays. Returns how many.
    #[inline(never)]
    fn fill(&self, Range { start, end }: Range<usize>, batch: &mut Batch) -> usize {
        if start % 2 == 0
            && let Some(words) = self.tape.0.get(start..end)
        {
            let classes = (0..).step_by(2).map_while(|at| Tape(words).class(at)?.try_into().ok());
            return batch::replay(classes, batch);
        }
        // A batch may reach to the end of the text.
        let pays = start + batch::SHORTEST < end && end == self.len;
        let lexing = self.alphabet.reader.lexing.filter(|_| pays);
        lexing.map_or(0, |it| (it.fill)(self.alphabet, self.text, start, &self.trail, batch))
    }
}
