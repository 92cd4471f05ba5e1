//! The types, bindings and actions of `parser!`, as a program for a stack machine.
//!
//! The machine hears of a tree's nodes in post-order. Each alternative pops a number of values that
//! is known while compiling, and pushes at most one. Where the number would vary, as in a
//! repetition of a typed rule, the group or repetition becomes a [hidden](crate::model::Node) rule
//! of the shape that it would have been written out in anyway.

mod lower;
mod step;
mod types;
mod valid;

pub use step::{Make, Shape, Slot, Step, Substitute, Type};

use crate::check::check;
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::Model;
use crate::model::typed::Typed;
use types::Types;

/// A call of `parser!`, as a grammar and a program.
#[derive(Debug)]
pub struct Values {
    /// By entry, the type of its start symbol, if that has one.
    pub starts: Vec<Option<Shape>>,
    /// The grammar with its hidden rules last, unless there was an error.
    pub model: Option<Model>,
    /// What to do at each node that matters.
    pub steps: Vec<Step>,
    /// One for each `#[fallback]`.
    pub substitutes: Vec<Substitute>,
}

impl Values {
    /// Checks what `parser!` was given, adds to what the syntax has `found`, and writes the program.
    #[must_use]
    pub fn new(model: &Model, typed: &Typed, found: &mut Vec<Diagnostic>) -> Self {
        let failed = |found: &[Diagnostic]| found.iter().any(|it| it.lint.is_none());
        let types = Types::new(model, typed);
        let starts = model.starts().into_iter().map(|it| types.of(&it.value).cloned()).collect();
        if !(failed(found) && model.rules.is_empty()) {
            found.extend(check(model));
        }
        if !failed(found) {
            valid::check(model, typed, &types, found);
        }
        if failed(found) {
            return Self { starts, model: None, steps: Vec::new(), substitutes: Vec::new() };
        }
        let (mut model, steps, substitutes) = lower::lower(model, typed, &types);
        // The checks have spoken of the rules as written, and would speak again of the hidden ones.
        model.allowed.extend([Lint::Unreachable, Lint::Duplicate]);
        Self { starts, model: Some(model), steps, substitutes }
    }

    /// `message`, with each hidden rule called by the name of the rule that it is part of.
    #[must_use]
    pub fn without_hidden_names(&self, written: &Model, message: &str) -> String {
        let hidden = self.model.iter().flat_map(|model| &model.rules[written.rules.len()..]);
        hidden.fold(message.to_owned(), |message, rule| {
            let name = &rule.name.value;
            let owner = name.trim_end_matches('#').rsplit_once('#').map_or("", |parts| parts.0);
            message.replace(&format!("`{name}`"), &format!("`{owner}`"))
        })
    }
}
