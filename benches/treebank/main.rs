//! `best` under a generalized treebank grammar, in this checkout and in another.
//!
//! ```text
//! CKY_CORPORA=… CKY_BASELINE=../old cargo bench --features workbench --bench treebank
//! ```
//!
//! It builds `timer.rs` against each checkout, and the two take turns at every sentence. They get the
//! grammar without its attributes, and each unknown word as what it stands for, so any commit can run.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use cky::compile::Loader;
use cky::workbench::{Generalization, Treebank};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ROUNDS: usize = 7;
const LONGEST: usize = 40;

fn main() -> Result<()> {
    let (Some(corpora), Some(baseline)) = (env::var_os("CKY_CORPORA"), env::var_os("CKY_BASELINE"))
    else {
        println!("Skipped: CKY_CORPORA and CKY_BASELINE are not both set.");
        return Ok(());
    };
    let read = |name: &str| fs::read_to_string(Path::new(&corpora).join("treebank").join(name));
    let mut treebank = Treebank::new();
    treebank.add(&read("train.trees")?)?;
    let text = treebank.generalize(&Generalization::default())?;
    let sentences = sentences(&text, &read("dev.trees")?)?;

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let grammar = folder.join("treebank.cky");
    fs::write(
        &grammar,
        text.lines().filter_map(without_attributes).collect::<Vec<_>>().join("\n"),
    )?;
    let mut timers = [
        start(Path::new(env!("CARGO_MANIFEST_DIR")), &folder.join("current"), &grammar)?,
        start(&fs::canonicalize(baseline)?, &folder.join("baseline"), &grammar)?,
    ];
    let mut least = vec![[f64::INFINITY; 2]; sentences.len()];
    for _ in 0..ROUNDS {
        for (sentence, least) in sentences.iter().zip(&mut least) {
            let (ours, theirs) = (ask(&mut timers[0], sentence)?, ask(&mut timers[1], sentence)?);
            assert!((ours.1 - theirs.1).abs() < 1e-9, "they differ on {sentence:?}");
            *least = [least[0].min(ours.0), least[1].min(theirs.0)];
        }
    }
    for timer in &mut timers {
        timer.wait()?;
    }
    let count = sentences.len();
    let [ours, theirs] =
        [0, 1].map(|side| 1e3 * least.iter().map(|it| it[side]).sum::<f64>() / count as f64);
    println!("| Work | cky | Baseline | Ratio |\n|---|---|---|---|");
    println!(
        "| best, mean of {count} sentences | {ours:.2} ms | {theirs:.2} ms | {:.2}× faster |",
        theirs / ours
    );
    Ok(())
}

/// Those of `trees`, one to a line, in the words of `grammar`.
fn sentences(grammar: &str, trees: &str) -> Result<Vec<String>> {
    let grammar = Loader::new().text(grammar)?.into_grammar();
    let alphabet = &grammar.__tables.alphabet;
    let words = |tree: &str| {
        let leaves = tree.split_whitespace().filter_map(|piece| Some(piece.split_once(')')?.0));
        let classes = leaves.flat_map(|word| alphabet.cut(word.as_bytes()));
        classes.map(|(_, class)| alphabet.names.get(class).trim_end()).collect::<Vec<_>>()
    };
    Ok(trees
        .lines()
        .map(words)
        .filter(|words| words.len() <= LONGEST)
        .map(|words| words.join(" "))
        .collect())
}

fn without_attributes(line: &str) -> Option<&str> {
    match line.split_once("] ") {
        _ if line.starts_with("#![unknown") => None,
        Some((_, rule)) if line.starts_with("#[") => Some(rule),
        _ => Some(line),
    }
}

/// Builds the timer in `folder` against `checkout`, and starts it.
fn start(checkout: &Path, folder: &Path, grammar: &Path) -> Result<Child> {
    let checkout = serde_json::to_string(checkout)?;
    let manifest = format!(
        "[workspace]\n[package]\nname = 'timer'\nedition = '2024'\n\
         [dependencies]\ncky = {{ path = {checkout}, features = ['compile'] }}"
    );
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("src/main.rs"), include_str!("timer.rs"))?;
    let build = ["build", "--quiet", "--release", "--target-dir", "target"];
    if !Command::new(env!("CARGO")).args(build).current_dir(folder).status()?.success() {
        return Err(format!("the timer does not build against {checkout}").into());
    }
    let mut timer = Command::new(folder.join("target/release/timer"));
    Ok(timer.arg(grammar).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?)
}

/// The seconds that `timer` takes for `sentence`, and what it finds.
fn ask(timer: &mut Child, sentence: &str) -> Result<(f64, f64)> {
    let mut answer = String::new();
    if let (Some(input), Some(output)) = (&mut timer.stdin, &mut timer.stdout) {
        input.write_all(format!("{sentence}\n").as_bytes())?;
        BufReader::new(output).read_line(&mut answer)?;
    }
    let (seconds, ln) = answer.trim_end().split_once(' ').ok_or("a timer has stopped")?;
    Ok((seconds.parse()?, ln.parse()?))
}
