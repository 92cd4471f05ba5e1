//! Validation: one symbol at a time, by a DFA where there is one and otherwise by the chart.

mod columns;
mod dfa;
#[cfg(feature = "alloc")]
mod memo;
#[cfg(feature = "alloc")]
mod states;
mod sweep;

use columns::Columns;
pub(crate) use columns::scratch_len;
#[cfg(feature = "alloc")]
pub(crate) use memo::Memo;

use crate::error::Found;
use crate::scratch::Scratch;
use crate::source::{Source, Symbol};
use crate::tables::{Alphabet, Dfa, Rules, Shared};
use crate::{Error, ErrorKind, Expected};

/// Where and why an operation stopped.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: usize,
}

/// The tables that validation reads, and no others.
#[derive(Clone, Copy)]
pub(crate) struct Validator<'a> {
    pub(crate) alphabet: &'a Shared<Alphabet>,
    pub(crate) rules: &'a Rules,
    pub(crate) dfa: Option<&'a Dfa>,
}

/// A prefix of some word of the language, or the empty input.
pub(crate) struct Recognizer<'a> {
    tables: Validator<'a>,
    scratch: Scratch<'a>,
    /// The state of the DFA, if that is what runs. As a `u16` it would cost each step a cycle to widen.
    state: usize,
    columns: Columns,
    /// Present just if the parser may allocate.
    #[cfg(feature = "alloc")]
    memo: Option<&'a mut Memo>,
}

impl<'a> Recognizer<'a> {
    #[inline]
    pub(crate) fn new(
        tables: Validator<'a>,
        scratch: Scratch<'a>,
        #[cfg(feature = "alloc")] memo: Option<&'a mut Memo>,
    ) -> Self {
        Self {
            tables,
            scratch,
            state: tables.dfa.map_or(Dfa::DEAD, |dfa| dfa.start).into(),
            columns: Columns::new(),
            #[cfg(feature = "alloc")]
            memo,
        }
    }

    /// Takes every symbol of `source`, or stops before the first that it cannot take.
    pub(crate) fn feed(&mut self, source: &Source<'_>) -> Result<(), Stop> {
        if let Some(dfa) = self.tables.dfa {
            return dfa::run(dfa, &mut self.state, source);
        }
        let (rules, scratch) = (self.tables.rules, &mut self.scratch);
        self.columns.open(rules, scratch).map_err(|kind| Stop { kind, offset: 0 })?;
        #[cfg(feature = "alloc")]
        let offset = match &mut self.memo {
            Some(memo) => memo.run(rules, &mut self.columns, scratch, source)?,
            None => 0,
        };
        #[cfg(not(feature = "alloc"))]
        let offset = 0;
        self.columns.take(rules, scratch, source, offset..source.len).map(drop)
    }

    /// Whether what was taken is a word of the language.
    pub(crate) fn is_complete(&mut self) -> Result<bool, ErrorKind> {
        let Validator { alphabet, rules, dfa } = self.tables;
        if let Some(dfa) = dfa {
            return Ok(dfa::next(dfa, self.state, alphabet.edge()).is_some());
        }
        let lookahead = rules.lookahead[alphabet.edge()];
        let (predicted, work) = self.columns.peek(rules, &mut self.scratch, lookahead)?;
        let complete = rules.admits(predicted, alphabet.edge());
        self.scratch.spend(work).map(|()| complete)
    }

    /// Takes all of `source`, which must then be a word of the language.
    pub(crate) fn run(&mut self, source: &Source<'_>) -> Result<(), Stop> {
        self.feed(source)?;
        self.finish().map_err(|kind| Stop { kind, offset: source.len })
    }

    /// As [`run`](Self::run), with an error for the user.
    pub(crate) fn validate(&mut self, source: &Source<'_>) -> Result<(), Error> {
        self.run(source).map_err(|stop| self.explain(stop, source))
    }

    /// Takes one `symbol` of `source`.
    fn take(&mut self, source: &Source<'_>, symbol: Symbol) -> Result<(), Stop> {
        let (rules, scratch) = (self.tables.rules, &mut self.scratch);
        if let Some((dfa, class)) = self.tables.dfa.zip(symbol.class) {
            let next = dfa::next(dfa, self.state, class);
            return next
                .map(|next| self.state = next)
                .ok_or(Stop::at(symbol, ErrorKind::Unexpected));
        }
        self.columns.open(rules, scratch).map_err(|kind| Stop::at(symbol, kind))?;
        self.columns.take(rules, scratch, source, symbol.start..symbol.end).map(drop)
    }

    /// The length of the longest beginning of `source` that is a word.
    pub(crate) fn prefix(&mut self, source: &Source<'_>) -> Result<usize, Error> {
        let (mut end, mut longest) = (0, None);
        let stop = loop {
            let symbol = source.symbol(end);
            match self.is_complete() {
                Ok(complete) => longest = complete.then_some(end).or(longest),
                Err(kind) => break Stop::at(symbol, kind),
            }
            if symbol.is_edge() {
                break Stop::at(symbol, ErrorKind::UnexpectedEnd);
            } else if let Err(stop) = self.take(source, symbol) {
                break stop;
            }
            end = symbol.end;
        };
        let is_rejection = matches!(stop.kind, ErrorKind::Unexpected | ErrorKind::UnexpectedEnd);
        longest
            .filter(|_| is_rejection && !source.is_exhausted())
            .ok_or_else(|| self.explain(stop, source))
    }

