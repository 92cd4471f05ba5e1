//! The one kind of message that the macro, the file readers and the command all report.

mod nearest;

use std::fmt;

pub(crate) use nearest::LONGEST_NAME;
pub use nearest::nearest;

/// A place in the source: byte offsets in a file's decoded text, or token indices in a macro call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte or token.
    pub start: usize,
    /// One past the last byte or token.
    pub end: usize,
}

impl Span {
    /// The span `start..end`.
    #[must_use]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }
}

/// Whether a [`Diagnostic`] stops the grammar from being used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar works, but probably not as meant.
    Warning,
    /// The grammar cannot be used.
    Error,
}

/// A kind of warning, which `#![allow(…)]` can silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lint {
    /// The start symbol never reaches a rule.
    Unreachable,
    /// An alternative is written twice.
    Duplicate,
    /// Infinite derivations take some of the probability.
    LostMass,
    /// A file uses a name that no rule defines.
    Undefined,
    /// A rule of a file derives no word.
    Unproductive,
    /// The weights of a rule in a file do not sum to 1.
    WeightSum,
    /// A file's notation could be read in two ways, or a line of it was passed over.
    Notation,
    /// A token can never be produced, or two in a row can never be told apart.
    Lexing,
    /// Something is written as other tools would have it, and means something else here.
    Habit,
    /// A mark of precedence decides nothing.
    Precedence,
    /// An input has two parses, where one value is wanted.
    Ambiguity,
}

impl Lint {
    /// Every kind.
    pub const ALL: [Self; 11] = [
        Self::Unreachable,
        Self::Duplicate,
        Self::LostMass,
        Self::Undefined,
        Self::Unproductive,
        Self::WeightSum,
        Self::Notation,
        Self::Lexing,
        Self::Habit,
        Self::Precedence,
        Self::Ambiguity,
    ];

    /// How `#![allow(…)]` spells it.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unreachable => "unreachable",
            Self::Duplicate => "duplicate",
            Self::LostMass => "lost_mass",
            Self::Undefined => "undefined",
            Self::Unproductive => "unproductive",
            Self::WeightSum => "weight_sum",
            Self::Notation => "notation",
            Self::Lexing => "lexing",
            Self::Habit => "habit",
            Self::Precedence => "precedence",
            Self::Ambiguity => "ambiguity",
        }
    }
}

/// What is wrong with a grammar, where, and what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// `None` for an error.
    pub lint: Option<Lint>,
    /// Where.
    pub span: Span,
    /// What is wrong: lower case, with no full stop.
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { lint: None, span, message: message.into(), help: None }
    }

    /// A warning.
    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Self { lint: Some(lint), ..Self::error(span, message) }
    }

    /// Adds what to write instead.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Whether this is an error or a warning.
    #[must_use]
    pub fn severity(&self) -> Severity {
        if self.lint.is_some() { Severity::Warning } else { Severity::Error }
    }
}

/// Puts diagnostics in the order of their places.
pub fn sort(found: &mut [Diagnostic]) {
    found.sort_by_key(|diagnostic| diagnostic.span.start);
}

/// What to add to a message that stands for `count` places: `, like 2 more`.
#[must_use]
pub fn like_others(count: usize) -> String {
    if count > 1 { format!(", like {} more", count - 1) } else { String::new() }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}
