//! The questions that can be asked about an input.

use core::fmt;

use crate::evaluate::{Best, Log, Outcome, Scope, Semiring, evaluate};
use crate::input::Raw;
#[cfg(feature = "alloc")]
use crate::recognize::Memo;
use crate::recognize::{Recognizer, Stop, Validator};
use crate::scratch::{Buffer, Scratch};
use crate::source::Source;
use crate::tables::{Derivations, Wide};
use crate::tree::{Builder, Context, Words};
#[cfg(feature = "alloc")]
use crate::{Chart, Parses, chart, parses};
use crate::{Count, Error, ErrorKind, Grammar, Input, Limits, Probability, Stream, Text, Tree};

/// A [`Grammar`] and the scratch memory to run it in. Make one for each thread.
///
/// ```
/// # use cky::{Count, Grammar, grammar};
/// static SUM: Grammar = grammar! { S -> S '+' S [0.4] | x [0.6] };
///
/// let mut parser = SUM.parser();
/// assert_eq!(parser.count("x+x+x")?, Count::Exact(2));
/// assert_eq!(parser.best("x+x+x")?.probability().to_string(), "0.03456");
/// assert_eq!(parser.inside("x+x+x")?.to_string(), "0.06912");
/// # Ok::<(), cky::Error>(())
/// ```
pub struct Parser<'a, T = Text> {
    grammar: &'a Grammar<T>,
    buffer: Buffer<'a>,
    limits: Limits,
    used: usize,
    /// Present just if the buffer is on the heap.
    #[cfg(feature = "alloc")]
    memo: Option<Memo>,
}

impl<'a, T> Parser<'a, T> {
    #[inline]
    pub(crate) fn new(grammar: &'a Grammar<T>, buffer: Buffer<'a>) -> Self {
        #[cfg(feature = "alloc")]
        let memo = matches!(buffer, Buffer::Owned(_)).then(Memo::default);
        Self {
            grammar,
            buffer,
            limits: Limits::new(),
            used: 0,
            #[cfg(feature = "alloc")]
            memo,
        }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The length of scratch that the last operation other than a stream needed, if it gave an
    /// answer or a rejection.
    /// A buffer of that length serves the same operation on the same input.
    ///
    /// Measure with [`parser_in`](Grammar::parser_in): a parser on the heap skips the steps that it
    /// remembers.
    #[must_use]
    pub fn scratch_used(&self) -> usize {
        self.used
    }

    /// Whether [`validate`](Self::validate) succeeds. So it is also `false` for an input that passes
    /// a limit or fills the buffer.
    #[inline]
    #[must_use]
    pub fn accepts<I: Input<T> + ?Sized>(&mut self, input: &I) -> bool {
        self.recognize(&input.read().1, |recognizer, source| recognizer.run(source).is_ok())
    }

    /// Checks that `input` is a word of the language.
    ///
    /// # Errors
    ///
    /// A [rejection](Error::is_rejection) if it is not. Another kind of error if the buffer or the
    /// [`Limits`] do not suffice to tell.
    #[inline]
    pub fn validate<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<(), Error> {
        self.recognize(&input.read().1, validate)
    }

    /// Starts to validate an input that arrives in pieces.
    #[inline]
    pub fn stream(&mut self) -> Stream<'_, T> {
        let matches = self.grammar.__matches;
        Stream::new(self.recognizer(), matches)
    }

