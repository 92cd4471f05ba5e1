//! What a file says that the model has no place for.

use cky_grammar::diagnostic::Span;
use cky_grammar::model::Spanned;

/// What a file says beside its rules.
#[derive(Default)]
pub(super) struct Declarations {
    pub kind: Kind,
    /// The lexer that `tokenVocab` names.
    pub vocabulary: Option<Spanned<String>>,
    pub imports: Vec<Spanned<String>>,
    pub case_insensitive: bool,
    /// One for each rule.
    pub notes: Vec<Notes>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Combined,
    Lexer,
    Parser,
}

/// What the model has no place for in a rule.
#[derive(Default)]
pub(super) struct Notes {
    pub is_fragment: bool,
    pub case_insensitive: Option<bool>,
    /// One for each alternative.
    pub effects: Vec<Effect>,
}

/// What the options and commands of an alternative say.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) enum Effect {
    #[default]
    None,
    /// `<assoc=right>`
    Right,
    /// `-> skip`, or a channel that the parser does not see.
    Skip,
    /// `-> type(Name)`
    Type(String),
}

impl Declarations {
    /// The places where other files are named.
    pub fn spans(&mut self) -> impl Iterator<Item = &mut Span> {
        self.vocabulary.iter_mut().chain(&mut self.imports).map(|name| &mut name.span)
    }
}

/// Whether a name is that of a lexer rule.
pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
