//! Grammars built in code. No [`Item`] ever nests past the limit, so it is safe to recurse on one.

use std::boxed::Box;
use std::collections::HashMap;
use std::ops::{Bound, RangeBounds, RangeInclusive};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use cky_grammar::diagnostic::{Diagnostic as Finding, Span};
use cky_grammar::limits::NESTING;
use cky_grammar::model::{self, Alternative, Expr, Marks, Model, Rule, Spanned, Way};

/// Rules built in code, for [`Loader::rules`](super::Loader::rules).
///
/// They mean what they would in [`grammar!`](crate::grammar): the first head is the start symbol,
/// and rules with the same head are alternatives.
///
/// ```
/// use cky::compile::{Item, Loader, Rules};
///
/// let mut rules = Rules::new();
/// rules.add("Sum", [Item::rule("Sum"), Item::text("+"), Item::rule("Number")]);
/// rules.add("Sum", [Item::rule("Number")]);
/// rules.add("Number", [Item::range('0'..='9').repeat(1..)]);
/// assert!(Loader::new().rules(rules)?.grammar().accepts("1+20"));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Rules {
    model: Model,
    /// They wait for the end, since a head may be marked before its rules are added.
    marks: Vec<(String, Mark)>,
    errors: Vec<Finding>,
}

/// What is said about all the rules of a head.
#[derive(Clone, Debug)]
enum Mark {
    Token(Option<String>),
    Lazy,
    Enclosure(Way),
    Verbatim,
    IgnoreCase,
    Ordered,
}

impl Rules {
    /// No rules yet.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `head -> items`. With no items, it derives the empty string.
    pub fn add(
        &mut self,
        head: impl Into<String>,
        items: impl IntoIterator<Item = Item>,
    ) -> &mut Self {
        self.push(head.into(), items, None)
    }

