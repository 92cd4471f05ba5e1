//! Ranks the readings of an ambiguous English sentence.
//!
//! ```text
//! cargo run --example english -- she saw the owl with a telescope in the garden
//! ```

use std::env;
use std::process::ExitCode;

use cky::{Error, Grammar, grammar};

static ENGLISH: Grammar = grammar! {
    #![words]
    S   -> NP VP [1.0];
    VP  -> V NP [0.6] | VP PP [0.3] | V [0.1];
    NP  -> Det N [0.5] | NP PP [0.2] | "she" [0.2] | "they" [0.1];
    PP  -> P NP [1.0];
    Det -> "the" [0.6] | "a" [0.3] | "her" [0.1];
    N   -> "owl" [0.3] | "telescope" [0.3] | "garden" [0.3] | "saw" [0.1];
    V   -> "saw" [0.5] | "fed" [0.3] | "waited" [0.2];
    P   -> "with" [0.5] | "in" [0.3] | "near" [0.2];
};

fn rank(sentence: &str) -> Result<(), Error> {
    let mut parser = ENGLISH.parser();

    // The probability of the sentence is the sum over all of its readings.
    let total = parser.inside(sentence)?;
    println!("{sentence}\nreadings: {}, total probability: {total}", parser.count(sentence)?);

    // Readings come best first, and only as many are built as are asked for.
    for tree in parser.parses(sentence)?.take(5) {
        let tree = tree?;
        let share = (tree.probability().ln() - total.ln()).exp();
        println!("\n{:5.1}%  {tree}", 100.0 * share);
    }
    Ok(())
}

fn main() -> ExitCode {
    let words = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let sentence = if words.is_empty() { "she saw the owl with a telescope" } else { &words };
    if let Err(error) = rank(sentence) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
