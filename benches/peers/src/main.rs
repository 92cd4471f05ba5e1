//! Times `cky` beside other parsers, and prints the tables of `docs/performance.md`.
//!
//! ```text
//! cargo run --release --manifest-path benches/peers/Cargo.toml [-- SECTION…]
//! ```
//!
//! The section `corpora` needs the directory that `CKY_CORPORA` names, and Python with NLTK. The
//! section `antlr` needs `CKY_GRAMMARS_V4`, `CKY_ANTLR_JAR` and a JDK. The sections of real languages need a directory
//! of files in `CKY_LUA`, `CKY_JAVA`, `CKY_PYTHON` or `CKY_TOML`.

mod antlr;
mod build_time;
mod clock;
mod context;
mod corpora;
mod engines;
mod files;
mod json;
mod languages;
mod own;
mod race;
mod recovery;

use std::env;

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Section = (&'static str, fn() -> Outcome);

const SECTIONS: &[Section] = &[
    ("json", json::run),
    ("lua", languages::lua),
    ("java", languages::java),
    ("python", languages::python),
    ("toml", languages::toml),
    ("conflict", languages::conflict),
    ("slips", recovery::quality),
    ("recovery", recovery::cost),
    ("noise", recovery::hostile),
    ("context", context::run),
    ("peers", race::run),
    ("forms", own::forms),
    ("scaling", own::scaling),
    ("limits", own::limits),
    ("weights", own::weights),
    ("corpora", corpora::run),
    ("antlr", antlr::run),
    ("build", build_time::run),
];

fn main() -> Outcome {
    let names: Vec<&str> = SECTIONS.iter().map(|section| section.0).collect();
    let asked: Vec<String> = env::args().skip(1).collect();
    if let Some(unknown) = asked.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no section `{unknown}`; there are {}", names.join(", ")).into());
    }
    for &(name, run) in SECTIONS {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            println!("## {name}\n");
            run()?;
            println!();
        }
    }
    Ok(())
}
