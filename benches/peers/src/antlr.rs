//! Grammars of `antlr/grammars-v4`, beside the parsers that ANTLR generates for them in Java.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cky::compile::Loader;

use crate::Outcome;
use crate::clock::{header, number, row, seconds, time};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Language {
    grammar: &'static str,
    start: &'static str,
    /// An example as a piece that may follow any other, if it can be one.
    piece: fn(&str) -> Option<String>,
}

const LANGUAGES: [Language; 2] = [
    Language {
        grammar: "sql/sqlite/SQLiteParser.g4",
        start: "parse",
        piece: |example| Some(format!("{example}\n;\n")),
    },
    Language { grammar: "java/java20/Java20Parser.g4", start: "start_", piece: declarations },
];

const LARGEST: [&str; 3] = [
    "sql/teradata/TeradataSQLParser.g4",
    "sql/mariadb/MariaDBParser.g4",
    "sql/mysql/Positive-Technologies/MySqlParser.g4",
];

pub fn run() -> Outcome {
    let [Some(root), Some(jar)] =
        ["CKY_GRAMMARS_V4", "CKY_ANTLR_JAR"].map(|name| env::var_os(name).map(PathBuf::from))
    else {
        println!("Skipped: CKY_GRAMMARS_V4 or CKY_ANTLR_JAR is not set.");
        return Ok(());
    };
    header(&["Grammar", "Input", "cky, new parser", "cky, warm", "ANTLR, warm", "ANTLR ÷ cky"]);
    for language in LANGUAGES {
        let path = root.join(language.grammar);
        let grammar = Loader::new().start(language.start).file(&path)?.into_grammar();
        let pieces = pieces(&path.with_file_name("examples"), language.piece)?;
        for (size, len) in [("100 KB", 100_000), ("1 MB", 1_000_000)] {
            let mut input = String::new();
            for piece in pieces.iter().cycle() {
                if input.len() >= len {
                    break;
                }
                input += piece;
            }
            let mut parser = grammar.parser();
            parser.validate(&input)?;
            let new = time(|| grammar.accepts(black_box(&input)));
            let warm = time(|| parser.accepts(black_box(&input)));
            let (theirs, mode) = java(&jar, &path, language.start, &input)?;
            let [new_cell, warm_cell, their_cell] =
                [new, warm, theirs].map(|time| number(time * 1e9 / input.len() as f64) + " ns");
            let (name, ratio) = (language.grammar.to_owned(), number(theirs / warm));
            row(&[name, size.into(), new_cell, warm_cell, format!("{their_cell} ({mode})"), ratio]);
        }
    }
    println!();
    header(&["Grammar", "Loading"]);
    for name in LARGEST {
        row(&[name, &seconds(time(|| Loader::new().file(root.join(name)).is_ok()))]);
    }
    Ok(())
}

/// The pieces of the examples that are meant to parse, in the order of their names.
fn pieces(folder: &Path, piece: fn(&str) -> Option<String>) -> Result<Vec<String>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.sort();
    paths.retain(|path| {
        path.extension().is_some_and(|end| end == "sql" || end == "java")
            && !path.with_added_extension("errors").exists()
    });
    let texts = paths.iter().map(fs::read_to_string).collect::<std::io::Result<Vec<_>>>()?;
    Ok(texts.iter().filter_map(|text| piece(text)).collect())
}

/// A file of Java less its package and imports, unless it declares a module.
fn declarations(example: &str) -> Option<String> {
    let begins = |line: &str, words: &[&str]| words.iter().any(|word| line.starts_with(word));
    let lines = example.lines().filter(|line| !begins(line, &["package ", "import "]));
    let is_module = example.lines().any(|line| begins(line, &["module ", "open module "]));
    (!is_module).then(|| lines.flat_map(|line| [line, "\n"]).collect())
}

/// The seconds that ANTLR's parser takes, and its mode of prediction.
fn java(jar: &Path, grammar: &Path, start: &str, input: &str) -> Result<(f64, String)> {
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("input");
    fs::write(&file, input)?;
    let peer = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/antlr/Peer.java");
    let mut java = Command::new("java");
    java.arg("-cp").arg(jar).args([peer, "time"]).args([scratch.path(), grammar]);
    let output = java.arg(start).arg(file).output()?;
    let [line, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    let (time, mode) =
        line.trim().split_once(' ').ok_or(format!("ANTLR failed: {line}{errors}"))?;
    Ok((time.parse()?, mode.to_owned()))
}
