//! The `cky` command, a client of the public library.
//!
//! `arguments -> grammar -> inputs -> answers -> output`. Results go to standard output; warnings,
//! errors and progress to standard error.

#![forbid(unsafe_code)]

mod batch;
mod commands;
mod diagnostics;
mod excerpt;
mod grammar;
mod input;
mod json;
mod limits;
mod outcome;
mod output;
mod pipeline;
mod progress;
mod rejection;
mod tree;
mod visible;

use std::process::ExitCode;

use clap::Parser;

/// Check, parse and study input against any context-free grammar.
#[derive(Parser)]
#[command(name = "cky", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Examples:
  cky check palindromes.txt abba abab
  cky check rfc8259.abnf --file data.json
  cky parse english.pcfg 'John saw Mary' --top 3

Exit status: 0 if every input is accepted, 1 if some are rejected, 2 for anything else.";

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(outcome::Failure::report).into()
}
