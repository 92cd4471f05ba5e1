//! Evaluates arithmetic by walking its parse tree.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) - 2 ^ -1"
//! ```

use std::env;
use std::process::ExitCode;

use cky::{Error, Event, Grammar, Rule, grammar};

// Precedence and associativity are in the rules: left recursion groups to the left.
static ARITHMETIC: Grammar = grammar! {
    Sum     -> Sum '+' Product | Sum '-' Product | Product;
    Product -> Product '*' Signed | Product '/' Signed | Signed;
    Signed  -> ' '* '-' Signed | Power;
    Power   -> Atom '^' Signed | Atom;
    Atom    -> ' '* (Number | '(' Sum ')') ' '*;
    Number  -> ('0'..='9')+ ('.' ('0'..='9')+)?;
};

// A misspelt name here fails the build.
const SUM: Rule = ARITHMETIC.rule("Sum");
const PRODUCT: Rule = ARITHMETIC.rule("Product");
const SIGNED: Rule = ARITHMETIC.rule("Signed");
const POWER: Rule = ARITHMETIC.rule("Power");
const NUMBER: Rule = ARITHMETIC.rule("Number");

fn evaluate(expression: &str) -> Result<f64, Error> {
    let mut parser = ARITHMETIC.parser();
    let tree = parser.best(expression)?;

    // A walk leaves each node after its children, so their values are on top of the stack. Unlike
    // recursion over `children()`, this copes with any depth of nesting.
    let mut values: Vec<f64> = Vec::new();
    for event in tree.walk() {
        let Event::Leave(node) = event else { continue };
        let first = values.len() - node.children().count();
        let value = match (node.rule(), node.alternative(), &values[first..]) {
            (SUM, 0, [left, right]) => left + right,
            (SUM, 1, [left, right]) => left - right,
            (PRODUCT, 0, [left, right]) => left * right,
            (PRODUCT, 1, [left, right]) => left / right,
            (SIGNED, 0, [operand]) => -operand,
            (POWER, 0, [base, exponent]) => base.powf(*exponent),
            (NUMBER, ..) => node.text().parse().expect("the grammar allows only numbers here"),
            (.., operands) => operands[0],
        };
        values.truncate(first);
        values.push(value);
    }
    Ok(values[0])
}

fn main() -> ExitCode {
    let arguments = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let expression = if arguments.is_empty() { "2 * (3 + 4) - 2 ^ -1" } else { &arguments };
    match evaluate(expression) {
        Ok(value) => {
            println!("{expression} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            let (_, column) = error.line_column(expression);
            eprintln!("{expression}\n{:>column$} {error}", '^');
            ExitCode::FAILURE
        }
    }
}

#[test]
fn follows_precedence_and_associativity() {
    assert_eq!(evaluate("2 * (3 + 4) - 2 ^ -1"), Ok(13.5));
    assert_eq!(evaluate("8 - 2 - 1.5 / 3 / 2"), Ok(5.75));
    assert_eq!(evaluate("-2 ^ 3 ^ 2"), Ok(-512.0));
    assert_eq!(evaluate("1 + * 2").unwrap_err().offset(), 4);
}
