//! Pipes, threads and colour.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::thread;

use serde_json::Value;

use crate::{Desk, NESTED, Run};

#[test]
fn threads_keep_the_order() {
    // Lengths vary, so that later inputs are often done first.
    let lengths: Vec<usize> = (0..5000).map(|n| n * n % 211).collect();
    let lines: Vec<String> = lengths.iter().map(|&len| "a".repeat(len) + "?").collect();
    let desk = Desk::new(NESTED).with("in", lines.join("\n"));
    let run = desk.run(&["check", "g", "--json", "--jobs", "8", "--lines", "in"]);
    assert_eq!(run.column("offset"), Value::from(lengths));
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let desk = Desk::new(NESTED);
    let mut command = desk.command(&["check", "g", "--json", "--lines", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (input, accept) in [("\n", true), ("ab\r\n", true), ("b\r\n", false), ("aabb\n", true)] {
        stdin.write_all(input.as_bytes()).unwrap();
        let answer: Value = serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
        assert_eq!(answer["accept"], accept);
    }
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_closed_pipe_quietly_ends_an_endless_run() {
    let desk = Desk::new(NESTED);
    let mut command = desk.command(&["check", "g", "--lines", "-"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let feeder = thread::spawn(move || while stdin.write_all(b"ab\n").is_ok() {});
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    feeder.join().unwrap();
    assert_eq!(
        (&*first, output.status.code(), &*output.stderr),
        ("accepted: \"ab\"", Some(2), &[][..])
    );
}

#[test]
fn colour_follows_the_environment() {
    let desk = Desk::new("S -> a\nT -> b");
    let coloured = |variables: &[&str], args: &[&str]| {
        let run = Run::of(desk.command(args).envs(variables.iter().map(|name| (name, "1"))));
        (run.out.contains('\x1b'), run.err.contains('\x1b'))
    };
    let args = ["parse", "g", "a", "b"];
    assert_eq!(coloured(&[], &args), (false, false));
    assert_eq!(coloured(&["CLICOLOR_FORCE"], &args), (true, true));
    assert_eq!(coloured(&["CLICOLOR_FORCE", "NO_COLOR"], &args), (false, false));
    assert_eq!(coloured(&["CLICOLOR_FORCE"], &["parse", "g", "a", "--json"]), (false, true));
}

#[test]
fn input_cannot_drive_the_terminal() {
    let desk = Desk::new("root ::= [^!]*");
    for command in ["check", "parse"] {
        let out = desk.run(&[command, "g", "\x1b[2J\u{202e}", "\x1b[2J\u{9b}!"]).out;
        assert!(
            out.contains("\\u{1b}[2J") && !out.contains(['\x1b', '\u{202e}', '\u{9b}']),
            "{out}"
        );
    }
}