    /// The total probability of `input`: the sum over all its parses. For that of the best parse
    /// alone see [`best`](Self::best).
    ///
    /// With no weights, every parse weighs 1 and the sum may be infinite.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    pub fn inside<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<Probability, Error> {
        self.answer(&input.read().1, sum::<Wide>).map(Probability::new)
    }

    /// How many parses `input` has in the grammar as written.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    pub fn count<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<Count, Error> {
        self.answer(&input.read().1, sum::<Count>)
    }

    /// The most probable parse of `input`; with no weights, a smallest one. Ties break the same way
    /// on every run. The tree lies in the parser's scratch.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    pub fn best<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Tree<'p, I::Slice>, Error> {
        let (len, probability) = self.answer(&input.read().1, best)?;
        let words = Words::Borrowed(&self.buffer.words()[..len]);
        Ok(Tree { context: self.context(input), words, probability })
    }

    /// Every parse of `input`, lazily and best first, starting with that of [`best`](Self::best).
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    #[cfg(feature = "alloc")]
    pub fn parses<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Parses<'p, I::Slice>, Error> {
        let forest = self.answer(&input.read().1, parses::Forest::new)?;
        let alphabet = &self.grammar.__tables.alphabet;
        Ok(Parses::new(self.context(input), alphabet, forest, self.buffer.words(), self.limits))
    }

    /// The textbook CKY table of `input`, whether or not it is in the language.
    ///
    /// # Errors
    ///
    /// If the buffer or the [`Limits`] do not suffice; never a rejection.
    #[cfg(feature = "alloc")]
    pub fn chart<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<Chart<'a>, Error> {
        let (tables, raw) = (&self.grammar.__tables, input.read().1);
        // What the filtered chart cannot afford, this one cannot either.
        if is_long(&raw)
            && let Err(error) = self.validate(input)
            && !error.is_rejection()
        {
            return Err(error);
        }
        self.evaluate(&raw, |source, scratch| chart::fill(tables, source, scratch))
            .map_err(|stop| stop.unexplained(&tables.alphabet))
    }

    /// Once this is inlined, no code knows the address of the grammar, and so the linker can drop the
    /// tables that validation does not read.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    fn recognize<R>(
        &mut self,
        input: &Raw<'_, T>,
        then: impl FnOnce(&mut Recognizer<'_>, &Source<'_>) -> R,
    ) -> R {
        let matches = self.grammar.__matches;
        let mut recognizer = self.recognizer();
        let outcome = Source::with(recognizer.alphabet(), input, matches, |source| {
            then(&mut recognizer, &source)
        });
        self.used = recognizer.scratch_used();
        outcome
    }

    fn evaluate<R>(
        &mut self,
        input: &Raw<'_, T>,
        then: impl FnOnce(&Source<'_>, &mut Scratch<'_>) -> R,
    ) -> R {
        let (grammar, mut scratch) = (self.grammar, self.buffer.lend(self.limits));
        let outcome =
            Source::with(&grammar.__tables.alphabet, input, grammar.__matches, |source| {
                then(&source, &mut scratch)
            });
        self.used = scratch.used();
        outcome
    }

    #[inline]
    fn recognizer(&mut self) -> Recognizer<'_> {
        let tables = &self.grammar.__tables;
        Recognizer::new(
            Validator {
                alphabet: &tables.alphabet,
                rules: &tables.rules,
                dfa: tables.dfa.as_deref(),
            },
            self.buffer.lend(self.limits),
            #[cfg(feature = "alloc")]
            self.memo.as_mut(),
        )
    }

    /// Asks `question`, and leaves it to the recognizer to explain a failure. That takes far less
    /// memory and work, so on a long input it goes first.
    fn answer<R>(&mut self, input: &Raw<'_, T>, question: Question<R>) -> Result<R, Error> {
        let (tables, early) = (&self.grammar.__tables, is_long(input));
        self.used = 0;
        if early {
            self.recognize(input, validate)?;
        }
        let mut used = self.used;
        let outcome =
            self.evaluate(input, |source, scratch| question(&tables.derivations, source, scratch));
        used = used.max(self.used);
        let outcome = outcome.map_err(|stop| {
            match if early { Ok(()) } else { self.recognize(input, validate) } {
                Err(error) if error.is_rejection() || stop.kind == ErrorKind::Unexpected => error,
                _ => stop.unexplained(&tables.alphabet),
            }
        });
        self.used = used.max(self.used);
        outcome
    }

    fn context<'p, I: Input<T> + ?Sized>(&'p self, input: &'p I) -> Context<'p, I::Slice> {
        let (tables, (input, raw)) = (&self.grammar.__tables, input.read());
        let (grammar, names, unit) = (&*tables.derivations, &*tables.names, tables.alphabet.unit);
        Context { grammar, names, unit, input, text: raw.split().0 }
    }
}

/// The method, for any lifetime of the recognizer.
#[inline]
fn validate(recognizer: &mut Recognizer<'_>, source: &Source<'_>) -> Result<(), Error> {
    recognizer.validate(source)
}

/// Whether evaluating `input` could take seconds.
fn is_long<T>(input: &Raw<'_, T>) -> bool {
    let (text, tokens) = input.split();
    text.len() + tokens.len() > 2048
}

type Question<R> = fn(&Derivations, &Source<'_>, &mut Scratch<'_>) -> Result<R, Stop>;

fn sum<S: Semiring>(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<S, Stop> {
    Ok(evaluate(grammar, source, scratch, Scope::Viable, None)?.value)
}

/// Builds the best tree at the front of scratch, and returns its length and probability.
fn best(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<(usize, Probability), Stop> {
    let Outcome { value, logged } =
        evaluate::<Best>(grammar, source, scratch, Scope::Viable, None)?;
    let root = Log(scratch.words()).root(grammar, value);
    Builder { grammar, unit: source.alphabet.unit, text: source.text, logged }
        .build(root, scratch, |log, part| Log(log).expand(grammar, part))
        .map_err(|kind: ErrorKind| Stop { kind, offset: source.len })
}

impl<T> fmt::Debug for Parser<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parser = f.debug_struct("Parser");
        parser.field("grammar", self.grammar).field("limits", &self.limits).finish_non_exhaustive()
    }
}
