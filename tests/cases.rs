//! Grammar files with known answers, each in CNF and in 2NF.
//!
//! A folder's `cases.jsonl` has one object a line: `input` and `accept`, and where known `grammar`
//! (otherwise the folder's only one), `start`, `args`, `offset`, `parses`, `best_logprob`,
//! `inside_logprob`, `best_tree` and `parse`, which is the one tree or `ambiguous at 0..5`. Where a file can be read in two ways, a diagnostic that contains
//! `or_names` is right too. The folder `released` has what version 0.1.0 answered for the files that
//! it read rightly, on words that it generated.
//!
//! The published corpora are not ours to ship, so their tests are ignored unless
//! asked for, and find them through `CKY_CORPORA`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use cky::compile::{Diagnostic, Form, Format, Loader};
use cky::{Error, ErrorKind, Parser};
use serde::Deserialize;

const TOLERANCE: f64 = 1e-9;

#[derive(Deserialize)]
struct Case {
    #[serde(flatten)]
    setup: Setup,
    input: String,
    accept: bool,
    offset: Option<usize>,
    or_names: Option<String>,
    parses: Option<String>,
    best_logprob: Option<f64>,
    inside_logprob: Option<f64>,
    #[serde(alias = "tree")]
    best_tree: Option<String>,
    parse: Option<String>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Setup {
    grammar: Option<String>,
    start: Option<String>,
    #[serde(default)]
    args: Vec<String>,
}

impl Setup {
    fn path(&self, folder: &Path) -> PathBuf {
        let is_grammar = |path: &PathBuf| {
            let format = path.extension().and_then(|end| end.to_str()?.parse::<Format>().ok());
            format.is_some_and(|format| format != Format::Classroom)
        };
        let mut files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        self.grammar
            .as_ref()
            .map_or_else(|| files.find(is_grammar).unwrap(), |name| folder.join(name))
    }

    fn loader(&self, folder: &Path) -> Loader {
        let mut loader = self.start.iter().fold(Loader::new(), Loader::start);
        let mut args = self.args.iter();
        while let Some(flag) = args.next() {
            loader = match flag.as_str() {
                "--epsilon" => loader.epsilon(args.next().unwrap()),
                "--import" => loader.import(folder.join(args.next().unwrap())),
                "--skip" => loader.skip(args.next().unwrap()),
                "--token" => loader.token(args.next().unwrap()),
                "--ignore-case" => loader.ignore_case(),
                "--ordered" => loader.ordered(),
                other => panic!("unknown argument {other}"),
            };
        }
        loader
    }
}

impl Case {
    fn is_excused(&self, diagnostics: &[Diagnostic]) -> bool {
        let names =
            |word: &String| diagnostics.iter().any(|found| found.to_string().contains(word));
        self.or_names.as_ref().is_some_and(names)
    }

    /// What the parser gets wrong.
    fn faults(&self, parser: &mut Parser<'_>) -> Result<Vec<String>, Error> {
        let (input, mut faults) = (&self.input, Vec::new());
        if !self.accept {
            let verdicts = [parser.validate(input).err(), parser.count(input).err()];
            let rejected =
                verdicts.iter().all(|error| error.as_ref().is_some_and(Error::is_rejection));
            faults.extend((!rejected).then(|| format!("not rejected: {verdicts:?}")));
            let offsets = verdicts.iter().flatten().map(Error::offset);
            let wrong =
                offsets.filter(|&found| self.offset.is_some_and(|expected| found != expected));
            faults.extend(wrong.map(|found| format!("rejected at {found}, not {:?}", self.offset)));
            return Ok(faults);
        }
        parser.validate(input)?;
        let count = parser.count(input)?.to_string();
        if let Some(expected) = self.parses.as_ref().filter(|&expected| *expected != count) {
            faults.push(format!("{count} parses, not {expected}"));
        }
        if let Some(expected) = &self.parse {
            let found = match parser.parse(input) {
                Err(error) if error.kind() == ErrorKind::Ambiguous => {
                    format!("ambiguous at {:?}", error.span())
                }
                tree => tree?.to_string(),
            };
            faults.extend((found != *expected).then(|| format!("{found}, not {expected}")));
        }
        let inside = parser.inside(input)?.ln();
        let best = parser.best(input)?;
        let (best, tree) = (best.probability().ln(), best.to_string());
        for (name, found, expected) in
            [("best", best, self.best_logprob), ("inside", inside, self.inside_logprob)]
        {
            if let Some(expected) = expected.filter(|&expected| !is_close(found, expected)) {
                faults.push(format!("{name} is {found}, not {expected}"));
            }
        }
        if let Some(expected) = self.best_tree.as_ref().filter(|&expected| *expected != tree) {
            let trees = parser.parses(input)?.map(Result::unwrap);
            let mut ties = trees.take_while(|other| is_close(other.probability().ln(), best));
            if !ties.any(|other| other.to_string() == *expected) {
                faults.push(format!("the best tree is {tree}, and does not tie with {expected}"));
            }
        }
        Ok(faults)
    }
}

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= TOLERANCE
}

