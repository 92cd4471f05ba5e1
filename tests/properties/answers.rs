//! Counts, total probabilities, best trees and ranked parses, all of the grammar as written.

use std::collections::HashSet;

use cky::{Count, Event, Tree};
use cky_oracle::{Child, Shape};

use crate::case::{Case, cases, small_cases};

const TOP: usize = 6;

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(1.0)
}

/// Checks that `tree` is a derivation of `input` with the weight that it claims, and gives its
/// rules and alternatives in preorder.
fn derivation(case: &Case, input: &str, tree: &Tree<'_, str>) -> Vec<(usize, usize)> {
    let (mut steps, mut stack, mut at) = (Vec::new(), vec![Vec::new()], 0);
    // A node does not say which way it went through its groups, so its weight has a range.
    let (mut least, mut most) = (0.0, 0.0);
    let index = |name: &str| name[1..].parse::<usize>().unwrap();
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                assert_eq!(
                    (node.span().start, node.text()),
                    (at, &input[node.span()]),
                    "{tree}{case}"
                );
                steps.push((index(node.name()), node.alternative()));
                stack.last_mut().unwrap().push(Child::Rule(index(node.name())));
                stack.push(Vec::new());
            }
            Event::Leaf(leaf) => {
                assert_eq!(
                    (leaf.span().start, leaf.text()),
                    (at, &input[leaf.span()]),
                    "{tree}{case}"
                );
                stack.last_mut().unwrap().push(Child::Leaf(leaf.text().parse().unwrap()));
                at = leaf.span().end;
            }
            Event::Leave(node) => {
                let children = stack.pop().unwrap();
                let rules =
                    children.iter().copied().filter(|child| matches!(child, Child::Rule(_)));
                assert!(
                    node.children().map(|n| Child::Rule(index(n.name()))).eq(rules),
                    "{tree}{case}"
                );
                let written = &case.written.rules[index(node.name())][node.alternative()];
                let weights = written.weights(&children);
                assert!(!weights.is_empty() && node.span().end == at, "{tree}{case}");
                least += weights.iter().copied().fold(f64::INFINITY, f64::min).ln();
                most += weights.iter().copied().fold(0.0, f64::max).ln();
            }
        }
    }
    assert_eq!((at, stack), (input.len(), vec![vec![Child::Rule(0)]]), "{tree}{case}");
    let ln = tree.probability().ln();
    assert!(close(ln, ln.clamp(least, most)), "{ln} is not in {least}..={most}: {tree}{case}");
    steps
}

/// How many inputs of each kind were compared.
#[derive(Debug, Default)]
pub struct Tally {
    pub ambiguous: usize,
    pub infinite: usize,
    infinite_sums: usize,
}

pub fn check(case: &Case, inputs: &[String], tally: &mut Tally) {
    let weighted = case.written.rules[0][0].weight.is_some();
    let plain = |item: &cky_oracle::Item| {
        matches!(item, cky_oracle::Item::Rule(_) | cky_oracle::Item::Terminal(_))
    };
    let plain = case.written.rules.iter().flatten().flat_map(|a| &a.items).all(plain);
    let mut parsers = [case.forms[1].parser(), case.forms[2].parser()];
    for input in inputs {
        let Some(forest) = case.oracle.chart(input).forest() else {
            let error = case.forms[0].validate(input).err();
            assert_eq!(parsers[0].inside(input).err(), error, "{input:?}{case}");
            assert_eq!(parsers[1].best(input).err(), error, "{input:?}{case}");
            assert_eq!(parsers[0].parses(input).err(), error, "{input:?}{case}");
            continue;
        };
        let count = match forest.count().unwrap() {
            cky_oracle::Count::Exact(count) => Count::Exact(count),
            cky_oracle::Count::Overflow => Count::Overflow,
            cky_oracle::Count::Infinite => Count::Infinite,
        };
        let endless = count == Count::Infinite;
        let inside = if endless && !weighted { Some(f64::INFINITY) } else { forest.inside() };
        let ranked = forest.ranked(TOP).unwrap();
        tally.ambiguous += usize::from(!endless && ranked.len() > 1);
        tally.infinite += usize::from(endless);
        tally.infinite_sums += usize::from(endless && inside.is_some());

        for parser in &mut parsers {
            assert_eq!(parser.count(input), Ok(count), "{input:?}{case}");
            let found = parser.inside(input).unwrap().ln();
            let right = |sum: f64| found.total_cmp(&sum.ln()).is_eq() || close(found, sum.ln());
            assert!(inside.is_none_or(right), "{input:?}: e^{found}, not {inside:?}{case}");

            let best = parser.best(input).unwrap();
            derivation(case, input, &best);
            assert!(close(best.probability().ln(), ranked[0]), "{best}, not {ranked:?}{case}");

            let (mut seen, mut found) = (HashSet::new(), Vec::new());
            for tree in parser.parses(input).unwrap().take(TOP) {
                let tree = tree.unwrap();
                let fresh = seen.insert(derivation(case, input, &tree));
                assert!(fresh || !plain, "{tree} comes twice{case}");
                found.push(tree.probability().ln());
            }
            let right = found.len() == ranked.len()
                && found.iter().zip(&ranked).all(|(a, b)| close(*a, *b));
            assert!(right, "{input:?}: {found:?}, not {ranked:?}{case}");
        }
    }
}

#[test]
fn short_words_with_probabilities() {
    let mut tally = Tally::default();
    for mut case in small_cases(40, true) {
        let inputs = [case.short_words(14), case.near_words(6)].concat();
        check(&case, &inputs, &mut tally);
    }
    assert!(tally.ambiguous > 100 && tally.infinite_sums > 200, "{tally:?}");
}

#[test]
fn short_words_without_probabilities() {
    let mut tally = Tally::default();
    for mut case in small_cases(40, false) {
        let inputs = [case.short_words(14), case.near_words(6)].concat();
        check(&case, &inputs, &mut tally);
    }
    assert!(tally.ambiguous > 100 && tally.infinite > 200, "{tally:?}");
}

#[test]
fn words_that_cross_64_symbols() {
    let mut tally = Tally::default();
    for mut case in cases(12, Shape { letters: 3, weighted: true, ..Shape::default() }) {
        let inputs = case.near_words(68);
        check(&case, &inputs[..1], &mut tally);
    }
    check(&Case::compact(&["00|a"]), &[66, 72].map(|length| "a".repeat(length)), &mut tally);
    check(&Case::compact(&["a0|a0b|"]), &["a".repeat(140) + "bb"], &mut tally);
    assert!(tally.ambiguous > 3 && tally.infinite > 0, "{tally:?}");
}

#[test]
fn grammars_of_more_than_64_and_128_symbols() {
    let mut tally = Tally::default();
    for (rules, letters) in [(40, 3), (140, 140)] {
        for mut case in cases(3, Shape { rules, letters, extended: false, weighted: true }) {
            let inputs = [case.near_words(3), case.near_words(7)].concat();
            check(&case, &inputs, &mut tally);
        }
    }
    assert!(tally.ambiguous + tally.infinite > 3, "{tally:?}");
}
