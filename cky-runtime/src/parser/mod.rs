//! The questions that can be asked about an input.

mod answer;
#[cfg(feature = "alloc")]
mod recover;
mod taped;

use core::fmt;

use answer::sum;
#[cfg(feature = "alloc")]
pub(crate) use recover::Nodes;
use taped::Reel;

use crate::forks::Preference;
use crate::input::Raw;
use crate::recognize::chart::Memo;
use crate::scratch::Buffer;
use crate::source::Tape;
use crate::tables::{Ahead, Steps, Wide};
use crate::tree::{Built, Context, Reductions, Words, link, trim};
#[cfg(feature = "alloc")]
use crate::{Chart, Parses, chart, order, parses};
use crate::{
    Completion, Count, Error, Grammar, Input, Limits, Probability, Stream, Text, Tree, completion,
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
    reel: Reel,
    /// Present just if the buffer is on the heap.
    memo: Option<Memo>,
}

impl<'a, T> Parser<'a, T> {
    #[inline]
    pub(crate) fn new(grammar: &'a Grammar<T>, buffer: Buffer<'a>) -> Self {
        let memo = match buffer {
            Buffer::Borrowed(_) => None,
            #[cfg(feature = "alloc")]
            Buffer::Owned(_) => Some(Memo::new()),
        };
        Self { grammar, buffer, limits: Limits::new(), used: 0, reel: Reel::default(), memo }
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
    #[allow(clippy::redundant_closure_for_method_calls, reason = "a path would fix a lifetime")]
    pub fn accepts<I: Input<T> + ?Sized>(&mut self, input: &I) -> bool {
        self.recognize(&input.read().1, |recognizer, source| recognizer.accepts(source))
    }

    /// Checks that `input` is a word of the language.
    ///
    /// # Errors
    ///
    /// A [rejection](Error::is_rejection) if it is not. Another kind of error if the buffer or the
    /// [`Limits`] do not suffice to tell.
    #[inline]
    pub fn validate<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<(), Error> {
        let raw = &input.read().1;
        self.grammar.locate(raw, self.check(raw))
    }

    /// Starts to validate an input that arrives in pieces.
    #[inline]
    pub fn stream(&mut self) -> Stream<'_, T> {
        let recognizer =
            self.validator(0).stream(self.buffer.lend(self.limits), self.memo.as_mut());
        Stream::new(recognizer, self.grammar)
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
        let (tables, input) = (&self.grammar.__tables, &input.read().1);
        let by_steps = |this: &mut Self, steps: &Steps| {
            if tables.weighted {
                return Some(
                    this.follow(input, steps, Preference::None)?.map(|built| built.probability),
                );
            }
            Some(this.check_unique(input, steps)?.map(|()| Probability::new(Wide::ONE)))
        };
        let inside = self.prefer(input, &tables.tree_steps, by_steps, |tables, source, scratch| {
            crate::evaluate::inside(&tables.derivations, source, scratch).map(Probability::new)
        });
        self.grammar.locate(input, inside)
    }

