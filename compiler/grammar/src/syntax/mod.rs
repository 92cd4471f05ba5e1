//! The syntax of `grammar!` and of `.cky` files: one parser, fed by the compiler's tokens or by a
//! lexer for text.
//!
//! The parser always gives a model. Where it meets a mistake it reports it, leaves
//! [`Expr::Invalid`](crate::model::Expr::Invalid) in its place and goes on, so that independent
//! mistakes are found together and none is blamed twice.

mod attributes;
mod expression;
mod habits;
mod item;
mod lexer;
mod literal;
mod marks;
mod pattern;
mod rule;
pub mod spell;
mod token;
mod typed;

pub use attributes::Attributes;
pub use expression::Expression;
pub use token::{Kind, Token};

use crate::diagnostic::{Diagnostic, Span};
use crate::model::Model;
use crate::model::typed::Typed;

/// Reads the text of a `.cky` file. Spans are byte offsets, and the diagnostics are those of the
/// syntax alone.
#[must_use]
pub fn read(text: &str) -> (Model, Vec<Diagnostic>) {
    let (tokens, mut errors) = lexer::lex(text);
    let (model, more) = parse(&tokens);
    errors.extend(more);
    errors.sort_by_key(|error| error.span.start);
    (model, errors)
}

/// Reads the tokens of a `grammar!` call, whose brackets must balance.
#[must_use]
pub fn parse(tokens: &[Token]) -> (Model, Vec<Diagnostic>) {
    let (model, typed, mut errors) = parse_all(tokens, false);
    errors.extend(first_typed(&typed).map(|(span, what)| typed::misplaced(span, what)));
    errors.sort_by_key(|error| error.span.start);
    (model, errors)
}

/// Reads the tokens of a `parser!` call.
#[must_use]
pub fn parse_typed(tokens: &[Token]) -> (Model, Typed, Vec<Diagnostic>) {
    let (model, typed, mut errors) = parse_all(tokens, true);
    if typed.header.is_none() {
        // The rules would be blamed for whatever stands in its place.
        let span = tokens.first().map(|token| token.span).unwrap_or_default();
        let error = Diagnostic::error(span, "`parser!` begins with the struct that it declares");
        errors = vec![error.help("write `pub struct Name;` before the rules")];
        return (Model::default(), Typed::default(), errors);
    }
    (model, typed, errors)
}

/// Reads all of the syntax. What is a mistake, and how to mend it, depends on whether `values` are
/// expected.
fn parse_all(tokens: &[Token], values: bool) -> (Model, Typed, Vec<Diagnostic>) {
    let mut errors = Vec::new();
    let (header, rest) = typed::header(tokens).unzip();
    // What a terminal means depends on the attributes, wherever they stand.
    let (attributes, rest) =
        Attributes::extract(rest.as_deref().unwrap_or(tokens), values, &mut errors);
    let (mut model, rules);
    model = attributes.model;
    (model.rules, rules) = rule::rules(&rest, model.unit, values, &mut errors).into_iter().unzip();
    model.skip = attributes.skip.iter().flat_map(|skip| skip.read(&model, &mut errors)).collect();
    (model, Typed { header, max_depth: attributes.max_depth, rules }, errors)
}

/// The first thing that only `parser!` takes, and what to call it.
fn first_typed(typed: &Typed) -> Option<(Span, &'static str)> {
    let mut all = Vec::from_iter(typed.header.map(|header| (header.name, "a struct")));
    for rule in &typed.rules {
        all.extend(rule.value.as_ref().map(|value| (value.span, "the type of a rule")));
        for alternative in &rule.alternatives {
            all.extend(
                alternative.bindings.iter().map(|(_, name)| (name.span, "a name for an item")),
            );
            all.extend(alternative.action.map(|action| (action.arrow, "an action")));
        }
    }
    all.into_iter().min()
}
