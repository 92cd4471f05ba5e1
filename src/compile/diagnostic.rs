//! The compiler's errors and warnings, with their places worked out.

use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;
use std::{fmt, format};

use cky_grammar::diagnostic::{Diagnostic as Finding, Lint, Span};
use cky_grammar::model::Model;
use cky_read::{Locator, Source};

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
    place: Option<Location>,
}

/// Where a [`Diagnostic`] points: into the grammar's own text, a file that it draws on, or the
/// value of [`Loader::skip`](super::Loader::skip).
///
/// ```
/// # use cky::compile::Loader;
/// let error = Loader::new().skip("' ' | Comment").text("S -> 'a' 'b'").unwrap_err();
/// let place = error.diagnostics()[0].location().unwrap();
/// assert_eq!((place.name(), &place.text()[place.span()]), ("skip", "Comment"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Location {
    source: Arc<Source>,
    span: Range<usize>,
    line_column: (usize, usize),
}

impl Location {
    /// What to call the text: the path of its file, `grammar` if it has none, or `skip`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The whole decoded text, whose lines end in `\n`.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The bytes of the [text](Self::text) that are meant.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Where the span starts. Both count from 1, the column in characters.
    #[must_use]
    pub fn line_column(&self) -> (usize, usize) {
        self.line_column
    }

    fn is_in_document(&self) -> bool {
        self.source.start == 0
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.name(), self.line_column.0, self.line_column.1)
    }
}

impl Diagnostic {
    /// Places `findings` in the document, or with none in the model's rules.
    pub(super) fn place(
        findings: Vec<Finding>,
        model: &Model,
        document: Option<&Document>,
    ) -> Vec<Self> {
        let mut locator = (usize::MAX, Locator::new(""));
        let place = |mut finding: Finding| {
            let span = Some(finding.span).filter(|&span| span != Span::default());
            let found = span.and_then(|span| document?.sources.find(span));
            let place = found.map(|(source, Span { start, end })| {
                if locator.0 != source.start {
                    locator = (source.start, Locator::new(&source.text));
                }
                let line_column = locator.1.line_column(start);
                Location { source: source.clone(), span: start..end, line_column }
            });
            if let Some(rule) =
                span.filter(|_| document.is_none()).and_then(|span| model.rules.get(span.start))
            {
                finding.message = format!("in `{}`: {}", rule.name.value, finding.message);
            }
            Self { finding, place }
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

    /// Where it points, in whichever text. There is no such place if it is about the grammar as a
    /// whole or about [`Rules`](super::Rules).
    #[must_use]
    pub fn location(&self) -> Option<&Location> {
        self.place.as_ref()
    }

    /// Its place in [`Document::text`], in bytes, if its [location](Self::location) is in that text.
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.location().filter(|place| place.is_in_document()).map(Location::span)
    }

    /// Where its [span](Self::span) starts. Both count from 1, the column in characters.
    #[must_use]
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.location().filter(|place| place.is_in_document()).map(Location::line_column)
    }
}

/// One line, such as ``2:1: warning: `T` is never reached from `S` (help: …)``. It begins with the
/// name of any text but the grammar's own.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(place) if !place.is_in_document() => write!(f, "{place:?}: ")?,
            Some(Location { line_column: (line, column), .. }) => write!(f, "{line}:{column}: ")?,
            None => {}
        }
        let severity = if self.severity() == Severity::Error { "error" } else { "warning" };
        write!(f, "{severity}: {}", self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, " (help: {help})"))
    }
}
