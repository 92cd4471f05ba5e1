//! The compiler's errors and warnings, with their places worked out.

use std::ops::Range;
use std::vec::Vec;
use std::{fmt, format};

use cky_grammar::diagnostic::{Diagnostic as Finding, Lint, Span};
use cky_grammar::model::Model;
use cky_grammar::read::Locator;

use super::{Document, Severity};

/// What is wrong with a grammar, where, and what to write instead.
///
/// ```
/// # use cky::compile::{Loader, Severity};
/// let loaded = Loader::new().text("S -> aS | b\nT -> c")?;
/// let [warning] = loaded.warnings() else { panic!() };
/// assert_eq!(warning.severity(), Severity::Warning);
/// assert_eq!(warning.message(), "`T` is never reached from `S`");
/// assert_eq!(warning.lint(), Some("unreachable"));
/// assert_eq!((warning.span(), warning.line_column()), (Some(12..13), Some((2, 1))));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    finding: Finding,
    line_column: Option<(usize, usize)>,
}

impl Diagnostic {
    /// Places `findings` in the document, or with none in the model's rules.
    pub(super) fn place(
        findings: Vec<Finding>,
        model: &Model,
        document: Option<&Document>,
    ) -> Vec<Self> {
        let mut locator = document.map(|document| Locator::new(&document.text));
        let place = |mut finding: Finding| {
            let mut line_column = None;
            if finding.span != Span::default() {
                if let Some(locator) = &mut locator {
                    line_column = Some(locator.line_column(finding.span.start));
                } else if let Some(rule) = model.rules.get(finding.span.start) {
                    finding.message = format!("in `{}`: {}", rule.name.value, finding.message);
                }
            }
            Self { finding, line_column }
        };
        findings.into_iter().map(place).collect()
    }

    /// Whether it stops the grammar from being used.
    #[must_use]
    pub fn severity(&self) -> Severity {
        self.finding.severity()
    }

    /// What is wrong.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// What to write instead.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.finding.help.as_deref()
    }

    /// The kind of a warning, as `#![allow(…)]` spells it.
    #[must_use]
    pub fn lint(&self) -> Option<&'static str> {
        self.finding.lint.map(Lint::name)
    }

    /// Its place in [`Document::text`], in bytes. There is none if it is about the grammar as a
    /// whole or about [`Rules`](super::Rules).
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.line_column.map(|_| self.finding.span.start..self.finding.span.end)
    }

    /// Where its [span](Self::span) starts. Both count from 1, the column in characters.
    #[must_use]
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.line_column
    }
}

/// One line, such as ``2:1: warning: `T` is never reached from `S` (help: …)``.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.line_column {
            write!(f, "{line}:{column}: ")?;
        }
        let severity = if self.severity() == Severity::Error { "error" } else { "warning" };
        write!(f, "{severity}: {}", self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, " (help: {help})"))
    }
}
