//! Why a tool has no result.

use std::fmt;
use std::string::{String, ToString};

use cky_grammar::diagnostic::Diagnostic;

use crate::compile::LoadError;

/// Why a tool has no result.
///
/// ```
/// use cky::workbench::{Error, Generator};
///
/// static EVEN: cky::Grammar = cky::grammar! { S -> "aa"*; };
/// assert!(matches!(Generator::new(&EVEN, 3..=3, 0), Err(Error::NotFound(_))));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The parser rejected an input, or passed one of its limits.
    Input(crate::Error),
    /// What was asked for was not found. The text says what was looked for.
    NotFound(String),
    /// The job is past one of the tool's bounds, which the text names.
    Limit(String),
    /// What was given makes no sense. The text says where and why.
    Invalid(String),
}

impl Error {
    pub(super) fn conversion(diagnostic: Diagnostic) -> Self {
        Self::Limit(diagnostic.message)
    }

    #[allow(clippy::needless_pass_by_value, reason = "it is an argument of `map_err`")]
    pub(super) fn reloading(error: LoadError) -> Self {
        Self::Limit(error.to_string())
    }
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self::Input(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::NotFound(text) | Self::Limit(text) | Self::Invalid(text) => f.write_str(text),
        }
    }
}

impl std::error::Error for Error {}
