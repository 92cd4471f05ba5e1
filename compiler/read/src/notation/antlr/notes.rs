//! What a file says that the model has no place for.

use crate::build::edit::shifted;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::{Command, Spanned};

/// The mode that the lexer starts in.
pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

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
    pub has_options: bool,
    pub has_parameters: bool,
    pub case_insensitive: bool,
    /// The mode that it stands under, unless that is the default.
    pub mode: Option<String>,
    /// One for each alternative.
    pub effects: Vec<Effect>,
    pub predicates: Vec<Span>,
    /// The rules that it gives arguments, and where those are.
    pub calls: Vec<Spanned<String>>,
}

/// What the options and commands of an alternative say.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Effect {
    /// `<assoc=right>`
    pub is_right: bool,
    /// On a channel that the parser does not see.
    pub is_hidden: bool,
    /// The last of `skip`, `more` and `type(…)`, each of which undoes the others.
    pub fate: Fate,
    /// The changes of mode, in order.
    pub commands: Vec<Command<String>>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) enum Fate {
    #[default]
    Own,
    Skip,
    More,
    Type(String),
}

impl Declarations {
    /// Moves each place to where its file lies among the sources.
    pub fn shift(&mut self, by: usize) {
        let shift = |span: &mut Span| *span = shifted(*span, by);
        self.vocabulary.iter_mut().chain(&mut self.imports).for_each(|name| shift(&mut name.span));
        for notes in &mut self.notes {
            notes.predicates.iter_mut().for_each(shift);
            notes.calls.iter_mut().for_each(|name| shift(&mut name.span));
        }
    }
}

/// Whether a name is that of a lexer rule.
pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
