//! Grammar files, as people publish and save them:
//! `bytes -> text -> notation -> model -> options and imports -> review`.
//!
//! Every reader takes time linear in its text, keeps to [`NESTING`](cky_grammar::limits::NESTING), and
//! goes on after a mistake. Spans are byte offsets in the [`Sources`]; the empty span at 0 stands
//! for the grammar as a whole.

mod abnf;
mod antlr;
mod builder;
mod classroom;
mod decode;
mod detect;
mod ebnf;
mod edit;
mod foreign;
mod format;
mod gbnf;
mod head;
mod imports;
mod jflap;
mod literal;
mod locator;
mod nltk;
mod options;
mod properties;
mod review;
mod scanner;
mod source;

use std::io;
use std::path::Path;

use decode::Decoded;
pub use decode::{CodePage, Encoding};
pub use format::{Format, UnknownFormat};
pub use locator::Locator;
pub use options::{Options, Skip};
pub use source::{Source, Sources};

use cky_grammar::diagnostic::{Diagnostic, Severity, Span};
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

/// What one reader makes of one text.
#[derive(Default)]
struct Parsed {
    model: Model,
    diagnostics: Vec<Diagnostic>,
    evidence: detect::Evidence,
    sentences: Vec<String>,
    /// Where a W3C file says `@terminals`.
    terminals: Option<Span>,
    /// The names that an ABNF file adds to with `=/`, and does not define.
    extended: Vec<String>,
    antlr: Option<antlr::Declarations>,
}

impl Parsed {
    fn failed(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], ..Self::default() }
    }

    fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|found| found.severity() == Severity::Error).count()
    }
}

/// Reads the grammar file at `path`.
///
/// # Errors
///
/// Fails if the file cannot be read. What is wrong inside it is in [`Reading::diagnostics`].
pub fn read_file(path: &Path, options: &Options) -> io::Result<Reading> {
    Ok(read(&source::contents(path)?, Some(path), options))
}

/// Reads a grammar from the contents of a file. The extension of `path` may tell its format, and
/// the files that an ANTLR grammar names lie beside it.
#[must_use]
pub fn read(bytes: &[u8], path: Option<&Path>, options: &Options) -> Reading {
    let mut sources = Sources::default();
    let (mut parsed, format, encoding) = parse(bytes, path, options, &mut sources);
    antlr::assemble(&mut parsed, path, options, &mut sources);
    if !parsed.model.rules.is_empty() {
        options.prepare(format, &mut parsed, &mut sources);
        if format != Format::Antlr {
            imports::link(&mut parsed, options, &mut sources);
        }
        options.mark_tokens(&mut parsed);
        review::review(format, &mut parsed, &sources);
    }
    let Parsed { model, mut diagnostics, sentences, .. } = parsed;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    Reading { sources, encoding, format, model, sentences, diagnostics }
}

/// Reads one file by itself, as the next of the `sources`.
fn parse(
    bytes: &[u8],
    path: Option<&Path>,
    options: &Options,
    sources: &mut Sources,
) -> (Parsed, Format, Encoding) {
    let (decoded, error) = match decode::decode(bytes, options.code_page) {
        Ok(decoded) => (decoded, None),
        Err(error) => (Decoded::certain(String::new(), Encoding::Utf8), Some(error)),
    };
    let (format, mut parsed) = detect::read(&decoded.text, path, options);
    if let Some(error) = error {
        parsed = Parsed::failed(error);
    } else if parsed.model.rules.is_empty() && parsed.errors() == 0 && parsed.antlr.is_none() {
        let message = format!("found no rules, reading the grammar as {format}");
        let error = Diagnostic::error(Span::default(), message);
        parsed.diagnostics.push(error.help(format!("a rule looks like `{}`", format.example())));
    }
    parsed.diagnostics.extend(decoded.doubts(&parsed.model));
    let start = sources.add_file(path, decoded.text).start;
    edit::shift(&mut parsed, start);
    (parsed, format, decoded.encoding)
}
