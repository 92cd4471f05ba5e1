//! What one reader makes of one text, and how well its notation fits.

use std::path::Path;

use super::edit::{relocate, shifted};
use super::punctuation::Punctuation;
use crate::text::decode::Decoded;
use crate::text::source::Sources;
use cky_grammar::diagnostic::{Diagnostic, Severity, Span};
use cky_grammar::model::Model;

/// How far an error puts a reading from its file. A warning, a lost line and an undefined name each count 1.
pub(crate) const ERROR: usize = 3;
/// The distance of something that the notation allows, but that hardly anyone means.
pub(crate) const UNLIKELY: usize = ERROR + 1;

/// What a reader notices about how well its notation fits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    /// Whether terminals are marked as such, by quotes or as classes or code points.
    pub marks_terminals: bool,
    /// The lines that are part of no rule, and are no comment.
    pub lost_lines: usize,
    /// The distance of all that is read without complaint, but is unusual in this notation.
    pub oddities: usize,
}

#[derive(Default)]
pub(crate) struct Parsed {
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
    pub evidence: Evidence,
    pub punctuation: Punctuation,
    pub sentences: Vec<String>,
    /// Where a W3C file says `@terminals`.
    pub terminals: Option<Span>,
    /// The names that an ABNF file adds to with `=/`, and does not define.
    pub extended: Vec<String>,
}

impl Parsed {
    pub fn failed(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], ..Self::default() }
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|found| found.severity() == Severity::Error).count()
    }

    /// Makes the text that this was read from the next of the `sources`, and moves every span there.
    /// Returns by how much.
    pub fn place(&mut self, text: Decoded, path: Option<&Path>, sources: &mut Sources) -> usize {
        self.punctuation.name(&text.text, &self.model, &mut self.diagnostics);
        self.diagnostics.extend(text.doubts(&self.model));
        let by = sources.add_file(path, text.text).start;
        if by > 0 {
            for rule in &mut self.model.rules {
                relocate(rule, &|span| shifted(span, by));
            }
            for found in &mut self.diagnostics {
                found.span = shifted(found.span, by);
            }
        }
        by
    }
}
