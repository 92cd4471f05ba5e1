//! What the user says about a file.

use std::path::PathBuf;

use crate::format::Format;
use cky_grammar::model::{Spanned, Unit};
use cky_grammar::syntax::Expression;

/// What the user says about a file, overriding what would follow from the file itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The notation.
    pub format: Option<Format>,
    /// The start symbol.
    pub start: Option<String>,
    /// What one symbol of input is.
    pub unit: Option<Unit>,
    /// One more spelling of the empty word.
    pub epsilon: Option<String>,
    /// The name of the code page of the files that are not Unicode.
    pub encoding: Option<String>,
    /// The files in which names are looked up, in order.
    pub imports: Vec<Spanned<PathBuf>>,
    /// What may stand between tokens.
    pub skip: Vec<Skip>,
    /// The rules that are tokens.
    pub tokens: Vec<Spanned<String>>,
    /// Whether letters outside the tokens match in either case.
    pub ignore_case: bool,
    /// Whether the lexer looks only for the tokens that can come next.
    pub contextual: bool,
    /// Whether the earlier alternative wins in every rule.
    pub ordered: bool,
    /// Whether the predicates of an ANTLR grammar are taken as true.
    pub assume_predicates: bool,
    /// The word of the grammar that stands for all that it lacks.
    pub unknown: Option<String>,
}

/// Alternatives in the macro's syntax, which may name the file's rules.
#[derive(Clone, Debug)]
pub enum Skip {
    /// As text.
    Text(String),
    /// As the tokens of a macro call.
    Tokens(Expression),
}
