//! The command on a grammar with tokens, and the limit on work for each symbol.

use serde_json::json;

use crate::Desk;

const FILTER: &str = r#"
    #![skip(' ')]
    #[left] Test -> Test "and" Test;
    Test -> Field '=' Text;
    #[token("a field")] Field -> ('a'..='z')+;
    #[token("a string")] Text -> '"' (!'"')* '"';"#;

#[test]
fn a_rejection_underlines_its_token() {
    let desk = Desk::new(FILTER);
    let run = desk.run(&["check", "g", r#"a = "é" adn b"#]);
    assert!(run.code == 1 && run.out.contains("unexpected \"adn\""), "{}", run.out);
    assert!(run.out.contains("|         ^^^ expected \"and\" or end of input"), "{}", run.out);
    let run = desk.run(&["check", "g", r#"a = "open"#]);
    assert!(
        run.out.contains("a string") && run.out.contains("|     ^^^^^ this breaks off"),
        "{}",
        run.out
    );

    let run = desk.run(&["check", "g", "--json", r#"a = "é" adn b"#, "a =", "a = §"]);
    assert_eq!((run.column("offset"), run.column("end")), (json!([9, 3, 4]), json!([12, 3, 6])));
    assert_eq!(run.column("column"), json!([9, 4, 5]));
    assert_eq!(run.column("expected")[1], json!(["a string"]));
}

#[test]
fn pieces_are_listed() {
    let desk = Desk::new(FILTER);
    let run = desk.run(&["parse", "g", "--pieces", "ab =\"\t\""]);
    let lines = [
        r#"0..2  token  Field "ab""#,
        r#"2..3  skip   " ""#,
        r#"3..4  token  "=""#,
        r#"4..7  token  Text "\"\t\"""#,
    ];
    assert!(run.out.lines().skip(1).eq(lines), "{}", run.out);
    let pieces = desk.run(&["parse", "g", "--pieces", "--json", r#"a ="""#, "a"]).column("pieces");
    assert_eq!(
        pieces[0][0],
        json!({"start": 0, "end": 1, "name": "Field", "skipped": false, "text": "a"})
    );
    assert_eq!(
        pieces[0][1],
        json!({"start": 1, "end": 2, "name": null, "skipped": true, "text": " "})
    );
    assert_eq!(pieces[1], json!([]));
}

#[test]
fn what_is_generated_and_converted_is_read_back() {
    let desk = Desk::new(FILTER);
    assert_eq!(
        desk.run(&["generate", "g", "--count", "20", "--seed", "1", "--json", "-o", "words"]).code,
        0
    );
    assert_eq!(desk.run(&["convert", "g", "-o", "cnf.cky"]).code, 0);
    for grammar in ["g", "cnf.cky"] {
        let run = desk.run(&["count", grammar, "--jsonl", "words", "--json"]);
        assert_eq!(run.column("parses"), json!(vec!["1"; 20]), "{}", run.err);
    }
    let run = desk.run(&["chart", "g", r#"ab="c d""#, "--json"]);
    assert_eq!(run.column("symbols"), json!([["ab", "=", "\"c d\""]]));
}

#[test]
fn the_work_for_each_symbol_can_be_limited() {
    let desk = Desk::new("S -> S S | a | '(' S ')'").with("dense", "a".repeat(1_000_000));
    let run = desk.run(&["check", "g", "--file", "dense", "--max-work-per-symbol", "1000"]);
    assert!(run.code == 2 && run.out.contains("--max-work-per-symbol"), "{}{}", run.out, run.err);
    let deep = format!("{}a{}", "(".repeat(9000), ")".repeat(9000));
    assert_eq!(desk.run(&["check", "g", &deep, "--max-work-per-symbol", "1000"]).code, 0);
}
