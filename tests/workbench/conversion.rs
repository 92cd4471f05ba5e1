use std::fs;
use std::path::Path;

use cky::Limits;
use cky::compile::{Form, Loaded, Loader};
use cky::workbench::{Generator, Shape, compare, convert, convert_in_steps, experiment, random};
use cky_grammar::model::Expr;

use crate::{cases, is_close, load};

/// Each alternative of a `.cky` file: its head, and its items with `None` for a terminal.
fn productions(text: &str) -> Vec<(String, Vec<Option<String>>)> {
    let name = |expr: &Expr| match expr {
        Expr::Name(name) => Some(Some(name.clone())),
        Expr::Text(text) if text.is_empty() => None,
        Expr::Group(_) | Expr::Repeat { .. } => panic!("not plain:\n{text}"),
        _ => Some(None),
    };
    let mut all = Vec::new();
    for rule in cky_grammar::syntax::read(text).0.rules {
        for alternative in rule.alternatives {
            let items = alternative.items.iter().filter_map(|item| name(&item.value));
            all.push((rule.name.value.clone(), items.collect()));
        }
    }
    all
}

fn is_chomsky(body: &[Option<String>]) -> bool {
    matches!(body, [None] | [Some(_), Some(_)])
}

#[test]
fn every_step_keeps_the_language_and_the_inside_probabilities() {
    for case in cases(15, false).chain(cases(25, true)) {
        let weighted = case.loaded.grammar().is_weighted();
        let inside = |word: &String| case.oracle.chart(word).forest().map(|forest| forest.inside());
        let answers: Vec<_> = case.words[..31].iter().map(inside).collect();
        for step in convert_in_steps(&case.loaded, Form::Cnf).unwrap().steps {
            let (loaded, place) = (load(&step.grammar), format!("{}\n{}", case.text, step.grammar));
            for (word, answer) in case.words.iter().zip(&answers) {
                let found = loaded.grammar().parser().inside(word).ok();
                assert_eq!(found.is_some(), answer.is_some(), "{word}\n{place}");
                if let (true, Some(found), &Some(Some(inside))) = (weighted, found, answer) {
                    assert!(is_close(found.value() / inside, 1.0), "{word}\n{place}");
                }
            }
        }
    }
}

#[test]
fn the_forms_are_strict() {
    for case in cases(50, false).filter(|case| !case.oracle.is_empty()) {
        let binary = convert(&case.loaded, Form::Binary).unwrap();
        assert!(productions(&binary).iter().all(|(_, body)| body.len() <= 2), "{binary}");

        let cnf = convert(&case.loaded, Form::Cnf).unwrap();
        let productions = productions(&cnf);
        let start = &productions[0].0;
        for (head, body) in &productions {
            assert!(
                is_chomsky(body) || body.is_empty() && head == start && start == "N0_0",
                "{cnf}"
            );
            assert!(!body.contains(&Some(start.clone())), "{cnf}");
        }
        assert_eq!(load(&cnf).warnings().len(), 0, "{cnf}");
    }
}

fn assert_same(written: &Loaded, name: &str) {
    let (mut words, mut generator) = (Vec::new(), Generator::new(written.grammar(), 0..=30, 1));
    for _ in 0..10 {
        words.extend(generator.as_mut().map(|generator| generator.word().unwrap()));
        words.extend(generator.iter_mut().flat_map(Generator::near_miss).map(|miss| miss.word));
    }
    for form in [Form::Cnf, Form::Binary] {
        let converted = load(&convert(written, form).unwrap());
        for word in &words {
            let [a, b] =
                [written, &converted].map(|of| of.grammar().parser().inside(word.as_bytes()).ok());
            assert_eq!(a.is_some(), b.is_some(), "{name}: {word:?}");
            if let Some((a, b)) = a.zip(b).filter(|_| written.grammar().is_weighted()) {
                assert!(is_close(a.ln(), b.ln()), "{name}: {word:?}");
            }
        }
    }
}

