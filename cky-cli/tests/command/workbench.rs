use std::fs;

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::{Desk, NESTED, SUM};

#[test]
fn a_table_is_aligned_with_wide_characters() {
    let run =
        Desk::new("#![chars] <\"文\"> -> A A; A -> '猫' | 'a';").run(&["chart", "g", "猫a", "a"]);
    let expected = "\
accepted: \"猫a\"
  ┌───────┐
2 │ {文}* │
  ├───────┼──────┐
1 │ {A}*  │ {A}* │
  └───────┴──────┘
    猫      a
rejected: \"a\"
  ┌─────┐
1 │ {A} │
  └─────┘
    a
";
    assert_eq!((run.code, &*run.out), (1, expected));
    assert_eq!(expected.lines().nth(1).unwrap().width(), expected.lines().nth(2).unwrap().width());
}

#[test]
fn a_table_has_both_probabilities() {
    let desk = Desk::new(SUM);
    assert!(desk.run(&["chart", "g", "x+x+x"]).out.contains("│ S 0.03456 (sum 0.06912)* │"));
    let record = &desk.run(&["chart", "g", "x+", "--json"]).json()[0];
    assert_eq!((&record["accept"], &record["symbols"]), (&json!(false), &json!(["x", "+"])));
    assert_eq!(record["cells"][0]["entries"][0]["best_logprob"], json!(0.6_f64.ln()));
    assert_eq!(record["cells"][2], json!({"start": 0, "end": 2, "entries": []}));
}

