//! Examples with small changes, and real files, which must get the verdict and the tree that ANTLR gives them.

use std::env;
use std::path::PathBuf;

use super::peer::{compare, scratch};
use super::suite::{Suite, files, root};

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
    // With modes or `more`:
    "html",
    "kotlin/kotlin",
    "solidity",
    "toml",
    "xml",
    // With recursive tokens:
    "prolog",
    "scala/scala2",
    "sql/snowflake",
    "sql/tsql",
    // With predicates:
    "c",
    "cpp",
    "java/java",
    "sql/plsql",
];
/// For each grammar.
const EXAMPLES: usize = 40;
const MUTANTS: usize = 200;
const JAVA_FILES: usize = 150;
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

#[test]
#[ignore = "needs CKY_GRAMMARS_V4 and CKY_ANTLR_JAR"]
fn verdicts_and_trees_are_those_of_antlr() {
    let mut faults = Vec::new();
    let asked = env::var("CKY_GRAMMARS").unwrap_or_else(|_| GRAMMARS.join(" "));
    for name in asked.split_whitespace() {
        let (suite, mut random) =
            (Suite::of(&root().join(name)).expect(name), fastrand::Rng::with_seed(4));
        let mut inputs: Vec<String> = suite.examples.iter().map(|it| suite.text(it)).collect();
        inputs.retain(|text| text.len() <= LONGEST && !text.trim().is_empty());
        random.shuffle(&mut inputs);
        inputs.truncate(EXAMPLES);
        let mutants = inputs.iter().cycle().take(MUTANTS).map(|text| mutate(text, &mut random));
        inputs.extend(mutants.collect::<Vec<_>>());

        let tally = compare(&suite, &inputs, &scratch(name));
        println!("{name}: {tally:?}");
        assert!(tally.rejected > 0 && tally.rejected < tally.inputs, "{name}");
        faults.extend(tally.faults);
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The JDK's sources will do.
#[test]
#[ignore = "needs CKY_GRAMMARS_V4, CKY_ANTLR_JAR and CKY_JAVA"]
fn real_java_files_get_a_tree_which_is_antlrs() {
    let folder = env::var_os("CKY_JAVA").expect("CKY_JAVA names a folder of Java 20");
    let suite = Suite::of(&root().join("java/java20")).unwrap();
    let mut paths = files(folder.as_ref());
    paths.retain(|path| path.extension().is_some_and(|it| it == "java"));
    fastrand::Rng::with_seed(4).shuffle(&mut paths);
    paths.truncate(JAVA_FILES);

    let loaded = suite.load().unwrap();
    let mut parser = loaded.grammar().parser();
    let failure =
        |path: &PathBuf| Some((path.clone(), parser.parse(&suite.text(path)).err()?.to_string()));
    let failures: Vec<_> = paths.iter().filter_map(failure).collect();
    println!("{} files, of which {} get no tree", paths.len(), failures.len());

    let mut inputs: Vec<String> = paths.iter().map(|path| suite.text(path)).collect();
    inputs.retain(|text| text.len() <= 3 * LONGEST);
    let tally = compare(&suite, &inputs, &scratch("java-files"));
    println!("{tally:?}");
    assert!(failures.is_empty() && tally.faults.is_empty() && tally.several > 0, "{failures:#?}");
}
