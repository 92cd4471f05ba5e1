//! The questions that can be asked about an input.

use core::fmt;

use crate::evaluate::{Best, Log, Outcome, Scope, Semiring, evaluate, only};
use crate::input::Raw;
#[cfg(feature = "alloc")]
use crate::recognize::Memo;
use crate::recognize::{Recognizer, Stop, Validator};
use crate::scratch::{Buffer, Scratch};
use crate::source::Source;
use crate::tables::{Derivations, Wide};
use crate::tree::{Builder, Built, Context, Part, Reductions, Words};
#[cfg(feature = "alloc")]
use crate::{Chart, Parses, chart, parses};
use crate::{
    Completion, Count, Error, ErrorKind, Expected, Grammar, Input, Limits, Probability, Rule,
    Stream, Text, Tree, completion,
};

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
        let built = self.answer(&input.read().1, best)?;
        Ok(self.tree(input, built))
    }

    /// The only parse of `input`; in a grammar with weights, its [best](Self::best). The tree lies in the
    /// parser's scratch.
    ///
    /// ```
    /// # use cky::{ErrorKind, Grammar, grammar};
    /// static SUM: Grammar = grammar! { Sum -> Sum '+' Sum | '[' Sum ']' | x };
    ///
    /// let mut parser = SUM.parser();
    /// assert_eq!(parser.parse("x+x")?.to_string(), "(Sum (Sum x) + (Sum x))");
    /// let error = parser.parse("[x+x+x]").unwrap_err();
    /// assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 1..6));
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate), and [`Ambiguous`](ErrorKind::Ambiguous) if there are several
    /// parses and no weights to choose by.
    pub fn parse<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Tree<'p, I::Slice>, Error> {
        let built = self.sole(&input.read().1)?;
        Ok(self.tree(input, built))
    }

    /// The nodes of what [`parse`](Self::parse) gives that have values, and perhaps others. Not a
    /// stable interface.
    #[doc(hidden)]
    pub fn __reductions<I: Input<T> + ?Sized>(
        &mut self,
        input: &I,
    ) -> Result<Reductions<'_>, Error> {
        let Built { len, .. } = self.sole(&input.read().1)?;
        Ok(Reductions::new(&self.grammar.__tables.derivations, &self.buffer.words()[..len]))
    }

    fn sole(&mut self, input: &Raw<'_, T>) -> Result<Built, Error> {
        let tables = &self.grammar.__tables;
        let built = self.answer(input, if tables.weighted { best } else { best_and_others })?;
        let Some(entry) = built.ambiguous.filter(|_| !tables.weighted) else { return Ok(built) };
        let words = self.buffer.words();
        let rule = tables.derivations.label(entry.production(words)).node;
        let (name, nothing) = (tables.names.get(rule as usize), Expected::new(&tables.alphabet));
        Err(Error::ambiguous(entry.span(words), Rule(rule), name, nothing))
    }

    fn tree<'p, I: Input<T> + ?Sized>(&'p self, input: &'p I, built: Built) -> Tree<'p, I::Slice> {
        let words = Words::Borrowed(&self.buffer.words()[..built.len]);
        Tree { context: self.context(input), words, probability: built.probability }
    }

    /// As [`parse`](Self::parse), with a tree that does not borrow the parser.
    #[cfg(feature = "alloc")]
    pub(crate) fn into_tree<I: Input<T> + ?Sized>(
        mut self,
        input: &'a I,
    ) -> Result<Tree<'a, I::Slice>, Error> {
        let Built { len, probability, .. } = self.sole(&input.read().1)?;
        let words = Words::Owned(self.buffer.words()[..len].to_vec());
        Ok(Tree { context: self.context(input), words, probability })
    }

    /// The length of the longest beginning of `input` that is a word of the language. Use it to take one
    /// message off the front of a buffer.
    ///
    /// A beginning ends where a symbol does: with tokens, where the lexer ends one in the whole input.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static NESTED: Grammar = grammar! { S -> '(' S* ')' };
    ///
    /// let mut parser = NESTED.parser();
    /// assert_eq!(parser.prefix("(())()")?, 4);
    /// assert!(parser.prefix("(()").unwrap_err().ended_early());
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no beginning is a word, or it cannot tell, what [`validate`](Self::validate) gives.
    pub fn prefix<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<usize, Error> {
        self.recognize(&input.read().1, |recognizer, source| recognizer.prefix(source))
    }

    /// Every parse of `input`, lazily and best first, starting with that of [`best`](Self::best).
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    #[cfg(feature = "alloc")]
    pub fn parses<'p, I: Input<T> + ?Sized>(
        &mut self,
        input: &'p I,
    ) -> Result<Parses<'p, I::Slice>, Error>
    where
        'a: 'p,
    {
        let forest = self.answer(&input.read().1, parses::Forest::new)?;
        let alphabet = &self.grammar.__tables.alphabet;
        Ok(Parses::new(self.context(input), alphabet, forest, self.limits))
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
        let (matches, work) = (self.grammar.__matches, self.limits.work);
        let mut recognizer = self.recognizer();
        let outcome = Source::with(recognizer.alphabet(), input, matches, work, |source| {
            then(&mut recognizer, source)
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
        let outcome = Source::with(
            &grammar.__tables.alphabet,
            input,
            grammar.__matches,
            self.limits.work,
            |source| then(source, &mut scratch),
        );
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

    fn context<'p, I: Input<T> + ?Sized>(&self, input: &'p I) -> Context<'p, I::Slice>
    where
        'a: 'p,
    {
        let (tables, (input, raw)) = (&self.grammar.__tables, input.read());
        let (grammar, names, alphabet) = (&*tables.derivations, &*tables.names, &**tables.alphabet);
        Context { grammar, names, alphabet, input, text: raw.split().0 }
    }
}

impl Parser<'_> {
    /// What could stand at the end of `input`, which someone is still typing.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static CONSOLE: Grammar = grammar! {
    ///     #![skip(' ')]
    ///     Command -> "set" ("led" | "level" | "name") ('0'..='9') | "reboot";
    /// };
    ///
    /// let mut scratch = [0; 64];
    /// let completion = CONSOLE.parser_in(&mut scratch).complete("set le")?;
    /// assert_eq!(completion.span(), 4..6);
    /// assert!(completion.words().eq(["led", "level"]));
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate), if the input goes wrong before its last token or word.
    pub fn complete<'i>(&mut self, input: &'i str) -> Result<Completion<'i>, Error> {
        let start = completion::start(&self.grammar.__tables.alphabet, input);
        let expected = self.recognize(&Raw::Text(input.as_bytes()), |recognizer, source| {
            recognizer.expected_at(source, start)
        })?;
        Ok(Completion { start, typed: &input[start..], expected })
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

fn best(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let Outcome { value, logged } =
        evaluate::<Best>(grammar, source, scratch, Scope::Viable, None)?;
    build(grammar, source, Log(scratch.words()).root(grammar, value), logged, scratch)
}

/// As [`best`], and finds where the input has other parses.
fn best_and_others(
    grammar: &Derivations,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let Outcome { value, logged } = only(grammar, source, scratch)?;
    build(grammar, source, Log(scratch.words()).root(grammar, value), logged, scratch)
}

fn build(
    grammar: &Derivations,
    source: &Source<'_>,
    root: Part,
    logged: usize,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    Builder { grammar, alphabet: source.alphabet, text: source.text, logged }
        .build(root, scratch, |log, part| {
            (Log(log).expand(grammar, part), Log(log).is_ambiguous(grammar, part))
        })
        .map_err(|kind: ErrorKind| Stop { kind, offset: source.len })
}

impl<T> fmt::Debug for Parser<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parser = f.debug_struct("Parser");
        parser.field("grammar", self.grammar).field("limits", &self.limits).finish_non_exhaustive()
    }
}
