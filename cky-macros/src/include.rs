//! `include_grammar!`: the rules are in a file, and the call holds its path and options.
//!
//! One model then has places of both kinds. Those in the file are byte offsets, and those in the
//! call are token indices counted from [`CALL`], which no file reaches.

use std::cell::RefCell;
use std::env;
use std::path::{Path, PathBuf};

use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Model, Spanned};
use cky_grammar::syntax::Attributes;
use cky_read::{self as read, Format, Locator, Options, Reading, Skip, Sources};
use proc_macro2::TokenStream;
use quote::quote;

use crate::expand::{Origin, expand};
use crate::source::Source;

const CALL: usize = usize::MAX / 2;
/// Characters of a line that a message shows on either side of the place.
const CONTEXT: usize = 60;

pub(crate) fn grammar(krate: &TokenStream, source: &Source) -> TokenStream {
    let mut tokens = source.tokens.clone();
    for token in &mut tokens {
        token.span = Span::new(token.span.start + CALL, token.span.end + CALL);
    }
    let mut errors = Vec::new();
    let (path, attributes) = Attributes::of_file(&tokens, &mut errors);
    let reading = path.as_ref().and_then(|path| read(path, &attributes, &mut errors));
    let Some(Reading { sources, mut model, diagnostics, .. }) = reading else {
        return expand(krate, &attributes.model, errors, &Files::new(source, &Sources::default()));
    };

    merge(attributes.model, &mut model);
    let grammar = expand(krate, &model, diagnostics, &Files::new(source, &sources));
    // Including a file tells Cargo to watch it. The expansion names no directory of this machine.
    let watched = sources.all().iter().filter_map(|file| file.path.as_deref()).map(|path| {
        let name = relative(path);
        if Path::new(&name).is_absolute() {
            quote!(#name)
        } else {
            quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #name))
        }
    });
    quote!({
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#watched);)*
        #grammar
    })
}

/// The directory that paths are relative to.
fn root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn relative(path: &Path) -> String {
    path.strip_prefix(root()).unwrap_or(path).to_string_lossy().into_owned()
}

/// Reads the file, unless the options are at fault: without them it could well be misread.
fn read(
    path: &Spanned<String>,
    given: &Attributes,
    errors: &mut Vec<Diagnostic>,
) -> Option<Reading> {
    let format = given.format.as_ref().and_then(|name| {
        let format = name.value.parse::<Format>();
        format.map_err(|error| errors.push(Diagnostic::error(name.span, error.to_string()))).ok()
    });
    if !errors.is_empty() {
        return None;
    }
    let value = |option: &Option<Spanned<String>>| option.clone().map(|option| option.value);
    let (start, epsilon) = (value(&given.model.start), value(&given.epsilon));
    let import =
        |path: &Spanned<String>| Spanned { value: root().join(&path.value), span: path.span };
    let options = Options {
        format,
        start,
        unit: given.unit,
        epsilon,
        encoding: value(&given.encoding),
        assume_predicates: given.assume_predicates,
        imports: given.imports.iter().map(import).collect(),
        skip: given.skip.iter().cloned().map(Skip::Tokens).collect(),
        tokens: given.tokens.clone(),
        ignore_case: given.model.ignore_case,
        contextual: given.model.contextual.is_some(),
        ..Options::default()
    };
    let reading = read::read_file(&root().join(&path.value), &options);
    let unreadable = |error| {
        Diagnostic::error(path.span, format!("cannot read `{}`: {error}", path.value))
            .help("the path is relative to the directory of this crate's Cargo.toml")
    };
    reading.map_err(|error| errors.push(unreadable(error))).ok()
}

/// Adds what the options say, and the reader was not told, to what the file says.
fn merge(options: Model, model: &mut Model) {
    if let (Some(option), Some(start)) = (options.start, &mut model.start) {
        start.span = option.span;
    }
    model.token_type = options.token_type.or(model.token_type.take());
    model.spans = options.spans.or(model.spans.take());
    model.form = options.form.or(model.form);
    model.contextual = options.contextual.or(model.contextual);
    model.layout = options.layout.or(model.layout.take());
    model.ordered |= options.ordered;
    model.unnormalized |= options.unnormalized;
    model.regular = options.regular.or(model.regular);
    model.deterministic = options.deterministic.or(model.deterministic);
    model.unknown.extend(options.unknown);
    model.unambiguous = options.unambiguous.or(model.unambiguous);
    model.examples.extend(options.examples);
    model.allowed.extend(options.allowed);
    // A published grammar is rarely all reached from one rule, and is not the user's to trim.
    model.allowed.push(Lint::Unreachable);
}

struct Files<'a> {
    call: &'a Source,
    sources: &'a Sources,
    /// The start of the file that was last pointed into, and a locator for it.
    locator: RefCell<(usize, Locator<'a>)>,
}

impl<'a> Files<'a> {
    fn new(call: &'a Source, sources: &'a Sources) -> Self {
        Self { call, sources, locator: RefCell::new((usize::MAX, Locator::new(""))) }
    }

    /// The path, line and column of `span`, and its line with a mark below it.
    fn excerpt(&self, span: Span) -> String {
        let Some((file, at)) = self.sources.find(span) else { return String::new() };
        let path = file.path.as_deref().map(relative).unwrap_or_default();
        if span == Span::default() {
            return format!("in {path}");
        }
        let mut locator = self.locator.borrow_mut();
        if locator.0 != file.start {
            *locator = (file.start, Locator::new(&file.text));
        }
        let (line, column) = locator.1.line_column(at.start);
        let (before, after) = file.text.split_at(file.text.floor_char_boundary(at.start));
        let shown = |chars: &mut dyn Iterator<Item = char>| -> Vec<char> {
            let near = chars.take_while(|&c| c != '\n').take(CONTEXT);
            near.map(|c| if c.is_control() { ' ' } else { c }).collect()
        };
        let (before, after) = (shown(&mut before.chars().rev()), shown(&mut after.chars()));
        let text: String = before.iter().rev().chain(&after).collect();
        let indent = " ".repeat(before.len());
        format!("at {path}:{line}:{column}\n  | {text}\n  | {indent}^")
    }
}

fn in_call(span: Span) -> Option<Span> {
    Some(Span::new(span.start.checked_sub(CALL)?, span.end - CALL))
}

impl Origin for Files<'_> {
    fn report(&self, diagnostic: &Diagnostic) -> TokenStream {
        let mut diagnostic = diagnostic.clone();
        diagnostic.span = in_call(diagnostic.span).unwrap_or_else(|| {
            diagnostic.message =
                format!("{}\n{}", diagnostic.message, self.excerpt(diagnostic.span));
            // The compiler can only point at the path.
            Span::new(0, 1)
        });
        self.call.report(&diagnostic)
    }

    fn rust(&self, text: &str, span: Span) -> TokenStream {
        if let Some(span) = in_call(span) {
            return self.call.quote(span);
        }
        text.parse().unwrap_or_else(|_| {
            self.report(&Diagnostic::error(span, format!("`{text}` is not valid Rust")))
        })
    }
}
