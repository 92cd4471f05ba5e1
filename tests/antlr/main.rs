//! ANTLR's grammars: small ones of our own, and, where the environment names them, the collection
//! `antlr/grammars-v4` and ANTLR itself.

mod collection;
mod files;
mod lexer;
mod modes;
mod parser;

use cky::compile::{Diagnostic, Loaded, Loader};

/// The combined grammar of these rules, which start on its second line.
fn load(rules: &str) -> Loaded {
    Loader::new().text(&format!("grammar G;\n{rules}")).unwrap()
}

#[track_caller]
fn assert_language(rules: &str, accepted: &[&str], rejected: &[&str]) {
    let grammar = load(rules).into_grammar();
    for input in accepted {
        assert_eq!(grammar.parser().validate(input), Ok(()), "{input:?} in {rules}");
    }
    for input in rejected {
        assert!(!grammar.accepts(input), "{input:?} in {rules}");
    }
}

/// Asserts how each diagnostic of these rules begins.
#[track_caller]
fn assert_remarks(rules: &str, expected: &[&str]) {
    let result = Loader::new().text(&format!("grammar G;\n{rules}"));
    let found = result.as_ref().map_or_else(|error| error.diagnostics(), Loaded::warnings);
    let found: Vec<String> = found.iter().map(Diagnostic::to_string).collect();
    let fits = found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
    assert!(fits && found.len() == expected.len(), "{rules}: {found:#?}");
}
