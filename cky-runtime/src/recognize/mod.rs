//! Validation, one symbol at a time. This is the one place that chooses the engine: the steps made ahead
//! where they have an answer, and otherwise the chart.

pub(crate) mod chart;
mod explain;
#[cfg(feature = "alloc")]
mod snapshot;
pub(crate) mod steps;

use core::ops::Range;

use chart::{Chart, Columns, Memo};
#[cfg(feature = "alloc")]
pub(crate) use snapshot::Snapshot;
use steps::Machine;

use crate::scratch::Scratch;
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Alphabet, Shared, Steps};
use crate::{Error, ErrorKind, Expected, lex};

/// The tables that validation reads, and no others.
#[derive(Clone, Copy)]
pub(crate) struct Validator<'a> {
    pub(crate) alphabet: &'a Shared<Alphabet>,
    pub(crate) steps: Option<&'a Steps>,
    pub(crate) chart: Option<&'a Chart>,
}

#[derive(Clone, Copy)]
enum Engine<'a> {
    Steps(Machine<'a>),
    Chart(&'a Chart, Columns),
}

/// A prefix of some word of the language, or the empty input.
pub(crate) struct Recognizer<'a> {
    alphabet: &'a Shared<Alphabet>,
    scratch: Scratch<'a>,
    engine: Engine<'a>,
    /// Present just if the parser may allocate.
    memo: Option<&'a mut Memo>,
}

impl<'a> Validator<'a> {
    #[inline]
    fn engine(self, steps: Option<&'a Steps>) -> Engine<'a> {
        match (steps, self.chart) {
            (Some(steps), _) => Engine::Steps(Machine::new(steps)),
            (None, Some(chart)) => Engine::Chart(chart, Columns::new()),
            (None, None) => unreachable!("a grammar with no chart has all its steps"),
        }
    }

    /// A recognizer for input that cannot be read twice, and so needs an engine that never gives up.
    #[inline]
    pub(crate) fn stream(self, scratch: Scratch<'a>, memo: Option<&'a mut Memo>) -> Recognizer<'a> {
        let engine = self.engine(self.steps.filter(|steps| steps.complete));
        Recognizer { alphabet: self.alphabet, scratch, engine, memo }
    }

    /// Lets `ask` put all of an input to a recognizer, and again to another if that one gives way. Returns the
    /// answer and the scratch that was needed.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
    pub(crate) fn ask<R>(
        self,
        scratch: Scratch<'a>,
        memo: Option<&'a mut Memo>,
        mut ask: impl FnMut(&mut Recognizer<'a>) -> R,
    ) -> (R, usize) {
        let mut recognizer =
            Recognizer { alphabet: self.alphabet, scratch, engine: self.engine(self.steps), memo };
        loop {
            let answer = ask(&mut recognizer);
            if !recognizer.engine.has_given_up() {
                return (answer, recognizer.scratch.used());
            }
            recognizer.engine = self.engine(None);
        }
    }
}

impl Engine<'_> {
    #[inline]
    fn has_given_up(&self) -> bool {
        matches!(self, Self::Steps(machine) if machine.undecided)
    }
}

impl<'a> Recognizer<'a> {
    /// Takes the symbols of `source` that start in `span`, or stops before one that it cannot take.
    fn take(&mut self, source: &Source<'_>, span: Range<usize>) -> Result<(), Stop> {
        let scratch = &mut self.scratch;
        match &mut self.engine {
            Engine::Steps(machine) => {
                #[cfg(feature = "alloc")]
                if let (Some(_), Some(memo)) = (&machine.steps.forks, &mut self.memo)
                    && let Some(total) = memo.prospect(scratch, source, span.len())
                {
                    machine.ways.compete(machine.steps, span.len(), total);
                }
                // A DFA costs nothing, and other steps one unit of work for each byte.
                let is_free = machine.steps.actions.is_empty();
                let paid = if is_free { span.len() } else { scratch.pay_for(span.len()) };
                machine.feed(scratch, source, span.start..span.start + paid)?;
                let unpaid = Stop { kind: ErrorKind::WorkLimit, offset: span.start + paid };
                if paid < span.len() { Err(unpaid) } else { Ok(()) }
            }
            Engine::Chart(chart, columns) => (chart.code.take)(
                &chart.rules,
                columns,
                self.memo.as_deref_mut(),
                scratch,
                source,
                span,
            ),
        }
    }

    /// Takes every symbol of `source`, or stops before the first that it cannot take.
    #[inline]
    pub(crate) fn feed(&mut self, source: &Source<'_>) -> Result<(), Stop> {
        self.take(source, 0..source.len)
    }

    /// Whether what was taken is a word of the language.
    pub(crate) fn is_complete(&mut self) -> Result<bool, ErrorKind> {
        self.admits(self.alphabet.edge())
    }

    /// Whether it would take a symbol of `class`.
    pub(crate) fn admits(&mut self, class: usize) -> Result<bool, ErrorKind> {
        match &mut self.engine {
            Engine::Steps(machine) => Ok(machine.admits(&mut self.scratch, class)),
            Engine::Chart(Chart { rules, code }, columns) => {
                (code.admits)(rules, columns, &mut self.scratch, class)
            }
        }
    }

    /// What could be taken next.
    pub(crate) fn expected(&mut self) -> Result<Expected, ErrorKind> {
        let mut expected = self.nothing();
        self.expect(&mut expected).map(|()| expected)
    }

