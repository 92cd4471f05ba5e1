//! From trees as they are distributed to a parser for unseen sentences, and its score.

use std::num::NonZeroUsize;
use std::path::Path;
use std::{env, fs};

use cky::compile::Format;
use cky::workbench::{Evaluation, Generalization, Score, Treebank, unknown_word};

use crate::{is_close, load};

const TREES: &str = r"
    ( (S (NP-SBJ-1 (DT The) (JJ old) (JJ grey) (NN owl)) (VP (VBD hunted) (NP (-NONE- *T*-1))) (. .)) )
    ( (S (NP-SBJ (DT The) (NN mouse)) (VP (VBD jumped) (NP=2 (CD 1\/2) (NN inch))) (. .)) )
    ( (S (NP-SBJ (NNP Mary) (PRN (-LRB- -LRB-) (CD 12) (-RRB- -RRB-))) (VP (VBD waited)) (. .)) )";

fn treebank(text: &str) -> Treebank {
    let mut treebank = Treebank::new();
    treebank.add(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    treebank
}

/// The best parse of `sentence` after the default steps and `change`.
fn parse(sentence: &str, change: impl FnOnce(&mut Generalization)) -> Option<String> {
    let mut steps = Generalization::default();
    change(&mut steps);
    let loaded = load(&treebank(TREES).generalize(&steps).unwrap());
    assert!(loaded.warnings().is_empty(), "{:?}", loaded.warnings());
    loaded.grammar().parser().best(sentence).ok().map(|tree| tree.to_string())
}

#[test]
fn unseen_words_get_the_labels_of_the_trees() {
    assert_eq!(
        parse("The zorblat glorped .", |_| {}).unwrap(),
        "(ROOT (S (NP (DT The) (NN zorblat)) (VP (VBD glorped)) (. .)))"
    );
    assert_eq!(
        parse("Zoë ( 7 ) jumped 1/2 inch .", |_| {}).unwrap(),
        "(ROOT (S (NP (NNP Zoë) (PRN (-LRB- -LRB-) (CD 7) (-RRB- -RRB-))) \
         (VP (VBD jumped) (NP (CD 1/2) (NN inch))) (. .)))"
    );
}

#[test]
fn each_step_can_be_left_out() {
    let seen = "The mouse jumped 1/2 inch .";
    assert!(parse(seen, |steps| steps.cut_function_tags = false).unwrap().contains("(NP=2 (CD"));
    let traced = parse("The old grey owl hunted *T*-1 .", |steps| steps.cut_traces = false);
    assert!(traced.unwrap().contains("(NP (-NONE- *T*-1))"));

    assert_eq!(parse("The zorblat waited .", |steps| steps.rare = 0), None);
    let longer = |siblings: usize| {
        parse("The old old grey owl waited .", |steps| {
            (steps.siblings, steps.rare, steps.fallback) = (siblings, 0, false);
        })
    };
    assert!(longer(1).unwrap().contains("(NP (DT The) (JJ old) (JJ old) (JJ grey) (NN owl))"));
    assert_eq!(longer(usize::MAX), None);

    let swapped = |parents: usize| {
        parse("1/2 inch waited .", |steps| {
            (steps.parents, steps.rare, steps.fallback) = (parents, 0, false);
        })
    };
    assert!(swapped(0).is_some() && swapped(1).is_none());
    assert!(parse(". . The", |_| {}).unwrap().starts_with("(ROOT (. .) (. .) "));
    assert_eq!(parse(". . The", |steps| (steps.fallback, steps.rare) = (false, 0)), None);
}

#[test]
fn every_choice_of_steps_gives_a_proper_grammar_of_its_trees() {
    let odd = r#"(A^B (A x) y (<"> "q") (Fragments (A x) (A z) (A x) w)) (A (A (A x))) (B b)"#;
    for (text, sentence) in [(TREES, "The mouse jumped 1\\/2 inch ."), (odd, "x y \"q\" x z x w")] {
        for bits in 0..48_usize {
            let mut steps = Generalization::default();
            (steps.splits, steps.shapes) = (bits & 1 == 0, bits & 2 == 0);
            (steps.rare, steps.fallback) = (bits & 4, bits & 8 == 0);
            (steps.parents, steps.siblings) = (bits / 16, [0, 2, usize::MAX][bits % 3]);
            let loaded = load(&treebank(text).generalize(&steps).unwrap());
            assert!(loaded.warnings().is_empty(), "{steps:?}: {:?}", loaded.warnings());
            assert!(loaded.grammar().accepts(sentence), "{steps:?}");
            let takes_any = loaded.grammar().accepts("§ 0 É-é x");
            assert!(takes_any || !steps.fallback || steps.rare == 0, "{steps:?}");
        }
    }
    let nothing = treebank("(S (-NONE- *))").generalize(&Generalization::default());
    assert_eq!(nothing.unwrap_err().to_string(), "there are no trees");
}

#[test]
fn banners_and_comments_are_passed_over() {
    let plain = treebank("(S (N owls) (V hunt)) (S (N mice) (V run))").grammar().unwrap();
    for head in [
        "*x* Copyright (C) 1995 *x*\n",
        "\u{feff}Copyright (c) 2001 A. Body\nAll rights.\n",
        "(c) 2001\n",
    ] {
        let text = format!(
            "{head}\n(S (N owls)\r\n (V hunt))\n# two (of two)\n%% x\n(S (N mice) (V run))"
        );
        assert_eq!(treebank(&text).grammar().unwrap(), plain, "{head}");
    }
    for (text, message) in [
        ("S (N owls) (V hunt))\n(S (N mice))", "1:1: a tree must begin with `(`"),
        ("(S (N owls))\nstray\n(S (N mice))", "2:1: a tree must begin with `(`"),
        ("owls hunt\nmice run\n", "1:1: a tree must begin with `(`"),
    ] {
        assert_eq!(Treebank::new().add(text).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_printed_tree_reads_back_the_same() {
    let any = load("#![words] S -> W+; W -> _;");
    for word in [r"a\b", r"\", r"1\/2", r"\x41", r"\x5c", r"\u{41}", r"a\x20", "\u{7}", "#", r"\\"]
    {
        let sentence = format!("{word} {word}");
        let tree = any.grammar().parse(&sentence).unwrap().to_string();
        let learnt = load(&treebank(&tree).grammar_in(Format::Cky).unwrap());
        let again = learnt.grammar().parse(&sentence).map(|tree| tree.to_string());
        assert_eq!(again.as_ref(), Ok(&tree));
    }
    let escaped = load(&treebank(r"(S (P \() (W a\)b) (P \)))").grammar().unwrap());
    assert!(escaped.grammar().accepts("( a)b )"));
}

fn score(grammar: &str, gold: &str, max_length: Option<usize>) -> Score {
    let mut evaluation = Evaluation::default();
    evaluation.max_length = max_length;
    let (grammar, gold, mut calls) =
        (load(&treebank(grammar).grammar().unwrap()), treebank(gold), 0);
    let score = evaluation.run(grammar.grammar(), &gold, |_| calls += 1).unwrap();
    evaluation.jobs = NonZeroUsize::new(3);
    assert_eq!(evaluation.run(grammar.grammar(), &gold, |_| {}).unwrap(), score);
    assert_eq!(calls, score.sentences);
    score
}

#[test]
fn a_score_follows_the_usual_settings() {
    // The full stop moves, `PRT` is `ADVP`, `NP` is there twice and once, and one tag differs.
    let parsed = "(TOP (S (NP (NP-1 (N owls))) (VP (V fly) (PRT (R off)) (. .))))";
    let gold = "( (S (NP-SBJ (N owls)) (VP (VP (V fly) (NP (-NONE- *))) (ADVP (ADV off))) (. .)) )
                ( (S (NP (N mice)) (VP (V run))) )
                ( (S (X a) (X b) (X c) (X d) (X e)) )";
    let score = score(parsed, gold, Some(4));
    assert_eq!((score.sentences, score.parsed, score.skipped), (2, 1, 1));
    assert_eq!((score.matched_brackets, score.parsed_brackets, score.gold_brackets), (4, 5, 8));
    assert_eq!((score.matched_tags, score.words), (2, 5));
    let ratios =
        [score.coverage(), score.precision(), score.recall(), score.f1(), score.tagging_accuracy()];
    assert!(ratios.into_iter().zip([0.5, 0.8, 0.5, 8.0 / 13.0, 0.4]).all(|(a, b)| is_close(a, b)));
}

#[test]
fn tags_stay_whole_and_only_a_root_wraps() {
    let tags = score("(S (NN-TL a) (V b))", "(S (NN-HL a) (V b))", None);
    assert_eq!((tags.matched_tags, tags.words), (1, 2));
    let inner = "(S1 (S (S1 (N a) (V b)) (V b)))  (TOP (S (V b) (N a)))";
    let inner = score(inner, inner, None);
    assert_eq!((inner.matched_brackets, inner.parsed_brackets, inner.gold_brackets), (3, 3, 3));
}

#[test]
fn a_no_break_space_is_a_part_of_its_word() {
    let trees = "(S (NP (CD 10\u{a0}000) (N\u{a0}owls\u{a0}))\u{a0}(V fly))";
    let own = score(trees, trees, Some(3));
    assert_eq!((own.words, own.matched_tags, own.matched_brackets), (3, 3, 2));
    let general = load(&treebank(trees).generalize(&Generalization::default()).unwrap());
    assert!(general.grammar().accepts("10\u{a0}000 owls fly"));
    let unseen = treebank(&trees.replace("10", "20"));
    let unseen = Evaluation::default().run(general.grammar(), &unseen, |_| {}).unwrap();
    assert_eq!((unseen.words, unseen.matched_tags, unseen.matched_brackets), (3, 3, 2));
}

#[test]
fn only_a_word_that_nothing_stands_for_is_unknown() {
    let plain = load(&treebank(TREES).grammar().unwrap());
    let near = |word: &str| unknown_word(plain.grammar(), word).map(|it| it.suggestion);
    assert_eq!(
        [near("mouse"), near("muose"), near("zorblat")],
        [None, Some(Some("mouse".into())), Some(None)]
    );
    let general = load(&treebank(TREES).generalize(&Generalization::default()).unwrap());
    assert!(unknown_word(general.grammar(), "zorblat").is_none());
}

#[test]
#[ignore = "needs CKY_CORPORA"]
fn the_treebank_gives_a_parser_for_other_sentences() {
    let folder = Path::new(&env::var("CKY_CORPORA").unwrap()).join("treebank");
    let [train, dev] =
        ["train.trees", "dev.trees"].map(|name| fs::read_to_string(folder.join(name)).unwrap());
    // The published figures for relative frequencies.
    let plain = score(&train, &dev, Some(40));
    assert_eq!((plain.sentences, plain.parsed, (1000.0 * plain.f1()).round()), (380, 61, 132.0));

    let loaded = load(&treebank(&train).generalize(&Generalization::default()).unwrap());
    let mut evaluation = Evaluation::default();
    evaluation.max_length = Some(40);
    let score = evaluation.run(loaded.grammar(), &treebank(&dev), |_| {}).unwrap();
    assert!(score.parsed == 380 && score.f1() >= 0.74, "{score:?}");
}
