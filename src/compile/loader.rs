//! The ways in to the compiler, and the options that they share.

use std::path::Path;
use std::string::String;
use std::vec;

use cky_grammar::diagnostic::{Diagnostic as Finding, Lint, Span};
use cky_grammar::model::{self, Spanned};
use cky_grammar::read::{self, Options, Reading};

use super::{Diagnostic, Document, Form, Format, LoadError, Loaded, Rules, Unit};

/// Loads grammars. What it is not told follows from the grammar itself.
///
/// ```
/// # use cky::compile::{Format, Loader};
/// let abnf = r#"
///     date = year "-" 2DIGIT "-" 2DIGIT
///     year = 4DIGIT
/// "#;
/// let year = Loader::new().format(Format::Abnf).start("year").text(abnf)?.into_grammar();
/// assert!(year.accepts("1965"));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loader {
    options: Options,
    form: Option<Form>,
}

impl Loader {
    /// A loader that has been told nothing.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the notation, which otherwise follows from a file's extension and from the content.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// Sets the start symbol. Rules that it does not reach then get no warning.
    #[must_use]
    pub fn start(mut self, rule: impl Into<String>) -> Self {
        self.options.start = Some(rule.into());
        self
    }

    /// Sets what one symbol of input is.
    #[must_use]
    pub fn unit(mut self, unit: Unit) -> Self {
        self.options.unit = Some(unit.to_model());
        self
    }

    /// Adds a spelling of the empty word, for the notations that have no fixed one.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// assert!(Loader::new().epsilon("$").text("S -> aS | $")?.grammar().accepts("aa"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn epsilon(mut self, spelling: impl Into<String>) -> Self {
        self.options.epsilon = Some(spelling.into());
        self
    }

    /// Insists on a normal form. Otherwise it is CNF, or 2NF where CNF would be too large.
    #[must_use]
    pub fn form(mut self, form: Form) -> Self {
        self.form = Some(form);
        self
    }

    /// Loads a grammar from its text.
    ///
    /// # Errors
    ///
    /// If the grammar has errors, or reads `#![tokens]`, whose patterns only Rust can compile.
    pub fn text(&self, text: &str) -> Result<Loaded, LoadError> {
        self.bytes(text.as_bytes())
    }

    /// Loads a grammar from the contents of a file, in UTF-8, UTF-16 or Latin-1.
    ///
    /// # Errors
    ///
    /// As for [`text`](Self::text), and if the bytes are not text.
    pub fn bytes(&self, bytes: &[u8]) -> Result<Loaded, LoadError> {
        self.compile(read::read(bytes, None, &self.options), None)
    }

    /// Loads a grammar from a file.
    ///
    /// ```no_run
    /// # use cky::compile::Loader;
    /// let uri = Loader::new().start("URI").file("rfc3986.abnf")?.into_grammar();
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`bytes`](Self::bytes), and if the file cannot be read.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Loaded, LoadError> {
        let path = path.as_ref();
        let reading = read::read_file(path, &self.options);
        self.compile(reading.map_err(|error| LoadError::unreadable(path, error))?, Some(path))
    }

    /// Loads a grammar from rules built in code. It reads characters unless told otherwise.
    ///
    /// # Errors
    ///
    /// If the rules have what [`grammar!`](crate::grammar) would call an error.
    pub fn rules(&self, rules: Rules) -> Result<Loaded, LoadError> {
        let (mut model, errors) = rules.finish();
        model.form = self.form.map(Form::to_model);
        model.unit = self.options.unit.unwrap_or_default();
        if let Some(value) = self.options.start.clone() {
            model.start = Some(Spanned { value, span: Span::default() });
            model.allowed.push(Lint::Unreachable);
        }
        Loaded::new(model, errors, None)
    }

    fn compile(&self, reading: Reading, path: Option<&Path>) -> Result<Loaded, LoadError> {
        let Reading { text, encoding, format, mut model, sentences, diagnostics } = reading;
        let document = Document { path: path.map(Into::into), text, format, encoding, sentences };
        if model.unit == model::Unit::Tokens {
            let span = model.token_type.as_ref().map(|name| name.span).unwrap_or_default();
            let error = Finding::error(span, "a grammar of tokens cannot be loaded at run time")
                .help("its patterns are Rust code, so compile it with `include_grammar!`");
            let diagnostics = Diagnostic::place(vec![error], &model, Some(&document));
            return Err(LoadError::invalid(diagnostics, Some(document)));
        }
        model.form = self.form.map(Form::to_model).or(model.form);
        Loaded::new(model, diagnostics, Some(document))
    }
}
