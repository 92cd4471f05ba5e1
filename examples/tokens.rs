//! Checks a small programming language behind a `logos` lexer.
//!
//! ```text
//! cargo run --example tokens -- "let area = pi * square(r);"
//! ```

use std::env;
use std::process::ExitCode;

use cky::{Grammar, grammar};
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[regex("[a-z_]+", |lexer| lexer.slice().to_owned())]
    Name(String),
    #[regex("[0-9]+")]
    Number,
    #[regex("[-+*/]", |lexer| lexer.slice().chars().next())]
    Operator(char),
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}

// A terminal is a Rust pattern, and a token may match several: `-` is both kinds of operator.
static PROGRAM: Grammar<Token> = grammar! {
    #![tokens(Token)]
    Program   -> Statement*;
    Statement -> (Token::Let Token::Name(_) Token::Equals)? Sum Token::Semicolon;
    Sum       -> Sum Token::Operator('+' | '-') Product | Product;
    Product   -> Product Token::Operator('*' | '/') Factor | Factor;
    Factor    -> Token::Operator('-') Factor | Token::Number | Token::Name(_) | Call;
    Factor    -> Token::Open Sum Token::Close;
    Call      -> Token::Name(_) Token::Open (Sum (Token::Comma Sum)*)? Token::Close;
};

/// The names of the functions that `source` calls, or a byte offset and what is wrong there.
fn calls(source: &str) -> Result<Vec<String>, (usize, String)> {
    let (mut tokens, mut starts) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(source).spanned() {
        tokens.push(token.map_err(|()| (span.start, "this is no token".to_owned()))?);
        starts.push(span.start);
    }

    let mut parser = PROGRAM.parser();
    let tree = parser.best(&tokens).map_err(|error| {
        // The offset counts tokens, and the lexer knows where each began.
        let at = starts.get(error.offset()).copied().unwrap_or(source.len());
        (at, error.to_string())
    })?;
    let names = tree.walk().filter_map(|event| match event {
        cky::Event::Enter(node) if node.name() == "Call" => match node.text() {
            [Token::Name(name), ..] => Some(name.clone()),
            _ => None,
        },
        _ => None,
    });
    Ok(names.collect())
}

fn report(source: &str) -> bool {
    println!("{source}");
    match calls(source) {
        Ok(names) => println!("valid, and calls {names:?}"),
        Err((at, problem)) => {
            println!("{}^ {problem}", " ".repeat(source[..at].chars().count()));
            return false;
        }
    }
    true
}

fn main() -> ExitCode {
    let source = env::args().skip(1).collect::<Vec<_>>().join(" ");
    if source.is_empty() {
        report("let area = pi * square(r); print(area, -1);");
        report("let area = pi square(r);");
    } else if !report(&source) {
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn finds_calls_and_mistakes() {
    assert_eq!(calls("f(g(), -x) - 1;").unwrap(), ["f", "g"]);
    assert_eq!(calls("let x = 1 2;").unwrap_err().0, 10);
    assert_eq!(calls("x").unwrap_err().0, 1);
}
