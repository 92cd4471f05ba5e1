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
        self.run(source).map_err(|stop| self.explain(stop, source.text))
    }

    pub(crate) fn alphabet(&self) -> &'a Alphabet {
        self.tables.alphabet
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

    /// The error for having just stopped in `text`.
    #[cold]
    pub(crate) fn explain(&mut self, Stop { kind, offset }: Stop, text: &[u8]) -> Error {
        let expected = match kind {
            ErrorKind::Unexpected | ErrorKind::UnexpectedEnd => self.expected(),
            _ => Err(kind),
        };
        match expected {
            Ok(expected) => {
                let found = crate::source::span(self.tables.alphabet.unit, text, offset);
                Error::new(kind, offset, text.get(found).unwrap_or_default(), expected)
            }
            Err(kind) => Stop { kind, offset }.unexplained(self.tables.alphabet),
        }
    }
}

impl Stop {
    #[inline]
    pub(crate) fn at(symbol: Symbol, kind: ErrorKind) -> Self {
        Self { kind, offset: symbol.start }
    }

    /// The error for a stop that is no rejection.
    pub(crate) fn unexplained(self, alphabet: &Shared<Alphabet>) -> Error {
        Error::new(self.kind, self.offset, &[], Expected::new(alphabet))
    }
}
