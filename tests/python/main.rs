//! `examples/python.cky`, on small cases and against Python's own parser.
//!
//! ```text
//! cargo test --release --test python -- --ignored --nocapture
//! ```
//!
//! That needs Python 3.11 as `python3`. `CKY_STRIDE=10` keeps a tenth of its library's files.

use std::env;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use cky::{Grammar, include_grammar};
use serde::Deserialize;

static PYTHON: Grammar = include_grammar!("examples/python.cky");

#[test]
fn lines_strings_and_soft_keywords() {
    for source in [
        "",
        "def f(a,\n  b): \\\n    return a\n",
        "if a:\r\n\tif b:\r\n\t\tpass\r\n  # c\r\nelse: pass",
        "match = case\nmatch match:\n    case [a, *b] if a: pass\n",
        "x = '''a\n  '' b''' '' rb\"\\\"\"\n",
        "x = 1if y else 0x_f\n",
    ] {
        assert_eq!(PYTHON.parse(source).err(), None, "{source:?}");
    }
    for (source, message) in [
        ("if a:\nb\n", r#"unexpected "b"; expected an indented line"#),
        ("if a:\n    b\n  c\n", "found a line that is indented like no open level"),
        ("a\n  b\n", "found an indented line"),
        ("a = '''b\n", "unexpected end of input in a string"),
    ] {
        let said = PYTHON.validate(source).unwrap_err().message().to_string();
        assert!(said.starts_with(message), "{source:?}: {said}");
    }
}

/// A line of `verdicts.py`.
#[derive(Deserialize)]
struct Verdict {
    path: String,
    /// The line whose indentation was changed, if any.
    line: Option<usize>,
    input: String,
    accept: bool,
}

#[test]
#[ignore = "needs Python 3.11"]
fn agrees_with_ast_parse() {
    let mut command = Command::new("python3");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/verdicts.py"));
    let mut child = command.args(env::var_os("CKY_STRIDE")).stdout(Stdio::piped()).spawn().unwrap();
    // Of the files and of their copies: how many were refused and taken.
    let (mut counts, mut faults, mut parser) = ([[0; 2]; 2], Vec::new(), PYTHON.parser());
    for json in BufReader::new(child.stdout.take().unwrap()).lines() {
        let Verdict { path, line, input, accept } = serde_json::from_str(&json.unwrap()).unwrap();
        counts[usize::from(line.is_some())][usize::from(accept)] += 1;
        // A file must also have just one tree.
        let ours =
            if line.is_none() { parser.parse(&input).map(drop) } else { parser.validate(&input) };
        if ours.as_ref().map_or_else(|error| accept || !error.is_rejection(), |()| !accept) {
            faults.push(format!("{path}, changed at {line:?}: {ours:?}"));
        }
    }
    println!("refused and taken: {:?} of the files, {:?} of their copies", counts[0], counts[1]);
    assert!(child.wait().unwrap().success() && counts[1][0] > 0);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
