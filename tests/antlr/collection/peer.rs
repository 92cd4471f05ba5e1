//! Holds verdicts and trees to those of ANTLR itself. This needs a JDK, and ANTLR's complete jar in `CKY_ANTLR_JAR`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use cky::{Count, Event, Tree};

use super::suite::Suite;

/// What a comparison found.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) inputs: usize,
    pub(super) rejected: usize,
    /// The inputs that have several parses.
    pub(super) several: usize,
    /// The inputs on which the two differ. Beside each lies a file with both answers.
    pub(super) faults: Vec<PathBuf>,
}

/// An empty folder for the files of the comparison called `name`.
pub(super) fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("antlr").join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub(super) fn compare(suite: &Suite, inputs: &[String], scratch: &Path) -> Tally {
    let loaded = suite.load().unwrap();
    let mut parser = loaded.grammar().parser();
    let mut tally = Tally { inputs: inputs.len(), ..Tally::default() };
    for ((input, theirs), index) in inputs.iter().zip(antlr(suite, inputs, scratch)).zip(0..) {
        let ours = match parser.parse(input) {
            Ok(tree) => outline(&tree),
            Err(error) if error.is_rejection() => "rejected".to_owned(),
            Err(error) => error.to_string(),
        };
        if ours == "rejected" {
            tally.rejected += 1;
        } else {
            tally.several += usize::from(parser.count(input) != Ok(Count::Exact(1)));
        }
        if ours != theirs {
            fs::write(scratch.join(format!("{index}.trees")), format!("{ours}\n{theirs}\n"))
                .unwrap();
            tally.faults.push(scratch.join(format!("{index}.txt")));
        }
    }
    tally
}

/// A tree as `Peer.java` prints it.
fn outline(tree: &Tree<'_>) -> String {
    let mut text = String::new();
    for event in tree.walk() {
        match event {
            Event::Enter(node) | Event::Leave(node)
                if node.name().starts_with(char::is_uppercase) => {}
            Event::Enter(node) => write!(text, "({}", node.name()).unwrap(),
            Event::Leaf(_) => text.push('.'),
            Event::Leave(_) => text.push(')'),
        }
    }
    text
}

/// What ANTLR makes of each input, which it saves in `scratch`.
fn antlr(suite: &Suite, inputs: &[String], scratch: &Path) -> Vec<String> {
    let jar = env::var_os("CKY_ANTLR_JAR").expect("CKY_ANTLR_JAR names ANTLR's complete jar");
    let mut java = Command::new("java");
    java.arg("-cp").arg(jar).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/antlr/Peer.java"));
    java.arg("tree").args([scratch, &suite.grammar]).arg(&suite.start);
    for (index, input) in inputs.iter().enumerate() {
        let path = scratch.join(format!("{index}.txt"));
        fs::write(&path, input).unwrap();
        java.arg(path);
    }
    let output = java.stderr(Stdio::inherit()).output().unwrap();
    let lines: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(Into::into).collect();
    assert_eq!(lines.len(), inputs.len());
    lines
}
