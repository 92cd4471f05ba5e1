//! The types, bindings and actions of `parser!`, as a program for a stack machine.
//!
//! The machine hears of a tree's nodes in post-order. Each alternative pops a number of values that
//! is known while compiling, and pushes at most one. Where the number would vary, as in a
//! repetition of a typed rule, the group or repetition becomes a [hidden](crate::model::Node) rule
//! of the shape that it would have been written out in anyway.

mod ambiguity;
mod lower;
mod suspects;
mod valid;

use crate::diagnostic::{Diagnostic, Lint, Severity, Span};
use crate::model::{Model, Spanned};
use crate::{Compiled, check, compile_after};

/// All that `parser!` is told beyond its [`Model`].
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

/// What goes with a [`Rule`](crate::model::Rule).
#[derive(Clone, Debug, Default)]
pub struct TypedRule {
    /// The type of its head, known by its source text.
    pub value: Option<Spanned<String>>,
    /// One for each of its alternatives.
    pub alternatives: Vec<TypedAlternative>,
}

/// What goes with an [`Alternative`](crate::model::Alternative).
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

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A rule's, by its source text.
    Rule(String),
    /// A part of the input.
    Text,
    /// An `Option`.
    Maybe(Box<Shape>),
    /// A `Vec`.
    List(Box<Shape>),
}

/// A value on the stack, and what becomes of it.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Its type.
    pub shape: Shape,
    /// The item that it comes from.
    pub span: Span,
    /// Whether it is what the [`Make`] is made from.
    pub chosen: bool,
    /// Where the name that it is bound to is.
    pub name: Option<Span>,
    /// Whether it is a token, whose item is a pattern with variables to bind.
    pub destructured: bool,
}

/// What is done when a node ends.
#[derive(Clone, Debug)]
pub struct Step {
    /// The index of its head, in the order of first rules.
    pub rule: u32,
    /// Its alternative, or `None` for any.
    pub alternative: Option<u32>,
    /// What it pops, from left to right.
    pub slots: Vec<Slot>,
    /// What it makes of them, and of which type; or else it drops them.
    pub result: Option<(Make, Shape)>,
}

/// How a [`Step`] makes its value.
#[derive(Clone, Copy, Debug)]
pub enum Make {
    /// By the user's code.
    Action(Action),
    /// It is the chosen slot.
    Chosen,
    /// It is the node's text.
    Text,
    /// An `Option` or a `Vec` that holds the chosen slot, if there is one.
    Collection,
    /// It adds the chosen slot to the list that lies below the slots.
    Append,
}

/// A call of `parser!`, compiled.
#[derive(Debug)]
pub struct Program {
    /// The grammar with its hidden rules, or the errors.
    pub compiled: Result<Compiled, Vec<Diagnostic>>,
    /// The type of the start symbol.
    pub start: Option<Spanned<String>>,
    /// What to do at each node that matters.
    pub steps: Vec<Step>,
}

/// Compiles what `parser!` was given, about which the syntax has `found` some things.
#[must_use]
pub fn compile(model: &Model, typed: &Typed, mut found: Vec<Diagnostic>) -> Program {
    let failed = |found: &[Diagnostic]| found.iter().any(|d| d.severity() == Severity::Error);
    let types = valid::types(model, typed);
    let start = model.start.as_ref().or(model.rules.first().map(|rule| &rule.name));
    let start = start.and_then(|start| types.get(start.value.as_str())).map(|&it| it.clone());
    if !(failed(&found) && model.rules.is_empty()) {
        found.extend(check::check(model));
    }
    if !failed(&found) {
        valid::check(model, typed, &types, &mut found);
    }
    if failed(&found) {
        found.sort_by_key(|diagnostic| diagnostic.span.start);
        return Program { compiled: Err(found), start, steps: Vec::new() };
    }

    let (mut lowered, steps) = lower::lower(model, typed, &types);
    // The checks have spoken of the rules as written, and would speak again of the hidden ones.
    lowered.allowed.extend([Lint::Unreachable, Lint::Duplicate]);
    let compiled = compile_after(&lowered, Vec::new()).map(|mut compiled| {
        found.extend(ambiguity::warning(model, &lowered, &compiled));
        found.retain(|warning| warning.lint.is_none_or(|lint| !model.allowed.contains(&lint)));
        compiled.warnings.extend(found);
        compiled.warnings.sort_by_key(|warning| warning.span.start);
        compiled
    });
    Program { compiled, start, steps }
}
