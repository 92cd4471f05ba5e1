//! `--recover`

use serde_json::json;

use crate::Desk;

const PYTHON: &str = include_str!("../../../examples/python.cky");
const BROKEN: &str =
    "def f(x)\n    retrun x + 1\n\nprint(f(1)\ns = 'open\nif s:\n    a = 1\n      b = 2\n";

#[test]
fn every_error_of_a_file_is_shown_with_its_repair() {
    let desk = Desk::new("").with("python.cky", PYTHON).with("broken.py", BROKEN);
    let run = desk.run(&["check", "python.cky", "--recover", "--file", "broken.py"]);
    assert_eq!((run.code, run.out.matches("rejected: ").count()), (1, 5), "{}", run.out);
    for repair in
        [r#"insert ":""#, r#"replace "retrun" with "return""#, r#"insert ")""#, r#"insert "'""#]
    {
        assert!(run.out.contains(&format!("help: {repair}")), "{repair}\n{}", run.out);
    }
}

#[test]
fn json_keeps_its_fields_and_gains_the_errors() {
    let desk = Desk::new("S -> '(' S* ')';");
    let plain = desk.run(&["check", "g", "--json", "(x()()()()()()()y", "()"]).json();
    let mut lines =
        desk.run(&["check", "g", "--json", "--recover", "(x()()()()()()()y", "()"]).json();
    let errors = lines[0].as_object_mut().unwrap().remove("errors").unwrap();
    assert_eq!(lines, plain);
    assert_eq!(errors[0]["repair"], json!({"start": 1, "end": 2, "text": ""}));
    assert_eq!(errors[1]["repair"], json!({"start": 16, "end": 17, "text": ")"}));
    assert_eq!((&errors[1]["offset"], &errors[1]["column"]), (&json!(16), &json!(17)));
}

#[test]
fn parse_also_gives_the_tree() {
    let desk = Desk::new("S -> a S b | x;");
    let run = desk.run(&["parse", "g", "--json", "--recover", "a?xb"]);
    assert_eq!((run.code, run.column("accept")), (1, json!([false])));
    assert_eq!(run.column("trees")[0][0]["tree"], "(S a (S x) b)");
}
