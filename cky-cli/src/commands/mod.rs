//! The subcommands, one a file.

mod check;
mod completions;
mod count;
mod lint;
mod parse;
mod score;

use crate::outcome::{Failure, Verdict};

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Parse(parse::Parse),
    Count(count::Count),
    Score(score::Score),
    Lint(lint::Lint),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(&self) -> Result<Verdict, Failure> {
        match self {
            Self::Check(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Count(command) => command.run(),
            Self::Score(command) => command.run(),
            Self::Lint(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
