//! A grammar as its author wrote it: what every reader produces and the checks consume.
//!
//! Names are unresolved and nothing is merged. Items nest at most
//! [`NESTING`](crate::limits::NESTING) deep.

use std::ops::RangeInclusive;

use crate::diagnostic::{Lint, Span};

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The rules, in the order written. Several may share a head.
    pub rules: Vec<Rule>,
    /// The start symbol; otherwise the first rule's head.
    pub start: Option<Spanned<String>>,
    /// What one symbol of input is.
    pub unit: Unit,
    /// The Rust type of a token, known by its source text.
    pub token_type: Option<Spanned<String>>,
    /// The normal form, where one was asked for by name.
    pub form: Option<Form>,
    /// Whether any positive weights will do.
    pub unnormalized: bool,
    /// Where a DFA was demanded.
    pub regular: Option<Span>,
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
#[non_exhaustive]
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
#[non_exhaustive]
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
    /// One symbol whose code point or byte value lies in one of the ranges. Among words, a word of
    /// one such character.
    Set(Vec<RangeInclusive<u32>>),
    /// One token that matches a Rust pattern, known by its source text.
    Pattern(String),
    /// Any one symbol but these, each a `Set`, a `Pattern` or a `Text` of one symbol. With none,
    /// any one symbol.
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
    /// A description in prose, such as ABNF's `<…>`. It matches nothing, and counts as undefined.
    Prose(String),
    /// Stands for a mistake that was already reported, so that nothing else is blamed for it.
    Invalid,
}

impl Alternative {
    /// Calls `visit` on every item at any depth, in the order written, an item before its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        self.items.iter().for_each(|item| item.walk(visit));
    }
}

impl Item {
    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        visit(self);
        match &self.value {
            Expr::Not(items) => items.iter().for_each(|item| item.walk(visit)),
            Expr::Group(alternatives) => alternatives.iter().for_each(|inner| inner.walk(visit)),
            Expr::Repeat { item, .. } => item.walk(visit),
            _ => {}
        }
    }
}

impl Model {
    /// Calls `visit` on every item of every rule, as [`Alternative::walk`] does.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        self.rules.iter().flat_map(|rule| &rule.alternatives).for_each(|inner| inner.walk(visit));
    }
}
