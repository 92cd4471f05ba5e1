//! The options that say what a grammar file leaves unsaid.

use serde_json::json;

use crate::Desk;

#[test]
fn tokens_are_named_and_the_rest_is_skipped() {
    let desk = Desk::new("query ::= 'select' name\nname ::= [a-z]+\nWS ::= [#x20#xA]");
    let options = ["--skip", r"WS | '#' (!'\n')*", "--token", "name", "--ignore-case", "--json"];
    let inputs = ["SELECT # all\n x", "selectx", "select x y"];
    let run = desk.run(&[&["check", "g"], &options[..], &inputs].concat());
    assert_eq!((run.column("offset"), &*run.err), (json!([null, 0, 9]), ""));

    let run = desk.run(&["check", "g", "--skip", "' ' | Space", "x"]);
    assert!(run.code == 2 && run.err.contains("--> skip:1:7"), "{}", run.err);
}

#[test]
fn terminals_with_nothing_to_skip_get_a_warning() {
    let desk = Desk::new("pair ::= WORD WORD\n@terminals\nWORD ::= [a-z]+");
    let run = desk.run(&["check", "g", "a b"]);
    assert!(run.code == 1 && run.err.contains("--skip"), "{}", run.err);
    let run = desk.run(&["check", "g", "--skip", "' '", "--json", "ab c", "ab"]);
    assert_eq!((run.column("accept"), &*run.err), (json!([true, false]), ""));
}

#[test]
fn imports_are_searched_in_order() {
    let desk = Desk::new("pair = key \"=\" value").with("a", "key = 1*ALPHA");
    let desk = desk.with("b", "key = 1*DIGIT\nvalue = key");
    let run = desk.run(&["check", "g", "--import", "a", "--import", "b", "--json", "x=1", "x=y"]);
    assert_eq!(run.column("accept"), json!([true, false]), "{}", run.err);
    let run = desk.run(&["check", "g", "--import", "c", "x=1"]);
    assert!(run.code == 2 && run.err.contains("cannot read"), "{}", run.err);
}

#[test]
fn one_word_may_stand_for_all_that_are_unknown() {
    let desk = Desk::new("S -> 'hello' 'world' | 'bye' '<unk>'");
    let run = desk.run(&["check", "g", "--unknown", "<unk>", "--json", "bye all", "hello all"]);
    assert_eq!(run.column("accept"), json!([true, false]));
}

#[test]
fn a_code_page_is_named_or_else_warned_of_once() {
    let saved: [(&str, &str, &[u8]); 4] = [
        ("windows-1251", "да", b"\xe4\xe0"),
        ("iso-8859-9", "ış", b"\xfd\xfe"),
        ("gbk", "中", b"\xd6\xd0"),
        // Its second byte is a backslash.
        ("shift_jis", "表", b"\x95\x5c"),
    ];
    for (encoding, text, bytes) in saved {
        let desk = Desk::new(format!("root ::= \"{text}\""))
            .with("saved", [b"root ::= \"", bytes, b"\""].concat())
            .with("whole", bytes)
            .with("lines", [bytes, b"\r\n", bytes].concat())
            .with("jsonl", [b"{\"input\": \"", bytes, b"\"}"].concat());
        for grammar in ["g", "saved"] {
            let inputs = ["--file", "whole", "--lines", "lines", "--jsonl", "jsonl"];
            let run =
                desk.run(&[&["check", grammar, "--encoding", encoding], &inputs[..]].concat());
            assert_eq!((run.code, &*run.err), (0, "4 accepted, 0 rejected\n"), "{encoding}");
        }
        let run = desk.run(&["check", "g", "--lines", "lines", "--lines", "lines"]);
        assert_eq!(run.err.matches("lines:1 is not UTF-8").count(), 1, "{}", run.err);
    }
}
