//! A compiled grammar.

use core::fmt;

use crate::input::Raw;
use crate::scratch::Buffer;
use crate::spans::Spans;
use crate::tables::{Ahead, Tables};
use crate::{Error, Input, Parser, Rule, Text, evaluate, recognize};

/// A context-free grammar, compiled to tables. It never changes, so threads can share it.
///
/// A grammar of characters, words or bytes is a plain `Grammar`. One with `#![tokens(Tok)]` is a
/// `Grammar<Tok>`.
///
/// ```
/// use cky::{Grammar, grammar};
///
/// static PALINDROME: Grammar = grammar! { P -> a P a | b P b | a | b | ε };
///
/// assert!(PALINDROME.accepts("abba"));
/// assert!(PALINDROME.validate("abb").unwrap_err().ended_early());
/// ```
pub struct Grammar<T = Text> {
    // Macro output names these fields. A constructor would hide from the compiler that a static
    // grammar has nothing to drop, and then a `const` one could not size an array.
    #[doc(hidden)]
    pub __tables: Tables,
    #[doc(hidden)]
    pub __matches: fn(&T, u32) -> bool,
    #[doc(hidden)]
    pub __spans: Option<Spans<T>>,
}

impl<T> Grammar<T> {
    /// Whether [`validate`](Self::validate) succeeds. So it is also `false` for an input that passes
    /// a limit.
    #[inline]
    #[must_use]
    pub fn accepts<I: Input<T> + ?Sized>(&self, input: &I) -> bool {
        self.once(|parser| parser.accepts(input))
    }

