//! Text that people write and no notation defines: it is read as they mean it, or else named.

use crate::{assert_reads, assert_remarks, reading};

#[test]
fn a_comment_is_the_empty_word_only_if_it_says_so() {
    let empty = ["empty", "no arguments", "may be empty", "nothing", "ε", "the empty string"];
    for comment in empty {
        let text = format!("a = 'x' a | /* {comment} */ .");
        assert_reads("g.ebnf", &[(&text, "a -> 'x' a | ε")]);
    }
    for comment in ["the null character", "a non-empty name", "a blank", "the letter lambda"] {
        let text = format!("a = 'x' a | /* {comment} */ .");
        assert_reads("g.ebnf", &[(&text, &format!("a -> 'x' a | <{comment}>"))]);
    }
    assert_reads(
        "g.gbnf",
        &[
            ("root ::= # any letter\nb ::= \"x\"", "root -> <any letter>; b -> 'x'"),
            ("root ::= # a remark\n | \"x\"", "root -> ε | 'x'"),
        ],
    );
}

#[test]
fn remarks_and_prose_that_became_terminals_are_named() {
    assert_remarks(
        "g.txt",
        &[
            (
                "S -> aSb | ab ; balanced",
                "1:15 warning: `;` was read as terminals, not as the start",
            ),
            ("S -> aSb | ab -- recursive", "1:15 warning: `--` was read as terminals"),
            ("S -> aSb | ab  (base case)", "1:16 warning: `(base` was read as terminals"),
            ("S -> aSb  (1)\nS -> ab  (2)", "1:11 warning: `(1)` was read as terminals"),
            ("S -> aSb | the end", "1:6 warning: `aSb` was read as one word"),
            (
                "<l> ::= any letter",
                "1:9 warning: `any` was read as terminals, not as the start of prose",
            ),
            (
                "<d> ::= 0 | 1 | etc.",
                "1:17 warning: `etc.` was read as terminals, not as an ellipsis",
            ),
            ("model: rules*=rule\nrule: 'go'", "1:13 warning: `*` was read as a terminal"),
        ],
    );
    assert_remarks(
        "g.ebnf",
        &[
            ("d = '0' - '9' ;", "1:5 warning: this was read as a range"),
            ("s = 'it''s' .", "1:5 warning: `''` was read as the end of one text"),
            ("s ::= 'a'++','", "1:10 warning: `++` was read as `+`"),
        ],
    );
    assert_reads("g.ebnf", &[("c ::= [a-z] - 'a' - 'e'", "c -> (([61-7A] - 'a') - 'e')")]);
}

#[test]
fn what_may_be_the_empty_word_is_named() {
    for symbol in ["*", "¬", "[]", "nil", "none", "lamda", "&epsilon", "$\\epsilon$"] {
        let warning = format!("1:12 warning: `{symbol}` was read as a terminal, not as the empty");
        assert_remarks("g.txt", &[(&format!("S -> aSb | {symbol}"), &warning)]);
    }
    for text in ["S -> (S) | SS | ()", "E -> EOE | a\nO -> + | *", "S -> aSb | '*'"] {
        assert_eq!(reading("g.txt", text).diagnostics, [], "{text}");
    }
}

#[test]
fn comments_of_other_notations_are_comments() {
    assert_reads(
        "g.bnf",
        &[
            ("<a> ::= 'x' (* a remark *)", "a -> 'x'"),
            ("<!-- a remark -->\n<a> ::= 'x'", "a -> 'x'"),
            ("a ::= 'x' -- a remark\nb ::= [y] ; another", "a -> 'x'; b -> [79]"),
        ],
    );
    assert_reads("g.ebnf", &[("(* one (* two *) three *) a = 'x';", "a -> 'x'")]);
}

#[test]
fn brackets_before_a_head_number_it_only_in_a_file_of_numbered_rules() {
    assert_reads(
        "g.ebnf",
        &[
            ("a ::= b\n  [12]\nb ::= 'x'", "a -> b [31 32]; b -> 'x'"),
            ("[1]\na ::= b\n[12]\nb ::= 'x'", "a -> b; b -> 'x'"),
        ],
    );
}

#[test]
fn a_tuple_names_the_start_symbol() {
    for text in [
        "G = <{A, S}, {a}, {A -> a, S -> AA}, S>",
        "G = (V, Σ, R, S) where\nA -> a\nS -> AA",
        "G = ({A, S}, {a}, S, P)\nA -> a\nS -> AA",
    ] {
        assert_reads("g.txt", &[(text, "A -> 'a'; S -> A A")]);
        assert_eq!(reading("g.txt", text).model.start.unwrap().value, "S", "{text}");
    }
    assert_reads("g.txt", &[("{S -> aS, S -> b}", "S -> 'a' S; S -> 'b'")]);
}

#[test]
fn a_name_that_nltk_made_may_hold_a_bar() {
    let text = "S -> 'a' S|<B-C> [1.0]\nS|<B-C> -> 'b' [0.5]|'c' [0.5]";
    assert_reads("g.pcfg", &[(text, "S -> 'a' S|<B-C> @1; S|<B-C> -> 'b' @0.5 | 'c' @0.5")]);
}
