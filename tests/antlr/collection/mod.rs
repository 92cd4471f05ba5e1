//! Every grammar of `antlr/grammars-v4` on its own examples, as its `pom.xml` describes the test.
//!
//! ```text
//! CKY_GRAMMARS_V4=path/to/grammars-v4 cargo test --release --features compile --test antlr collection -- --ignored --nocapture
//! ```

mod mutants;

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs};

use cky::compile::{LoadError, Loaded, Loader, Severity};

/// The grammars that load and do not accept all their examples, and why.
const KNOWN: &[(&str, &str)] = &[
    ("haskell", NEEDS_CODE),
    ("mumps", STOPS_EARLY),
    ("python/python2_7_18", NEEDS_CODE),
    ("spl", STOPS_EARLY),
    ("wavefront", STOPS_EARLY),
];
const NEEDS_CODE: &str = "its lexer's `superClass` makes tokens of the indentation";
const STOPS_EARLY: &str = "its entry point needs no `EOF`, so ANTLR reads only a beginning";

/// What a message says of a grammar that is refused for what it needs.
const REFUSALS: &[&str] =
    &["semantic predicates", "lexer modes", "command `more`", "tokens that nest"];

/// One test of a `pom.xml`.
struct Suite {
    grammar: PathBuf,
    start: String,
    examples: Vec<PathBuf>,
    /// Whether each byte of an example is a character.
    is_latin1: bool,
}

fn root() -> PathBuf {
    env::var_os("CKY_GRAMMARS_V4").expect("CKY_GRAMMARS_V4 names the collection's folder").into()
}

/// The files in and below `folder`, in order.
fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] })
        .collect()
}

impl Suite {
    /// The first test of the `pom.xml` in `folder`, if it has one with a grammar and examples.
    fn of(folder: &Path) -> Option<Self> {
        let pom = fs::read_to_string(folder.join("pom.xml")).ok()?;
        let pom = roxmltree::Document::parse(&pom).ok()?;
        let field =
            |name| pom.descendants().find(|node| node.has_tag_name(name))?.text().map(str::trim);

        let (name, near) = (field("grammarName")?, files(folder));
        let called = |file: String| {
            near.iter().filter(|path| path.ends_with(&file)).min_by_key(|path| path.iter().count())
        };
        let grammar =
            called(format!("{name}Parser.g4")).or_else(|| called(format!("{name}.g4")))?.clone();

        // An example with a file of `.errors` beside it is not meant to parse.
        let is_example = |path: &PathBuf| {
            let name = path.to_string_lossy();
            !(name.ends_with(".errors") || name.ends_with(".tree") || name.contains("/."))
                && name.ends_with(field("testFileExtension").unwrap_or(""))
                && !Path::new(&format!("{name}.errors")).exists()
        };
        let examples =
            field("exampleFiles")?.replace("${basedir}", ".").replace("${project.basedir}", ".");
        let mut examples = files(&folder.join(examples).canonicalize().ok()?);
        examples.retain(is_example);
        let is_latin1 = field("binary") == Some("true")
            || field("fileEncoding").is_some_and(|name| name != "UTF-8");
        let start = field("entryPoint")?.to_owned();
        (!examples.is_empty()).then_some(Self { grammar, start, examples, is_latin1 })
    }

    fn load(&self) -> Result<Loaded, LoadError> {
        Loader::new().start(&self.start).file(&self.grammar)
    }

    /// An example as Java decodes it.
    fn text(&self, example: &Path) -> String {
        let bytes = fs::read(example).unwrap();
        if self.is_latin1 {
            bytes.into_iter().map(char::from).collect()
        } else {
            String::from_utf8_lossy(&bytes).into_owned()
        }
    }

    fn outcome(&self) -> Outcome {
        let loaded = match self.load() {
            Ok(loaded) => loaded,
            Err(error) => {
                let mut errors =
                    error.diagnostics().iter().filter(|found| found.severity() == Severity::Error);
                let refusal =
                    errors.find(|found| REFUSALS.iter().any(|it| found.message().contains(it)));
                return refusal.map_or_else(
                    || Outcome::Failed(error.to_string()),
                    |found| Outcome::Refused(found.message().to_owned()),
                );
            }
        };
        let mut parser = loaded.grammar().parser();
        let mut failures = self.examples.iter().filter_map(|example| {
            let error = parser.validate(&self.text(example)).err()?;
            Some(format!("{}: {error}", example.display()))
        });
        match failures.next() {
            None => Outcome::Passed,
            Some(first) => Outcome::Failed(format!(
                "{} of {} examples, such as {first}",
                1 + failures.count(),
                self.examples.len()
            )),
        }
    }
}

enum Outcome {
    Passed,
    Refused(String),
    Failed(String),
}

#[test]
#[ignore = "needs CKY_GRAMMARS_V4"]
fn nine_in_ten_accept_all_their_examples_and_the_rest_have_a_cause() {
    let (mut passed, mut refused, mut known, mut faults) = (0, 0, 0, Vec::new());
    let poms = files(&root()).into_iter().filter(|path| path.ends_with("pom.xml"));
    for folder in poms.map(|pom| pom.parent().unwrap().to_owned()) {
        let Some(suite) = Suite::of(&folder) else { continue };
        let cause = KNOWN.iter().find(|(name, _)| folder.ends_with(name));
        let began = Instant::now();
        let outcome = suite.outcome();
        print!("{} ({:.1?}): ", folder.display(), began.elapsed());
        match (outcome, cause) {
            (Outcome::Passed, None) => {
                passed += 1;
                println!("passed {}", suite.examples.len());
            }
            (Outcome::Passed, Some(_)) => panic!("{} is listed as failing", folder.display()),
            (Outcome::Refused(message), _) => {
                refused += 1;
                println!("refused: {message}");
            }
            (Outcome::Failed(_), Some((_, cause))) => {
                known += 1;
                println!("known: {cause}");
            }
            (Outcome::Failed(message), None) => {
                println!("FAILED: {message}");
                faults.push(folder);
            }
        }
    }
    println!("{passed} passed, {known} failed for a known cause, {refused} were refused");
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(passed > 0 && passed >= 9 * known);
}
