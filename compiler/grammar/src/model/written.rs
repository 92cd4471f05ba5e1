//! The model's types: a grammar, its rules, their marks and their items.

use std::ops::RangeInclusive;

use crate::diagnostic::{Lint, Span};

/// The names of the tokens that `#![layout]` makes, in the order of their classes.
pub const LAYOUT: [&str; 3] = ["Newline", "Indent", "Dedent"];

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The rules, in the order written. Several may share a head.
    pub rules: Vec<Rule>,
    /// The start symbol; otherwise the first rule's head.
    pub start: Option<Spanned<String>>,
    /// The start symbols of the further entries of `parser!`.
    pub entries: Vec<Spanned<String>>,
    /// What one symbol of input is.
    pub unit: Unit,
    /// The Rust type of a token, known by its source text.
    pub token_type: Option<Spanned<String>>,
    /// The Rust function that gives the place of a token in its source, known by its source text.
    pub spans: Option<Spanned<String>>,
    /// What may stand between tokens. Each alternative matches by itself.
    pub skip: Vec<Alternative>,
    /// Where it was asked that the lexer look only for the tokens that the parser can take.
    pub contextual: Option<Span>,
    /// If lines and their indentation are tokens, the pairs of brackets between which they are not.
    pub layout: Option<Spanned<Vec<[Item; 2]>>>,
    /// What settles a tie between tokens.
    pub ties: Ties,
    /// Whether every rule outside the tokens and `skip` is marked [`ignore_case`](Marks::ignore_case).
    pub ignore_case: bool,
    /// Whether every rule is marked [`ordered`](Marks::ordered).
    pub ordered: bool,
    /// What the words that no rule names stand for. The first that matches counts.
    pub unknown: Vec<Unknown>,
    /// Whether the format takes names that differ only in ASCII case for one.
    pub caseless_names: bool,
    /// The normal form, where one was asked for by name.
    pub form: Option<Form>,
    /// Whether any positive weights will do.
    pub unnormalized: bool,
    /// Where a DFA was demanded.
    pub regular: Option<Span>,
    /// Where it was demanded that the steps made ahead cover every input.
    pub deterministic: Option<Span>,
    /// The length up to which no word may have two parses.
    pub unambiguous: Option<Spanned<usize>>,
    /// Inputs whose verdicts must hold.
    pub examples: Vec<Example>,
    /// Warnings to leave out.
    pub allowed: Vec<Lint>,
    /// Which flaws are errors.
    pub strictness: Strictness,
}

/// A value and where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Where it was written.
    pub span: Span,
}

/// What one symbol of input is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Unit {
    /// A Unicode scalar value.
    #[default]
    Chars,
    /// A run of characters between white space.
    Words,
    /// A byte.
    Bytes,
    /// A value of the user's own type, matched by patterns.
    Tokens,
}

/// A normal form for the recognizer's tables. No answer depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Chomsky normal form, whose size can be quadratic in the grammar's.
    Cnf,
    /// Lange and Leiß's binary normal form (2NF), whose size is linear.
    Binary,
}

/// Which flaws are errors. Published grammars have flaws that code should not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    /// Undefined names, rules that derive nothing and weights that do not sum to 1 are errors.
    #[default]
    Code,
    /// They are warnings.
    File,
    /// They are warnings, but for an undefined name that the start symbol reaches.
    Specification,
}

/// What settles a tie between tokens of one length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ties {
    /// A keyword wins, a token beats what is skipped, and the parser settles the rest. No keyword
    /// matches directly before a letter, a digit or `_`.
    #[default]
    Parser,
    /// As in ANTLR: a literal that stands outside the tokens wins, and then whichever token, or
    /// rule that is an alternative of `skip` by itself, comes first in [`Model::rules`].
    Order,
}

/// A word of the grammar, and the shape of the unknown words that stand for it.
#[derive(Clone, Debug)]
pub struct Unknown {
    /// The word.
    pub word: Spanned<String>,
    /// Alternatives of characters that name no rule. With none, any word will do.
    pub shape: Vec<Alternative>,
}

/// An input whose verdict is checked while compiling.
#[derive(Clone, Debug)]
pub struct Example {
    /// The input: UTF-8, unless the grammar reads bytes.
    pub input: Vec<u8>,
    /// Whether the grammar must accept it.
    pub accept: bool,
    /// Where it was written.
    pub span: Span,
}

