//! From a model to plain rules: tokens split off, and all else written out.

use crate::normal::Plain;
use crate::regular::{Recursion, apply_operations};
use crate::tokens::{self, Lexicon};
use crate::{guards, precedence};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Expr, Model, Unit};

/// A grammar with nothing left in it but sequences of rules and terminals.
#[derive(Debug)]
pub struct Lowered {
    /// The rules. With tokens, the ranges of their terminals are of the lexer's classes, and the
    /// rules inside tokens have no sequences.
    pub plain: Plain,
    /// The tokens, if it has any.
    pub lexicon: Option<Lexicon>,
    /// Among words, those that match in either case.
    pub caseless: Vec<String>,
    /// What is probably not as meant.
    pub warnings: Vec<Diagnostic>,
}

/// Whether precedence or look-ahead takes some parses from the rules of `model`.
#[must_use]
pub fn forbids_parses(model: &Model) -> bool {
    let mut found = model.rules.iter().any(|rule| rule.marks.level.is_some());
    model.walk(&mut |item| found |= matches!(item.value, Expr::Ahead { .. }));
    found
}

/// Lowers a `model` that has passed the checks.
///
/// # Errors
///
/// If something that must be regular is not, a token may be empty, or it is past a limit.
pub fn lower(model: &Model) -> Result<Lowered, Vec<Diagnostic>> {
    let (lexicon, outer) = model.has_tokens().then(|| tokens::split(model)).transpose()?.unzip();
    let lower = || {
        let rules = outer.as_ref().unwrap_or(model);
        let mut plain = Plain::new(rules)?;
        let caseless = if rules.unit == Unit::Words { plain.merge_cases() } else { Vec::new() };
        guards::check_operations(&plain)?;
        apply_operations(&mut plain, rules.unit, Recursion::Left)?;
        let mut warnings = precedence::write_out(model, &mut plain)?;
        plain.group_repetitions();
        warnings.extend(guards::write_out(&mut plain, rules.unit)?);
        plain.remove_ends();
        Ok(Lowered { plain, lexicon, caseless, warnings })
    };
    lower().map_err(|error: Diagnostic| vec![error])
}
