//! The command, run as a user runs it.

mod answers;
mod inputs;
mod lint;
mod manual;
mod options;
mod recovery;
mod streams;
mod tokens;
mod treebank;
mod trees;
mod workbench;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const NESTED: &str = "S -> aSb | ε";
const SUM: &str = "S -> S + S [0.4] | x [0.6]";

/// A folder to run in, with a grammar in the file `g`.
struct Desk(TempDir);

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new(grammar: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).with("g", grammar)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cky"));
        command.args(args).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut self.command(args))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of every line.
    fn column(&self, field: &str) -> Value {
        self.json().iter().map(|line| line[field].clone()).collect()
    }
}
