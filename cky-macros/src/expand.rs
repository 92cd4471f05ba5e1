//! From a model to the expression that a call expands to.
//!
//! That is always a grammar of the right type, a stub if need be, so that a mistake in the rules
//! causes no errors where the grammar is used.

use std::collections::HashMap;

use cky_grammar::check::check;
use cky_grammar::diagnostic::{Diagnostic, Severity, Span};
use cky_grammar::model::{Expr, Model};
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
    mut found: Vec<Diagnostic>,
    origin: &impl Origin,
) -> TokenStream {
    let is_error = |diagnostic: &Diagnostic| diagnostic.severity() == Severity::Error;
    let mut compiled = None;
    if !found.iter().any(is_error) {
        match cky_grammar::compile(model) {
            Ok(result) => found.extend_from_slice(&compiled.insert(result).warnings),
            Err(diagnostics) => found.extend(diagnostics),
        }
    } else if !model.rules.is_empty() {
        found.extend(check(model));
    }
    // A warning beside an error may well follow from it.
    found.retain(|diagnostic| match diagnostic.lint {
        Some(lint) => compiled.is_some() && !model.allowed.contains(&lint),
        None => true,
    });
    found.sort_by_key(|diagnostic| diagnostic.span.start);
    let reports = found.iter().map(|diagnostic| origin.report(diagnostic));

    let mut places = HashMap::new();
    model.walk(&mut |item| {
        if let Expr::Pattern(pattern) = &item.value {
            places.entry(pattern).or_insert(item.span);
        }
    });
    let token = model.token_type.as_ref().map(|token| origin.rust(&token.value, token.span));
    let grammar = match &compiled {
        Some(compiled) => {
            let classes = compiled.patterns.iter().map(|class| {
                let patterns = class.names.iter().map(|text| origin.rust(text, places[text]));
                (patterns.collect(), class.negated)
            });
            emit::grammar(compiled, krate, token.map(|token| (token, classes.collect())))
        }
        None => emit::stub(model, krate, token),
    };
    quote!({ #(#reports)* #grammar })
}
