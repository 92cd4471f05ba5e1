//! `cky lint`

use std::fmt::Write;

use cky::compile::{Diagnostic, Document, Form, Loaded, Location, Severity, Unit};
use cky_draw::visible::visible;

use crate::diagnostics;
use crate::grammar::GrammarArgs;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{self, STRONG, Stream, counted};

/// Report every problem of a grammar, and how it was read
#[derive(clap::Args)]
pub struct Lint {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Exit with 1 if there are warnings
    #[arg(long)]
    strict: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

struct Report<'a> {
    diagnostics: &'a [Diagnostic],
    document: Option<&'a Document>,
    /// There is none if the grammar has errors.
    loaded: Option<&'a Loaded>,
}

impl Lint {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let result = match self.grammar.loader().file(&self.grammar.path) {
            Err(error) if error.diagnostics().is_empty() => return Err(error.into()),
            result => result,
        };
        let (diagnostics, document) = match &result {
            Ok(loaded) => (loaded.warnings(), loaded.document()),
            Err(error) => (error.diagnostics(), error.document()),
        };
        let report = Report { diagnostics, document, loaded: result.as_ref().ok() };
        output::print(&if self.json { report.json() } else { report.text(self.grammar.quiet) })?;
        Ok(match result {
            Err(_) => Verdict::Undecided,
            Ok(_) if self.strict && !diagnostics.is_empty() => Verdict::Rejected,
            Ok(_) => Verdict::Accepted,
        })
    }
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

impl Report<'_> {
    fn text(&self, quiet: bool) -> String {
        let mut text: String = (self.diagnostics.iter())
            .filter(|diagnostic| is_error(diagnostic) || !quiet)
            .map(|diagnostic| diagnostics::render(diagnostic, self.document, Stream::Stdout))
            .collect();
        let mut row = |name: &str, value: &str| {
            let name = Stream::Stdout.paint(STRONG, format!("{name:<9}"));
            _ = writeln!(text, "{name}  {}", visible(value));
        };
        if let Some(document) = self.document {
            row("format", &format!("{}, in {}", document.format(), document.encoding()));
            if !document.sentences().is_empty() {
                row("batch", &counted(document.sentences().len(), "sentence"));
            }
        }
        if let Some(loaded) = self.loaded {
            let sizes = loaded.sizes();
            row("start", loaded.start());
            let unit = loaded.unit();
            row("input", &if unit == Unit::Chars { "characters".into() } else { unit.to_string() });
            let weights = if loaded.grammar().is_weighted() { "weighted" } else { "no weights" };
            let (rules, alternatives) =
                (counted(sizes.rules, "nonterminal"), counted(sizes.alternatives, "alternative"));
            row("written", &format!("{rules}, {alternatives}, {weights}"));
            let form = if loaded.form() == Form::Cnf { "CNF" } else { "2NF" };
            let (symbols, productions) =
                (counted(sizes.symbols, "symbol"), counted(sizes.productions, "production"));
            let classes = counted(sizes.classes, "input class");
            row("compiled", &format!("{form}: {symbols}, {productions}, {classes}"));
            row(
                "validator",
                &match loaded.dfa() {
                    Ok(states) => format!("DFA of {}", counted(states, "state")),
                    Err(reason) => format!("chart: {reason}"),
                },
            );
            match loaded.deterministic() {
                Ok(()) => row("steps", "deterministic"),
                Err(reason) => {
                    row("steps", &format!("not deterministic: {reason}"));
                    let others = loaded.conflicts().into_iter().filter(|it| *it != reason);
                    others.for_each(|conflict| row("conflict", &conflict));
                }
            }
        }
        let errors = self.diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).count();
        let warnings = counted(self.diagnostics.len() - errors, "warning");
        row("problems", &format!("{}, {warnings}", counted(errors, "error")));
        text
    }

    fn json(&self) -> String {
        let mut object = Object::new().field("ok", self.loaded.is_some());
        if let Some(document) = self.document {
            object = object
                .field("format", document.format().name())
                .field("encoding", document.encoding().to_string());
        }
        if let Some(loaded) = self.loaded {
            let sizes = loaded.sizes();
            object = object
                .field("start", loaded.start())
                .field("unit", loaded.unit().to_string())
                .field("weighted", loaded.grammar().is_weighted())
                .field("nonterminals", sizes.rules)
                .field("alternatives", sizes.alternatives)
                .field("form", loaded.form().to_string())
                .field("symbols", sizes.symbols)
                .field("productions", sizes.productions)
                .field("classes", sizes.classes);
            object = match loaded.dfa() {
                Ok(states) => object.field("validator", "dfa").field("states", states),
                Err(reason) => object.field("validator", "chart").field("reason", reason),
            };
            let conflict = loaded.deterministic().err();
            object = object.field("deterministic", conflict.is_none()).field("conflict", conflict);
            object = object.field("conflicts", loaded.conflicts());
        }
        let diagnostics = self.diagnostics.iter().map(|diagnostic| {
            let (line, column) = diagnostic.location().map(Location::line_column).unzip();
            Object::new()
                .field("severity", if is_error(diagnostic) { "error" } else { "warning" })
                .field("lint", diagnostic.lint())
                .field("message", diagnostic.message())
                .field("help", diagnostic.help())
                .field("file", diagnostic.location().map(Location::name))
                .field("line", line)
                .field("column", column)
        });
        object.list("diagnostics", diagnostics).line()
    }
}
