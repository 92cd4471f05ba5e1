//! Where inputs come from, and how they were saved.

use serde_json::json;

use crate::{Desk, NESTED};

/// Accepts anything, so that the output lists the inputs.
const ANYTHING: &str = "root ::= .*";

fn titles(desk: &Desk, args: &[&str]) -> Vec<String> {
    let run = desk.run(&[&["check", "g"], args].concat());
    assert_eq!(run.code, 0, "{}", run.err);
    run.out.lines().map(|line| line.strip_prefix("accepted: ").unwrap().replace('"', "")).collect()
}

#[test]
fn inputs_keep_the_order_of_the_command_line() {
    let desk = Desk::new(ANYTHING).with("f", "").with("l", "3\n4");
    let desk = desk.with("j", "{\"id\": [], \"input\": \"\\u0031\"}\n\n");
    let args = ["--jsonl", "j", "2", "--lines", "l", "--file", "f", "-5", "--", "--6"];
    assert_eq!(titles(&desk, &args), ["1", "2", "3", "4", "f", "-5", "--6"]);
}

#[test]
fn lines_are_the_same_however_they_were_saved() {
    let text = "café\n\n “x” \nend\n";
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let saved: [Vec<u8>; 11] = [
        text.into(),
        text.trim_end().into(),
        format!("\u{feff}{text}").into(),
        format!("{text}\u{1a}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        b"caf\xe9\r\n\r\n \x93x\x94 \r\nend\r\n".into(),
    ];
    for bytes in saved {
        let desk = Desk::new(ANYTHING).with("in", &bytes);
        assert_eq!(titles(&desk, &["--lines", "in"]), ["café", "", " “x” ", "end"], "{bytes:?}");
    }
}

#[test]
fn a_nul_does_not_make_a_file_utf16() {
    let desk = Desk::new(ANYTHING).with("in", "a\0b\0\nc\n");
    assert_eq!(titles(&desk, &["--lines", "in"]), ["a\\u{0}b\\u{0}", "c"]);
}

#[test]
fn line_breaks_may_straddle_reads() {
    let desk = Desk::new(NESTED).with("in", "aabb\r\nab\r\n\r\nab\r".repeat(20_000));
    assert_eq!(desk.run(&["check", "g", "--lines", "in"]).err, "80000 accepted, 0 rejected\n");
}

#[test]
fn a_file_is_judged_exactly_as_it_is() {
    for (content, offset) in [(&b"ab\n"[..], 2), (b"\xef\xbb\xbfab", 0), (b"a\xe9b", 1)] {
        let run =
            Desk::new(NESTED).with("in", content).run(&["check", "g", "--json", "--file", "in"]);
        assert_eq!((run.code, run.column("offset")), (1, json!([offset])));
    }
    let run = Desk::new(NESTED).with("in", b"b\nb\xe9").run(&["check", "g", "--file", "in"]);
    assert!(run.out.contains("not UTF-8: byte 3, on line 2, is 0xe9"), "{}", run.out);
}

#[test]
fn a_grammar_of_bytes_gets_the_bytes() {
    let desk = Desk::new("frame = %x02 *%x80-FF").with("in", b"\x02\xe9\xff");
    for flag in ["--file", "--lines"] {
        assert_eq!(desk.run(&["check", "g", "--bytes", flag, "in"]).code, 0);
    }
}

#[test]
fn a_bad_line_ends_the_run_and_is_named() {
    for (line, cause) in [
        ("{\"text\": \"ab\"}", "missing field `input`"),
        ("{\"input\": 1}", "must be a string"),
        ("[\"ab\"]", "not a JSON object"),
        ("{\"input\": \"ab\"},", "trailing characters"),
    ] {
        let desk = Desk::new(NESTED).with("in", format!("{{\"input\": \"\"}}\n{line}\n{{}}"));
        let run = desk.run(&["check", "g", "--json", "--jsonl", "in"]);
        assert_eq!((run.code, run.column("accept")), (2, json!([true])));
        assert!(run.err.starts_with("error: in:2: ") && run.err.contains(cause), "{}", run.err);
    }
    let desk = Desk::new(NESTED).with("in", b"\xff\xfe\n\0\0\xd8\n\0");
    assert!(
        desk.run(&["check", "g", "--lines", "in"])
            .err
            .contains("in:2: the file stops being UTF-16")
    );
}

#[test]
fn a_batch_file_brings_its_own_sentences() {
    let desk = Desk::new("S\na,b\nS:aSb|ab\nENTRADAS\nab\nba\nFIM\n");
    assert_eq!(desk.run(&["check", "g", "--json"]).column("accept"), json!([true, false]));
    assert_eq!(desk.run(&["check", "g", "--json", "aabb"]).column("accept"), json!([true]));
}
