//! From a model to the expression that a call expands to.
//!
//! That is always a grammar of the right type, a stub if need be, so that a mistake in the rules
//! causes no errors where the grammar is used.

use std::collections::HashMap;

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Model, Spanned};
use cky_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit;

/// Where a model came from, which gives its spans their meaning.
pub(crate) trait Origin {
    /// A statement that reports `diagnostic`.
    fn report(&self, diagnostic: &Diagnostic) -> TokenStream;

    /// The Rust type or pattern that the model knows as `text`.
    fn rust(&self, text: &str, span: Span) -> TokenStream;
}

/// Compiles `model`, about which its reader has `found` some things already.
pub(crate) fn expand(
    krate: &TokenStream,
    model: &Model,
    found: Vec<Diagnostic>,
    origin: &impl Origin,
) -> TokenStream {
    let compiled = cky_tables::compile_after(model, found);
    let (tables, grammars) = grammars(krate, model, &compiled, origin);
    let (reports, grammar) = (reports(&compiled, origin), &grammars[0]);
    quote!({ #reports #tables #grammar })
}

/// Statements that report what there is to say about a grammar.
pub(crate) fn reports(
    compiled: &Result<Compiled, Vec<Diagnostic>>,
    origin: &impl Origin,
) -> TokenStream {
    let shown: Vec<&Diagnostic> = match compiled {
        Ok(compiled) => compiled.warnings.iter().collect(),
        // A warning beside an error may well follow from it.
        Err(found) => found.iter().filter(|diagnostic| diagnostic.lint.is_none()).collect(),
    };
    shown.into_iter().map(|diagnostic| origin.report(diagnostic)).collect()
}

/// The grammars for what became of `model`.
pub(crate) fn grammars(
    krate: &TokenStream,
    model: &Model,
    compiled: &Result<Compiled, Vec<Diagnostic>>,
    origin: &impl Origin,
) -> emit::Grammars {
    let mut places = HashMap::new();
    model.walk(&mut |item| {
        if let Expr::Pattern(pattern) = &item.value {
            places.entry(pattern).or_insert(item.span);
        }
    });
    let rust = |code: &Spanned<String>| origin.rust(&code.value, code.span);
    let mut classes = Vec::new();
    for class in compiled.iter().flat_map(|compiled| &compiled.patterns) {
        let parts = class.parts().map(|part| {
            let patterns = part.names.iter().map(|text| origin.rust(text, places[text]));
            (patterns.collect(), part.negated)
        });
        classes.push(parts.collect());
    }
    let tokens = model.token_type.as_ref().map(|kind| emit::Tokens {
        kind: rust(kind),
        spans: model.spans.as_ref().map(rust),
        classes,
        exclusive: model.deterministic.is_some(),
    });
    match compiled {
        Ok(compiled) => emit::grammars(compiled, krate, tokens),
        Err(_) => emit::stub(model, krate, tokens),
    }
}
