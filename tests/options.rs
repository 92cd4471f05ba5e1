//! What a file leaves unsaid, said to `include_grammar!` and to `Loader`.

use cky::compile::Loader;
use cky::{Grammar, include_grammar};

fn path(name: &str) -> String {
    format!("{}/tests/grammars/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn tree(grammar: &Grammar, input: &str) -> String {
    grammar.parser().best(input).unwrap().to_string()
}

#[test]
fn prose_is_looked_up_in_the_imports_and_each_file_keeps_its_names() {
    static TO: Grammar = include_grammar!(
        "tests/grammars/imports/letter.abnf",
        import("tests/grammars/imports/places.abnf")
    );
    let loader = Loader::new().import(path("imports/places.abnf"));
    let loaded = loader.file(path("imports/letter.abnf")).unwrap();
    assert_eq!(loaded.warnings(), []);
    for grammar in [&TO, loaded.grammar()] {
        assert!(grammar.accepts("ada@a1.b:25 , bob@c"));
        assert_eq!(grammar.parser().validate("a1@b").unwrap_err().offset(), 1);
        assert!(
            tree(grammar, "a@b:1")
                .contains("(place (places-name (label (ALPHA b)))) : (port (DIGIT 1))")
        );
    }
    let error = Loader::new().file(path("imports/letter.abnf")).unwrap_err().to_string();
    assert!(
        error.contains("`place` is described in prose") && error.contains("--import"),
        "{error}"
    );
}

#[test]
fn a_flaw_in_an_import_is_placed_there_if_it_matters() {
    let loader = Loader::new().import(path("imports/places.abnf"));
    let error = loader.text("top = %x30 unused").unwrap_err();
    let place = error.diagnostics()[0].location().unwrap();
    assert_eq!((place.name(), place.line_column()), (&*path("imports/places.abnf"), (4, 28)));
    assert!(loader.text("top = %x30 PORT").unwrap().grammar().accepts("012"));
}

#[test]
fn an_import_may_be_in_another_notation_and_be_added_to() {
    let loader = Loader::new().import(path("imports/places.abnf"));
    assert!(loader.text("pair ::= port ('-' port)+").unwrap().grammar().accepts("1-22"));
    let grammar = loader.text("port =/ \"any\"").unwrap().into_grammar();
    assert_eq!(["80", "ANY", "x"].map(|input| grammar.accepts(input)), [true, true, false]);
}

#[test]
fn a_list_of_http_has_commas_between_its_elements() {
    let grammar = Loader::new().text("list = 2#3DIGIT").unwrap().into_grammar();
    let inputs = ["1,2", "1 ,\t2, 3", "1", "1,2,3,4", "1,,2"];
    assert_eq!(inputs.map(|input| grammar.accepts(input)), [true, true, false, false, false]);
}

#[test]
fn tokens_are_named_and_the_rest_is_skipped() {
    static QUERY: Grammar =
        include_grammar!("tests/grammars/query.ebnf", skip(' '), token(NAME, text), ignore_case);
    let loader = Loader::new().skip("' '").token("NAME").token("text").ignore_case();
    for grammar in [&QUERY, loader.file(path("query.ebnf")).unwrap().grammar()] {
        assert_eq!(
            tree(grammar, " SELECT a,bc <x>"),
            "(query SELECT (NAME a) , (NAME bc) (text <x>))"
        );
        for (input, offset) in [("selecta", 0), ("select A", 7), ("select a <x>y>", 12)] {
            assert_eq!(grammar.parser().validate(input).unwrap_err().offset(), offset, "{input}");
        }
    }
}

#[test]
fn unknown_words_stand_for_one_of_the_grammar() {
    static SHAPED: Grammar = include_grammar!(
        "tests/grammars/greeting.cfg",
        unknown("<name>", unicode::Lu _*),
        unknown("<unk>")
    );
    let loaded = Loader::new().unknown("<unk>").file(path("greeting.cfg")).unwrap();
    for grammar in [&SHAPED, loaded.grammar()] {
        assert_eq!(tree(grammar, "hello there"), "(S hello (Name there))");
        assert!(!grammar.accepts("hello hello"));
    }
    assert!(SHAPED.accepts("hello Ada !") && !loaded.grammar().accepts("hello Ada !"));
    let error = Loader::new().unknown("UNK").file(path("greeting.cfg"));
    assert!(format!("{error:?}").contains("UNK"), "{error:?}");
}

#[test]
fn a_code_page_may_be_named_to_the_macro() {
    static YES: Grammar =
        include_grammar!("tests/grammars/cyrillic.txt", encoding = "windows-1251");
    assert!(YES.accepts("да"));
}

#[test]
fn a_rule_that_is_never_reached_makes_no_token_and_keeps_its_warnings() {
    let ebnf = "s ::= '<' '<' N\nshift ::= '<<' Pair lost\n@terminals\nN ::= [0-9]\nPair ::= '1 '";
    let loaded = Loader::new().skip("' '").text(ebnf).unwrap();
    assert!(loaded.grammar().accepts("<<1 "));
    let warnings: Vec<&str> =
        loaded.warnings().iter().map(cky::compile::Diagnostic::message).collect();
    assert!(warnings[0].starts_with("`shift` is never reached"), "{warnings:?}");
    assert_eq!(warnings[1..], ["no rule defines `lost`"]);
}

#[test]
fn both_cases_of_many_letters_get_one_warning() {
    let abnf = r#"s = ("a" / "A") ("b" / "B") t
                  t = "on" / "ON" / %x30 / %x30"#;
    let loaded = Loader::new().text(abnf).unwrap();
    let warnings: Vec<&str> =
        loaded.warnings().iter().map(cky::compile::Diagnostic::message).collect();
    assert!(warnings[0].ends_with("ignores case, like 2 more"), "{warnings:?}");
    assert_eq!(warnings[1..], ["`t` already has this alternative"]);
}
