//! Evaluates arithmetic, with precedence and functions.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) - max(1, 2) ^ -1"
//! ```

use std::env;
use std::process::ExitCode;

cky::parser! {
    struct Calculator;
    #![skip(' ')]

    // Later levels bind tighter.
    #[left]  Expr: f64 -> a:Expr '+' b:Expr => { a + b } | a:Expr '-' b:Expr => { a - b };
    #[left]  Expr -> a:Expr '*' b:Expr => { a * b }
                   | a:Expr '/' b:Expr =>? { if b == 0.0 { Err("division by zero") } else { Ok(a / b) } };
    #[right] Expr -> '-' a:Expr => { -a };
    #[right] Expr -> a:Expr '^' b:Expr => { a.powf(b) };
             Expr -> Number
                   | '(' Expr ')'
                   | "sqrt" '(' a:Expr ')' => { a.sqrt() }
                   | "max" '(' all:Expr+ % ',' ')' => { all.into_iter().fold(f64::MIN, f64::max) };

    #[token("a number")]
    Number: f64 -> ('0'..='9')+ ('.' ('0'..='9')+)? => { text.parse().expect("these are digits") };
}

fn main() -> ExitCode {
    let arguments = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let expression = if arguments.is_empty() { "2 * (3 + 4) - 2 ^ -1" } else { &arguments };
    match Calculator::parse(expression) {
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
    assert_eq!(Calculator::parse("2 * (3 + 4) - max(1, sqrt(4)) ^ -1"), Ok(13.5));
    assert_eq!(Calculator::parse("8 - 2 - 1.5 / 3 / 2"), Ok(5.75));
    assert_eq!(Calculator::parse("-2 ^ 3 ^ 2"), Ok(-512.0));
    assert_eq!(Calculator::parse("1 + * 2").unwrap_err().offset(), 4);
    assert_eq!(Calculator::parse("1 + 2 / (3 - 3)").unwrap_err().span(), 4..15);
}
