//! What `check`, `count` and `score` say, and how they exit.

use serde_json::json;

use crate::{Desk, NESTED, SUM};

#[test]
fn the_exit_status_tells_the_worst_outcome() {
    let desk = Desk::new(NESTED).with("bad.abnf", "a = b");
    for (args, code) in [
        (&["check", "g", "ab", ""][..], 0),
        (&["check", "g", "ab", "ba", "ab"], 1),
        (&["parse", "g", "b"], 1),
        (&["count", "g", "b"], 1),
        (&["score", "g", "b"], 1),
        (&["check", "g"], 2),
        (&["check", "g", "ba", "--file", "missing"], 2),
        (&["check", "missing", "ab"], 2),
        (&["check", "bad.abnf", "ab"], 2),
        (&["check", "g", "ab", "--start", "T"], 2),
        (&["check", "g", "ab", "--words", "--chars"], 2),
        (&["check", "g", "--file", "-", "--lines", "-"], 2),
    ] {
        let run = desk.run(args);
        assert_eq!(run.code, code, "{args:?}");
        assert_eq!(run.err.starts_with("error: "), code == 2, "{args:?}: {}", run.err);
    }
}

#[test]
fn a_rejection_shows_its_line_with_a_caret() {
    let run = Desk::new(NESTED).with("in", "ab\naacb\n").run(&["check", "g", "--lines", "in"]);
    let expected = "accepted: \"ab\"\nrejected: unexpected 'c'\n --> in:2:3\n  |\n2 | aacb\n  |   ^ expected 'a'";
    assert!(run.out.starts_with(expected), "{}", run.out);
    assert_eq!(run.err, "1 accepted, 1 rejected\n");
}

#[test]
fn a_long_line_is_cut_around_the_caret() {
    let input = format!("{0}c{0}", "é".repeat(5000));
    let run = Desk::new("S -> éS | ε").run(&["check", "g", &input]);
    assert!(run.out.len() < 500 && run.out.contains("<input 1>:1:5001"), "{}", run.out);
    let column = |c| run.out.lines().skip(1).find_map(|line| line.chars().position(|d| c == d));
    assert_eq!(column('^'), column('c'));
}

#[test]
fn a_rejection_in_json_has_its_place() {
    let desk = Desk::new("root ::= (\"é\" | \"\\n\")* \".\"");
    let rejection = json!({
        "accept": false, "offset": 5, "line": 2, "column": 2,
        "expected": ["'\\n'", "'.'", "'é'"], "message": "unexpected '?'",
    });
    let run = desk.run(&["check", "g", "--json", "é.", "é\né?"]);
    assert_eq!((run.json(), &*run.err), (vec![json!({"accept": true}), rejection], ""));
}

#[test]
fn an_unknown_word_is_named() {
    let run = Desk::new("S -> 'the' N\nN -> 'dog'").run(&["check", "g", "--json", "the  yak"]);
    assert_eq!(run.column("message"), json!(["unexpected \"yak\""]));
    assert_eq!(run.column("offset"), json!([5]));
}

#[test]
fn counts_are_strings() {
    let desk = Desk::new("S -> SS | a | C\nC -> C | c");
    for form in ["cnf", "binary"] {
        let run =
            desk.run(&["count", "g", "--json", "--form", form, "aaaa", &"a".repeat(80), "c", "b"]);
        assert_eq!(run.column("parses"), json!(["5", "overflow", "infinite", "0"]));
    }
    assert_eq!(desk.run(&["count", "g", "a", "aaa"]).out, "1 parse: \"a\"\n2 parses: \"aaa\"\n");
}

#[test]
fn scores_are_natural_logarithms() {
    let lines = Desk::new(SUM).run(&["score", "g", "--json", "x+x+x", "x+"]).json();
    let best = 0.4_f64.powi(2) * 0.6_f64.powi(3);
    assert!((lines[0]["best_logprob"].as_f64().unwrap() - best.ln()).abs() < 1e-12);
    assert!((lines[0]["inside_logprob"].as_f64().unwrap() - (2.0 * best).ln()).abs() < 1e-12);
    assert_eq!(lines[1].get("best_logprob"), Some(&json!(null)));

    let run = Desk::new("S -> S | a").run(&["score", "g", "--json", "a"]);
    assert_eq!(run.column("inside_logprob"), json!(["infinite"]));
    assert!(run.err.contains("no probabilities"));
}

#[test]
fn a_limit_leaves_one_input_undecided() {
    let desk = Desk::new("S -> SS | (S) | a");
    let long = "a".repeat(3000);
    for (flag, value, name) in [("--max-work", "1e5", "work"), ("--max-memory", "64KiB", "memory")]
    {
        let run = desk.run(&["count", "g", "--json", flag, value, &long, "a", "b"]);
        assert_eq!((run.code, run.column("accept")), (2, json!([null, true, false])));
        assert_eq!(run.json()[0]["error"], format!("the {name} limit was reached"));
        assert!(desk.run(&["count", "g", flag, value, &long]).out.contains(flag));
    }
}

#[test]
fn flags_override_how_the_grammar_is_read() {
    let desk = Desk::new("S -> a T\nT -> b T | $");
    for args in [
        &["ab$"][..],
        &["ab", "--epsilon", "$"],
        &["a b $", "--words"],
        &["b$", "--start", "T", "--format", "classroom"],
    ] {
        assert_eq!(desk.run(&[&["check", "g"], args].concat()).code, 0, "{args:?}");
    }
    assert!(desk.run(&["check", "g", "a$"]).err.contains("--epsilon"));
    assert_eq!(desk.run(&["check", "g", "a$", "--quiet"]).err, "");
    assert_eq!(desk.run(&["check", "g", "a$", "--format", "gbnf"]).code, 2);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Desk::new("").run(&["completions", shell]).out.contains("jsonl"), "{shell}");
    }
}
