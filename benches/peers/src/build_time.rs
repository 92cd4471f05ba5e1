//! A clean debug build, on one core, of a program with one grammar.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Outcome;
use crate::clock::{header, number, row, seconds};

const CKY: &str = r#"
    static JSON: cky::Grammar = cky::include_grammar!("src/grammar", format = "gbnf");
    fn main() { assert!(JSON.accepts("[1]")); }"#;
const PEST: &str = r#"
    #[derive(pest_derive::Parser)] #[grammar = "grammar"] struct Peg;
    fn main() { assert!(<Peg as pest::Parser<Rule>>::parse(Rule::json, "[1]").is_ok()); }"#;

pub fn run() -> Outcome {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let ours = build(&format!("cky.path = {root:?}"), CKY, cky_workloads::JSON.text)?;
    let theirs =
        build("pest = '2'\npest_derive = '2'", PEST, include_str!("engines/workloads.pest"))?;
    header(&["cky", "pest_derive", "Ratio"]);
    row(&[seconds(ours), seconds(theirs), number(ours / theirs)]);
    Ok(())
}

fn build(dependencies: &str, main: &str, grammar: &str) -> Result<f64, Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let manifest =
        format!("[package]\nname = 'one'\nedition = '2024'\n[dependencies]\n{dependencies}");
    fs::create_dir(folder.path().join("src"))?;
    for (name, text) in
        [("Cargo.toml", manifest.as_str()), ("src/main.rs", main), ("src/grammar", grammar)]
    {
        fs::write(folder.path().join(name), text)?;
    }
    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        // As for crates from a registry, which are never built incrementally.
        cargo.env("CARGO_INCREMENTAL", "0").env_remove("CARGO_TARGET_DIR");
        let status = cargo.args(arguments).arg("--quiet").current_dir(&folder).status()?;
        if status.success() { Outcome::Ok(()) } else { Err(format!("cargo {status}").into()) }
    };
    cargo(&["fetch"])?;
    let start = Instant::now();
    cargo(&["build", "--jobs", "1"])?;
    Ok(start.elapsed().as_secs_f64())
}
