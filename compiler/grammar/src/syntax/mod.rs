//! The syntax of `grammar!` and of `.cky` files: one parser, fed by the compiler's tokens or by a
//! lexer for text.
//!
//! The parser always gives a model. Where it meets a mistake it reports it, leaves
//! [`Expr::Invalid`](crate::model::Expr::Invalid) in its place and goes on, so that independent
//! mistakes are found together and none is blamed twice.

mod attributes;
mod context;
mod expression;
mod extent;
mod habits;
mod item;
mod lexer;
mod literal;
mod marks;
mod parameters;
mod pattern;
mod rule;
pub mod spell;
mod token;
mod typed;
mod usage;
mod uses;

use std::collections::HashMap;

pub use attributes::Attributes;
pub use expression::Expression;
pub use extent::Extent;
pub use token::{Kind, Token};

use crate::diagnostic::{Diagnostic, Span};
use crate::model::Model;
use crate::model::typed::Typed;
use rule::Parser;
use token::Cursor;

/// Reads the text of a `.cky` file. Spans are byte offsets, and the diagnostics are those of the
/// syntax alone.
#[must_use]
pub fn read(text: &str) -> (Model, Vec<Diagnostic>) {
    let (tokens, mut errors) = lexer::lex(text);
    let (model, more) = parse(&tokens);
    errors.extend(more);
    crate::diagnostic::sort(&mut errors);
    (model, errors)
}

/// Reads the tokens of a `grammar!` call, whose brackets must balance.
#[must_use]
pub fn parse(tokens: &[Token]) -> (Model, Vec<Diagnostic>) {
    let (model, typed, mut errors) = parse_all(tokens, false);
    errors.extend(first_typed(&typed).map(|(span, what)| typed::misplaced(span, what)));
    crate::diagnostic::sort(&mut errors);
    (model, errors)
}

/// Reads the tokens of a `parser!` call.
#[must_use]
pub fn parse_typed(tokens: &[Token]) -> (Model, Typed, Vec<Diagnostic>) {
    let (model, typed, mut errors) = parse_all(tokens, true);
    if typed.headers.is_empty() {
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
    let (declared, rest) = typed::headers(tokens, &mut errors);
    // What a terminal means depends on the attributes, wherever they stand.
    let (Attributes { mut model, mut typed, skip, .. }, rest) =
        Attributes::extract(&rest, values, &mut errors);
    for (header, start) in declared {
        match (start, &model.start) {
            (Some(start), _) if !typed.headers.is_empty() => model.entries.push(start),
            (Some(start), Some(_)) => errors.push(
                Diagnostic::error(start.span, "`start` is given twice").help("remove one of them"),
            ),
            (start, _) => model.start = model.start.or(start),
        }
        typed.headers.push(header);
    }
    let mut parser = Parser::new(model.unit, HashMap::new(), values, &mut errors);
    let (mut rules, templates) = parser.rules(Cursor::new(&rest));
    model.skip = skip.iter().flat_map(|skip| skip.read_by(&mut parser)).collect();
    rules.extend(parser.instantiate(&templates));
    // With a plain rule in its place, nothing else is blamed.
    let plain = rules.first().map(|rule| rule.0.name.value.clone()).unwrap_or_default();
    for start in model.start.iter_mut().chain(&mut model.entries) {
        if parser.heads.get(&start.value).is_some_and(|&arity| arity > 0) {
            let name = std::mem::replace(&mut start.value, plain.clone());
            let error = Diagnostic::error(
                start.span,
                format!("`{name}` has parameters, so no input can start with it"),
            );
            parser
                .errors
                .push(error.help(format!("start with a rule such as `Whole -> {name}(…);`")));
        }
    }
    (model.rules, typed.rules) = rules.into_iter().unzip();
    typed.groups = parser.groups;
    (model, typed, errors)
}

/// The first thing that only `parser!` takes, and what to call it.
fn first_typed(typed: &Typed) -> Option<(Span, &'static str)> {
    let mut all = Vec::from_iter(typed.headers.first().map(|header| (header.name, "a struct")));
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
