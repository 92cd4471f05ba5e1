//! In a file that quotes its terminals, no unquoted mark is silently a terminal or a foreign operator.

use cky_read::{Format, Options, read};

use crate::{assert_reads, assert_remarks, reading, remarks, rules};

/// A clean file of each notation with `§` for the mark, its extension, and its own marks there.
const FILES: [(&str, &str, &str); 11] = [
    ("s ::= 'if' t§t 'end' | [0-9]+\nt ::= ('b' | 'c')* 'd'?", "ebnf", "|?*+-"),
    ("s = 'if', t§t, 'end' | ['x'];\nt = {'b' | 'c'}, 'd';", "ebnf", "|,-"),
    ("s = \"if\" t§t \"end\" | [\"x\"].\nt = {\"b\" | \"c\"} \"d\".", "ebnf", "|-"),
    ("<s> ::= \"if\" <t>§<t> \"end\" | \"x\"\n<t> ::= \"b\" | \"c\"", "bnf", "|"),
    ("<s> ::= \"if\" <t>§<t> \"end\" | [\"x\"]\n<t> ::= {\"b\" | \"c\"}", "bnf", "|"),
    ("s = %s\"if\" t§t %x30 / 2DIGIT\nt = *(\"b\" / \"c\")", "abnf", "/*#;"),
    ("root ::= \"if\" t§t \"end\" | [0-9]+\nt ::= \"b\"*", "gbnf", "|?*+.#[-"),
    ("S -> 'if' T§T 'end' | 'x'\nT -> 'be' | 'c'", "cfg", "|#"),
    ("S → 'if' T§T 'end' | 'x'\nT → 'be' | 'c'", "txt", "|"),
    ("s :\n  'if' t§t 'end'\n| 'x'\n;\nt :\n  'be' | 'c'\n;", "bnf", "|"),
    ("grammar G;\ns : 'if' t§t 'end' | 'x' ;\nt : 'b'* ;", "g4", "|?*+.=#~"),
];

#[test]
fn every_mark_is_the_notation_s_own_or_is_named() {
    let marks = (' '..='~').filter(char::is_ascii_punctuation).chain("´«§¬·–…∗⁺→”".chars());
    let mut silent = Vec::new();
    for (file, extension, own) in FILES {
        for name in [format!("g.{extension}"), "g".to_owned()] {
            let is_clean = |text: &str| {
                let reading = reading(&name, text);
                let mut found = reading.diagnostics;
                found.extend(cky_grammar::check::check(&reading.model));
                found.is_empty()
            };
            assert!(
                is_clean(&file.replace('§', if own.contains(',') { ", " } else { " " })),
                "{file}"
            );
            for mark in marks.clone().filter(|&mark| !own.contains(mark)) {
                // Directly after its item, a repetition can mean nothing else.
                let clinging = (!"?*+".contains(mark)).then(|| format!("{mark} "));
                for spaced in [format!(" {mark} "), format!(" {mark}")].into_iter().chain(clinging)
                {
                    let text = file.replace('§', &spaced);
                    silent.extend(is_clean(&text).then(|| format!("{name}: {text:?}")));
                }
            }
        }
    }
    assert!(silent.is_empty(), "{}", silent.join("\n"));
}

#[test]
fn what_is_named_keeps_its_reading() {
    for (name, text, read_as, remark) in [
        (
            "g",
            "E -> E + E | ( E ) | 'id'",
            "E -> E '+' E | '(' E ')' | 'id'",
            "1:8 warning: `+` was read as a terminal, as was each `(`, `)`",
        ),
        (
            "g",
            "E -> E - T | T;\nT -> 'x';",
            "E -> E '-' T | T; T -> 'x'",
            "1:8 warning: `-` was read as a terminal",
        ),
        (
            "g",
            "<a> ::= \"x\" | <a> ; <a>",
            "a -> 'x' | a ';' a",
            "1:19 warning: `;` was read as a terminal",
        ),
        (
            "g.ebnf",
            "a ::= 'x' b .\nb ::= 'y'",
            "a -> 'x' b; b -> 'y'",
            "1:13 warning: `.` was read as the end of the rule",
        ),
    ] {
        let reading = reading(name, text);
        assert_eq!((rules(&reading), remarks(&reading)), (read_as.into(), vec![remark.into()]));
    }
}

#[test]
fn the_keyboard_spellings_of_iso_are_silent_only_in_a_file_that_is_said_to_be_iso() {
    let text = "a = 'x' / (/ 'y' /) ! (: 'z' :) ;";
    assert_remarks("g.ebnf", &[(text, "1:11 warning: `(/` was read as ISO 14977's spelling")]);
    let iso =
        read(text.as_bytes(), None, &Options { format: Some(Format::Iso), ..Options::default() });
    assert_eq!((&*rules(&iso), iso.diagnostics.len()), ("a -> 'x' | ('y'){0,1} | ('z'){0,}", 0));
}

#[test]
fn the_escapes_and_quotes_of_other_notations_are_read_or_named() {
    assert_reads(
        "g.ebnf",
        &[
            (
                "a = `(´ b `)´ .\nb = `x' `y' `'` `it's` .",
                "a -> '(' b ')'; b -> 'x' 'y' ''' 'it's'",
            ),
            (r#"a = "\x41b" "\begin" "\\f" ."#, r"a -> 'Ab' '\begin' '\f'"),
        ],
    );
    assert_remarks(
        "g.ebnf",
        &[
            (r#"a = "\x2028" {"a"} ."#, r"1:5 warning: `\x2028` was read as `\x20` and more"),
            (r#"a = "\f" {"a"} ."#, r"1:5 warning: `\f` was read as a backslash and more"),
            (r#"a = "\u{20}" {"a"} ."#, r"1:5 warning: `\u{20}` was read as a backslash"),
            ("a ::= /[0-9]+/ 'x'", "1:7 error: a regular expression is not supported"),
        ],
    );
}
