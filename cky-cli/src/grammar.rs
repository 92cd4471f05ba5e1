//! The arguments that name a grammar and say how to read it.

use std::error::Error;
use std::path::PathBuf;

use cky::compile::{Form, Format, LoadError, Loaded, Loader, Unit};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use encoding_rs::Encoding;

use crate::diagnostics;
use crate::outcome::Failure;

const HEADING: &str = "Grammar";

#[derive(Args)]
#[allow(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct GrammarArgs {
    /// The grammar file
    #[arg(value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,

    /// The start symbol [default: the one that the file names, or its first rule]
    #[arg(long, value_name = "RULE", help_heading = HEADING)]
    start: Option<String>,

    /// The file's notation [default: from its extension and content]
    #[arg(long, value_name = "NAME", value_parser = formats(), ignore_case = true, help_heading = HEADING)]
    format: Option<Format>,

    /// Read input as characters
    #[arg(long, group = "unit", help_heading = HEADING)]
    chars: bool,

    /// Read input as words between white space
    #[arg(long, group = "unit", help_heading = HEADING)]
    words: bool,

    /// Read input as bytes
    #[arg(long, group = "unit", help_heading = HEADING)]
    bytes: bool,

    /// How the file spells the empty word, such as '$'
    #[arg(long, value_name = "SYMBOL", help_heading = HEADING)]
    epsilon: Option<String>,

    /// A file in which to look up the names that the grammar leaves undefined
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    import: Vec<PathBuf>,

    /// What may stand between tokens, in the macro's syntax, such as "' ' | '\n' | Comment"
    #[arg(long, value_name = "ALTERNATIVES", help_heading = HEADING)]
    skip: Vec<String>,

    /// A rule that is a token
    #[arg(long, value_name = "RULE", help_heading = HEADING)]
    token: Vec<String>,

    /// Match the letters outside tokens in either case
    #[arg(long, help_heading = HEADING)]
    ignore_case: bool,

    /// Look only for the tokens that can come next
    #[arg(long, help_heading = HEADING)]
    contextual: bool,

    /// Where an input has several parses, let the earlier alternative win
    #[arg(long, help_heading = HEADING)]
    ordered: bool,

    /// Take the semantic predicates of an ANTLR grammar as true
    #[arg(long, help_heading = HEADING)]
    assume_predicates: bool,

    /// The word of the grammar that stands for every word that it lacks
    #[arg(long, value_name = "WORD", help_heading = HEADING)]
    unknown: Option<String>,

    /// The encoding of the input files, and of a grammar that is not Unicode, such as gbk
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    pub encoding: Option<&'static Encoding>,

    /// The normal form [default: cnf, or binary where that would be too large]
    #[arg(long, value_parser = forms(), ignore_case = true, help_heading = HEADING)]
    pub form: Option<Form>,

    /// Leave out warnings, progress and totals
    #[arg(long, short)]
    pub quiet: bool,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| PossibleValue::new(format.name()));
    let extensions = ["cfg", "pcfg", "g4", "jff", "txt", "text"];
    let extensions = extensions.map(|name| PossibleValue::new(name).hide(true));
    PossibleValuesParser::new(names.chain(extensions)).try_map(|name| name.parse::<Format>())
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("name an encoding such as windows-1251, iso-8859-9, gbk or shift_jis")
}

fn forms() -> impl TypedValueParser<Value = Form> {
    PossibleValuesParser::new([
        PossibleValue::new("cnf"),
        PossibleValue::new("binary").alias("2nf"),
    ])
    .map(|name| if name.eq_ignore_ascii_case("cnf") { Form::Cnf } else { Form::Binary })
}

impl GrammarArgs {
    pub fn loader(&self) -> Loader {
        let units =
            [(self.chars, Unit::Chars), (self.words, Unit::Words), (self.bytes, Unit::Bytes)];
        let unit = units.into_iter().find_map(|(given, unit)| given.then_some(unit));
        let loader = unit.into_iter().fold(Loader::new(), Loader::unit);
        let loader = self.start.iter().fold(loader, Loader::start);
        let loader = self.format.into_iter().fold(loader, Loader::format);
        let loader = self.epsilon.iter().fold(loader, Loader::epsilon);
        let loader = self.import.iter().fold(loader, Loader::import);
        let loader = self.skip.iter().fold(loader, Loader::skip);
        let loader = self.token.iter().fold(loader, Loader::token);
        let loader = if self.ignore_case { loader.ignore_case() } else { loader };
        let loader = if self.contextual { loader.contextual() } else { loader };
        let loader = if self.ordered { loader.ordered() } else { loader };
        let loader = if self.assume_predicates { loader.assume_predicates() } else { loader };
        let loader = self.unknown.iter().fold(loader, Loader::unknown);
        let loader = self.encoding.map(Encoding::name).into_iter().fold(loader, Loader::encoding);
        self.form.into_iter().fold(loader, Loader::form)
    }

    /// Loads the grammar, and shows its errors and warnings.
    pub fn load(&self) -> Result<Loaded, Failure> {
        let loaded = self.loader().file(&self.path)?;
        if !self.quiet {
            diagnostics::report(loaded.warnings(), loaded.document());
        }
        Ok(loaded)
    }
}

/// Shows the grammar's errors, if it has any.
impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        if let Some(cause) = error.source() {
            return Self::new(format_args!("{error}: {cause}"));
        }
        diagnostics::report(error.diagnostics(), error.document());
        Self::Quiet
    }
}
