//! The `cky` command, a client of the public library.
//!
//! `arguments -> grammar -> inputs -> answers -> output`. Results go to standard output; warnings,
//! errors and progress to standard error.

#![forbid(unsafe_code)]

mod batch;
mod commands;
mod destination;
mod diagnostics;
mod excerpt;
mod generalization;
mod grammar;
mod input;
mod json;
mod limits;
mod outcome;
mod output;
mod pipeline;
mod progress;
mod readings;
mod rejection;
mod seed;
mod table;
mod tree;
mod treebank;

use std::path::PathBuf;
use std::process::ExitCode;

use annotate_snippets::{Group, Level};
use cky_draw::visible::visible;
use clap::{Parser, ValueHint};

use outcome::{Failure, Verdict};
use output::Stream;

/// Check, parse and study input against any context-free grammar.
#[derive(Parser)]
#[command(name = "cky", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// Write the results to this file, whole or not at all
    #[arg(long, short, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

const AFTER_HELP: &str = "\
Examples:
  cky check palindromes.txt abba abab
  cky check rfc8259.abnf --file data.json
  cky parse english.pcfg 'John saw Mary' --top 3
  cky generate rfc8259.abnf --count 5 --invalid
  cky train train.trees --generalize -o english.cky

Exit status: 0 if every input is accepted, 1 if some are rejected, 2 for anything else.";

fn main() -> ExitCode {
    run(&Cli::parse()).unwrap_or_else(report).into()
}

fn run(cli: &Cli) -> Result<Verdict, Failure> {
    let Some(path) = &cli.output else { return cli.command.run() };
    destination::redirect(path, || cli.command.run())
}

fn report(failure: Failure) -> Verdict {
    if let Failure::Error { message, help } = failure {
        let report = Group::with_title(Level::ERROR.primary_title(visible(&message)))
            .elements(help.map(|help| Level::HELP.message(help)));
        output::remark(&Stream::Stderr.render(report));
    }
    Verdict::Undecided
}
