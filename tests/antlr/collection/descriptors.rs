//! The descriptors of ANTLR's own runtime tests, each a grammar, an input and what ANTLR prints.
//! `CKY_ANTLR_DESCRIPTORS` names their folder, which is `descriptors` in `antlr/antlr4`.

use std::path::Path;
use std::{env, fs};

use cky::compile::Loader;
use cky::{Event, Tree};

use super::suite::files;

/// Why some differ, and their names.
const KNOWN: &[(&str, &str)] = &[
    ("need their code, or ANTLR's inexact mode", "PositionAdjustingLexer PredictionMode_SLL"),
    ("refused for a type that is a number", "TokenType0xFFFF"),
    ("have a token that is only the end of the input", "EOFByItself"),
];

/// The sections called `name`.
fn sections(descriptor: &str, name: &str) -> Vec<String> {
    let headings = "notes type grammar slaveGrammar start input output errors flags skip";
    let mut all: Vec<(&str, String)> = Vec::new();
    for line in descriptor.split_inclusive('\n') {
        let heading = line.trim_end().strip_prefix('[').and_then(|line| line.strip_suffix(']'));
        match (heading.filter(|it| headings.split(' ').any(|known| known == *it)), all.last_mut()) {
            (Some(heading), _) => all.push((heading, String::new())),
            (None, Some((_, text))) => *text += line,
            (None, None) => {}
        }
    }
    let texts = all.into_iter().filter(|(heading, _)| *heading == name);
    let value = |text: &str| {
        if !text.starts_with("\"\"\"") && text.contains('\n') {
            format!("{text}\n")
        } else {
            text.replace("\"\"\"", "")
        }
    };
    texts.map(|(_, text)| value(text.trim())).collect()
}

/// Saves a grammar, which is a template, in `folder`. Returns its name.
fn save(template: &str, folder: &Path) -> String {
    let text = (template.replace("<True()>", "true").replace("<False()>", "false"))
        .replace("\\\\", "\\")
        .replace("\\<", "<");
    // A template outside any action stands for one, or is a comment.
    let lines = text.lines().filter(|it| !(it.starts_with('<') && it.ends_with(")>")));
    let text = lines.filter_map(|it| it.split("<! ").next()).collect::<Vec<_>>().join("\n");
    let name = text.split("grammar ").nth(1).unwrap().split(';').next().unwrap();
    fs::write(folder.join(format!("{name}.g4")), &text).unwrap();
    name.to_owned()
}

/// As ANTLR prints a tree, but for `<EOF>`.
fn written(tree: &Tree<'_>) -> String {
    let mut text = String::new();
    for event in tree.walk() {
        match event {
            Event::Enter(node) | Event::Leave(node)
                if node.name().starts_with(char::is_uppercase) => {}
            Event::Enter(node) => text.extend([" (", node.name()]),
            Event::Leaf(leaf) => text.extend([" ", leaf.text()]),
            Event::Leave(_) => text.push(')'),
        }
    }
    text.trim().to_owned()
}

/// What was compared, or else what differs.
fn compare(descriptor: &str, folder: &Path) -> Result<&'static str, String> {
    let section = |name: &str| sections(descriptor, name).concat();
    let (input, output) = (section("input"), section("output"));
    let mut name = save(&section("grammar"), folder);
    for imported in sections(descriptor, "slaveGrammar") {
        save(&imported, folder);
    }
    let (is_lexer, mut start) = (section("type").ends_with("Lexer"), section("start"));
    if is_lexer {
        let parser = format!("parser grammar All; options {{ tokenVocab = {name}; }} s : .* EOF ;");
        (name, start) = (save(&parser, folder), "s".to_owned());
    }
    let loaded = match Loader::new().start(start).file(folder.join(format!("{name}.g4"))) {
        Err(error) if error.to_string().contains("semantic predicates") => {
            return Ok("refused for a predicate");
        }
        loaded => loaded.map_err(|error| error.to_string())?,
    };
    let mut parser = loaded.grammar().parser();
    let is_error = |line: &str| line.starts_with("line ") && !line.contains(" report");
    let verdict = parser.validate(&input);
    if section("errors").lines().any(is_error) {
        return verdict.err().map(|_| "rejected by both").ok_or("accepted".to_owned());
    } else if let Err(error) = verdict {
        // With no `EOF`, ANTLR stops where it likes.
        let stops =
            !is_lexer && !section("grammar").contains("EOF") && parser.prefix(&input).is_ok();
        return stops.then_some("the same beginning").ok_or(error.to_string());
    }
    let tree = parser.best(&input).unwrap();
    let (ours, theirs, kind) = if is_lexer {
        let tokens = output.lines().filter(|it| {
            it.starts_with("[@") && !it.contains(",<-1>,") && !it.contains(",channel=")
        });
        let texts = tokens.filter_map(|it| Some(it.split_once("='")?.1.rsplit_once("',<")?.0));
        let leaves = tree.walk().filter_map(|event| match event {
            Event::Leaf(leaf) => {
                Some(leaf.text().replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
            }
            _ => None,
        });
        (
            leaves.collect::<Vec<_>>().join("|"),
            texts.collect::<Vec<_>>().join("|"),
            "the same tokens",
        )
    } else if let Some(line) =
        output.lines().find(|it| it.starts_with(&format!("({} ", tree.root().name())))
    {
        (written(&tree), line.replace(" <EOF>", ""), "the same tree")
    } else {
        return Ok("accepted by both");
    };
    if ours == theirs { Ok(kind) } else { Err(format!("{ours}, not {theirs}")) }
}

#[test]
#[ignore = "needs CKY_ANTLR_DESCRIPTORS"]
fn verdicts_tokens_and_trees_are_those_that_they_describe() {
    let root =
        env::var_os("CKY_ANTLR_DESCRIPTORS").expect("CKY_ANTLR_DESCRIPTORS names their folder");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("antlr-descriptors");
    fs::create_dir_all(&folder).unwrap();
    let (mut counts, mut faults) = (std::collections::BTreeMap::new(), Vec::new());
    for path in files(Path::new(&root)) {
        let is_own = |name: &str| path.ends_with(format!("{name}.txt"));
        let cause = KNOWN.iter().find(|(_, names)| names.split(' ').any(is_own));
        match (compare(&fs::read_to_string(&path).unwrap(), &folder), cause) {
            (Ok(kind), None) | (Err(_), Some(&(kind, _))) => *counts.entry(kind).or_insert(0) += 1,
            (outcome, _) => faults.push(format!("{}: {outcome:?}", path.display())),
        }
    }
    println!("{counts:#?}");
    assert!(faults.is_empty() && !counts.is_empty(), "{}", faults.join("\n"));
}