    /// Checks that `input` is a word of the language, with a new [`Parser`].
    ///
    /// Without the `alloc` feature the scratch is 4 KB of stack, or none if the grammar
    /// [is regular](Self::is_regular). Use [`parser_in`](Self::parser_in) to choose.
    ///
    /// # Errors
    ///
    /// As for [`Parser::validate`].
    #[inline]
    pub fn validate<I: Input<T> + ?Sized>(&self, input: &I) -> Result<(), Error> {
        self.once(|parser| parser.validate(input))
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn once<R>(&self, ask: impl FnOnce(&mut Parser<'_, T>) -> R) -> R {
        ask(&mut self.parser())
    }

    #[cfg(not(feature = "alloc"))]
    #[inline]
    fn once<R>(&self, ask: impl FnOnce(&mut Parser<'_, T>) -> R) -> R {
        /// A frame of its own, so that regular grammars do not pay for it.
        #[inline(never)]
        fn with_stack<R>(then: impl FnOnce(&mut [u64]) -> R) -> R {
            then(&mut [0; 512])
        }
        let ask = |scratch: &mut [u64]| ask(&mut self.parser_in(scratch));
        if self.is_regular() && !self.__tables.has_context { ask(&mut []) } else { with_stack(ask) }
    }

    /// What [`Parser::parse`] gives, with a new parser. The tree owns its nodes, so a function can return
    /// it.
    ///
    /// ```
    /// # use cky::{Grammar, Tree, grammar};
    /// static NESTED: Grammar = grammar! { S -> '[' S* ']' };
    ///
    /// fn read(text: &str) -> Result<Tree<'_>, cky::Error> {
    ///     NESTED.parse(text)
    /// }
    /// assert_eq!(format!("{:#?}", read("[[]]")?), "S@0..4\n  S@1..3 \"[]\"");
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Parser::parse`].
    #[cfg(feature = "alloc")]
    pub fn parse<'a, I: Input<T> + ?Sized>(
        &'a self,
        input: &'a I,
    ) -> Result<crate::Tree<'a, I::Slice>, Error> {
        self.parser().into_tree(input)
    }

    /// Under `#![spans]`, an `answer` about `input` with the places of its error in the tokens' source.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "for text it is nothing")]
    pub(crate) fn locate<R>(
        &self,
        input: &Raw<'_, T>,
        mut answer: Result<R, Error>,
    ) -> Result<R, Error> {
        if let (Raw::Tokens(tokens), Some(spans), Err(error)) = (input, self.__spans, &mut answer) {
            error.locate(spans, tokens);
        }
        answer
    }

    /// A parser whose scratch is on the heap and grows as needed. Keep it from one input to the
    /// next: it reuses its memory, and validates faster as it comes to know the inputs.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn parser(&self) -> Parser<'_, T> {
        Parser::new(self, Buffer::Owned(alloc::vec::Vec::new()))
    }

    /// A parser that works in `scratch`, whatever that holds, and never allocates but for
    /// `parses` and `chart`.
    ///
    /// [`scratch_len`](Self::scratch_len) always suffices, but most inputs need far less, and
    /// [`Parser::scratch_used`] tells how much. An input that needs more gives
    /// [`BufferFull`](crate::ErrorKind::BufferFull).
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static NESTED: Grammar = grammar! { S -> '(' S* ')' };
    ///
    /// let mut scratch = [0; 64];
    /// assert!(NESTED.parser_in(&mut scratch).accepts("(()())"));
    /// ```
    #[inline]
    #[must_use]
    pub fn parser_in<'a>(&'a self, scratch: &'a mut [u64]) -> Parser<'a, T> {
        Parser::new(self, Buffer::Borrowed(scratch))
    }

    /// The length of scratch that suffices to validate any input of up to `symbols` characters,
    /// words, bytes or tokens. It is 0 if the grammar [is regular](Self::is_regular) and has no
    /// tokens.
    ///
    /// It is linear in `symbols` for a `#![deterministic]` grammar. For others it may be quadratic, and
    /// too large for a stack: see [`parser_in`](Self::parser_in).
    #[must_use]
    pub const fn scratch_len(&self, symbols: usize) -> usize {
        let tokens = self.most_tokens(symbols);
        let len = match (self.__tables.linear[0], &self.__tables.chart) {
            (Some(linear), _) => linear.words(tokens),
            (None, Some(chart)) => recognize::chart::scratch_len(&chart.as_ref().rules, tokens),
            (None, None) => 0,
        };
        // A stream holds characters, two to a word, and a copy of the rest while it tells its status.
        if self.__tables.lexed {
            // One with a context copies those too, and the margins.
            let held = if self.__tables.has_context {
                symbols.saturating_add(symbols / 7)
            } else {
                symbols / 2
            };
            len.saturating_mul(2)
                .saturating_add(held)
                .saturating_add(1 + self.__tables.has_context as usize)
        } else {
            len
        }
    }

    /// The most tokens in so many `symbols` of text, with those of `#![layout]`.
    const fn most_tokens(&self, symbols: usize) -> usize {
        if self.__tables.has_context { symbols.saturating_mul(2) } else { symbols }
    }

    /// Like [`scratch_len`](Self::scratch_len), but enough for [`best`](Parser::best),
    /// [`inside`](Parser::inside) and [`count`](Parser::count) too.
    #[must_use]
    pub const fn parse_scratch_len(&self, symbols: usize) -> usize {
        let (validate, symbols) = (self.scratch_len(symbols), self.most_tokens(symbols));
        let tape = if self.__tables.has_context { symbols.saturating_mul(2) } else { 0 };
        let evaluate = match self.__tables.linear[1] {
            Some(linear) => linear.words(symbols),
            None => evaluate::scratch_len(&self.__tables.census, symbols),
        };
        tape.saturating_add(if validate > evaluate { validate } else { evaluate })
    }

    /// The rule of this name. As a constant it is checked while compiling, and is a pattern.
    ///
    /// ```
    /// # use cky::{Grammar, Rule, grammar};
    /// static PAIR: Grammar = grammar! { Pair -> Key '=' Value; Key -> k+; Value -> v+ };
    /// const KEY: Rule = PAIR.rule("Key");
    ///
    /// let mut parser = PAIR.parser();
    /// for node in parser.best("kk=v")?.root().children() {
    ///     match node.rule() {
    ///         KEY => assert_eq!(node.text(), "kk"),
    ///         _ => assert_eq!(node.text(), "v"),
    ///     }
    /// }
    /// # Ok::<(), cky::Error>(())
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # use cky::{Grammar, Rule, grammar};
    /// # static PAIR: Grammar = grammar! { Pair -> Key '=' Value; Key -> k+; Value -> v+ };
    /// const KEY: Rule = PAIR.rule("Kye");
    /// ```
    ///
    /// # Panics
    ///
    /// If no rule has that name. For names from outside the program use
    /// [`find_rule`](Self::find_rule).
    #[must_use]
    #[track_caller]
    pub const fn rule(&self, name: &str) -> Rule {
        self.find_rule(name).expect("the grammar has no rule of this name")
    }

    /// The rule of this name, if there is one. Case is ignored where the format ignores it, as ABNF does.
    #[must_use]
    pub const fn find_rule(&self, name: &str) -> Option<Rule> {
        let names = self.__tables.names.as_ref();
        let index = match names.position(name, false) {
            None if self.__tables.caseless_names => names.position(name, true),
            exact => exact,
        };
        match index {
            Some(index) => Some(Rule(index as u32)),
            None => None,
        }
    }

    /// Whether validation runs on a DFA: in linear time, and with no scratch.
    #[must_use]
    pub const fn is_regular(&self) -> bool {
        self.__tables.regular
    }

    /// Whether the grammar has weights. If not, every rule weighs 1.
    #[must_use]
    pub const fn is_weighted(&self) -> bool {
        self.__tables.weighted
    }
}

/// It says what validation and trees run on. A loaded grammar makes its tables to find that out.
///
/// ```
/// static NESTED: cky::Grammar = cky::grammar! { S -> '(' S* ')' };
/// assert!(format!("{NESTED:?}").contains(r#"validates_on: "tables", parses_on: "tables""#));
/// ```
impl<T> fmt::Debug for Grammar<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let engine = |ahead: &Ahead| match ahead.get(usize::MAX) {
            Some(steps) if steps.complete => "tables",
            Some(_) => "tables that fork, or else the chart",
            None => "the chart",
        };
        let Tables { steps, tree_steps, .. } = &self.__tables;
        f.debug_struct("Grammar")
            .field("unit", &self.__tables.alphabet.unit)
            .field("rules", &self.__tables.names.count())
            .field("regular", &self.is_regular())
            .field("weighted", &self.is_weighted())
            .field("validates_on", &if self.is_regular() { "a DFA" } else { engine(steps) })
            .field("parses_on", &engine(tree_steps))
            .finish_non_exhaustive()
    }
}
