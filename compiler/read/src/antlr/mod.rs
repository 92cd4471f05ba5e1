//! The grammars of ANTLR 4, as its documentation describes them: `file -> files -> model`.
//!
//! Each [`file`] is read by itself. Then those that it names are gathered, and [`tokens`] gives the
//! rules their meaning, which depends on all of them.

mod elements;
mod file;
mod tokens;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(super) use file::{begins, read};

use super::{Format, Options, Parsed, Sources, source};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Rule, Spanned};

/// What a file says beside its rules.
#[derive(Default)]
pub(super) struct Declarations {
    kind: Kind,
    /// The lexer that `tokenVocab` names.
    vocabulary: Option<Spanned<String>>,
    imports: Vec<Spanned<String>>,
    case_insensitive: bool,
    /// One for each rule.
    notes: Vec<Notes>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Combined,
    Lexer,
    Parser,
}

/// What the model has no place for in a rule.
#[derive(Default)]
struct Notes {
    is_fragment: bool,
    case_insensitive: Option<bool>,
    /// One for each alternative.
    effects: Vec<Effect>,
}

/// What the options and commands of an alternative say.
#[derive(Clone, Default, PartialEq, Eq)]
enum Effect {
    #[default]
    None,
    /// `<assoc=right>`
    Right,
    /// `-> skip`, or a channel that the parser does not see.
    Skip,
    /// `-> type(Name)`
    Type(String),
}

impl Declarations {
    /// The places where other files are named.
    pub fn spans(&mut self) -> impl Iterator<Item = &mut Span> {
        self.vocabulary.iter_mut().chain(&mut self.imports).map(|name| &mut name.span)
    }
}

/// Whether a name is that of a lexer rule.
fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

struct Gatherer<'a> {
    options: &'a Options,
    sources: &'a mut Sources,
    /// Where the grammar's own file lies.
    folder: Option<PathBuf>,
    opened: HashSet<String>,
    defined: HashSet<String>,
    rules: Vec<(Rule, Notes)>,
    diagnostics: Vec<Diagnostic>,
}

/// Turns the reading of one file into that of the whole grammar.
pub(super) fn assemble(
    parsed: &mut Parsed,
    path: Option<&Path>,
    options: &Options,
    sources: &mut Sources,
) {
    let Some(own) = &mut parsed.antlr else { return };
    let (kind, vocabulary) = (own.kind, own.vocabulary.take());
    let stem = path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
    let mut gatherer = Gatherer {
        options: &Options { format: Some(Format::Antlr), ..options.clone() },
        sources,
        folder: path.and_then(Path::parent).map(Into::into),
        opened: stem.into_iter().collect(),
        defined: HashSet::new(),
        rules: Vec::new(),
        diagnostics: Vec::new(),
    };
    gatherer.add(std::mem::take(parsed));
    let has_lexer =
        |rules: &[(Rule, Notes)]| rules.iter().any(|(rule, _)| is_token(&rule.name.value));
    let vocabulary = vocabulary.filter(|_| !has_lexer(&gatherer.rules));
    if let Some(lexer) = vocabulary.as_ref().and_then(|name| gatherer.open(name)) {
        gatherer.add(lexer);
    }

    let Gatherer { rules, mut diagnostics, .. } = gatherer;
    let lacks = if kind == Kind::Lexer || rules.iter().all(|(rule, _)| is_token(&rule.name.value)) {
        Some((
            "this grammar has no parser rule",
            "load the parser grammar, which names its lexer with `tokenVocab`",
        ))
    } else if kind == Kind::Parser && vocabulary.is_none() {
        Some((
            "this parser grammar names no lexer",
            "add `options { tokenVocab = NameOfTheLexer; }`",
        ))
    } else {
        None
    };
    diagnostics.extend(
        lacks.map(|(message, help)| Diagnostic::error(Span::default(), message).help(help)),
    );
    // Without its other half, every name would be blamed.
    if lacks.is_none() && (vocabulary.is_none() || has_lexer(&rules)) {
        parsed.model = tokens::model(rules, kind, &mut diagnostics);
    }
    parsed.diagnostics = diagnostics;
}

impl Gatherer<'_> {
    /// Adds the rules of `root` and then of its imports, depth first. The first of a name counts.
    fn add(&mut self, root: Parsed) {
        let case_insensitive = root.antlr.as_ref().is_some_and(|own| own.case_insensitive);
        let (mut next, mut pending) = (Some(root), Vec::new());
        loop {
            if let Some(Parsed { model, diagnostics, antlr, .. }) = next {
                let Declarations { notes, imports, .. } = antlr.unwrap_or_default();
                self.diagnostics.extend(diagnostics);
                for (rule, mut notes) in model.rules.into_iter().zip(notes) {
                    if self.defined.insert(rule.name.value.clone()) {
                        notes.case_insensitive.get_or_insert(case_insensitive);
                        self.rules.push((rule, notes));
                    }
                }
                pending.extend(imports.into_iter().rev());
            }
            let Some(name) = pending.pop() else { return };
            next = self.open(&name);
        }
    }

    /// Reads the grammar called `name`, unless it has been: an import of that name, or else the file
    /// beside the grammar's own.
    fn open(&mut self, name: &Spanned<String>) -> Option<Parsed> {
        if !self.opened.insert(name.value.clone()) {
            return None;
        }
        let file = format!("{}.g4", name.value);
        let mut given = self.options.imports.iter().map(|import| &import.value);
        let given = given.find(|path| path.file_stem().is_some_and(|stem| *stem == *name.value));
        let path = given.cloned().or_else(|| Some(self.folder.as_ref()?.join(&file)));
        let cause = match path.as_deref().map(source::contents) {
            Some(Ok(bytes)) => {
                return Some(super::parse(&bytes, path.as_deref(), self.options, self.sources).0);
            }
            Some(Err(error)) => error.to_string(),
            None => "this grammar is not in a file".to_owned(),
        };
        let error = Diagnostic::error(name.span, format!("cannot read {file}: {cause}"));
        self.diagnostics
            .push(error.help("put it beside the grammar, or give its path with `--import`"));
        None
    }
}
