//! Where a parser keeps the [`Tape`] of its input, while its engines have the rest of its memory.

#[cfg(feature = "alloc")]
use alloc::{borrow::ToOwned, vec::Vec};

use super::Parser;
use crate::input::Raw;
use crate::lex::Rules;
use crate::scratch::{Buffer, Scratch};
use crate::source::{Source, Tape};
use crate::stop::Stop;
use crate::tables::Context;

/// The tape of the last input: at the end of a borrowed buffer, or else here.
#[derive(Default)]
pub(super) struct Reel {
    len: usize,
    #[cfg(feature = "alloc")]
    pub(super) words: Vec<u64>,
    /// Those of the last input that was repaired.
    #[cfg(feature = "alloc")]
    pub(super) scars: Vec<crate::tree::Scar>,
}

impl Reel {
    /// Takes the `len` words at the front of `buffer`.
    fn load(&mut self, buffer: &mut Buffer<'_>, len: usize) {
        self.len = len;
        match buffer {
            Buffer::Borrowed(words) => words.copy_within(..len, words.len() - len),
            #[cfg(feature = "alloc")]
            Buffer::Owned(words) => words[..len].clone_into(&mut self.words),
        }
    }

    /// The words of `buffer` that are not the tape, and the tape.
    #[inline]
    pub(super) fn split<'b>(&'b self, buffer: &'b mut Buffer<'_>) -> (&'b mut [u64], Tape<'b>) {
        match buffer {
            Buffer::Borrowed(words) => {
                let (words, tape) = words.split_at_mut(words.len() - self.len);
                (words, Tape(tape))
            }
            #[cfg(feature = "alloc")]
            Buffer::Owned(words) => (words, Tape(&self.words[..self.len])),
        }
    }
}

/// What an engine makes of a source.
type Task<'t, R> = &'t dyn Fn(&Source<'_>, &mut Scratch<'_>) -> Result<R, Stop>;

impl<T> Parser<'_, T> {
    /// Runs `task` on the tokens of a lexer with a context. If it `is_hopeful`, it first tries the longest
    /// matches, which need no tape and are right if they are a word of the language.
    pub(super) fn evaluate_in_context<R>(
        &mut self,
        input: &Raw<'_, T>,
        is_hopeful: bool,
        task: Task<'_, R>,
    ) -> Result<R, Stop> {
        self.reel.len = 0;
        let hope = |source: &Source<'_>, scratch: &mut Scratch<'_>| {
            let hopeful = source.hopeful().filter(|_| is_hopeful)?;
            task(&hopeful, scratch).ok()
        };
        if let Some(answer) = self.evaluate_text(input, hope) {
            return Ok(answer);
        }
        // A layout needs a tape even for those, but to ask the parser would be to parse twice.
        let Context { asks, layout, verbatim, .. } =
            Rules::of(&self.grammar.__tables.alphabet).context;
        if is_hopeful && *asks && layout.is_some() && verbatim.is_empty() {
            match self.evaluate_tape(input, true, task) {
                Ok(answer) => return Ok(answer),
                Err(_) => self.reel.len = 0,
            }
        }
        self.evaluate_tape(input, false, task)
    }

    fn evaluate_tape<R>(
        &mut self,
        input: &Raw<'_, T>,
        is_hopeful: bool,
        task: Task<'_, R>,
    ) -> Result<R, Stop> {
        let (alphabet, used) = (&**self.grammar.__tables.alphabet, self.used);
        let len = self.record(input, is_hopeful)?;
        let limits = self.limits.memory(self.limits.memory.saturating_sub(8 * len));
        let mut rest;
        let (mut scratch, tape) = match &mut self.buffer {
            buffer @ Buffer::Borrowed(_) => {
                let (words, tape) = self.reel.split(buffer);
                rest = Buffer::Borrowed(words);
                (rest.lend(limits), tape)
            }
            #[cfg(feature = "alloc")]
            buffer => (buffer.lend(limits), Tape(&self.reel.words)),
        };
        let answer = task(&Source::of_tape(alphabet, tape), &mut scratch);
        self.used = self.used.max(used).max(scratch.used() + len);
        answer.map_err(|stop| Stop { offset: tape.offset(stop.offset), ..stop })
    }

    /// Cuts `input` onto the reel, and returns the length of its tape.
    fn record(&mut self, input: &Raw<'_, T>, is_hopeful: bool) -> Result<usize, Stop> {
        let len = self.recognize(input, |recognizer, source| {
            source.driver().map_or(Ok(0), |driver| (driver.record)(recognizer, source, is_hopeful))
        })?;
        self.reel.load(&mut self.buffer, len);
        Ok(len)
    }
}

#[cfg(feature = "alloc")]
impl Parser<'_> {
    /// The place and the class of each symbol of `text`, as a parse would find them. Not a stable interface.
    #[doc(hidden)]
    pub fn __symbols(&mut self, text: &[u8]) -> Vec<(core::ops::Range<usize>, usize)> {
        let tables = &self.grammar.__tables;
        if !tables.has_context || self.record(&Raw::Text(text), false).is_err() {
            return tables.alphabet.cut(text).collect();
        }
        let tape = self.reel.split(&mut self.buffer).1;
        let token = |at: usize| Some((tape.span(Tape::after(at)), tape.class(at)?));
        (0..).step_by(2).map_while(token).collect()
    }
}