/// `name -> alternative | …`
#[derive(Clone, Debug)]
pub struct Rule {
    /// The head. Names are compared exactly, so a reader that ignores case picks one spelling.
    pub name: Spanned<String>,
    /// The right sides.
    pub alternatives: Vec<Alternative>,
    /// Its `#[…]` attributes.
    pub marks: Marks,
}

/// What the attributes of a [`Rule`] say. `enclosure`, `ignore_case` and `level` hold for its own alternatives,
/// and the others for all the rules of its head.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// That it is a token, and what errors call it if not by its name.
    pub token: Option<Spanned<Option<String>>>,
    /// What errors call it where it could begin.
    pub label: Option<Spanned<String>>,
    /// That it is a part of tokens even if none uses it, so that its literals are no tokens.
    pub fragment: bool,
    /// That it matches only words of which it matches no shorter beginning.
    pub lazy: Option<Span>,
    /// That each of its alternatives is [`Enclosed`](super::Enclosed).
    pub enclosure: Option<Spanned<Way>>,
    /// That it is a token before which nothing is skipped.
    pub verbatim: Option<Span>,
    /// That the letters of its own terminals match in either case.
    pub ignore_case: bool,
    /// The mode of the lexer in which it is found, if it is a token. The lexer starts in mode 0.
    pub mode: usize,
    /// What finding it does to the lexer, in order.
    pub commands: Vec<Command>,
    /// Its level of precedence.
    pub level: Option<Spanned<Level>>,
    /// That where parses first differ in one of its choices, the earlier alternative wins.
    pub ordered: bool,
    /// That to order, `R -> R a | R b | c | d` is the repetition `(c | d) (a | b)*`.
    pub repeats: bool,
    /// What it makes in a tree.
    pub node: Node,
    /// That the actions of `parser!` must be told of its nodes.
    pub valued: bool,
}

/// How a rule finds its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Each further opening needs a closing of its own.
    Nested,
    /// At the first closing, which may repeat parts of the opening.
    Fenced,
}

impl Way {
    /// Its attribute, without the `#[…]`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Nested => "nested",
            Self::Fenced => "fenced",
        }
    }
}

/// One of ANTLR's commands to its lexer, which knows a mode as an `M`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<M = usize> {
    /// Goes to a mode.
    Set(M),
    /// The same, and remembers the one that it leaves.
    Push(M),
    /// Goes back to the last one that was remembered.
    Pop,
    /// Lets what was skipped begin the next token.
    More,
}

/// A level of precedence among the rules of one head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The higher binds tighter. Rules of equal rank are one level.
    pub rank: u32,
    /// How its operators group among themselves.
    pub associativity: Associativity,
}

/// How the operators of one [`Level`] group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `(a - b) - c`
    Left,
    /// `a ^ (b ^ c)`
    Right,
    /// `a < b < c` is rejected.
    Neither,
}

/// What a rule makes in a tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Node {
    /// A node of its own name.
    #[default]
    Own,
    /// A node of this name.
    Named(String),
    /// None: what it matches belongs to the rule that uses it.
    Inline,
    /// One that only the actions of `parser!` see. To all else the rule is a helper.
    Hidden,
}

/// A sequence of items; with none, the empty string.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The items, left to right.
    pub items: Vec<Item>,
    /// Its probability or weight.
    pub weight: Option<Spanned<f64>>,
    /// Where it was written.
    pub span: Span,
}

/// One element of an alternative.
pub type Item = Spanned<Expr>;

