//! Grammars of `antlr/grammars-v4`, beside the parsers that ANTLR generates for them in Java.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cky::Grammar;
use cky::compile::Loader;

use crate::Outcome;
use crate::clock::{header, number, row, seconds, time};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Language {
    grammar: &'static str,
    start: &'static str,
    extension: &'static str,
    /// Cuts a file into pieces that may follow one another in any order.
    cut: fn(&str) -> Vec<String>,
}

const LANGUAGES: [Language; 2] = [
    Language {
        grammar: "sql/sqlite/SQLiteParser.g4",
        start: "parse",
        extension: "sql",
        cut: |text| text.split(";\n").map(|statement| format!("{statement}\n;\n")).collect(),
    },
    Language {
        grammar: "java/java20/Java20Parser.g4",
        start: "start_",
        extension: "java",
        cut: |text| {
            let is_kept =
                |line: &&str| !line.starts_with("package ") && !line.starts_with("import ");
            vec![text.lines().filter(is_kept).flat_map(|line| [line, "\n"]).collect()]
        },
    },
];

/// A longer piece would make up much of an input by itself.
const LONGEST_PIECE: usize = 20_000;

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
        let pieces = pieces(&root, &language, &grammar)?;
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

/// The distinct pieces of all the collection's files that `grammar` accepts, shuffled. Both parsers
/// learn from their input, so its own few examples, repeated, would flatter them.
fn pieces(root: &Path, language: &Language, grammar: &Grammar) -> Result<Vec<String>> {
    let (mut pending, mut pieces) = (vec![root.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|end| end == language.extension) {
            pieces.extend((language.cut)(&String::from_utf8_lossy(&fs::read(path)?)));
        }
    }
    pieces.sort_by_cached_key(|piece| BuildHasherDefault::<DefaultHasher>::new().hash_one(piece));
    pieces.dedup();
    let mut parser = grammar.parser();
    pieces.retain(|piece| {
        piece.len() <= LONGEST_PIECE && parser.accepts(piece) && parser.accepts(&piece.repeat(2))
    });
    let distinct: usize = pieces.iter().map(String::len).sum();
    eprintln!("{}: {} distinct pieces, {distinct} bytes", language.grammar, pieces.len());
    Ok(pieces)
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
