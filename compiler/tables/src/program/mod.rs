//! Compiles a call of `parser!`: its grammar with the hidden rules, and a warning if it is ambiguous.

mod ambiguity;
mod suspects;

use cky_grammar::check;
use cky_grammar::diagnostic::{Diagnostic, Lint, Severity};
use cky_grammar::model::typed::Typed;
use cky_grammar::model::{Model, Spanned};
use cky_grammar::values::{Step, lower, valid};

use crate::{Compiled, compile_after};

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