/// What an [`Item`] matches.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A nonterminal.
    Name(String),
    /// Literal text: its characters, its UTF-8 bytes or its words, as the [`Unit`] has it.
    Text(String),
    /// Literal text whose ASCII letters match in either case.
    Caseless(String),
    /// Literal bytes.
    Bytes(Vec<u8>),
    /// One symbol whose code point or byte value lies in one of the ranges. Among words, a word of
    /// one such character.
    Set(Vec<RangeInclusive<u32>>),
    /// One token that matches a Rust pattern, known by its source text.
    Pattern(String),
    /// One character of the set with one of the [`NAMES`](super::unicode::NAMES).
    Property(String),
    /// Any one symbol but these, each a `Set`, a `Property`, a `Pattern` or a `Text` of one symbol.
    /// With none, any one symbol. Outside the tokens of [`Ties::Order`] it is any token but these,
    /// each the `Name` of a token or a literal.
    Not(Vec<Item>),
    /// One of several alternatives.
    Group(Vec<Alternative>),
    /// An item, from `min` to `max` times.
    Repeat {
        /// What is repeated.
        item: Box<Item>,
        /// The least count.
        min: u32,
        /// The greatest count, if there is one.
        max: Option<u32>,
    },
    /// `item* % separator` or `item+ % separator`.
    Separated {
        /// What is repeated.
        item: Box<Item>,
        /// What stands between two of them.
        separator: Box<Item>,
        /// The least count: 0 or 1.
        min: u32,
    },
    /// What the first matches and the second does not. Both must be regular.
    Difference(Box<Item>, Box<Item>),
    /// `&item` or `&!item`: takes nothing, and looks at the next symbol.
    Ahead {
        /// What that is compared with. Each of its words must be one symbol.
        item: Box<Item>,
        /// Whether it must be none of those, or the end of the input.
        negated: bool,
    },
    /// `name:item`, in the opening of a fenced rule.
    Named(String, Box<Item>),
    /// In its closing, the text that the item of this name matched.
    Echo(String),
    /// The token of `#![layout]` with one of the names in [`LAYOUT`].
    Layout(String),
    /// Inside a token, a `Repeat` of ANTLR's `??`, `*?` or `+?`.
    Reluctant(Box<Item>),
    /// The end of the input, as ANTLR's `EOF`. Nothing else can follow it.
    End,
    /// A description in prose, such as ABNF's `<…>`. It matches nothing, and counts as undefined.
    Prose(String),
    /// Stands for a mistake that was already reported, so that nothing else is blamed for it.
    Invalid,
}

impl Marks {
    /// What errors call the rule, if not by its name.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        let of_token = self.token.as_ref().and_then(|token| token.value.as_deref());
        of_token.or(self.label.as_ref().map(|label| label.value.as_str()))
    }
}

impl Alternative {
    /// Calls `visit` on every item at any depth, in the order written, an item before its parts.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Item)) {
        self.items.iter().for_each(|item| item.walk(visit));
    }

    /// Whether any item at any depth is one that is `wanted`.
    pub fn has(&self, wanted: &dyn Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |item| found |= wanted(&item.value));
        found
    }
}

impl Item {
    /// Calls `visit` on its parts at any depth, and then on itself.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        match &mut self.value {
            Expr::Not(items) => items.iter_mut().for_each(|item| item.walk_mut(visit)),
            Expr::Group(group) => {
                group.iter_mut().flat_map(|it| &mut it.items).for_each(|it| it.walk_mut(visit));
            }
            Expr::Repeat { item, .. }
            | Expr::Ahead { item, .. }
            | Expr::Reluctant(item)
            | Expr::Named(_, item) => {
                item.walk_mut(visit);
            }
            Expr::Separated { item: first, separator: second, .. }
            | Expr::Difference(first, second) => {
                first.walk_mut(visit);
                second.walk_mut(visit);
            }
            _ => {}
        }
        visit(self);
    }

    /// Calls `visit` on it and then on its parts, at any depth.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Item)) {
        visit(self);
        match &self.value {
            Expr::Not(items) => items.iter().for_each(|item| item.walk(visit)),
            Expr::Group(alternatives) => alternatives.iter().for_each(|inner| inner.walk(visit)),
            Expr::Repeat { item, .. }
            | Expr::Ahead { item, .. }
            | Expr::Reluctant(item)
            | Expr::Named(_, item) => item.walk(visit),
            Expr::Separated { item: first, separator: second, .. }
            | Expr::Difference(first, second) => {
                first.walk(visit);
                second.walk(visit);
            }
            _ => {}
        }
    }
}

impl Model {
    /// The start symbol, if there is any rule, and then those of the further entries.
    #[must_use]
    pub fn starts(&self) -> Vec<&Spanned<String>> {
        let first = self.start.as_ref().or(self.rules.first().map(|rule| &rule.name));
        first.into_iter().chain(&self.entries).collect()
    }

    /// Calls `visit` on every item of every rule and of `skip`, as [`Alternative::walk`] does.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Item)) {
        for rule in &self.rules {
            rule.alternatives.iter().for_each(|inner| inner.walk(visit));
        }
        self.skip.iter().for_each(|inner| inner.walk(visit));
    }
}
