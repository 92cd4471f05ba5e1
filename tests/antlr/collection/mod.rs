//! Every grammar of `antlr/grammars-v4` on its own examples, as its `pom.xml` describes the test.
//!
//! ```text
//! CKY_GRAMMARS_V4=path/to/grammars-v4 cargo test --release --features compile --test antlr collection -- --ignored --nocapture
//! ```
//!
//! `CKY_GRAMMARS` may list the folders of those to try.

mod descriptors;
mod mutants;
mod peer;
mod random;
mod suite;

use std::env;
use std::time::Instant;

use suite::{Suite, files, root};

/// Why some do not accept all their examples, and their folders.
const KNOWN: &[(&str, &str)] = &[
    ("have an example of which ANTLR reads only a beginning", "html mumps properties spl wavefront"),
    ("have a token that nests deeper than its automaton allows", "antlr/antlr4 bison"),
    (
        "need their code to make tokens, change modes or decide predicates",
        "antlr/antlr2 antlr/antlr3 awk bencoding csharp/v6 csharp/v7 csharp/v8-spec fortran/fortran77 gdscript
        haskell javadoc javascript/javascript javascript/jsx javascript/typescript logo/ucb-logo lua php
        python/python python/python2_7_18 python/python3 python/python3_14 rust scala/scala3 sql/mysql/Oracle
        sql/postgresql stringtemplate swift/swift5 velocity",
    ),
];

/// Whether it has predicates, or else what goes wrong.
fn outcome(suite: &Suite) -> Result<bool, String> {
    let loaded = suite.load().map_err(|error| format!("refused: {error}"))?;
    let mut parser = loaded.grammar().parser();
    let mut failures = suite.examples.iter().filter_map(|example| {
        let error = parser.validate(&suite.text(example)).err()?;
        Some(format!("{}: {error}", example.display()))
    });
    match failures.next() {
        None => Ok(loaded.warnings().iter().any(|it| it.message().contains("taken as true"))),
        Some(first) => Err(format!(
            "{} of {} examples, such as {first}",
            1 + failures.count(),
            suite.examples.len()
        )),
    }
}

#[test]
#[ignore = "needs CKY_GRAMMARS_V4"]
fn each_accepts_all_its_examples_or_has_a_cause() {
    let (mut counts, mut faults) = (std::collections::BTreeMap::new(), Vec::new());
    let asked = env::var("CKY_GRAMMARS").ok();
    let poms = files(&root()).into_iter().filter(|path| path.ends_with("pom.xml"));
    for folder in poms.map(|pom| pom.parent().unwrap().to_owned()) {
        let is_among =
            |names: &str| names.split_whitespace().any(|name| folder == root().join(name));
        let suite = asked.as_deref().is_none_or(is_among).then(|| Suite::of(&folder));
        let Some(suite) = suite.flatten() else { continue };
        let cause = KNOWN.iter().find(|(_, names)| is_among(names)).map(|(cause, _)| *cause);
        let began = Instant::now();
        let outcome = outcome(&suite);
        println!("{} ({:.1?}): {outcome:?}", folder.display(), began.elapsed());
        let kind = match (outcome, cause) {
            (Ok(false), None) => "accept all their examples",
            (Ok(true), None) => "do so with their predicates taken as true",
            (Err(_), Some(cause)) => cause,
            _ => {
                faults.push(folder);
                continue;
            }
        };
        *counts.entry(kind).or_insert(0) += 1;
    }
    println!("{counts:#?}");
    assert!(faults.is_empty() && !counts.is_empty(), "{faults:#?}");
}
