//! `cky parse`, in each notation.

use serde_json::json;

use crate::{Desk, NESTED, SUM};

const ANYTHING: &str = "<a&b> ::= <any> | <any> <a&b>\n<any> ::= [^x]";

#[test]
fn the_terminal_gets_an_outline() {
    let expected =
        "accepted: \"aabb\"\nS\n├─ \"a\"\n├─ S\n│  ├─ \"a\"\n│  ├─ S ε\n│  └─ \"b\"\n└─ \"b\"\n";
    assert_eq!(Desk::new(NESTED).run(&["parse", "g", "aabb"]).out, expected);
}

#[test]
fn json_has_the_best_trees_first() {
    let desk = Desk::new("S -> a [0.2] | A [0.8]\nA -> a [1.0]");
    let trees = |top| desk.run(&["parse", "g", "--json", "--top", top, "a", "b"]).column("trees");
    let both = trees("5");
    assert_eq!((&both[0][0]["tree"], &both[0][1]["tree"]), (&json!("(S (A a))"), &json!("(S a)")));
    assert!((both[0][1]["logprob"].as_f64().unwrap() - 0.2_f64.ln()).abs() < 1e-12);
    assert_eq!(both[0].as_array().unwrap().len(), 2);
    assert_eq!(trees("1"), json!([[both[0][0]], []]));
}

#[test]
fn a_tree_can_be_nested_objects() {
    let tree = json!({"rule": "S", "start": 0, "end": 2, "children": [
        {"text": "a", "start": 0, "end": 1},
        {"rule": "S", "start": 1, "end": 1, "children": []},
        {"text": "b", "start": 1, "end": 2},
    ]});
    let desk = Desk::new(NESTED);
    let run = desk.run(&["parse", "g", "ab", "--tree", "json", "--json"]);
    assert_eq!(run.json()[0]["trees"][0]["tree"], tree);
    assert_eq!(desk.run(&["parse", "g", "ab", "--tree", "json"]).json(), [tree]);
}

#[test]
fn rejections_stay_out_of_a_file_of_trees() {
    let run = Desk::new(SUM).run(&["parse", "g", "--tree", "brackets", "x", "+", "x+x"]);
    assert_eq!((run.code, &*run.out), (1, "(S x)\n(S (S x) + (S x))\n"));
    assert!(run.err.starts_with("rejected: unexpected '+'"));
}

#[test]
fn pictures_escape_their_text() {
    let desk = Desk::new(ANYTHING);
    let draw = |notation| desk.run(&["parse", "g", "--tree", notation, "<&\"\\\x01\u{ffff}"]).out;
    let svg = draw("svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let labels =
        svg.descendants().filter(|node| node.has_tag_name("text")).map(|n| n.text().unwrap());
    let leaves: Vec<&str> = labels.filter(|label| !["a&b", "any"].contains(label)).collect();
    assert_eq!(leaves, ["<", "&", "\"", "\\", "\\u{1}", "\\u{ffff}"]);

    let dot = draw("dot");
    for label in [r#""a&amp;b""#, r#""\"""#, r#""\\""#, r#""\\u{1}""#] {
        assert!(dot.contains(&format!("[label={label}")), "{label} in {dot}");
    }
}

#[test]
fn one_picture_holds_the_trees_of_one_input() {
    let desk = Desk::new(SUM);
    let svg = desk.run(&["parse", "g", "--tree", "svg", "--top", "9", "x+x+x"]).out;
    roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(svg.matches("probability 0.03456").count(), 2);
    assert_eq!(desk.run(&["parse", "g", "--tree", "svg", "x", "x"]).code, 2);
}

#[test]
fn deep_trees_take_linear_space_and_no_stack() {
    const DEPTH: usize = 40_000;
    let desk = Desk::new(NESTED).with("in", "a".repeat(DEPTH) + &"b".repeat(DEPTH));
    for notation in ["text", "brackets", "json", "dot", "svg"] {
        let run = desk.run(&["parse", "g", "--file", "in", "--tree", notation]);
        assert_eq!((run.code, run.out.matches('S').count()), (0, DEPTH + 1), "{notation}");
        assert!(run.out.len() < 1000 * DEPTH, "{notation}");
    }
}

#[test]
fn an_ambiguous_input_gets_its_tree_and_both_readings_at_the_place() {
    let desk = Desk::new("S -> [ E ; E ]\nE -> E + E | ( E ) | x");
    let run = desk.run(&["parse", "g", "--tree", "brackets", "[x;x+(x)+x]"]);
    let quiet = desk.run(&["parse", "g", "--tree", "brackets", "-q", "[x;x+(x)+x]"]);
    assert_eq!((run.code, &run.out, &*quiet.err), (0, &quiet.out, ""));
    let readings = [r#"(E x + "(" x ")") + x"#, r#"x + (E "(" x ")" + x)"#];
    for part in ["warning: ambiguous input", ":1:4", "|    ^^^^^^^\n", readings[0], readings[1]] {
        assert!(run.err.contains(part), "{part}\n{}", run.err);
    }

    let run = desk.run(&["parse", "g", "--json", "[x;x+(x)+x]", "[x;x]"]);
    let place = json!({"start": 3, "end": 10, "readings": readings});
    assert_eq!((run.column("ambiguity"), &*run.err), (json!([place, null]), ""));
    assert_eq!(desk.run(&["parse", "g", "--ordered", "[x;x+x+x]"]).err, "");
    assert_eq!(desk.run(&["parse", "g", "--top", "2", "[x;x+x+x]"]).err, "");
    assert_eq!(Desk::new(SUM).run(&["parse", "g", "x+x+x"]).err, "");
}

#[test]
fn readings_that_are_long_alike_or_endless() {
    let warning = |grammar: &str, input: &str| {
        let run = Desk::new("").with("g.cky", grammar).run(&["parse", "g.cky", input]);
        assert_eq!(run.code, 0);
        run.err
    };
    let long = warning("S -> A | B; A -> _*; B -> _*;", &format!("\x1b {}", "a".repeat(5000)));
    assert!(long.contains(r#"(B "\u{1b}" " " a a … a a a a)"#) && long.len() < 900, "{long}");
    assert!(warning("S -> a? a?;", "a").contains("the same nodes"));
    assert!(warning("S -> S | a;", "a").starts_with("warning: ambiguous input"));
}