    /// Adds `head -> items [weight]`.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let mut rules = Rules::new();
    /// rules.add_weighted("S", [Item::text("a"), Item::rule("S")], 0.5).add_weighted("S", [], 0.5);
    /// let loaded = Loader::new().rules(rules)?;
    /// assert_eq!(loaded.grammar().parser().inside("aa")?.value(), 0.125);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_weighted(
        &mut self,
        head: impl Into<String>,
        items: impl IntoIterator<Item = Item>,
        weight: f64,
    ) -> &mut Self {
        self.push(head.into(), items, Some(weight))
    }

    /// Allows any positive weights. Otherwise those of a head must sum to 1.
    pub fn unnormalized(&mut self) -> &mut Self {
        self.model.unnormalized = true;
        self
    }

    /// Lets `items` stand before, between and after tokens, as one alternative of `#![skip(…)]` does.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let mut rules = Rules::new();
    /// rules.skip([Item::text(" ")]).ignore_case();
    /// rules.add("Import", [Item::text("use"), Item::rule("Name").separated_by(Item::text(","))]);
    /// rules.add("Name", [Item::unicode("L").repeat(1..)]).labelled_token("Name", "a name");
    ///
    /// let grammar = Loader::new().rules(rules)?.into_grammar();
    /// assert!(grammar.accepts("USE user, été"));
    /// let error = grammar.validate("use use").unwrap_err();
    /// assert_eq!(error.to_string(), r#"unexpected "use" at byte 4; expected a name"#);
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    pub fn skip(&mut self, items: impl IntoIterator<Item = Item>) -> &mut Self {
        let alternative = self.alternative(items, Span::default());
        self.model.skip.push(alternative);
        self
    }

    /// Makes `head` a token, as `#[token]` does.
    pub fn token(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Token(None))
    }

    /// Makes `head` a token that errors call `label`, as `#[token("a number")]` does.
    pub fn labelled_token(
        &mut self,
        head: impl Into<String>,
        label: impl Into<String>,
    ) -> &mut Self {
        self.mark(head.into(), Mark::Token(Some(label.into())))
    }

    /// Lets `head` match only words of which it matches no shorter beginning, as `#[lazy]` does.
    pub fn lazy(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Lazy)
    }

    /// Lets each further opening in `head` need a closing of its own, as `#[nested]` does.
    pub fn nested(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Enclosure(Way::Nested))
    }

    /// Lets `head` end at its first closing, which may repeat parts of its opening, as `#[fenced]` does.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let (hashes, quote) = (Item::text("#").repeat(..).named("hashes"), Item::text("'"));
    /// let anything = Item::except([]).repeat(..);
    /// let mut rules = Rules::new();
    /// rules.add("Raw", [hashes, quote.clone(), anything, quote, Item::echo("hashes")]);
    /// rules.token("Raw").fenced("Raw");
    /// let grammar = Loader::new().rules(rules)?.into_grammar();
    /// assert!(grammar.accepts("##'it'#s'##") && !grammar.accepts("##'it'#"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    pub fn fenced(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Enclosure(Way::Fenced))
    }

    /// Lets the lexer look only for the tokens that can come next, as `#![contextual]` does.
    pub fn contextual(&mut self) -> &mut Self {
        self.model.contextual = Some(Span::default());
        self
    }

    /// Lets nothing be skipped where the token `head` can come next, as `#[verbatim]` does.
    pub fn verbatim(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Verbatim)
    }

    /// Makes tokens of lines and their indentation but between these `brackets`, as `#![layout(…)]` does.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let block = [Item::indent(), Item::rule("Entry").repeat(1..), Item::dedent()];
    /// let mut rules = Rules::new();
    /// rules.layout([]).add("Entry", [Item::text("x"), Item::newline()]);
    /// rules.add("Entry", [Item::text("x"), Item::newline()].into_iter().chain(block));
    /// let grammar = Loader::new().rules(rules)?.into_grammar();
    /// assert!(grammar.accepts("x\n  x\n  x") && !grammar.accepts("x\n  x\n x"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    pub fn layout(&mut self, brackets: impl IntoIterator<Item = (Item, Item)>) -> &mut Self {
        let pairs = brackets.into_iter().map(|pair| <[Item; 2]>::from(pair).map(Item::into_model));
        self.model.layout = Some(Spanned { value: pairs.collect(), span: Span::default() });
        self
    }

    /// Lets the letters of the rules outside tokens match in either case, as `#![ignore_case]` does.
    pub fn ignore_case(&mut self) -> &mut Self {
        self.model.ignore_case = true;
        self
    }

    /// Lets the letters in the rules of `head` match in either case, as `#[ignore_case]` does.
    pub fn ignore_case_in(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::IgnoreCase)
    }

    /// Lets the earlier alternative win where an input has several parses, as `#![ordered]` does.
    pub fn ordered(&mut self) -> &mut Self {
        self.model.ordered = true;
        self
    }

    /// Lets the earlier alternative win among the rules of `head`, as `#[ordered]` does.
    pub fn ordered_in(&mut self, head: impl Into<String>) -> &mut Self {
        self.mark(head.into(), Mark::Ordered)
    }

    fn mark(&mut self, head: String, mark: Mark) -> &mut Self {
        self.marks.push((head, mark));
        self
    }

    fn push(
        &mut self,
        head: String,
        items: impl IntoIterator<Item = Item>,
        weight: Option<f64>,
    ) -> &mut Self {
        let span = Span::new(self.model.rules.len(), self.model.rules.len() + 1);
        let mut alternative = self.alternative(items, span);
        alternative.weight = weight.map(|value| Spanned { value, span });
        let (name, marks) = (Spanned { value: head, span }, Marks::default());
        self.model.rules.push(Rule { name, alternatives: vec![alternative], marks });
        self
    }

    fn alternative(&mut self, items: impl IntoIterator<Item = Item>, span: Span) -> Alternative {
        let mut depth = 0;
        let mut alternative = sequence(items, &mut depth);
        if depth > NESTING {
            let message = format!("items nest deeper than the limit of {NESTING}");
            self.errors
                .push(Finding::error(span, message).help("move a part to a rule of its own"));
        }
        place_alternative(&mut alternative, span);
        alternative
    }

    /// The model, in which a span is the index of a rule, and the mistakes made in building it.
    pub(super) fn finish(self) -> (Model, Vec<Finding>) {
        let Self { mut model, marks, mut errors } = self;
        let mut indices: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, rule) in model.rules.iter().enumerate().filter(|_| !marks.is_empty()) {
            indices.entry(rule.name.value.clone()).or_default().push(index);
        }
        for (head, mark) in marks {
            let Some(indices) = indices.get(&head) else {
                let message = format!("`{head}` is marked, but no rule defines it");
                errors.push(Finding::error(Span::default(), message).help("add a rule for it"));
                continue;
            };
            for &index in indices {
                let Rule { name: Spanned { span, .. }, marks, .. } = &mut model.rules[index];
                match &mark {
                    Mark::Token(label) => {
                        marks.token = Some(Spanned { value: label.clone(), span: *span });
                    }
                    Mark::Lazy => marks.lazy = Some(*span),
                    &Mark::Enclosure(value) => {
                        marks.enclosure = Some(Spanned { value, span: *span });
                    }
                    Mark::Verbatim => marks.verbatim = Some(*span),
                    Mark::IgnoreCase => marks.ignore_case = true,
                    Mark::Ordered => marks.ordered = true,
                }
            }
        }
        (model, errors)
    }
}

