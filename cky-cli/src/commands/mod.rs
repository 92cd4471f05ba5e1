//! The subcommands, one a file.

mod ambiguity;
mod chart;
mod check;
mod compare;
mod completions;
mod convert;
mod count;
mod evaluate;
mod experiment;
mod generate;
mod lint;
mod parse;
mod pump;
mod random;
mod score;
mod train;

use crate::outcome::{Failure, Verdict};

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Parse(parse::Parse),
    Count(count::Count),
    Score(score::Score),
    Lint(lint::Lint),
    Chart(chart::Chart),
    Convert(convert::Convert),
    Compare(compare::Compare),
    Generate(generate::Generate),
    Random(random::Random),
    Experiment(experiment::Experiment),
    Pump(pump::Pump),
    Ambiguity(ambiguity::Ambiguity),
    Train(train::Train),
    Evaluate(evaluate::Evaluate),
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
            Self::Chart(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Random(command) => command.run(),
            Self::Experiment(command) => command.run(),
            Self::Pump(command) => command.run(),
            Self::Ambiguity(command) => command.run(),
            Self::Train(command) => command.run(),
            Self::Evaluate(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
