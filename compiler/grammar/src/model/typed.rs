//! What `parser!` adds to a [`Model`](super::Model): its structs, types, bindings and actions.

use std::collections::HashMap;

use super::{Item, Spanned};
use crate::diagnostic::Span;

/// All that `parser!` is told beyond its rules.
#[derive(Clone, Debug, Default)]
pub struct Typed {
    /// The structs that it declares, one for each of the model's starts.
    pub headers: Vec<Header>,
    /// What the actions are given.
    pub args: Vec<Arg>,
    /// Where the type of its errors is, if it has one of its own.
    pub error: Option<Span>,
    /// How many values `parse_in` has room for, if that was given.
    pub max_depth: Option<Spanned<usize>>,
    /// One for each of the model's rules.
    pub rules: Vec<TypedRule>,
    /// The names in each alternative of a group that has some, by the place of that alternative.
    pub groups: HashMap<Span, Vec<Binding>>,
}

/// The position of an item in its alternative, and the name that it is bound to.
pub type Binding = (usize, Spanned<String>);

/// `name: Type`, in `#![args(…)]`.
#[derive(Clone, Debug)]
pub struct Arg {
    /// Its `mut`, if any.
    pub mutable: Option<Span>,
    /// Its name.
    pub name: Spanned<String>,
    /// Where its type is.
    pub kind: Span,
}

/// `pub struct Name;`
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// All of it, from its attributes to its `;`.
    pub span: Span,
    /// Its `#[start(…)]`, if any, which is not for Rust.
    pub start: Option<Span>,
    /// Its `pub`, if any.
    pub visibility: Option<Span>,
    /// Its name.
    pub name: Span,
    /// Whether it has a `#[derive]`.
    pub derives: bool,
}

/// What goes with a [`Rule`](super::Rule).
#[derive(Clone, Debug, Default)]
pub struct TypedRule {
    /// The type of its head, known by its source text.
    pub value: Option<Spanned<String>>,
    /// Its parameters, and what they stand for in this use of it.
    pub arguments: Vec<(String, Item)>,
    /// One for each of its alternatives.
    pub alternatives: Vec<TypedAlternative>,
    /// Its `#[fallback(…)]`, if any.
    pub fallback: Option<Fallback>,
}

/// `#[fallback(expression)]`
#[derive(Clone, Copy, Debug)]
pub struct Fallback {
    /// All of it.
    pub span: Span,
    /// Where its expression is.
    pub expression: Span,
}

/// What goes with an [`Alternative`](super::Alternative).
#[derive(Clone, Debug, Default)]
pub struct TypedAlternative {
    /// The items that are bound.
    pub bindings: Vec<Binding>,
    /// The position of each Rust pattern among its items that has variables.
    pub patterns: Vec<usize>,
    /// What makes its value.
    pub action: Option<Action>,
}

/// `=> { … }` or `=>? { … }`
#[derive(Clone, Copy, Debug)]
pub struct Action {
    /// Where its arrow is.
    pub arrow: Span,
    /// Where its block is.
    pub block: Span,
    /// Whether it gives a `Result`.
    pub fallible: bool,
    /// Whether it may name `text`.
    pub uses_text: bool,
    /// Whether it does so as a variable, as far as its tokens tell.
    pub reads_text: bool,
    /// Whether it may name `span`.
    pub uses_span: bool,
}
