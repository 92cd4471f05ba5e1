//! Compiles a call of `parser!`: its grammar with the hidden rules, and a warning if it is ambiguous.

mod ambiguity;
mod edits;
mod reading;

use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::Model;
use cky_grammar::model::typed::Typed;
use cky_grammar::values::Values;

use crate::{Compiled, compile_after};

pub use ambiguity::warning as ambiguity;

/// A call of `parser!`, compiled.
#[derive(Debug)]
pub struct Program {
    /// The grammar with its hidden rules, or the errors.
    pub compiled: Result<Compiled, Vec<Diagnostic>>,
    /// The types of its entries, and its steps.
    pub values: Values,
}

/// Compiles what `parser!` was given, about which the syntax has `found` some things.
#[must_use]
pub fn compile(model: &Model, typed: &Typed, mut found: Vec<Diagnostic>) -> Program {
    let values = Values::new(model, typed, &mut found);
    let mut compiled = match &values.model {
        None => Err(found),
        Some(lowered) => compile_after(lowered, Vec::new()).map(|mut compiled| {
            found.extend(ambiguity::warning(model, &compiled));
            found.retain(|warning| warning.lint.is_none_or(|lint| !model.allowed.contains(&lint)));
            compiled.warnings.extend(found);
            compiled
        }),
    };
    let (Ok(Compiled { warnings: said, .. }) | Err(said)) = &mut compiled;
    said.sort_by_key(|diagnostic| diagnostic.span.start);
    for diagnostic in said {
        diagnostic.message = values.without_hidden_names(model, &diagnostic.message);
    }
    Program { compiled, values }
}
