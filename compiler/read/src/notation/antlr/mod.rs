//! The grammars of ANTLR 4, as its documentation describes them: `file -> files -> model`.
//!
//! Each [`file`] is read by itself. Then those that it names are gathered, and [`tokens`] gives the
//! rules their meaning, which depends on all of them.

mod elements;
mod file;
mod notes;
mod reader;
mod recursion;
mod terminals;
mod tokens;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) use file::begins;

use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::text::decode::{Decoded, decode};
use crate::text::source::{self, Sources};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span, like_others};
use cky_grammar::model::{Rule, Spanned};
use elements::NO_SET;
use notes::{Declarations, Kind, Notes, is_token};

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

/// The rules of one file, and what it declares unless it is no grammar at all.
type File = (Parsed, Option<Declarations>);

/// Reads one file by itself, as the next of the `sources`.
fn read_file(
    text: Decoded,
    path: Option<&Path>,
    case_insensitive: Option<bool>,
    sources: &mut Sources,
) -> File {
    let (mut parsed, mut declarations) = file::read(&text.text, case_insensitive);
    let by = parsed.place(text, path, sources);
    if let Some(declarations) = &mut declarations {
        declarations.shift(by);
    }
    (parsed, declarations)
}

/// Reads a grammar, with the files that it names.
pub(crate) fn read(
    text: Decoded,
    path: Option<&Path>,
    options: &Options,
    sources: &mut Sources,
) -> Parsed {
    let (parsed, declarations) = read_file(text, path, None, sources);
    let Some(mut own) = declarations else { return parsed };
    let (kind, vocabulary) = (own.kind, own.vocabulary.take());
    let stem = path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
    let mut gatherer = Gatherer {
        options,
        sources,
        folder: path.and_then(Path::parent).map(Into::into),
        opened: stem.into_iter().collect(),
        defined: HashSet::new(),
        rules: Vec::new(),
        diagnostics: Vec::new(),
    };
    gatherer.add((parsed, Some(own)));
    let has_lexer =
        |rules: &[(Rule, Notes)]| rules.iter().any(|(rule, _)| is_token(&rule.name.value));
    let vocabulary = vocabulary.filter(|_| !has_lexer(&gatherer.rules));
    if let Some(lexer) = vocabulary.as_ref().and_then(|name| gatherer.open(name, None)) {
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
    check_code(&rules, options.assume_predicates, &mut diagnostics);
    let mut parsed = Parsed::default();
    // Without its other half, every name would be blamed.
    if lacks.is_none() && (vocabulary.is_none() || has_lexer(&rules)) {
        parsed.model = tokens::model(rules, kind, &mut diagnostics);
    }
    Parsed { diagnostics, ..parsed }
}

/// Says what there is to say of the predicates and the arguments in the rules that count.
fn check_code(rules: &[(Rule, Notes)], assumes: bool, found: &mut Vec<Diagnostic>) {
    let (mut predicates, mut plain) = (Vec::new(), HashSet::new());
    for (rule, notes) in rules {
        predicates.extend(notes.predicates.iter().take(if assumes { usize::MAX } else { 1 }));
        plain.extend((!notes.has_parameters).then_some(&*rule.name.value));
    }
    if !assumes {
        let help = "no code is run; pass `--assume-predicates` to take them all as true, or say the same with rules";
        let error = |&span: &Span| {
            Diagnostic::error(span, "semantic predicates are not supported").help(help)
        };
        found.extend(predicates.iter().map(error));
    } else if let Some(&first) = predicates.first() {
        let others = like_others(predicates.len());
        let message = format!(
            "this predicate was taken as true{others}, so the language may differ from ANTLR's"
        );
        found.push(
            Diagnostic::warning(Lint::Notation, first, message).help("say the same with rules"),
        );
    }
    for Spanned { value: name, span } in rules.iter().flat_map(|(_, notes)| &notes.calls) {
        if plain.contains(&**name) {
            found.push(
                Diagnostic::error(*span, format!("`{name}` takes no arguments")).help(NO_SET),
            );
        }
    }
}

impl Gatherer<'_> {
    /// Adds the rules of `root` and then of its imports, depth first. The first of a name counts.
    fn add(&mut self, root: File) {
        let case_insensitive = root.1.as_ref().is_some_and(|own| own.case_insensitive);
        let (mut next, mut pending) = (Some(root), Vec::new());
        loop {
            if let Some((Parsed { model, diagnostics, .. }, declared)) = next {
                let Declarations { notes, imports, .. } = declared.unwrap_or_default();
                self.diagnostics.extend(diagnostics);
                for (rule, notes) in model.rules.into_iter().zip(notes) {
                    if self.defined.insert(rule.name.value.clone()) {
                        self.rules.push((rule, notes));
                    }
                }
                pending.extend(imports.into_iter().rev());
            }
            let Some(name) = pending.pop() else { return };
            next = self.open(&name, Some(case_insensitive));
        }
    }

    /// Reads the grammar called `name`, unless it has been: an import of that name, or else the file
    /// beside the grammar's own.
    fn open(&mut self, name: &Spanned<String>, case_insensitive: Option<bool>) -> Option<File> {
        if !self.opened.insert(name.value.clone()) {
            return None;
        }
        let file = format!("{}.g4", name.value);
        let mut given = self.options.imports.iter().map(|import| &import.value);
        let given = given.find(|path| path.file_stem().is_some_and(|stem| *stem == *name.value));
        let path = given.cloned().or_else(|| Some(self.folder.as_ref()?.join(&file)));
        let cause = match path.as_deref().map(source::contents) {
            Some(Ok(bytes)) => {
                return Some(match decode(&bytes, self.options.encoding.as_deref()) {
                    Ok(text) => read_file(text, path.as_deref(), case_insensitive, self.sources),
                    Err(error) => (Parsed::failed(Diagnostic { span: name.span, ..error }), None),
                });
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