/// Checks every case of a folder, and returns how many there are.
fn check(folder: &Path) -> usize {
    let mut groups: BTreeMap<Setup, Vec<Case>> = BTreeMap::new();
    for line in fs::read_to_string(folder.join("cases.jsonl")).unwrap().lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        groups.entry(case.setup.clone()).or_default().push(case);
    }
    let mut report = Vec::new();
    for (setup, cases) in &groups {
        for form in [Form::Cnf, Form::Binary] {
            let path = setup.path(folder);
            let loaded = match setup.loader(folder).form(form).file(&path) {
                Err(error) if cases.iter().all(|case| case.is_excused(error.diagnostics())) => {
                    continue;
                }
                loaded => loaded.unwrap(),
            };
            assert_eq!(loaded.form(), form);
            let mut parser = loaded.grammar().parser();
            for case in cases.iter().filter(|case| !case.is_excused(loaded.warnings())) {
                let faults =
                    case.faults(&mut parser).unwrap_or_else(|error| vec![error.to_string()]);
                let place = format!("{} in {form}, on {:?}", path.display(), case.input);
                report.extend(faults.iter().map(|fault| format!("{place}: {fault}")));
            }
        }
    }
    assert!(report.is_empty(), "{} faults:\n{}", report.len(), report.join("\n"));
    groups.values().map(Vec::len).sum()
}

macro_rules! folders {
    ($module:ident in $root:expr; $($(#[$attribute:meta])* $name:ident: $cases:literal,)*) => {
        mod $module {
            use super::*;
            $(
                #[test]
                $(#[$attribute])*
                fn $name() {
                    assert_eq!(check(&Path::new(&$root).join(stringify!($name))), $cases);
                }
            )*
        }
    };
}

folders! {
    own in concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
    choice: 26,
    context: 78,
    faults: 42,
    misreads: 85,
    notations: 94,
    pitfalls: 41,
    precedence: 28,
    released: 256,
    textbook: 84,
    tokens: 70,
}

folders! {
    corpora in env::var_os("CKY_CORPORA").expect("CKY_CORPORA names the folder of the corpora");
    #[ignore = "needs CKY_CORPORA"] atis: 98,
    #[ignore = "needs CKY_CORPORA"] datetime: 101,
    #[ignore = "needs CKY_CORPORA"] gbnf: 164,
    #[ignore = "needs CKY_CORPORA"] json: 267,
    #[ignore = "needs CKY_CORPORA"] pcfg: 109,
    #[ignore = "needs CKY_CORPORA"] semver: 75,
    #[ignore = "needs CKY_CORPORA"] sparql: 320,
    #[ignore = "needs CKY_CORPORA"] toml: 589,
    #[ignore = "needs CKY_CORPORA"] turtle: 361,
    #[ignore = "needs CKY_CORPORA"] uri: 133,
}
