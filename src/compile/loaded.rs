//! A compiled grammar, and what the compiler has to say about it.

use std::fmt;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use cky_grammar::diagnostic::Diagnostic as Finding;
use cky_grammar::model::Model;
use cky_tables::steps::Planner;

use super::{Diagnostic, Document, Form, LoadError, Sizes, Unit};
use crate::Grammar;

/// A [`Grammar`], with its warnings and the facts of how it was read and compiled.
///
/// ```
/// # use cky::compile::{Form, Loader, Unit};
/// let loaded = Loader::new().text("Greeting -> 'hello' Name\nName -> 'Ada' | 'Alan'")?;
/// assert_eq!((loaded.start(), loaded.unit(), loaded.form()), ("Greeting", Unit::Words, Form::Cnf));
/// assert!(loaded.dfa().is_ok());
///
/// let grammar: cky::Grammar = loaded.into_grammar();
/// assert!(grammar.accepts("hello Ada"));
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
pub struct Loaded {
    /// The grammar as written.
    pub(crate) model: Model,
    grammar: Grammar,
    warnings: Vec<Diagnostic>,
    document: Option<Document>,
    form: Form,
    sizes: Sizes,
    dfa: Result<usize, String>,
    planner: Arc<Planner>,
}

impl Loaded {
    /// Compiles `model`, of which a reader has said `findings`. With no document, a span is the
    /// index of a rule.
    pub(crate) fn new(
        model: Model,
        findings: Vec<Finding>,
        document: Option<Document>,
    ) -> Result<Self, LoadError> {
        let compiled = match cky_tables::compile_after(&model, findings) {
            Ok(compiled) => compiled,
            Err(findings) => {
                let diagnostics = Diagnostic::place(findings, &model, document.as_ref());
                return Err(LoadError::invalid(diagnostics, document));
            }
        };
        Ok(Self {
            warnings: Diagnostic::place(compiled.warnings, &model, document.as_ref()),
            grammar: compiled.grammar,
            form: Form::from_model(compiled.form),
            sizes: compiled.sizes,
            dfa: compiled.dfa,
            planner: compiled.planner,
            model,
            document,
        })
    }

    /// The grammar.
    #[must_use]
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar, freeing all the rest.
    #[must_use]
    pub fn into_grammar(self) -> Grammar {
        self.grammar
    }

    /// What is probably not as meant, in the order of the text.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The text that it was read from. [`Rules`](super::Rules) have none.
    #[must_use]
    pub fn document(&self) -> Option<&Document> {
        self.document.as_ref()
    }

    /// The name of the start symbol.
    #[must_use]
    pub fn start(&self) -> &str {
        &self.model.start.as_ref().unwrap_or(&self.model.rules[0].name).value
    }

    /// What one symbol of input is.
    #[must_use]
    pub fn unit(&self) -> Unit {
        Unit::from_model(self.model.unit)
    }

    /// The normal form that the tables are in.
    #[must_use]
    pub fn form(&self) -> Form {
        self.form
    }

    /// How large it is.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let sizes = Loader::new().text("S -> aSb | T\nT -> c | d")?.sizes();
    /// assert_eq!((sizes.rules, sizes.alternatives), (2, 4));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The number of states of the DFA that validates.
    ///
    /// # Errors
    ///
    /// If the chart validates instead, the reason in words.
    pub fn dfa(&self) -> Result<usize, &str> {
        self.dfa.as_ref().copied().map_err(String::as_str)
    }

    /// Whether `#![deterministic]` would hold: the next symbol always leaves one way on, which proves the
    /// grammar unambiguous and its parsing linear.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// assert!(Loader::new().text("S -> aSb | c")?.deterministic().is_ok());
    /// let reason = Loader::new().text("S -> SS | a")?.deterministic().unwrap_err();
    /// assert!(reason.starts_with(r#"after "aa", with "a" next"#));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If not, the reason in words, with a short input at which the tables cannot decide.
    pub fn deterministic(&self) -> Result<(), String> {
        self.planner.deterministic(&self.grammar).map_err(|reason| reason.message)
    }

    /// Such a reason for each pair of alternatives between which the tables cannot decide, with the shortest
    /// inputs first. There are none if the tables are too large to be made.
    ///
    /// ```
    /// # use cky::compile::Loader;
    /// let conflicts = Loader::new().text("S -> SS | Sb | a")?.conflicts();
    /// assert_eq!(conflicts.len(), 2);
    /// assert!(conflicts[1].starts_with(r#"after "aa", with "b" next"#));
    /// # Ok::<(), cky::compile::LoadError>(())
    /// ```
    #[must_use]
    pub fn conflicts(&self) -> Vec<String> {
        self.planner.conflicts(&self.grammar).into_iter().map(|reason| reason.message).collect()
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded")
            .field("grammar", &self.grammar)
            .field("document", &self.document)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
