//! The choices that a grammar makes for itself unless a [`Loader`](super::Loader) overrides them.

use std::fmt;

use cky_grammar::model;

/// What one symbol of input is.
///
/// ```
/// # use cky::compile::{Loader, Unit};
/// let loaded = Loader::new().unit(Unit::Words).text("S -> a S | b")?;
/// assert!(loaded.grammar().accepts("a a b"));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// A Unicode scalar value.
    Chars,
    /// A run of characters between white space.
    Words,
    /// A byte.
    Bytes,
}

/// The normal form of the recognizer's tables. No answer depends on it.
///
/// ```
/// # use cky::compile::{Form, Loader};
/// let loaded = Loader::new().form(Form::Binary).text("S -> aSb | ε")?;
/// assert_eq!(loaded.form().to_string(), "binary");
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Chomsky normal form, whose size can be quadratic in the grammar's.
    Cnf,
    /// Lange and Leiß's binary normal form (2NF), whose size is linear.
    Binary,
}

impl Unit {
    pub(crate) fn from_model(unit: model::Unit) -> Self {
        match unit {
            model::Unit::Words => Self::Words,
            model::Unit::Bytes => Self::Bytes,
            _ => Self::Chars,
        }
    }

    pub(crate) fn to_model(self) -> model::Unit {
        match self {
            Self::Chars => model::Unit::Chars,
            Self::Words => model::Unit::Words,
            Self::Bytes => model::Unit::Bytes,
        }
    }
}

impl Form {
    pub(crate) fn from_model(form: model::Form) -> Self {
        if form == model::Form::Cnf { Self::Cnf } else { Self::Binary }
    }

    pub(crate) fn to_model(self) -> model::Form {
        match self {
            Self::Cnf => model::Form::Cnf,
            Self::Binary => model::Form::Binary,
        }
    }
}

/// `chars`, `words` or `bytes`.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Chars => "chars",
            Self::Words => "words",
            Self::Bytes => "bytes",
        })
    }
}

/// `cnf` or `binary`.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cnf => "cnf",
            Self::Binary => "binary",
        })
    }
}