    /// How many parses `input` has in the grammar as written.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    pub fn count<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<Count, Error> {
        let input = &input.read().1;
        let by_steps = |this: &mut Self, steps: &Steps| {
            Some(this.check_unique(input, steps)?.map(|()| Count::Exact(1)))
        };
        let count = self.prefer(input, &self.grammar.__tables.tree_steps, by_steps, sum::<Count>);
        self.grammar.locate(input, count)
    }

    /// The most probable parse of `input`; in a grammar with `ordered`, the first in order; otherwise a
    /// smallest one. Ties break the same way on every run. The tree lies in the parser's scratch.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    pub fn best<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Tree<'p, I::Slice>, Error> {
        let raw = &input.read().1;
        let built = self.first(raw);
        Ok(self.tree(input, self.grammar.locate(raw, built)?))
    }

    /// The only parse of `input`; with weights its [best](Self::best), and with `ordered` the one that beats
    /// all others. The tree lies in the parser's scratch.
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
    /// As for [`validate`](Self::validate), and [`Ambiguous`](crate::ErrorKind::Ambiguous) if there are several
    /// parses and nothing to choose by.
    pub fn parse<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
    ) -> Result<Tree<'p, I::Slice>, Error> {
        let built = self.only(input, &self.grammar.__tables.tree_steps)?;
        Ok(self.tree(input, built))
    }

    /// The nodes of what [`parse`](Self::parse) gives that have values, and perhaps others. Not a
    /// stable interface.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
    pub fn __reductions<I: Input<T> + ?Sized>(
        &mut self,
        input: &I,
    ) -> Result<Reductions<'_>, Error> {
        let tables = &self.grammar.__tables;
        let ahead = if let Ahead::None = tables.value_steps {
            &tables.tree_steps
        } else {
            &tables.value_steps
        };
        let Built { len, .. } = self.only(input, ahead)?;
        let (words, tape) = self.built(len);
        Ok(Reductions::new(words, tape))
    }

    /// The `len` words of the tree that was just built, and its tape.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
    fn built(&mut self, len: usize) -> (&mut [u64], Tape<'_>) {
        let tables = &self.grammar.__tables;
        if !tables.has_context {
            return (&mut self.buffer.words()[..len], Tape(&[]));
        }
        let (words, tape) = self.reel.split(&mut self.buffer);
        trim(&mut words[..len], tape, &tables.alphabet);
        (&mut words[..len], tape)
    }

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops what constants rule out")]
    fn only<I: Input<T> + ?Sized>(&mut self, input: &I, ahead: &Ahead) -> Result<Built, Error> {
        let raw = &input.read().1;
        self.grammar.locate(raw, self.sole(raw, ahead))
    }

    fn tree<'p, I: Input<T> + ?Sized>(
        &'p mut self,
        input: &'p I,
        built: Built,
    ) -> Tree<'p, I::Slice> {
        let context = self.context(input);
        let (words, tape) = self.built(built.len);
        link(words, context.kinds);
        let (words, tape) = (Words::Borrowed(words), Words::Borrowed(tape.0));
        Tree { context, words, tape, probability: built.probability }
    }

    /// As [`parse`](Self::parse), with a tree that does not borrow the parser.
    #[cfg(feature = "alloc")]
    pub(crate) fn into_tree<I: Input<T> + ?Sized>(
        mut self,
        input: &'a I,
    ) -> Result<Tree<'a, I::Slice>, Error> {
        let built = self.only(input, &self.grammar.__tables.tree_steps)?;
        Ok(self.owned_tree(input, built))
    }

    #[cfg(feature = "alloc")]
    fn owned_tree<'p, I: Input<T> + ?Sized>(
        &mut self,
        input: &'p I,
        built: Built,
    ) -> Tree<'p, I::Slice>
    where
        'a: 'p,
    {
        let context = self.context(input);
        let (words, tape) = self.built(built.len);
        link(words, context.kinds);
        let (words, tape) = (Words::Owned(words.to_vec()), Words::Owned(tape.0.to_vec()));
        Tree { context, words, tape, probability: built.probability }
    }

    /// The two parses that differ where [`parse`](Self::parse) calls `input` ambiguous, unless a cycle is to blame.
    /// Not a stable interface.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    pub fn __readings<'p, I: Input<T> + ?Sized>(
        &mut self,
        input: &'p I,
    ) -> Option<[Tree<'p, I::Slice>; 2]>
    where
        'a: 'p,
    {
        let mut reading = |question: answer::Question<Built>| {
            let built = self.answer(&input.read().1, question).ok()?;
            built.ambiguous.map(|_| self.owned_tree(input, built))
        };
        let rival = reading(|tables, source, scratch| {
            order::build(tables, source, scratch, order::Wanted::Rival)
        })?;
        Some([reading(answer::sole_in_order)?, rival])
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
    #[allow(clippy::redundant_closure_for_method_calls, reason = "a path would fix a lifetime")]
    pub fn prefix<I: Input<T> + ?Sized>(&mut self, input: &I) -> Result<usize, Error> {
        let raw = &input.read().1;
        self.grammar
            .locate(raw, self.recognize(raw, |recognizer, source| recognizer.prefix(source)))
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
        let (tables, raw) = (&self.grammar.__tables, &input.read().1);
        let first =
            self.grammar.locate(raw, tables.ordered.then(|| self.first(raw)).transpose())?;
        let first = first.map(|built| self.owned_tree(input, built));
        let forest = self.answer(raw, |tables, source, scratch| {
            parses::Forest::new(&tables.derivations, source, scratch)
        });
        Ok(Parses::new(
            self.context(input),
            tables,
            self.grammar.locate(raw, forest)?,
            first,
            self.limits,
        ))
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
        if answer::is_long(&raw)
            && let Err(error) = self.validate(input)
            && !error.is_rejection()
        {
            return Err(error);
        }
        let chart =
            self.evaluate(&raw, false, |source, scratch| chart::fill(tables, source, scratch));
        self.grammar.locate(&raw, chart.map_err(|stop| stop.unexplained(&tables.alphabet)))
    }

    fn context<'p, I: Input<T> + ?Sized>(&self, input: &'p I) -> Context<'p, I::Slice>
    where
        'a: 'p,
    {
        let (tables, (input, raw)) = (&self.grammar.__tables, input.read());
        let (kinds, names, alphabet) = (&*tables.kinds, &*tables.names, &**tables.alphabet);
        Context {
            kinds,
            names,
            lexical: &tables.lexical,
            alphabet,
            input,
            text: raw.split().0,
            scars: &[],
        }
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
    /// As for [`validate`](Self::validate), if the input goes wrong before its last token or word, or ends in
    /// text with which no token begins.
    pub fn complete<'i>(&mut self, input: &'i str) -> Result<Completion<'i>, Error> {
        let last = completion::last(&self.grammar.__tables.alphabet, input);
        let (start, expected) = self
            .recognize(&Raw::Text(input.as_bytes()), |recognizer, source| {
                recognizer.complete(source, last)
            })?;
        let start = input.floor_char_boundary(start);
        Ok(Completion { start, typed: &input[start..], expected })
    }
}

impl<T> fmt::Debug for Parser<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parser = f.debug_struct("Parser");
        parser.field("grammar", self.grammar).field("limits", &self.limits).finish_non_exhaustive()
    }
}
