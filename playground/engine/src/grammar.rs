//! A grammar with its options, and what the compiler says of it.

use std::ops::Range;

use cky::compile::{Diagnostic, Document, Format, LoadError, Loaded, Loader, Severity, Unit};
use serde::{Deserialize, Serialize};

use crate::limits::PROBLEMS;

/// The text of a grammar, and how to read it. An empty option is not given.
#[derive(Default, Deserialize, PartialEq)]
pub struct Source {
    pub grammar: String,
    pub format: String,
    pub start: String,
    pub unit: String,
    pub skip: String,
    /// Names, between commas or spaces.
    pub tokens: String,
    pub epsilon: String,
    /// As `include_grammar!` spells them.
    pub flags: Vec<String>,
}

/// An option, unless it is empty.
pub fn given(option: &str) -> Option<&str> {
    Some(option.trim()).filter(|option| !option.is_empty())
}

impl Source {
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.tokens.split([',', ' ']).filter_map(given)
    }

    pub fn load(&self) -> Result<Loaded, LoadError> {
        let mut units = [Unit::Chars, Unit::Words, Unit::Bytes].into_iter();
        let unit = units.find(|unit| unit.to_string() == self.unit);
        let loader = unit.into_iter().fold(Loader::new(), Loader::unit);
        let loader = self.format.parse::<Format>().into_iter().fold(loader, Loader::format);
        let loader = given(&self.start).into_iter().fold(loader, Loader::start);
        let loader = given(&self.skip).into_iter().fold(loader, Loader::skip);
        let loader = given(&self.epsilon).into_iter().fold(loader, Loader::epsilon);
        let loader = self.tokens().fold(loader, Loader::token);
        let loader = self.flags.iter().fold(loader, |loader, flag| match flag.as_str() {
            "ignore_case" => loader.ignore_case(),
            "contextual" => loader.contextual(),
            "ordered" => loader.ordered(),
            "assume_predicates" => loader.assume_predicates(),
            _ => loader,
        });
        loader.text(&self.grammar)
    }
}

#[derive(Serialize)]
pub struct Lint {
    format: Option<&'static str>,
    /// There are none if the grammar has errors.
    facts: Option<Facts>,
    /// The first few, errors before warnings.
    problems: Vec<Problem>,
    errors: usize,
    warnings: usize,
}

#[derive(Serialize)]
struct Facts {
    start: String,
    unit: String,
    rules: usize,
}

#[derive(Serialize)]
struct Problem {
    severity: &'static str,
    message: String,
    help: Option<String>,
    /// There is none if it is about an option, or the whole grammar.
    span: Option<Range<usize>>,
}

pub fn lint(source: &Source, result: &Result<Loaded, LoadError>) -> Lint {
    let (all, document) = match result {
        Ok(loaded) => (loaded.warnings(), loaded.document()),
        Err(error) => (error.diagnostics(), error.document()),
    };
    // The decoded text has lost its byte-order mark.
    let shift = source.grammar.len() - source.grammar.trim_start_matches('\u{feff}').len();
    let is_error = |it: &&Diagnostic| it.severity() == Severity::Error;
    let (errors, warnings): (Vec<_>, Vec<_>) = all.iter().partition(is_error);
    let problem = |it: &&Diagnostic| Problem {
        severity: if is_error(it) { "error" } else { "warning" },
        message: match it.location().filter(|_| it.span().is_none()) {
            Some(option) => format!("in the option `{}`: {}", option.name(), it.message()),
            None => it.message().into(),
        },
        help: it.help().map(Into::into),
        span: it.span().map(|span| span.start + shift..span.end + shift),
    };
    Lint {
        format: document.map(Document::format).map(Format::name),
        facts: result.as_ref().ok().map(|loaded| Facts {
            start: loaded.start().into(),
            unit: if has_tokens(loaded) { "tokens".into() } else { loaded.unit().to_string() },
            rules: loaded.sizes().rules,
        }),
        problems: errors.iter().chain(&warnings).take(PROBLEMS).map(problem).collect(),
        errors: errors.len(),
        warnings: warnings.len(),
    }
}

pub fn has_tokens(loaded: &Loaded) -> bool {
    loaded.grammar().__tables.alphabet.lexer.is_some()
}
