//! The syntax of `grammar!` and of `.cky` files: one parser, fed by the compiler's tokens or by a
//! lexer for text.
//!
//! The parser always gives a model. Where it meets a mistake it reports it, leaves
//! [`Expr::Invalid`](crate::model::Expr::Invalid) in its place and goes on, so that independent
//! mistakes are found together and none is blamed twice.

mod attributes;
mod expression;
mod item;
mod lexer;
mod literal;
mod marks;
mod pattern;
mod rule;
pub mod spell;
mod token;

pub use attributes::Attributes;
pub use expression::Expression;
pub use token::{Kind, Token};

use crate::diagnostic::Diagnostic;
use crate::model::Model;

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
    let mut errors = Vec::new();
    // What a terminal means depends on the attributes, wherever they stand.
    let (attributes, rest) = Attributes::extract(tokens, &mut errors);
    let mut model = attributes.model;
    model.rules = rule::rules(&rest, model.unit, &mut errors);
    model.skip = attributes.skip.iter().flat_map(|skip| skip.read(&model, &mut errors)).collect();
    errors.sort_by_key(|error| error.span.start);
    (model, errors)
}