    /// What could be taken after the symbols of `source` that start before `offset`.
    pub(crate) fn expected_at(
        &mut self,
        source: &Source<'_>,
        offset: usize,
    ) -> Result<Expected, Error> {
        let mut expected = || {
            let mut symbol = source.symbol(0);
            while symbol.start < offset {
                self.take(source, symbol)?;
                symbol = source.symbol(symbol.end);
            }
            self.expected().map_err(|kind| Stop { kind, offset })
        };
        expected().map_err(|stop| self.explain(stop, source))
    }

    pub(crate) fn alphabet(&self) -> &'a Alphabet {
        self.tables.alphabet
    }

    pub(crate) fn shared_alphabet(&self) -> &'a Shared<Alphabet> {
        self.tables.alphabet
    }

    /// The words at the front of scratch that are in use.
    fn front(&mut self) -> usize {
        self.columns.len(self.tables.rules, self.scratch.words())
    }

    /// Keeps `len` words at the end of scratch for the caller.
    pub(crate) fn set_tail(&mut self, len: usize) -> Result<(), ErrorKind> {
        let front = self.front();
        self.scratch.set_tail(len, front)
    }

    pub(crate) fn tail(&mut self, index: usize) -> &mut u64 {
        self.scratch.tail(index)
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), ErrorKind> {
        self.scratch.spend(work)
    }

    /// Lets `attempt` feed it, and then takes all that back.
    pub(crate) fn trial<R>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> R,
    ) -> Result<R, ErrorKind> {
        let (state, columns) = (self.state, self.columns);
        let (front, tail) = (self.front(), self.scratch.tail_len());
        self.scratch.set_tail(tail + front, front)?;
        for at in 0..front {
            *self.scratch.tail(tail + at) = self.scratch.words()[at];
        }
        let outcome = attempt(self);
        for at in 0..front {
            self.scratch.words()[at] = *self.scratch.tail(tail + at);
        }
        (self.state, self.columns) = (state, columns);
        self.scratch.set_tail(tail, front)?;
        self.scratch.spend(front / 4).map(|()| outcome)
    }

    pub(crate) fn scratch_used(&self) -> usize {
        self.scratch.used()
    }

    /// Whether the language has any word.
    pub(crate) fn has_words(&self) -> bool {
        !self.tables.rules.pairs.items.is_empty()
    }

    pub(crate) fn finish(&mut self) -> Result<(), ErrorKind> {
        if self.is_complete()? { Ok(()) } else { Err(ErrorKind::UnexpectedEnd) }
    }

    pub(crate) fn nothing(&self) -> Expected {
        Expected::new(self.tables.alphabet)
    }

    /// What could be taken next.
    pub(crate) fn expected(&mut self) -> Result<Expected, ErrorKind> {
        #[cfg(feature = "alloc")]
        let may_allocate = self.memo.is_some();
        #[cfg(not(feature = "alloc"))]
        let may_allocate = false;
        let mut expected = self.nothing();
        if let Some(dfa) = self.tables.dfa {
            expected.fill(may_allocate, &|class| dfa::next(dfa, self.state, class).is_some());
        } else {
            let rules = self.tables.rules;
            let (predicted, _) = self.columns.peek(rules, &mut self.scratch, Rules::ANYTHING)?;
            expected.fill(may_allocate, &|class| rules.admits(predicted, class));
        }
        Ok(expected)
    }

    /// The error for having just stopped, but for what was found.
    #[cold]
    pub(crate) fn error(&mut self, Stop { kind, offset }: Stop) -> Error {
        let expected = match kind {
            ErrorKind::Unexpected | ErrorKind::UnexpectedEnd => self.expected(),
            _ => Err(kind),
        };
        match expected {
            Ok(expected) => Error::new(kind, offset, expected),
            Err(kind) => Stop { kind, offset }.unexplained(self.tables.alphabet),
        }
    }

    /// The error for having just stopped in `source`.
    #[cold]
    pub(crate) fn explain(&mut self, stop: Stop, source: &Source<'_>) -> Error {
        let kind = if source.is_exhausted() { ErrorKind::WorkLimit } else { stop.kind };
        let mut error = self.error(Stop { kind, ..stop });
        if error.is_rejection() {
            if let Some(lexing) = source.alphabet.reader.lexing {
                (lexing.explain)(source, &mut error);
            } else {
                let Symbol { start, end, .. } = source.symbol(stop.offset);
                // One of the user's tokens has no text, and a length of 1.
                error.found = Found::new(
                    source.text.get(start..end).unwrap_or(&[0][..usize::from(start < end)]),
                );
            }
        }
        error
    }
}

impl Stop {
    #[inline]
    pub(crate) fn at(symbol: Symbol, kind: ErrorKind) -> Self {
        Self { kind, offset: symbol.start }
    }

    /// The error for a stop that is no rejection.
    pub(crate) fn unexplained(self, alphabet: &Shared<Alphabet>) -> Error {
        Error::new(self.kind, self.offset, Expected::new(alphabet))
    }
}
