//! Grammar files, as people publish and save them: `bytes -> text -> format -> model`.
//!
//! Every reader takes time linear in its text, keeps to [`NESTING`](crate::limits::NESTING), and
//! goes on after a mistake. Spans are byte offsets in [`Reading::text`]; the empty span at 0 stands
//! for the file as a whole.

mod abnf;
mod builder;
mod classroom;
mod decode;
mod detect;
mod difference;
mod ebnf;
mod format;
mod gbnf;
mod head;
mod jflap;
mod literal;
mod locator;
mod nltk;
mod scanner;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use decode::Decoded;
pub use decode::Encoding;
pub use format::{Format, UnknownFormat};
pub use locator::Locator;

use crate::diagnostic::{Diagnostic, Lint, Severity, Span};
use crate::limits::FILE_BYTES;
use crate::model::{Model, Spanned, Strictness, Unit};

/// What the user says about a file, overriding what would follow from the file itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The notation.
    pub format: Option<Format>,
    /// The start symbol.
    pub start: Option<String>,
    /// What one symbol of input is.
    pub unit: Option<Unit>,
    /// One more spelling of the empty word.
    pub epsilon: Option<String>,
}

/// A file and what was made of it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The decoded text, whose lines end in `\n`.
    pub text: String,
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
    let mut bytes = Vec::new();
    File::open(path)?.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(read(&bytes, Some(path), options))
}

/// Reads a grammar from the contents of a file. Only the extension of `name` matters.
#[must_use]
pub fn read(bytes: &[u8], name: Option<&Path>, options: &Options) -> Reading {
    let (decoded, mut diagnostics) = match decode::decode(bytes) {
        Ok(decoded) => (decoded, Vec::new()),
        Err(error) => (Decoded::certain(String::new(), Encoding::Utf8), vec![error]),
    };
    let text = &decoded.text;
    let format = options.format.unwrap_or_else(|| detect::detect(text, name));
    let mut sentences = Vec::new();
    let mut model = Model::default();
    if diagnostics.is_empty() {
        (model, diagnostics) = match format {
            Format::Cky => {
                let (model, diagnostics) = crate::syntax::read(text);
                (Model { strictness: Strictness::File, ..model }, diagnostics)
            }
            Format::Abnf => abnf::read(text, options),
            Format::Gbnf => gbnf::read(text),
            Format::Ebnf => ebnf::read(text, options),
            Format::Bnf if detect::is_extended_bnf(text) => ebnf::read(text, options),
            Format::Bnf | Format::Classroom => classroom::read(text, options, &mut sentences),
            Format::Nltk => nltk::read(text, options),
            Format::Jflap => jflap::read(text, options),
        };
    }
    diagnostics.extend(decoded.doubts(&model));
    apply(options, format, &mut model, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let Decoded { text, encoding, .. } = decoded;
    Reading { text, encoding, format, model, sentences, diagnostics }
}

/// Applies the options that mean the same in every format.
fn apply(options: &Options, format: Format, model: &mut Model, diagnostics: &mut Vec<Diagnostic>) {
    let file = Span::default();
    if model.rules.is_empty() && !diagnostics.iter().any(|d| d.severity() == Severity::Error) {
        diagnostics.push(
            Diagnostic::error(file, format!("found no rules, reading the grammar as {format}"))
                .help(format!("a rule looks like `{}`", format.example())),
        );
    }
    if options.epsilon.is_some() && matches!(format, Format::Cky | Format::Abnf | Format::Gbnf) {
        let message =
            format!("`--epsilon` is ignored, since {format} writes the empty word `\"\"`");
        diagnostics.push(Diagnostic::warning(Lint::Notation, file, message));
    }
    if let Some(unit) = options.unit {
        model.unit = unit;
    }
    if let Some(start) = &options.start {
        let bare = start.strip_prefix('<').and_then(|s| s.strip_suffix('>')).unwrap_or(start);
        let heads = || model.rules.iter().map(|rule| &rule.name.value);
        let head = heads().find(|head| *head == start).or_else(|| {
            heads().find(|head| {
                *head == bare || format == Format::Abnf && head.eq_ignore_ascii_case(bare)
            })
        });
        model.start = Some(Spanned { value: head.unwrap_or(start).clone(), span: file });
        // Whoever picks one rule out of a file does not expect it to use all the others.
        model.allowed.push(Lint::Unreachable);
    }
}