fn assert_files_read_back(root: &Path, extensions: &[&str]) {
    let folders = fs::read_dir(root).unwrap().flat_map(|entry| fs::read_dir(entry.unwrap().path()));
    let paths = folders.flatten().map(|entry| entry.unwrap().path());
    let is_grammar =
        |path: &Path| extensions.iter().any(|end| path.extension() == Some(end.as_ref()));
    let mut count = 0;
    for path in paths.filter(|path| is_grammar(path)) {
        assert_same(&Loader::new().file(&path).unwrap(), &path.display().to_string());
        count += 1;
    }
    assert!(count > 10, "{count}");
}

#[test]
fn the_cases_read_back() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    assert_files_read_back(&root, &["txt", "jff", "ebnf"]);
}

#[test]
#[ignore = "needs CKY_CORPORA"]
fn the_corpora_read_back() {
    let root = std::env::var("CKY_CORPORA").unwrap();
    assert_files_read_back(root.as_ref(), &["abnf", "bnf", "gbnf", "cfg", "pcfg"]);
}

#[test]
fn odd_names_and_terminals_read_back() {
    for text in [
        "S -> T_a S_1 'a' 'a' | S_0; T_a -> 'x'; S_1 -> 'y' S 'b'; S_0 -> ε;",
        r#"#![chars] <"a -> b"> -> '\'' <"PRP$"> '\n' | _ _; <"PRP$"> -> !('"' | '\\') '𝄞';"#,
        r#"#![words] S -> "it's" "\"so\"" S | !"it's" 'a'..='c';"#,
        "#![bytes] S -> 0x00 S 0x80..=0xFF | !b'a' \"é\";",
        "S -> 'a' S [0.3] | 'b'..='d' [0.3] | !'c' 'c' [0.4];",
    ] {
        assert_same(&load(text), text);
    }
}

#[test]
fn the_nullable_set_and_the_unit_relation() {
    let conversion =
        convert_in_steps(&load("S -> AB | a\nA -> ε | a\nB -> S"), Form::Binary).unwrap();
    assert_eq!(conversion.nullable, ["A"]);
    assert_eq!(conversion.unit_relation, [("S".into(), "B".into()), ("B".into(), "S".into())]);
}

#[test]
fn a_comparison_counts_both_forms() {
    // As 2NF: S -> A | B, A -> a | T_a A, B -> b and T_a -> a. CNF has three for S, and no B.
    let loaded = load("S -> A | B\nA -> a | aA\nB -> b");
    let comparison = compare(&loaded, &["aa", "ab"], Limits::new()).unwrap();
    for (side, sizes) in [(comparison.binary, (4, 6, 13)), (comparison.cnf, (3, 6, 14))] {
        assert_eq!((side.nonterminals, side.productions, side.size), sizes);
        assert_eq!(side.verdicts, [true, false]);
    }
}

#[test]
fn random_grammars_are_recursive_and_have_no_useless_symbol() {
    for seed in 0..200 {
        let mut shape = Shape::default();
        shape.nonterminals = [1, 2, 5, 30, 3][seed as usize % 5];
        (shape.cnf, shape.weighted) = (seed & 1 == 0, seed & 2 == 0);
        let text = random(shape, seed).unwrap();
        assert_eq!(text, random(shape, seed).unwrap());
        // Useless symbols, duplicates, wrong sums and lost mass are all warnings.
        let loaded = load(&text);
        assert_eq!(
            (loaded.warnings().len(), loaded.sizes().rules),
            (0, shape.nonterminals),
            "{text}"
        );
        assert_eq!(loaded.grammar().is_weighted(), shape.weighted);
        let productions = productions(&text);
        assert!(productions.iter().any(|(_, body)| body.contains(&Some("S".into()))), "{text}");
        assert!(!shape.cnf || productions.iter().all(|(_, body)| is_chomsky(body)), "{text}");
    }
}

#[test]
fn an_experiment_covers_the_matrix() {
    for seed in 0..20 {
        let trials = experiment(seed).unwrap();
        let mut kinds: Vec<_> =
            trials.iter().map(|t| (t.shape.weighted, t.shape.cnf, t.member)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        assert_eq!(kinds.len(), 8);
        for trial in trials {
            assert!(trial.passed && trial.accepted == trial.member, "{trial:?}");
            assert_eq!(trial.probability.is_some(), trial.member && trial.shape.weighted);
        }
    }
}
