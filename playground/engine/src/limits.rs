//! What a question may cost, and how much of an answer a page can show without freezing.

use cky::compile::Loaded;
use cky::{Error, ErrorKind, Limits, Parser};

/// An answer, or why there is none.
pub type Outcome<T> = Result<T, String>;

const MEGABYTES: usize = 256;
const MILLION_STEPS: u64 = 300;
pub const LIMITS: Limits = Limits::new().memory(MEGABYTES << 20).work(MILLION_STEPS * 1_000_000);

/// Kilobytes of input.
const INPUT: usize = 250;
/// Errors and warnings of one text.
pub const PROBLEMS: usize = 100;
/// Nodes of a tree, and of all the trees of one list of parses.
pub const NODES: usize = 300_000;
/// Nodes of a tree that is drawn as a picture.
pub const DRAWN_NODES: usize = 400;
/// Symbols of a chart.
pub const CHART_SYMBOLS: usize = 48;
/// Lines of one listing of rules.
pub const LINES: usize = 500;

/// A parser within the limits, unless `input` is past them already.
pub fn parser<'a>(loaded: &'a Loaded, input: &str) -> Outcome<Parser<'a>> {
    if input.len() > INPUT * 1000 {
        return Err(format!(
            "the playground takes up to {INPUT} KB of input; the `cky` command takes more"
        ));
    }
    Ok(loaded.grammar().parser().with_limits(LIMITS))
}

/// Why the parser gave no answer about `input`.
pub fn reason(error: &Error, input: &str) -> String {
    let limit = match error.kind() {
        ErrorKind::WorkLimit => format!("{MILLION_STEPS} million steps of work"),
        ErrorKind::MemoryLimit => format!("{MEGABYTES} MB of memory"),
        _ => return error.message().to_string(),
    };
    let (line, column) = error.line_column(input);
    format!(
        "the playground's limit of {limit} was reached at line {line}, column {column}; \
         a very ambiguous input takes cubic time"
    )
}
