//! `cky lint`, and grammar errors in the other commands.

use std::fmt::Write;

use serde_json::json;

use crate::{Desk, NESTED};

#[test]
fn it_says_how_the_file_was_read() {
    let desk = Desk::new("S -> 'the' N [1.0]\nN -> 'dog' [0.5] | 'cat' [0.5]");
    let report = desk.run(&["lint", "g", "--json"]).json().remove(0);
    let expected = json!({
        "ok": true, "format": "nltk", "encoding": "UTF-8", "start": "S", "unit": "words",
        "weighted": true, "nonterminals": 2, "alternatives": 3, "form": "cnf", "validator": "dfa",
        "diagnostics": [],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&report[field], value, "{field}");
    }
    let text = Desk::new(NESTED).run(&["lint", "g", "--form", "binary"]).out;
    for row in
        ["format     classroom", "input      characters", "compiled   2NF", "validator  chart: `S`"]
    {
        assert!(text.contains(row), "{text}");
    }
}

#[test]
fn warnings_fail_only_when_strict() {
    let desk = Desk::new("S -> a\nT -> b");
    assert_eq!(desk.run(&["lint", "g"]).code, 0);
    assert_eq!(desk.run(&["lint", "g", "--strict"]).code, 1);
    let warning = &desk.run(&["lint", "g", "--json"]).json()[0]["diagnostics"][0];
    assert_eq!((&warning["lint"], &warning["line"]), (&json!("unreachable"), &json!(2)));
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let run = Desk::new("list = 1*itme\r\nitem = DIGIT\r\n").run(&["check", "g", "1"]);
    let expected = "error: no rule defines `itme`\n --> g:1:10\n  |\n1 | list = 1*itme\n  \
        |          ^^^^\n  |\n  = help: did you mean `item`?\n\n";
    assert_eq!((run.code, &*run.out, &*run.err), (2, "", expected));
}

#[test]
fn lint_lists_every_problem_and_the_others_a_few() {
    let mut grammar = String::from("root ::=");
    (0..25).for_each(|n| write!(grammar, " missing{n}").unwrap());
    let desk = Desk::new(grammar);
    let (lint, check) = (
        desk.run(&["lint", "g", "--format", "gbnf"]),
        desk.run(&["check", "g", "--format", "gbnf", "x"]),
    );
    assert_eq!((lint.code, lint.out.matches("error: no rule").count()), (2, 25));
    assert!(lint.out.contains("format     gbnf"));
    assert_eq!(check.err.matches("error: no rule").count(), 10);
    assert!(check.err.contains("15 more problems"));
}

#[test]
fn it_says_whether_the_grammar_is_deterministic() {
    let run = |grammar: &str| {
        let desk = Desk::new(grammar);
        (desk.run(&["lint", "g"]).out, desk.run(&["lint", "g", "--json"]).json().remove(0))
    };
    let (text, report) = run(NESTED);
    assert!(text.contains("steps      deterministic\n"), "{text}");
    assert_eq!((&report["deterministic"], &report["conflict"]), (&json!(true), &json!(null)));
    let (text, report) = run("S -> SS | a");
    assert!(text.contains("steps      not deterministic: after \"aa\""), "{text}");
    assert_eq!(report["deterministic"], json!(false));
    assert!(text.contains(report["conflict"].as_str().unwrap()));
    let (text, report) = run("S -> SS | Sb | a");
    assert!(text.contains("conflict   after \"aa\", with \"b\" next"), "{text}");
    assert_eq!(report["conflicts"].as_array().unwrap().len(), 2);
}
