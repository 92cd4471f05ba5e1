//! What `parser!` adds to a [`Model`](super::Model): its struct, types, bindings and actions.

use super::Spanned;
use crate::diagnostic::Span;

/// All that `parser!` is told beyond its rules.
#[derive(Clone, Debug, Default)]
pub struct Typed {
    /// The struct that it declares.
    pub header: Option<Header>,
    /// How many values `parse_in` has room for, if that was given.
    pub max_depth: Option<Spanned<usize>>,
    /// One for each of the model's rules.
    pub rules: Vec<TypedRule>,
}

/// `pub struct Name;`
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// All of it, from its attributes to its `;`.
    pub span: Span,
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
    /// One for each of its alternatives.
    pub alternatives: Vec<TypedAlternative>,
}

/// What goes with an [`Alternative`](super::Alternative).
#[derive(Clone, Debug, Default)]
pub struct TypedAlternative {
    /// The position of each item that is bound, and the name.
    pub bindings: Vec<(usize, Spanned<String>)>,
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
    /// Whether it may name `span`.
    pub uses_span: bool,
}