    /// Adds to `expected` what could be taken next, unless it fails.
    fn expect(&mut self, expected: &mut Expected) -> Result<(), ErrorKind> {
        let may_allocate = self.memo.is_some();
        match &mut self.engine {
            Engine::Steps(machine) => {
                expected.fill(may_allocate, &mut |class| machine.admits(&mut self.scratch, class));
            }
            Engine::Chart(Chart { rules, code }, columns) => {
                (code.expect)(rules, columns, &mut self.scratch, expected, may_allocate)?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(&mut self) -> Result<(), ErrorKind> {
        if self.is_complete()? { Ok(()) } else { Err(ErrorKind::UnexpectedEnd) }
    }

    /// Whether `source` is a word of the language.
    #[inline]
    pub(crate) fn accepts(&mut self, source: &Source<'_>) -> bool {
        match source.driver() {
            Some(driver) => (driver.validate)(self, source).is_ok(),
            None => self.run(source).is_ok(),
        }
    }

    /// Takes all of `source`, which must then be a word of the language.
    #[inline]
    fn run(&mut self, source: &Source<'_>) -> Result<(), Stop> {
        self.feed(source)?;
        self.finish().map_err(|kind| Stop { kind, offset: source.len })
    }

    /// As [`run`](Self::run), with an error for the user.
    pub(crate) fn validate(&mut self, source: &Source<'_>) -> Result<(), Error> {
        if let Some(driver) = source.driver() {
            return (driver.validate)(self, source);
        }
        self.run(source).map_err(|stop| self.explain(stop, source))
    }

    /// The length of the longest beginning of `source` that is a word.
    pub(crate) fn prefix(&mut self, source: &Source<'_>) -> Result<usize, Error> {
        if let Some(driver) = source.driver() {
            return (driver.prefix)(self, source);
        }
        let (mut end, mut longest) = (0, None);
        let stop = loop {
            let symbol = source.symbol(end);
            match self.is_complete() {
                Ok(complete) => longest = complete.then_some(end).or(longest),
                Err(kind) => break Stop::at(symbol, kind),
            }
            if symbol.is_edge() {
                break Stop::at(symbol, ErrorKind::UnexpectedEnd);
            } else if let Err(stop) = self.take(source, symbol.start..symbol.end) {
                break stop;
            }
            end = symbol.end;
        };
        let is_settled = stop.kind.is_rejection() && !source.is_exhausted();
        longest.filter(|_| is_settled).ok_or_else(|| self.explain(stop, source))
    }

    /// Where the symbol starts that is still being typed, and what could be taken there. Unless the lexer has a
    /// context, that is at `offset`.
    pub(crate) fn complete(
        &mut self,
        source: &Source<'_>,
        (last, is_open): (usize, bool),
    ) -> Result<(usize, Expected), Error> {
        if let Some(driver) = source.driver() {
            return (driver.complete)(self, source);
        }
        let mut after = |span: Range<usize>| {
            let (offset, taken) = (span.end, self.take(source, span));
            let expected =
                taken.and_then(|()| self.expected().map_err(|kind| Stop { kind, offset }));
            expected.map(|expected| (offset, expected)).map_err(|stop| self.explain(stop, source))
        };
        let before = after(0..last)?;
        let typed = &source.text[last..];
        if is_open || before.1.extends(typed) {
            return Ok(before);
        }
        // A sign that is refused may still become a comment, or another token.
        let may_grow =
            || source.alphabet.lexer.as_deref().is_some_and(|it| lex::may_grow(it, typed));
        match after(last..source.len) {
            Err(error) if error.is_rejection() && may_grow() => Ok(before),
            after => after,
        }
    }

    #[inline]
    pub(crate) fn alphabet(&self) -> &'a Shared<Alphabet> {
        self.alphabet
    }

    pub(crate) fn nothing(&self) -> Expected {
        Expected::new(self.alphabet)
    }

    pub(crate) fn scratch(&mut self) -> &mut Scratch<'a> {
        &mut self.scratch
    }

    pub(crate) fn scratch_used(&self) -> usize {
        self.scratch.used()
    }

    /// Whether the language has any word.
    pub(crate) fn has_words(&self) -> bool {
        match self.engine {
            Engine::Steps(machine) => !machine.steps.cells.is_empty(),
            Engine::Chart(chart, _) => !chart.rules.pairs.items.is_empty(),
        }
    }

    /// The words at the front of scratch that are in use.
    pub(crate) fn front(&mut self) -> usize {
        match self.engine {
            Engine::Steps(machine) => machine.front(),
            Engine::Chart(chart, columns) => columns.len(&chart.rules, self.scratch.words()),
        }
    }

    /// Lets `attempt` feed it, and then takes all that back.
    pub(crate) fn trial<R>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> R,
    ) -> Result<R, ErrorKind> {
        let (engine, front, tail) = (self.engine, self.front(), self.scratch.tail_len());
        self.scratch.set_tail(tail + front, front)?;
        for at in 0..front {
            *self.scratch.tail(tail + at) = self.scratch.words()[at];
        }
        let outcome = attempt(self);
        for at in 0..front {
            self.scratch.words()[at] = *self.scratch.tail(tail + at);
        }
        let has_given_up = core::mem::replace(&mut self.engine, engine).has_given_up();
        if let Engine::Steps(machine) = &mut self.engine {
            machine.undecided = has_given_up;
        }
        self.scratch.set_tail(tail, front)?;
        self.scratch.spend(front / 4).map(|()| outcome)
    }
}
