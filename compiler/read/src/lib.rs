//! The readers of grammar files, behind the `cky` crate.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! [`read`] takes a file as people publish and save it, and gives a [`Model`]. The modules are
//! layers, and each uses only those before it:
//!
//! | Module | Does |
//! |---|---|
//! | `text` | decodes bytes, and keeps the texts that a grammar is read from |
//! | `format`, `options` | hold what the caller says about a file |
//! | `scan` | finds the pieces that notations share: heads, quoted text, escapes, classes |
//! | `build` | nests pieces into rules |
//! | `notation` | has one module for each notation |
//! | `choose` | reads a text in each notation that it could be in, and takes the nearest |
//! | `link` | applies the options, takes in the imports, and reviews the whole |
//!
//! Every reader takes time linear in its text, keeps to [`NESTING`](cky_grammar::limits::NESTING),
//! and goes on after a mistake. Spans are byte offsets in the [`Sources`]; the empty span at 0
//! stands for the grammar as a whole.

#![forbid(unsafe_code)]

mod build;
mod choose;
mod format;
mod link;
mod notation;
mod options;
mod scan;
mod text;

use std::io;
use std::path::Path;

pub use format::{Format, UnknownFormat};
pub use options::{Options, Skip};
pub use text::decode::Encoding;
pub use text::locator::Locator;
pub use text::source::{Source, Sources};

use build::parsed::Parsed;
use cky_grammar::diagnostic::{self, Diagnostic};
use cky_grammar::model::Model;

/// A file and what was made of it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The file's own text, and then each other that the grammar draws on.
    pub sources: Sources,
    /// How the text was stored.
    pub encoding: Encoding,
    /// The notation that it was read as.
    pub format: Format,
    /// The grammar. It is incomplete if any of the diagnostics is an error.
    pub model: Model,
    /// The inputs that a batch file lists after its rules.
    pub sentences: Vec<String>,
    /// Errors and warnings about the notation, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the grammar file at `path`.
///
/// # Errors
///
/// Fails if the file cannot be read. What is wrong inside it is in [`Reading::diagnostics`].
pub fn read_file(path: &Path, options: &Options) -> io::Result<Reading> {
    Ok(read(&text::source::contents(path)?, Some(path), options))
}

/// Reads a grammar from the contents of a file. The extension of `path` may tell its format, and
/// the files that an ANTLR grammar names lie beside it.
#[must_use]
pub fn read(bytes: &[u8], path: Option<&Path>, options: &Options) -> Reading {
    let mut sources = Sources::default();
    let (mut parsed, format, encoding) = choose::file(bytes, path, options, &mut sources);
    if !parsed.model.rules.is_empty() {
        link::link(format, &mut parsed, options, &mut sources);
        link::review(format, &mut parsed, options, &sources);
    }
    let Parsed { model, mut diagnostics, sentences, .. } = parsed;
    diagnostic::sort(&mut diagnostics);
    Reading { sources, encoding, format, model, sentences, diagnostics }
}

impl Options {
    /// Applies them to a model that was built in code, and returns what is wrong with them. Their
    /// spans are past the index of any rule.
    pub fn apply(&self, model: &mut Model) -> Vec<Diagnostic> {
        let mut sources = Sources::default();
        sources.add_file(None, " ".repeat(model.rules.len()));
        let mut parsed = Parsed { model: std::mem::take(model), ..Parsed::default() };
        link::link(Format::Cky, &mut parsed, self, &mut sources);
        *model = parsed.model;
        parsed.diagnostics
    }
}
