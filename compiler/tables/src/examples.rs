//! The inputs that a grammar must accept or reject, tried on its finished tables.

use cky_runtime::Grammar;

use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Model, Unit};

/// An error for each example of `model` on which `grammar` gives the other verdict, or none.
#[must_use]
pub fn examples(model: &Model, grammar: &Grammar) -> Vec<Diagnostic> {
    if model.unit == Unit::Tokens {
        let refuse = |span| {
            Diagnostic::error(span, "a grammar of tokens cannot be tried on text")
                .help("move the examples to a test, where the lexer can run")
        };
        return model.examples.first().map(|example| refuse(example.span)).into_iter().collect();
    }
    let mut parser = grammar.parser();
    let mut found = Vec::new();
    for example in &model.examples {
        let (message, help) = match (parser.validate(&example.input), example.accept) {
            (Err(error), _) if !error.is_rejection() => {
                (format!("this example cannot be checked: {error}"), "use a shorter one".to_owned())
            }
            (Err(error), true) => {
                let help = match tail(&example.input[..error.offset()]) {
                    tail if tail.is_empty() => "it fails at its very start".to_owned(),
                    tail => format!("it fails after {tail}"),
                };
                (format!("the grammar rejects this example: {error}"), help)
            }
            (Ok(()), false) => {
                let help = "tighten the rules, or move the example to `accepts`".to_owned();
                ("the grammar accepts this example, which it must reject".to_owned(), help)
            }
            _ => continue,
        };
        found.push(Diagnostic::error(example.span, message).help(help));
    }
    found
}

/// The last part of `input`, as a literal.
fn tail(input: &[u8]) -> String {
    const BYTES: usize = 40;
    let from = input.len().saturating_sub(BYTES);
    let more = if from > 0 { "…" } else { "" };
    match str::from_utf8(input) {
        Ok("") => String::new(),
        Ok(text) => format!("{more}{:?}", &text[text.ceil_char_boundary(from)..]),
        Err(_) => format!("{more}b\"{}\"", input[from..].escape_ascii()),
    }
}
