//! A Rust program that does with the grammar what the page does.

use cky::compile::{Document, Format, Loaded};
use serde::Serialize;

use crate::grammar::{Source, given};

/// Of a longer input, in bytes, the program reads a copy from standard input.
const QUOTED: usize = 200;

#[derive(Serialize)]
pub struct Program {
    code: String,
    /// What to call the grammar's file, if the program needs one.
    file: Option<String>,
}

pub fn program(source: &Source, loaded: &Loaded, input: &str) -> Program {
    let format = loaded.document().map_or(Format::Cky, Document::format);
    let options = options(source);
    // These are warnings in a file, and errors in `grammar!`.
    let is_flawed = (loaded.warnings().iter())
        .any(|it| matches!(it.lint(), Some("undefined" | "unproductive" | "weight_sum")));
    let (grammar, file) = if format == Format::Cky && options.is_empty() && !is_flawed {
        (format!(" cky::grammar! {{\n{}}}", indented(&source.grammar)), None)
    } else {
        let file = format!("grammar.{}", extension(format));
        let arguments = [format!("{file:?}"), format!("format = {:?}", format.name())];
        let arguments = [&arguments[..], &options].concat().join(", ");
        (format!("\n    cky::include_grammar!({arguments})"), Some(file))
    };
    let input = if input.len() <= QUOTED {
        format!("{input:?}")
    } else {
        r#"&std::io::read_to_string(std::io::stdin()).expect("the input is text")"#.into()
    };
    let code = format!(
        r#"static GRAMMAR: cky::Grammar ={grammar};

fn main() {{
    let input = {input};
    match GRAMMAR.parser().best(input) {{
        Ok(tree) => println!("{{tree}}"),
        Err(error) => eprintln!("{{error}}"),
    }}
}}
"#
    );
    Program { code, file }
}

/// As `include_grammar!` takes them.
fn options(source: &Source) -> Vec<String> {
    let tokens = source.tokens().map(name).collect::<Vec<_>>().join(", ");
    let options = [
        given(&source.start).map(|start| format!("start = {start:?}")),
        given(&source.unit).map(Into::into),
        given(&source.skip).map(|skip| format!("skip({skip})")),
        given(&tokens).map(|tokens| format!("token({tokens})")),
        given(&source.epsilon).map(|epsilon| format!("epsilon = {epsilon:?}")),
    ];
    options.into_iter().flatten().chain(source.flags.iter().cloned()).collect()
}

fn name(rule: &str) -> String {
    let is_plain = rule.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    if is_plain { rule.into() } else { format!("<{rule:?}>") }
}

fn extension(format: Format) -> &'static str {
    match format {
        Format::W3c | Format::Iso | Format::Wirth => "ebnf",
        Format::Antlr => "g4",
        Format::Nltk => "cfg",
        Format::Jflap => "jff",
        Format::Classroom => "txt",
        _ => format.name(),
    }
}

/// A raw string may hold a line break, so a grammar that may have one stays as it is.
fn indented(grammar: &str) -> String {
    let mut words = grammar.split(|c: char| !c.is_alphanumeric() && c != '"' && c != '#');
    let is_raw =
        words.any(|word| ["r\"", "r#", "br\"", "br#"].iter().any(|it| word.starts_with(it)));
    let lines = grammar.trim_start_matches('\u{feff}').trim_end().lines();
    lines
        .flat_map(|line| [if is_raw || line.is_empty() { "" } else { "    " }, line, "\n"])
        .collect()
}
