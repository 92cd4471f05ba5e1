//! The ways in to the compiler, and the options that they share.

use std::path::{Path, PathBuf};
use std::string::String;
use std::vec;

use cky_grammar::diagnostic::{Diagnostic as Finding, Span};
use cky_grammar::model::{self, Spanned};
use cky_read::{self as read, Options, Reading, Skip};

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

    /// Sets the encoding of the files that are not in UTF-8 or UTF-16, by any of its names in the
    /// WHATWG's Encoding Standard. Loading fails if it has no such name.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let loaded = Loader::new().encoding("windows-1251").bytes(b"S -> \xe4\xe0")?;
    /// assert!(loaded.grammar().accepts("да"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn encoding(mut self, name: &str) -> Self {
        self.options.encoding = Some(name.into());
        self
    }

    /// Adds a file in which to look up the names that the grammar leaves undefined, and those that
    /// it cites in prose. Files are searched in the order given.
    ///
    /// ```no_run
    /// # use cky::compile::Loader;
    /// let host = Loader::new().import("rfc3986.abnf").start("Host").file("rfc9110.abnf")?;
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn import(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.imports.push(Spanned { value: path.into(), span: Span::default() });
        self
    }

    /// Adds to what may stand between tokens. It is written as in `#![skip(…)]`, and may name the
    /// grammar's rules.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let ebnf = "let ::= 'let' name '=' name \n name ::= [a-z]+";
    /// let loaded = Loader::new().skip("' '").token("name").ignore_case().text(ebnf)?;
    /// assert!(loaded.grammar().accepts("LET x = letter"));
    /// assert!(!loaded.grammar().accepts("letx = y"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn skip(mut self, alternatives: impl Into<String>) -> Self {
        self.options.skip.push(Skip::Text(alternatives.into()));
        self
    }

    /// Makes a rule a token, as `#[token]` does.
    #[must_use]
    pub fn token(mut self, rule: impl Into<String>) -> Self {
        self.options.tokens.push(Spanned { value: rule.into(), span: Span::default() });
        self
    }

    /// Lets the letters of the rules outside tokens match in either case, as `#![ignore_case]` does.
    #[must_use]
    pub fn ignore_case(mut self) -> Self {
        self.options.ignore_case = true;
        self
    }

    /// Lets the lexer look only for the tokens that can come next, as `#![contextual]` does.
    #[must_use]
    pub fn contextual(mut self) -> Self {
        self.options.contextual = true;
        self
    }

    /// Lets the earlier alternative win where an input has several parses, as `#![ordered]` does.
    #[must_use]
    pub fn ordered(mut self) -> Self {
        self.options.ordered = true;
        self
    }

    /// Takes every semantic predicate of an ANTLR grammar as true, with one warning. The language
    /// may then differ from ANTLR's.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let loaded = Loader::new().assume_predicates().text("grammar G; s : {ready()}? 'go' ;")?;
    /// assert!(loaded.grammar().accepts("go"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn assume_predicates(mut self) -> Self {
        self.options.assume_predicates = true;
        self
    }

    /// Names the word of the grammar that stands for every word that it lacks.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let loaded = Loader::new().unknown("UNK").text("S -> 'hello' 'world' | 'hello' 'UNK'")?;
    /// assert!(loaded.grammar().accepts("hello there"));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn unknown(mut self, word: impl Into<String>) -> Self {
        self.options.unknown = Some(word.into());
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
        self.compile(read::read(bytes, None, &self.options))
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
        self.compile(reading.map_err(|error| LoadError::unreadable(path, error))?)
    }

    /// Loads a grammar from rules built in code. It reads characters unless told otherwise.
    ///
    /// # Errors
    ///
    /// If the rules have what [`grammar!`](crate::grammar) would call an error.
    pub fn rules(&self, rules: Rules) -> Result<Loaded, LoadError> {
        let (mut model, mut errors) = rules.finish();
        model.form = self.form.map(Form::to_model);
        errors.extend(self.options.apply(&mut model));
        Loaded::new(model, errors, None)
    }

    fn compile(&self, reading: Reading) -> Result<Loaded, LoadError> {
        let Reading { sources, encoding, format, mut model, sentences, diagnostics } = reading;
        let document = Document { sources, format, encoding, sentences };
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
