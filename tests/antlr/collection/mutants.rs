//! Examples with small changes, which must get the verdict that ANTLR gives them. Where there is just
//! one parse, it must be ANTLR's too. This needs a JDK, and ANTLR's complete jar in `CKY_ANTLR_JAR`.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use cky::{Count, Event, Tree};

use super::{Suite, root};

const GRAMMARS: &[&str] = &[
    "arithmetic",
    "corundum",
    "css3",
    "dot",
    "java/java20",
    "json5",
    "lark",
    "pascal",
    "promql",
    "sql/sqlite",
    "sql/trino",
];
const MUTANTS: usize = 300;
/// Longer examples would only take longer.
const LONGEST: usize = 4000;

/// `text` with one word or character removed, doubled, moved or replaced.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let by_character = random.bool();
    let mut parts: Vec<&str> =
        text.split_inclusive(|c: char| by_character || c.is_whitespace()).collect();
    let solid: Vec<usize> = (0..parts.len()).filter(|&at| !parts[at].trim().is_empty()).collect();
    let [at, other] = [(); 2].map(|()| solid[random.usize(..solid.len())]);
    match random.u8(..4) {
        0 => _ = parts.remove(at),
        1 => parts.insert(at, parts[other]),
        2 => parts.swap(at, other),
        _ => parts[at] = parts[other],
    }
    parts.concat()
}

/// A tree as `Peer.java` prints it.
fn outline(tree: &Tree<'_>) -> String {
    let mut text = String::new();
    for event in tree.walk() {
        match event {
            Event::Enter(node) | Event::Leave(node)
                if node.name().starts_with(char::is_uppercase) => {}
            Event::Enter(node) => write!(text, "({}", node.name().to_lowercase()).unwrap(),
            Event::Leaf(_) => text.push('.'),
            Event::Leave(_) => text.push(')'),
        }
    }
    text
}

/// What ANTLR makes of each input, which it saves in `scratch`.
fn antlr(suite: &Suite, inputs: &[String], scratch: &Path) -> Vec<String> {
    let jar = env::var_os("CKY_ANTLR_JAR").expect("CKY_ANTLR_JAR names ANTLR's complete jar");
    let mut java = Command::new("java");
    java.arg("-cp").arg(jar).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/antlr/Peer.java"));
    java.arg("tree").args([scratch, &suite.grammar]).arg(&suite.start);
    fs::create_dir_all(scratch).unwrap();
    for (index, input) in inputs.iter().enumerate() {
        let path = scratch.join(format!("{index}.txt"));
        fs::write(&path, input).unwrap();
        java.arg(path);
    }
    let output = java.stderr(Stdio::inherit()).output().unwrap();
    let lines: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(Into::into).collect();
    assert_eq!(lines.len(), inputs.len());
    lines
}

#[test]
#[ignore = "needs CKY_GRAMMARS_V4 and CKY_ANTLR_JAR"]
fn verdicts_and_trees_are_those_of_antlr() {
    let (mut random, mut faults) = (fastrand::Rng::with_seed(4), Vec::new());
    let asked = env::var("CKY_GRAMMARS").unwrap_or_else(|_| GRAMMARS.join(" "));
    for name in asked.split_whitespace() {
        let suite = Suite::of(&root().join(name)).expect(name);
        let mut inputs: Vec<String> = suite.examples.iter().map(|it| suite.text(it)).collect();
        inputs.retain(|text| text.len() <= LONGEST && !text.trim().is_empty());
        let mutants = inputs.iter().cycle().take(MUTANTS).map(|text| mutate(text, &mut random));
        inputs.extend(mutants.collect::<Vec<_>>());

        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("antlr").join(name);
        let loaded = suite.load().unwrap();
        let mut parser = loaded.grammar().parser();
        let (mut rejected, mut trees) = (0, 0);
        for (index, theirs) in antlr(&suite, &inputs, &scratch).iter().enumerate() {
            let input = &inputs[index];
            let agrees = match parser.validate(input) {
                Err(error) => {
                    rejected += 1;
                    error.is_rejection() && theirs == "rejected"
                }
                Ok(()) if parser.count(input) == Ok(Count::Exact(1)) => {
                    trees += 1;
                    outline(&parser.best(input).unwrap()) == *theirs
                }
                Ok(()) => theirs != "rejected",
            };
            faults.extend((!agrees).then(|| scratch.join(format!("{index}.txt"))));
        }
        println!("{name}: {} inputs, {rejected} rejected, {trees} with one parse", inputs.len());
        assert!(rejected > 0 && rejected < inputs.len(), "{name}");
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
