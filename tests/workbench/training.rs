use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use cky::Limits;
use cky::workbench::{Treebank, inside_outside};

use crate::{cases, is_close, load};

fn from_trees(text: &str) -> String {
    let mut treebank = Treebank::new();
    treebank.add(text).unwrap();
    treebank.grammar().unwrap()
}

/// The weight of each production in NLTK's notation, one a line.
fn weights(text: &str) -> BTreeMap<&str, f64> {
    let lines =
        text.lines().filter(|line| line.contains(" -> ")).filter_map(|line| line.rsplit_once(" ["));
    lines.map(|(rule, weight)| (rule, weight.trim_end_matches(']').parse().unwrap())).collect()
}

#[test]
fn trees_give_relative_frequencies() {
    let text =
        from_trees("(S (N dogs) (V bark))\n(S (N dogs)\n  (V see) (N cats)) (S (N dogs) (V bark))");
    let weights = weights(&text);
    assert!(is_close(weights["S -> N V"], 2.0 / 3.0) && is_close(weights["N -> 'dogs'"], 0.75));
    assert_eq!(weights.len(), 6);
    assert!(is_close(
        load(&text).grammar().parser().inside("cats see").unwrap().value(),
        1.0 / 18.0
    ));
}

#[test]
fn any_labels_and_roots_load() {
    for (trees, sentence, probability) in [
        ("( (S (PRP$ its) (, ,) ('' '\")) )", "its , '\"", 1.0),
        ("(S a) (ROOT (S b))", "a", 0.5),
        ("(S (a x) (E))", "x", 1.0),
        ("(S (X ε) (X #) (X ->))", "ε # ->", 1.0 / 27.0),
    ] {
        let text = from_trees(trees);
        let inside = load(&text).grammar().parser().inside(sentence).unwrap();
        assert!(is_close(inside.value(), probability), "{text}");
    }
}

#[test]
fn wrong_brackets_are_named_with_their_place() {
    for (text, message) in [
        ("(S a)\n (S (N b)", "2:2: this `(` is never closed"),
        ("(S é))", "1:6: this `)` closes nothing"),
        ("(S ((N a)))", "1:4: this bracket has no label"),
        ("S -> a", "1:1: a tree must begin with `(`"),
    ] {
        assert_eq!(Treebank::new().add(text).unwrap_err().to_string(), message);
    }
    assert_eq!(Treebank::new().grammar().unwrap_err().to_string(), "there are no trees");
}

#[test]
#[ignore = "needs CKY_CORPORA"]
fn the_treebank_gives_the_published_grammar() {
    let folder = Path::new(&env::var("CKY_CORPORA").unwrap()).join("pcfg");
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let (ours, theirs) = (from_trees(&read("gum_train400.trees")), read("gum_train400.pcfg"));
    let (ours, theirs) = (weights(&ours), weights(&theirs));
    assert_eq!(ours.len(), 3972);
    assert!(ours.keys().eq(theirs.keys()));
    assert!(ours.values().zip(theirs.values()).all(|(a, b)| is_close(*a, *b)));
    assert_eq!(load(&from_trees(&read("GUM_news_iodine.ptb"))).start(), "ROOT");
}

#[test]
fn the_likelihood_never_falls() {
    let mut risen = 0;
    for case in cases(12, false).chain(cases(12, true)) {
        let sentences: Vec<_> = case.words.iter().step_by(2).take(12).collect();
        let (members, others): (Vec<_>, Vec<_>) =
            (0..12).partition(|&at| case.accepts(sentences[at]));
        let Ok(trained) = inside_outside(&case.loaded, &sentences, 5, 3, Limits::new()) else {
            assert!(members.is_empty(), "\n{}", case.text);
            continue;
        };
        assert_eq!(trained.rejected, others);
        let history = &trained.log_likelihoods;
        assert!(
            history.windows(2).all(|pair| pair[1] > pair[0] - 1e-7),
            "{history:?}\n{}",
            case.text
        );
        risen += usize::from(history[history.len() - 1] > history[0] + 0.1);

        let loaded = load(&trained.grammar);
        let ln = |&at: &usize| loaded.grammar().parser().inside(sentences[at]).unwrap().ln();
        let sum: f64 = members.iter().map(ln).sum();
        assert!(
            is_close(sum, history[history.len() - 1]),
            "{sum} {history:?}\n{}",
            trained.grammar
        );
    }
    assert!(risen > 40, "{risen}");
}

#[test]
fn a_round_shares_counts_among_the_parses() {
    // "a" is A with probability 0.6 and B with 0.4 * 0.5, so A gets 3/4 of its count and B 1/4.
    let loaded = load(
        "#![words] S -> A [0.6] | B [0.4]; A -> \"a\" [1.0]; B -> \"a\" [0.5] | \"bb\" [0.5];",
    );
    let trained = inside_outside(&loaded, &["a", "bb"], 1, 0, Limits::new()).unwrap();
    let weights = weights(&trained.grammar);
    assert!(
        is_close(weights["S -> A"], 0.375) && is_close(weights["B -> 'a'"], 0.2),
        "{weights:?}"
    );
}
