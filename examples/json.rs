//! Validates JSON, as RFC 8259 defines it.
//!
//! ```text
//! cargo run --release --example json -- file.json …
//! ```
//!
//! With no file, it shows one valid and one invalid sample.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use cky::{Grammar, grammar};

static JSON: Grammar = grammar! {
    #![accepts(r#"{"a": [1, -2.5e+3, "\u00e9\n", true, null]}"#, " [ ] ")]
    #![rejects("[1,]", "01", "'a'", "")]

    Json    -> Space Value Space;
    Value   -> Object | Array | String | Number | "true" | "false" | "null";

    Object  -> '{' Space (Member (',' Space Member)*)? '}';
    Member  -> String Space ':' Space Value Space;
    Array   -> '[' Space (Value Space (',' Space Value Space)*)? ']';

    String  -> '"' (!('"' | '\\' | '\0'..='\x1F') | Escape)* '"';
    Escape  -> '\\' ('"' | '\\' | '/' | b | f | n | r | t | u Hex{4});
    Hex     -> '0'..='9' | 'a'..='f' | 'A'..='F';

    Number  -> '-'? (0 | '1'..='9' Digits?) ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?;
    Digits  -> ('0'..='9')+;

    Space   -> (' ' | '\t' | '\n' | '\r')*;
};

/// Prints the verdict on `input`, and gives the exit status for it.
fn report(name: &str, input: &[u8]) -> u8 {
    match JSON.validate(input) {
        Ok(()) => {
            println!("{name}: valid JSON");
            0
        }
        Err(error) if error.is_rejection() => {
            let (line, column) = error.line_column(input);
            println!("{name}: invalid at line {line}, column {column}: {error}");
            1
        }
        Err(error) => {
            eprintln!("{name}: not checked: {error}");
            2
        }
    }
}

fn report_file(path: &Path) -> u8 {
    let name = path.display().to_string();
    match fs::read(path) {
        Ok(input) => report(&name, &input),
        Err(error) => {
            eprintln!("{name}: {error}");
            2
        }
    }
}

fn main() -> ExitCode {
    let worst = env::args_os().skip(1).map(|path| report_file(path.as_ref())).max();
    if worst.is_none() {
        for sample in [r#"{"primes": [2, 3, 5]}"#, r#"{"primes": [2, 3 5]}"#] {
            report(sample, sample.as_bytes());
        }
    }
    ExitCode::from(worst.unwrap_or(0))
}

#[test]
#[ignore = "needs the corpora, in the directory that CKY_CORPORA names"]
fn agrees_with_json_test_suite() {
    let corpora = env::var_os("CKY_CORPORA").expect("CKY_CORPORA is not set");
    let cases = fs::read_to_string(Path::new(&corpora).join("json/cases.jsonl")).unwrap();
    assert!(!cases.is_empty());
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        assert_eq!(case["accept"], JSON.accepts(case["input"].as_str().unwrap()), "{line}");
    }
}
