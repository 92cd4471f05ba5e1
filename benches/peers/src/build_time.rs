//! A clean debug build, on one core and on two, of a program with one grammar.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use tempfile::TempDir;

use crate::Outcome;
use crate::clock::{header, number, row, seconds};

const CKY: &str = r#"
    static JSON: cky::Grammar = cky::include_grammar!("src/grammar", format = "gbnf");
    fn main() { assert!(JSON.accepts("[1]")); }"#;
const PEST: &str = r#"
    #[derive(pest_derive::Parser)] #[grammar = "grammar"] struct Peg;
    fn main() { assert!(<Peg as pest::Parser<Rule>>::parse(Rule::json, "[1]").is_ok()); }"#;

/// Published grammars, with their options.
const INCLUDED: [(&str, &str); 2] =
    [("toml/toml.abnf", ""), ("sparql/sparql.bnf", r"skip(WS | '#' (!'\n')*), ignore_case")];

pub fn run() -> Outcome {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let ours = Program::new(
        &format!("cky.path = {root:?}\nbumpalo = {{ version = '3', optional = true }}"),
        cky_workloads::JSON.text,
    )?;
    let theirs =
        Program::new("pest = '2'\npest_derive = '2'", include_str!("engines/workloads.pest"))?;
    header(&["Cores", "cky", "pest_derive", "Ratio"]);
    for jobs in ["1", "2"] {
        let clean = |program: &Program, main: &str| {
            program.cargo(&["clean"]).and_then(|()| program.build(main, &["--jobs", jobs]))
        };
        let times = [clean(&ours, CKY)?, clean(&theirs, PEST)?];
        row(&[jobs.into(), seconds(times[0]), seconds(times[1]), number(times[0] / times[1])]);
    }

    println!();
    header(&["Grammar", "Adds"]);
    let added = |main: &str| {
        let build = |main: &str| ours.build(main, &["--jobs", "1", "--features", "bumpalo"]);
        let empty = build("fn main() {}").and_then(|_| build("fn main() { }"))?;
        build(main).map(|time| seconds(time - empty))
    };
    let lua = format!(
        "#[path = {:?}] mod lua;
        fn main() {{ assert!(lua::Lua::parse(\"\", &bumpalo::Bump::new()).is_ok()); }}",
        root.join("examples/lua/grammar.rs")
    );
    row(&["the Lua example, with its actions", &added(&lua)?]);

    let Some(corpora) = env::var_os("CKY_CORPORA") else { return Ok(()) };
    for (file, options) in INCLUDED {
        let path = Path::new(&corpora).join(file).canonicalize()?;
        let main = format!(
            "static G: cky::Grammar = cky::include_grammar!({path:?}, {options});
            fn main() {{ println!(\"{{:?}}\", G.parse(\"\")); }}"
        );
        row(&[file, &added(&main)?]);
    }
    Ok(())
}

/// A crate with its dependencies at hand, but not built.
struct Program(TempDir);

impl Program {
    fn new(dependencies: &str, grammar: &str) -> Result<Self, Box<dyn Error>> {
        let program = Self(tempfile::tempdir()?);
        let manifest =
            format!("[package]\nname = 'one'\nedition = '2024'\n[dependencies]\n{dependencies}");
        fs::create_dir(program.0.path().join("src"))?;
        for (name, text) in
            [("Cargo.toml", &*manifest), ("src/main.rs", ""), ("src/grammar", grammar)]
        {
            fs::write(program.0.path().join(name), text)?;
        }
        program.cargo(&["fetch"]).map(|()| program)
    }

    /// The seconds that it takes with this `main`.
    fn build(&self, main: &str, flags: &[&str]) -> Result<f64, Box<dyn Error>> {
        fs::write(
            self.0.path().join("src/main.rs"),
            format!("#![allow(deprecated, dead_code)]\n{main}"),
        )?;
        let start = Instant::now();
        self.cargo(&[&["build"], flags].concat())?;
        Ok(start.elapsed().as_secs_f64())
    }

    fn cargo(&self, arguments: &[&str]) -> Outcome {
        let mut cargo = Command::new(env!("CARGO"));
        // As for crates from a registry, which are never built incrementally.
        cargo.env("CARGO_INCREMENTAL", "0").env_remove("CARGO_TARGET_DIR");
        let status = cargo.args(arguments).arg("--quiet").current_dir(&self.0).status()?;
        if status.success() { Ok(()) } else { Err(format!("cargo {status}").into()) }
    }
}
