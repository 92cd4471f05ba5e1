//! Published grammars, which are not in the repository.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cky::Grammar;
use cky_read::{Options, read_file};
use serde_json::Value;

use crate::Outcome;
use crate::clock::{header, number, row, seconds, time};
use crate::own::cost;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub fn run() -> Outcome {
    let Some(root) = env::var_os("CKY_CORPORA").map(PathBuf::from) else {
        println!("Skipped: CKY_CORPORA is not set.");
        return Ok(());
    };
    header(&["Grammar", "100 KB", "1 MB"]);
    let json: fn(usize) -> String = |len| cky_workloads::JSON.sized(len).input();
    for (path, generate) in [("json/rfc8259.abnf", json), ("toml/toml.abnf", toml)] {
        let grammar = load(&root.join(path))?;
        let cell = |len: usize| cost(&grammar, &generate(len));
        row(&[path.to_owned(), cell(100_000), cell(1_000_000)]);
    }
    atis(&root.join("atis"))?;
    treebank(&root.join("pcfg"))
}

fn load(path: &Path) -> Result<Grammar> {
    let model = read_file(path, &Options::default())?.model;
    Ok(cky_tables::compile(&model).map_err(|errors| format!("{errors:?}"))?.grammar)
}

fn cases(folder: &Path) -> Result<Vec<(String, Value)>> {
    let text = fs::read_to_string(folder.join("cases.jsonl"))?;
    let case = |line: &str| {
        let case: Value = serde_json::from_str(line)?;
        Ok((case["input"].as_str().ok_or("a case has no input")?.to_owned(), case))
    };
    text.lines().map(case).collect()
}

/// Tables with every common kind of value, until there are `len` bytes.
fn toml(len: usize) -> String {
    let mut text = String::new();
    for n in (1_u64..).map(|n| n * n * 7919 % 1_000_003) {
        if text.len() >= len {
            break;
        }
        let (day, list) = (n % 28 + 1, format!("{n}, ").repeat(n as usize % 6));
        text += &format!(
            "# entry {n}\n[server.n{n}]\nname = \"host {n}\\t\\u00e9\"\nratio = {n}.25e-3\n\
             since = 2024-03-{day:02}T07:32:00Z\nports = [{list}]\nflags = {{ on = true, path = 'C:{n}' }}\n\n"
        );
    }
    text
}

fn atis(folder: &Path) -> Outcome {
    let (grammar, cases) = (load(&folder.join("atis.cfg"))?, cases(folder)?);
    let mut parser = grammar.parser();
    let took = time(|| {
        cases.iter().all(|(input, case)| match parser.count(input) {
            Ok(count) => case["parses"] == count.to_string(),
            Err(_) => case["accept"] == false,
        })
    });
    println!("\nThe parse counts of all {} ATIS sentences: {}.\n", cases.len(), seconds(took));
    Ok(())
}

/// NLTK takes minutes for all the sentences, so it runs on every fourth.
fn treebank(folder: &Path) -> Outcome {
    let path = folder.join("gum.pcfg");
    let grammar = load(&path)?;
    let mut parser = grammar.parser();
    let cases = cases(folder)?;
    let timed = cases.iter().filter(|(_, case)| case.get("nltk_seconds").is_some());
    header(&["Words", "cky", "NLTK", "Ratio"]);
    for (input, _) in timed.skip(3).step_by(4) {
        let python = Command::new("python3")
            .args(["-c", include_str!("viterbi.py")])
            .arg(&path)
            .arg(input)
            .output()?;
        let (theirs, logprob): (f64, f64) = serde_json::from_slice(&python.stdout)
            .map_err(|_| format!("NLTK failed: {}", String::from_utf8_lossy(&python.stderr)))?;
        let ours = time(|| {
            parser.best(input).is_ok_and(|tree| (tree.probability().ln() - logprob).abs() < 1e-9)
        });
        let words = input.split(' ').count().to_string();
        row(&[words, seconds(ours), seconds(theirs), format!("{}×", number(theirs / ours))]);
    }
    Ok(())
}
