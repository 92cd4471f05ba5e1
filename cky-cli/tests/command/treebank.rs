//! `train --generalize` and `evaluate`, on trees as they are distributed.

use std::fs;

use serde_json::json;

use crate::Desk;

const TREES: &str = "*x* Copyright (C) 1995 *x*
( (S (NP-SBJ (DT The) (NN owl)) (VP (VBZ sleeps)) (. .)) )
( (S (NP-SBJ (DT The) (NN mouse)) (VP (VBZ runs) (NP (-NONE- *))) (. .)) )";

#[test]
fn from_a_folder_of_trees_to_a_score() {
    let desk = Desk::new("");
    fs::create_dir_all(desk.0.path().join("bank/00")).unwrap();
    let desk = desk.with("bank/00/a.mrg", TREES).with("bank/README", "Some (notes").with(
        "dev.trees",
        "(ROOT (S (NP (DT The) (NN cat)) (VP (VBZ purrs)) (. .)))
         (ROOT (S (NP (DT The) (NN cat)) (VP (VBZ eats) (NP (NN fish))) (. .)))",
    );
    let trained = desk.run(&["train", "bank", "--generalize", "-o", "english.cky"]);
    assert_eq!((trained.code, &*trained.err), (0, ""));
    let parsed = desk.run(&["parse", "english.cky", "The zorblat sleeps .", "--tree", "brackets"]);
    assert!(parsed.out.contains("(ROOT (S (NP (DT The) (NN zorblat)) (VP (VBZ sleeps)) (. .)))"));

    let args = ["evaluate", "english.cky", "dev.trees", "--max-length", "4"];
    let run = desk.run(&args);
    assert!(
        run.out.contains("F1         100.00%") && run.out.contains("left out 1 sentence"),
        "{}",
        run.out
    );
    let run = desk.run(&[&args[..], &["--json"]].concat());
    assert_eq!(
        (run.code, run.column("f1"), run.column("gold_brackets")),
        (0, json!([1.0]), json!([3]))
    );

    let run = desk.run(&[&args[..], &["--max-work", "10"]].concat());
    assert!(run.code == 2 && run.err.contains("1 sentence passed a limit"), "{}", run.err);
    let run = desk.with("bad.trees", "(S (N a)\n").run(&["evaluate", "english.cky", "bad.trees"]);
    assert!(
        run.code == 2 && run.err.contains("bad.trees:1:1: this `(` is never closed"),
        "{}",
        run.err
    );
}

#[test]
fn a_pcfg_file_is_in_the_notation_of_nltk_or_says_why_not() {
    let desk = Desk::new("").with("a.trees", "(S (A a) (B b))").with("b.trees", "(S (A a) (. .))");
    let read = || fs::read_to_string(desk.0.path().join("x.pcfg")).unwrap();
    assert_eq!(desk.run(&["train", "a.trees", "-o", "x.pcfg"]).err, "");
    assert!(read().starts_with("S -> A B [1"), "{}", read());
    for args in [&["train", "b.trees"][..], &["train", "a.trees", "--generalize"]] {
        let run = desk.run(&[args, &["-o", "x.pcfg"]].concat());
        assert!(
            run.err.contains("NLTK's notation cannot hold") && read().contains("#![words]"),
            "{}",
            run.err
        );
        assert_eq!(desk.run(&["lint", "x.pcfg"]).code, 0);
    }
}

#[test]
fn a_word_that_the_grammar_lacks_is_named_with_a_near_one() {
    let desk = Desk::new("S -> 'owls' 'hunt' 'mice'");
    let run = desk.run(&["check", "g", "owls hnut mice"]);
    assert!(run.out.contains("the word \"hnut\" is not in the grammar"), "{}", run.out);
    assert!(run.out.contains("did you mean \"hunt\"?"), "{}", run.out);
    let run = desk.run(&["check", "g", "owls hnut", "owls mice", "--json"]);
    assert_eq!(
        (run.column("unknown_word"), run.column("suggestion")),
        (json!(["hnut", null]), json!(["hunt", null]))
    );
}

#[test]
fn addresses_in_a_markdown_chart_stay_text() {
    let run = Desk::new("#![words] S -> _+;").run(&[
        "chart",
        "g",
        "www.example.com a@b.co http://x|y 1.5",
        "--table",
        "markdown",
    ]);
    assert!(
        run.out.contains(r"| `www.example.com` | `a@b.co` | `http://x\|y` | 1.5 |"),
        "{}",
        run.out
    );
}