#[test]
fn markup_in_a_table_stays_text() {
    let desk = Desk::new("#![chars] <\"<b>_\"> -> _ _ _;");
    let table = |notation| desk.run(&["chart", "g", "|&\\", "--table", notation]).out;
    assert!(table("markdown").contains(r"| 3 | **{\<b\>\_}** |  |  |"));
    assert!(table("markdown").contains(r"|  | \| | \& | \\ |"));
    assert!(table("latex").contains(r"\textbf{\{\textless{}b\textgreater{}\_\}}"));
    assert!(table("latex").contains(r"\texttt{\textbackslash{}}"));
    let svg = table("svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let texts =
        svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
    assert_eq!(texts.filter(|&text| text != "{}").collect::<String>(), "3{<b>_}21|&\\");
}

#[test]
fn a_converted_grammar_reads_back_under_any_usual_name() {
    let desk = Desk::new(SUM);
    let inside =
        |file| desk.run(&["score", file, "x+x+x", "--json"]).json()[0]["inside_logprob"].as_f64();
    for name in ["out", "out.cky", "out.txt", "out.pcfg"] {
        assert_eq!(desk.run(&["convert", "g", "--form", "cnf", "-o", name]).out, "");
        assert!((inside(name).unwrap() - inside("g").unwrap()).abs() < 1e-12);
    }
}

#[test]
fn steps_show_what_changed() {
    let desk = Desk::new(NESTED);
    assert!(desk.run(&["convert", "g", "--steps"]).out.contains("remove empty rules\n- S -> ε\n"));
    let record = &desk.run(&["convert", "g", "--steps", "--form", "binary", "--json"]).json()[0];
    assert_eq!(
        (&record["nullable"], &record["unit_relation"]),
        (&json!(["S"]), &json!([["S_1", "T_a"]]))
    );
    assert_eq!(record["grammar"], record["steps"][2]["grammar"]);
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let desk = Desk::new(NESTED).with("out", "old").with("bad", "{\"input\": \"ab\"}\nnonsense\n");
    let content = || fs::read_to_string(desk.0.path().join("out")).unwrap();
    for args in [
        &["check", "g", "--jsonl", "bad"][..],
        &["generate", "g", "--min-length", "3", "--max-length", "3"],
        &["parse", "g", "aab", "--tree", "svg"],
    ] {
        assert_ne!(desk.run(&[args, &["-o", "out"]].concat()).code, 0);
        assert_eq!(content(), "old");
    }
    let mut command = desk.command(&["check", "g", "ab", "-o", "out"]);
    assert_eq!(crate::Run::of(command.env("CLICOLOR_FORCE", "1")).code, 0);
    assert_eq!(content(), "accepted: \"ab\"\n");
    assert_eq!(fs::read_dir(desk.0.path()).unwrap().count(), 3);
    assert!(desk.run(&["random", "-o", "no/such"]).err.starts_with("error: cannot write no/such"));
}

#[test]
fn generated_words_feed_back_in_exactly() {
    let desk = Desk::new("#![bytes] S -> 0x80..=0xFF S '\\n' | 'a';");
    for (flags, verdict) in [(&[][..], true), (&["--invalid"], false)] {
        let args = [&["generate", "g", "--count", "20", "--seed", "1", "--json"], flags].concat();
        assert_eq!(desk.run(&args).out, desk.run(&args).out);
        desk.run(&[&args[..], &["-o", "words"]].concat());
        let run = desk.run(&["check", "g", "--jsonl", "words", "--json"]);
        assert_eq!(run.column("accept"), json!(vec![verdict; 20]));
    }
    assert!(desk.run(&["generate", "g", "--all"]).err.contains("shown as escapes"));
}

#[test]
fn generating_says_when_there_is_no_word() {
    let desk = Desk::new(NESTED);
    assert_eq!(desk.run(&["generate", "g", "--all", "--count", "3"]).out, "\nab\naabb\n");
    let run = desk.run(&["generate", "g", "--min-length", "3", "--max-length", "3", "--seed", "0"]);
    assert_eq!((run.code, &*run.err), (2, "error: the language has no word of length 3\n"));
    assert_eq!(Desk::new("S -> 'a'{50};").run(&["generate", "g", "-n", "1"]).out.len(), 51);
}

#[test]
fn a_run_without_a_seed_can_be_repeated() {
    let desk = Desk::new("");
    let first = desk.run(&["random", "--weighted"]);
    let seed = first.err.split(['`', ' ']).find(|word| word.parse::<u64>().is_ok()).unwrap();
    assert_eq!(desk.run(&["random", "--weighted", "--seed", seed]).out, first.out);
    let run = desk.run(&["experiment", "--seed", "1", "--json"]);
    assert_eq!((run.code, run.column("accept")), (0, run.column("member")));
}

#[test]
fn compare_pump_and_ambiguity() {
    let desk = Desk::new(SUM);
    let record = &desk.run(&["compare", "g", "x+x", "x+", "--json"]).json()[0];
    assert_eq!(
        (&record["agree"], &record["cnf"]["verdicts"]),
        (&json!(true), &json!([true, false]))
    );

    let run = desk.run(&["pump", "g", "x+x", "x", "+", "--json"]);
    assert_eq!(run.column("accept"), json!([true, true, false]));
    assert_eq!(
        run.column("split"),
        json!([{"u": "", "v": "x+", "w": "x", "x": "", "y": ""}, null, null])
    );

    let search = |args: &[&str]| {
        let run = desk.run(&[&["ambiguity", "g"], args].concat());
        (run.code, run.out.lines().next().unwrap().to_owned())
    };
    assert_eq!(search(&["--max-length", "4"]), (0, "none up to length 4".into()));
    assert_eq!(search(&[]), (1, "ambiguous: \"x+x+x\"".into()));
    let stopped = "none up to length 0; the search stopped among the words of length 1";
    assert_eq!(search(&["--max-time", "0"]), (2, stopped.into()));
}

#[test]
fn training_takes_trees_or_sentences() {
    let utf16: Vec<u8> =
        "\u{feff}(S\r\n (N café))".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let desk = Desk::new(SUM).with("a.ptb", "(S (N tea))").with("b", utf16).with("c", "(S a)\n(S");
    let expected = "S -> N [1]\nN -> 'tea' [0.5]\nN -> 'café' [0.5]\n";
    assert_eq!(desk.run(&["train", "a.ptb", "b"]).out, expected);
    assert_eq!(
        desk.run(&["train", "--trees", "c"]).err,
        "error: c:2:1: this `(` is never closed\n"
    );

    let run = desk.run(&["train", "g", "x", "+", "x+x", "--json"]);
    assert_eq!((run.code, run.column("rejected")), (1, json!([[1]])));
    assert!(run.json()[0]["grammar"].as_str().unwrap().contains("'x' [0.75]"), "{}", run.out);
}