/// One element on the right side of one of the [`Rules`].
///
/// Choices and repetitions nest up to 100 deep; past that, loading fails.
///
/// ```
/// # use cky::compile::{Item, Loader, Rules};
/// let plain = Item::except(['"'..='"', '\\'..='\\']);
/// let character = Item::choice([vec![plain], vec![Item::text("\\"), Item::any()]]);
///
/// let mut rules = Rules::new();
/// rules.add("String", [Item::text("\""), character.repeat(..), Item::text("\"")]);
/// assert!(Loader::new().rules(rules)?.grammar().accepts(r#""a\"b""#));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Item {
    expr: Expr,
    depth: usize,
}

impl Item {
    fn new(expr: Expr, depth: usize) -> Self {
        Self { expr: if depth > NESTING { Expr::Invalid } else { expr }, depth }
    }

    fn into_model(self) -> model::Item {
        Spanned { value: self.expr, span: Span::default() }
    }

    /// The nonterminal of this name.
    pub fn rule(name: impl Into<String>) -> Self {
        Self::new(Expr::Name(name.into()), 0)
    }

    /// Literal text: its characters, its words or its UTF-8 bytes.
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Expr::Text(text.into()), 0)
    }

    /// One character in the range; in a grammar of bytes, one byte.
    pub fn range(range: RangeInclusive<char>) -> Self {
        let (first, last) = range.into_inner();
        Self::new(Expr::Set(vec![first.into()..=last.into()]), 0)
    }

    /// One character of a Unicode set, such as `"Lu"` or `"XID_Start"`. Loading fails if there is no
    /// such set.
    pub fn unicode(name: impl Into<String>) -> Self {
        Self::new(Expr::Property(name.into()), 0)
    }

    /// Any one symbol.
    pub fn any() -> Self {
        Self::except([])
    }

    /// Any one symbol outside these ranges.
    pub fn except(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        Self::new(Expr::Not(ranges.into_iter().map(|r| Self::range(r).into_model()).collect()), 0)
    }

    /// Any one of these sequences.
    pub fn choice(sequences: impl IntoIterator<Item: IntoIterator<Item = Self>>) -> Self {
        let mut depth = 0;
        let alternatives = sequences.into_iter().map(|items| sequence(items, &mut depth)).collect();
        Self::new(Expr::Group(alternatives), depth + 1)
    }

    /// This item, any number of times in `counts`: `..` is `*`, `1..` is `+` and `..=1` is `?`.
    pub fn repeat(self, counts: impl RangeBounds<u32>) -> Self {
        let min = match counts.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let (min, max) = match counts.end_bound() {
            Bound::Included(&max) => (min, Some(max)),
            // No count lies below 0, so this is as wrong as any other empty range.
            Bound::Excluded(0) => (min.max(1), Some(0)),
            Bound::Excluded(&above) => (min, Some(above - 1)),
            Bound::Unbounded => (min, None),
        };
        let depth = self.depth + 1;
        Self::new(Expr::Repeat { item: Box::new(self.into_model()), min, max }, depth)
    }

    /// This item once or more, with `separator` between: `Item+ % separator`. To allow none, go on
    /// with [`.repeat(..=1)`](Self::repeat).
    pub fn separated_by(self, separator: Self) -> Self {
        self.with(separator, |item, separator| Expr::Separated { item, separator, min: 1 })
    }

    /// What this item matches and `other` does not: `A - B`. Both must be regular.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let mut rules = Rules::new();
    /// rules.add("Name", [Item::range('a'..='z').repeat(1..).but_not(Item::text("if"))]);
    /// let grammar = Loader::new().rules(rules)?.into_grammar();
    /// assert!(grammar.accepts("iffy") && !grammar.accepts("if"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    pub fn but_not(self, other: Self) -> Self {
        self.with(other, Expr::Difference)
    }

    /// Takes nothing, and holds if the next symbol is this item: `&X`.
    ///
    /// ```
    /// # use cky::compile::{Item, Loader, Rules};
    /// let letter = Item::range('a'..='z');
    /// let mut rules = Rules::new();
    /// rules.add("Words", [Item::rule("Word").repeat(..)]);
    /// rules.add("Word", [letter.clone().repeat(1..), letter.not_ahead()]);
    /// let grammar = Loader::new().rules(rules)?.into_grammar();
    /// assert_eq!(grammar.parse("ab").unwrap().to_string(), "(Words (Word a b))");
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    pub fn ahead(self) -> Self {
        self.guard(false)
    }

    /// Takes nothing, and holds if the next symbol is not this item, or the input ends: `&!X`.
    pub fn not_ahead(self) -> Self {
        self.guard(true)
    }

    /// This item of an opening, under a name that the closing can [echo](Self::echo): `name:Item`.
    pub fn named(self, name: impl Into<String>) -> Self {
        let depth = self.depth + 1;
        Self::new(Expr::Named(name.into(), Box::new(self.into_model())), depth)
    }

    /// In the closing of a [fenced](Rules::fenced) rule, the text that the item of this `name` matched.
    pub fn echo(name: impl Into<String>) -> Self {
        Self::new(Expr::Echo(name.into()), 0)
    }

    /// The end of a line that has a token: `layout::Newline`. See [`Rules::layout`].
    pub fn newline() -> Self {
        Self::new(Expr::Layout("Newline".into()), 0)
    }

    /// What comes before a line that is indented further: `layout::Indent`.
    pub fn indent() -> Self {
        Self::new(Expr::Layout("Indent".into()), 0)
    }

    /// The end of a level of indentation: `layout::Dedent`.
    pub fn dedent() -> Self {
        Self::new(Expr::Layout("Dedent".into()), 0)
    }

    fn guard(self, negated: bool) -> Self {
        let depth = self.depth + 1;
        Self::new(Expr::Ahead { item: Box::new(self.into_model()), negated }, depth)
    }

    fn with(self, other: Self, join: fn(Box<model::Item>, Box<model::Item>) -> Expr) -> Self {
        let depth = self.depth.max(other.depth) + 1;
        Self::new(join(Box::new(self.into_model()), Box::new(other.into_model())), depth)
    }
}

/// Makes an alternative, and raises `depth` to that of its deepest item.
fn sequence(items: impl IntoIterator<Item = Item>, depth: &mut usize) -> Alternative {
    let items = items.into_iter().inspect(|item| *depth = item.depth.max(*depth));
    Alternative {
        items: items.map(Item::into_model).collect(),
        weight: None,
        span: Span::default(),
    }
}

fn place_alternative(alternative: &mut Alternative, span: Span) {
    alternative.span = span;
    alternative.items.iter_mut().for_each(|item| place(item, span));
}

fn place(item: &mut model::Item, span: Span) {
    item.span = span;
    match &mut item.value {
        Expr::Not(items) => items.iter_mut().for_each(|item| place(item, span)),
        Expr::Group(choices) => choices.iter_mut().for_each(|inner| place_alternative(inner, span)),
        Expr::Repeat { item, .. } | Expr::Ahead { item, .. } | Expr::Named(_, item) => {
            place(item, span);
        }
        Expr::Separated { item: first, separator: second, .. }
        | Expr::Difference(first, second) => {
            place(first, span);
            place(second, span);
        }
        _ => {}
    }
}
