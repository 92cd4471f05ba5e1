//! Real languages, as their manuals have them, on real files that do not repeat.

#[path = "../../../../examples/lua/grammar.rs"]
pub mod example;
mod lua;

use std::hint::black_box;
use std::path::PathBuf;
use std::{env, fs};

use bumpalo::Bump;
use cky::compile::Loader;
use cky::{Grammar, grammar};

use crate::Outcome;
use crate::clock::{Work, header, number, row, times};
use crate::files::sample;

/// The bytes of each sample.
const BYTES: usize = 6 << 20;

/// A name, and what it does with a file.
type Entry<'a> = (&'a str, &'a mut dyn FnMut(&str) -> bool);

/// Prints the time that each takes for a byte, and that over the first's.
fn race(title: &str, files: &[String], entries: &mut [Entry<'_>]) {
    let bytes: usize = files.iter().map(String::len).sum();
    let mut calls: Vec<_> = entries
        .iter_mut()
        .map(|(_, work)| || files.iter().all(|file| work(black_box(file))))
        .collect();
    let times = times(&mut calls.iter_mut().map(|call| call as Work<'_>).collect::<Vec<_>>());
    header(&[
        &format!("{title}, {} files, {} MB", files.len(), number(bytes as f64 / 1e6)),
        "ns a byte",
        "Ratio",
    ]);
    for ((name, _), time) in entries.iter().zip(&times) {
        row(&[*name, &number(time * 1e9 / bytes as f64), &number(time / times[0])]);
    }
    println!();
}

/// Leaves out the `files` that fail `test`, and says how many those were.
fn keep(files: &mut Vec<String>, test: impl FnMut(&String) -> bool) {
    let before = files.len();
    files.retain(test);
    eprintln!("{} of {before} files are left out as not of the language", before - files.len());
}

pub fn lua() -> Outcome {
    let Some(mut files) = sample("CKY_LUA", &["lua", "nse"], BYTES)? else { return Ok(()) };
    keep(&mut files, |file| example::Lua::parse(file.as_bytes(), &Bump::new()).is_ok());
    // The two give an empty block different spans.
    let span = regex::Regex::new(r"stats: \[\], span: \d+\.\.\d+")?;
    for file in &files {
        let arena = Bump::new();
        let trees = [
            example::Lua::parse(file.as_bytes(), &arena).ok(),
            lua::parse(file.as_bytes(), &arena),
        ];
        let [ours, theirs] =
            trees.map(|tree| span.replace_all(&format!("{tree:?}"), "").into_owned());
        if ours != theirs {
            return Err(format!("the trees differ for {file:.200}").into());
        }
    }
    let theirs = &mut |file: &str| lua::parse(file.as_bytes(), &Bump::new()).is_some();
    let ours = &mut |file: &str| example::Lua::parse(file.as_bytes(), &Bump::new()).is_ok();
    let valid = &mut |file: &str| example::Lua::GRAMMAR.accepts(file);
    race(
        "Lua",
        &files,
        &mut [
            ("peg, to the syntax tree", theirs),
            ("**cky**, to the same", ours),
            ("**cky**, validating", valid),
        ],
    );
    Ok(())
}

pub fn java() -> Outcome {
    let Some(files) = sample("CKY_JAVA", &["java"], BYTES)? else { return Ok(()) };
    let root = PathBuf::from(env::var_os("CKY_GRAMMARS_V4").ok_or("CKY_GRAMMARS_V4 is not set")?);
    let grammar = Loader::new().start("start_").file(root.join("java/java20/Java20Parser.g4"))?;
    beside_tree_sitter("Java", files, &grammar.into_grammar(), &tree_sitter_java::LANGUAGE.into())
}

pub fn python() -> Outcome {
    let Some(files) = sample("CKY_PYTHON", &["py"], BYTES)? else { return Ok(()) };
    let grammar =
        Loader::new().file(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/python.cky"))?;
    beside_tree_sitter(
        "Python",
        files,
        &grammar.into_grammar(),
        &tree_sitter_python::LANGUAGE.into(),
    )
}

fn beside_tree_sitter(
    title: &str,
    mut files: Vec<String>,
    grammar: &Grammar,
    language: &tree_sitter::Language,
) -> Outcome {
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(language)?;
    keep(&mut files, |file| grammar.accepts(file));
    let bytes = files.iter().map(String::len).sum::<usize>() as f64;
    let (mut kept, mut scratch, mut words) = (grammar.parser(), vec![0; 1 << 17], 0);
    for file in &files {
        kept.parse(file)?;
        words += kept.scratch_used();
    }
    // Its trees are kept, so that the next language finds none of their memory free.
    let before = resident();
    std::mem::forget(files.iter().map(|file| peer.parse(file, None)).collect::<Vec<_>>());
    let theirs = resident()
        .zip(before)
        .map_or("?".into(), |(after, before)| number((after - before) / bytes));
    println!(
        "Bytes of memory a byte: {} of scratch, and {theirs} for tree-sitter's tree.\n",
        number(8.0 * words as f64 / bytes)
    );
    race(
        title,
        &files,
        &mut [
            ("tree-sitter, a tree", &mut |file| peer.parse(file, None).is_some()),
            ("**cky**, a tree, a new parser", &mut |file| grammar.parser().parse(file).is_ok()),
            ("**cky**, a tree, a kept one", &mut |file| kept.parse(file).is_ok()),
            ("**cky**, validating on the heap", &mut |file| grammar.accepts(file)),
            ("**cky**, validating in a buffer", &mut |file| {
                grammar.parser_in(&mut scratch).accepts(file)
            }),
        ],
    );
    Ok(())
}

/// The bytes of memory that this process has, where Linux tells.
fn resident() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
}

pub fn toml() -> Outcome {
    let Some(mut files) = sample("CKY_TOML", &["toml"], BYTES)? else { return Ok(()) };
    let path = PathBuf::from(env::var_os("CKY_CORPORA").ok_or("CKY_CORPORA is not set")?)
        .join("toml/toml.abnf");
    let [grammar, mut chart] =
        [Loader::new().file(&path)?, Loader::new().file(&path)?].map(|it| it.into_grammar());
    chart.__tables.forget_steps();
    keep(&mut files, |file| grammar.accepts(file));
    let (mut kept, mut scratch, mut other) = (chart.parser(), vec![0; 4096], vec![0; 1 << 16]);
    race(
        "TOML",
        &files,
        &mut [
            ("on the chart with its memo, a kept parser", &mut |file| kept.accepts(file)),
            ("on the chart, in a buffer", &mut |file| chart.parser_in(&mut other).accepts(file)),
            ("**as it runs**, in a buffer", &mut |file| {
                grammar.parser_in(&mut scratch).accepts(file)
            }),
        ],
    );
    Ok(())
}

macro_rules! json {
    ($($more:tt)*) => {
        grammar! {
            #![skip(' ' | '\t' | '\n' | '\r')]
            Value  -> Object | Array | String | Number | "true" | "false" | "null";
            Object -> '{' Member* % ',' '}';
            Member -> String ':' Value;
            Array  -> '[' Value* % ',' ']';
            #[token] String -> '"' (!('"' | '\\') | '\\' _)* '"';
            #[token] Number -> '-'? ('0'..='9') ('0'..='9' | '.' | 'e' | 'E' | '+' | '-')*;
            $($more)*
        }
    };
}

/// JSON, and the same with one rare ambiguity, on a file that has that once.
pub fn conflict() -> Outcome {
    static PLAIN: Grammar = json!(Value -> '<' Sum '>'; Sum -> Sum '?' Number | Number;);
    static AMBIGUOUS: Grammar = json!(Value -> '<' Sum '>'; Sum -> Sum '?' Sum | Number;);
    let half = cky_workloads::JSON.sized(500_000).input();
    let files = [format!("[{half}, <1 ? 2 ? 3 ? 4>, {half}]")];
    assert_eq!(AMBIGUOUS.parser().count(&files[0]), Ok(cky::Count::Exact(5)));
    let (plain, ambiguous) =
        (&mut |file: &str| PLAIN.accepts(file), &mut |file: &str| AMBIGUOUS.accepts(file));
    race("Validating JSON", &files, &mut [("with no conflict", plain), ("with one", ambiguous)]);
    let [mut plain, mut ambiguous] = [PLAIN.parser(), AMBIGUOUS.parser()];
    race(
        "The best tree of JSON",
        &files,
        &mut [
            ("with no conflict", &mut |file| plain.best(file).is_ok()),
            ("with one", &mut |file| ambiguous.best(file).is_ok()),
        ],
    );
    Ok(())
}
