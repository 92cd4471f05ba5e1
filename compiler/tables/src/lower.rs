//! From a model to plain rules: tokens split off, regular operations and precedence written out.

use crate::normal::Plain;
use crate::precedence;
use crate::regular::{Recursion, apply_operations};
use crate::tokens::{self, Lexicon};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Model, Unit};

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
        apply_operations(&mut plain, rules.unit, Recursion::Left)?;
        let warnings = precedence::write_out(model, &mut plain)?;
        plain.remove_ends();
        for guard in &plain.guards {
            plain.sought(guard, &plain.by_head())?;
        }
        Ok(Lowered { plain, lexicon, caseless, warnings })
    };
    lower().map_err(|error: Diagnostic| vec![error])
}
