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
use crate::model::typed::{Action, Typed};
use crate::model::{Model, Spanned};
use crate::{Compiled, check, compile_after};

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
    let mut compiled = compile_after(&lowered, Vec::new()).map(|mut compiled| {
        found.extend(ambiguity::warning(model, &lowered, &compiled));
        found.retain(|warning| warning.lint.is_none_or(|lint| !model.allowed.contains(&lint)));
        compiled.warnings.extend(found);
        compiled.warnings.sort_by_key(|warning| warning.span.start);
        compiled
    });
    let (Ok(Compiled { warnings: said, .. }) | Err(said)) = &mut compiled;
    let hidden = &lowered.rules[model.rules.len()..];
    for diagnostic in said {
        diagnostic.message = lower::without_hidden_names(&diagnostic.message, hidden);
    }
    Program { compiled, start, steps }
}
