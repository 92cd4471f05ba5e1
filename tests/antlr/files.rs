//! A grammar that is spread over several files.

use std::fs;
use std::path::Path;

use cky::compile::{Format, Loader};
use cky::{Grammar, include_grammar};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/grammars/order");

#[test]
fn a_parser_finds_its_lexer_and_its_own_rules_override_those_that_it_imports() {
    static ORDER: Grammar =
        include_grammar!("tests/grammars/order/OrderParser.g4", start = "order");
    let loaded = Loader::new().file(format!("{FOLDER}/OrderParser.g4")).unwrap();
    assert_eq!((loaded.document().unwrap().format(), loaded.warnings()), (Format::Antlr, &[][..]));
    for grammar in [&ORDER, loaded.grammar()] {
        assert_eq!(
            grammar.parser().best("2 l lemonade").unwrap().to_string(),
            "(order (line (amount (Number 2) (unit (Litre l))) (Word lemonade)))"
        );
        assert!(grammar.accepts("3kg figs, 6 eggs"));
        assert_eq!(grammar.parser().validate("3 kg kg").unwrap_err().offset(), 5);
    }
}

#[test]
fn a_file_that_is_missing_is_named_and_may_be_given_as_an_import() {
    let text = "parser grammar P; options { tokenVocab = Basics; } s : Word Number ;";
    let error = Loader::new().text(text).unwrap_err().to_string();
    assert!(error.starts_with("1:42: error: cannot read Basics.g4"), "{error}");
    let loaded = Loader::new().import(format!("{FOLDER}/Basics.g4")).text(text).unwrap();
    assert!(loaded.grammar().accepts("a 1"));
}

#[test]
fn a_mistake_is_placed_in_the_file_that_has_it() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("antlr-mistake");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("A.g4"), "grammar A; import B; s : T ;").unwrap();
    fs::write(folder.join("B.g4"), "lexer grammar B; import A;\nT : 'a' {p}? ;").unwrap();
    let error = Loader::new().file(folder.join("A.g4")).unwrap_err().to_string();
    assert!(error.contains("B.g4:2:9: error: semantic predicates"), "{error}");
}

#[test]
fn a_lexer_alone_is_no_grammar() {
    let error = Loader::new().file(format!("{FOLDER}/OrderLexer.g4")).unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "this grammar has no parser rule");
}
