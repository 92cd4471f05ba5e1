//! Order, and the place of an ambiguity, against a list of all parses of the rules as written.

use std::fmt::Write;

use cky::{ErrorKind, Event, Grammar, Tree};
use cky_oracle::{Reading, Shape};

use crate::case::{Case, forms, seeds, try_forms};

type Nodes = Vec<(usize, usize, usize, usize)>;

/// The letters of these grammars are ASCII, so bytes count characters.
fn nodes(tree: &Tree<'_>) -> Nodes {
    let nodes = tree.walk().filter_map(|event| match event {
        Event::Enter(node) => Some((
            node.name()[1..].parse().unwrap(),
            node.alternative(),
            node.span().start,
            node.span().end,
        )),
        _ => None,
    });
    nodes.collect()
}

fn all(count: u64) -> impl Iterator<Item = Case> {
    [
        (1, false, false),
        (2, false, false),
        (3, false, true),
        (1, true, false),
        (2, true, false),
        (2, true, true),
    ]
    .into_iter()
    .flat_map(move |(rules, extended, guarded)| {
        let shape = Shape { rules, letters: 2, extended, weighted: false };
        seeds(count).map(move |mut random| {
            let mut written = cky_oracle::Grammar::random(&mut random, shape);
            if guarded {
                written.add_look_ahead(&mut random, &shape.alphabet());
            }
            Case::new(written, shape.alphabet(), random)
        })
    })
}

/// The rules of `case`, of which those in the set `ordered` are.
fn marked(case: &Case, ordered: usize) -> (String, [Grammar; 3]) {
    let mut text = String::new();
    for (index, line) in case.written.to_string().lines().enumerate() {
        _ = writeln!(text, "{}{line}", if ordered >> index & 1 != 0 { "#[ordered] " } else { "" });
    }
    let forms = forms(&text);
    (text, forms)
}

fn readings(case: &Case) -> Vec<(String, Vec<Reading>)> {
    let words = case.short_words(40).into_iter().filter(|word| case.oracle.chart(word).accepts());
    words.filter_map(|word| case.written.readings(&word).map(|all| (word, all))).collect()
}

#[test]
fn the_first_parse_in_order_is_best_and_is_the_only_one_if_it_beats_the_others() {
    let (mut settled, mut unsettled) = (0, 0);
    for mut case in all(40) {
        let (count, readings) = (case.written.rules.len(), readings(&case));
        for ordered in [(1 << count) - 1, case.random.usize(1..1 << count)] {
            let (text, forms) = marked(&case, ordered);
            for (input, all) in &readings {
                let beats = |other: &Reading| {
                    all[0].parts_from(other).is_some_and(|rule| ordered >> rule & 1 != 0)
                };
                let is_settled = all[1..].iter().all(beats);
                for grammar in &forms[..2] {
                    let mut scratch = vec![0; grammar.parse_scratch_len(input.len()).min(1 << 16)];
                    let mut parser = grammar.parser_in(&mut scratch);
                    assert_eq!(
                        parser.best(input).map(|it| nodes(&it)),
                        Ok(all[0].nodes.clone()),
                        "{input:?}\n{text}"
                    );
                    let sole = parser.parse(input).map(|it| nodes(&it)).map_err(|it| it.kind());
                    let wanted = if is_settled {
                        Ok(all[0].nodes.clone())
                    } else {
                        Err(ErrorKind::Ambiguous)
                    };
                    assert_eq!(sole, wanted, "{input:?}\n{text}");
                }
                settled += usize::from(is_settled && all.len() > 1);
                unsettled += usize::from(!is_settled);
            }
        }
    }
    assert!(settled > 500 && unsettled > 50, "{settled} {unsettled}");
}

#[test]
fn parses_lists_the_first_in_order_and_then_each_other_once() {
    let mut listed = 0;
    for case in all(15) {
        let (text, forms) = marked(&case, usize::MAX);
        for (input, all) in readings(&case) {
            let mut parser = forms[0].parser();
            if parser.count(&input) == Ok(cky::Count::Exact(all.len() as u128)) && all.len() < 50 {
                let mut ours: Vec<Nodes> =
                    parser.parses(&input).unwrap().map(|it| nodes(&it.unwrap())).collect();
                let mut theirs: Vec<Nodes> = all.into_iter().map(|it| it.nodes).collect();
                ours[1..].sort();
                theirs[1..].sort();
                assert_eq!(ours, theirs, "{input:?}\n{text}");
                listed += usize::from(ours.len() > 1);
            }
        }
    }
    assert!(listed > 50, "{listed}");
}

#[test]
fn order_picks_among_the_parses_that_precedence_leaves() {
    let mut chosen = 0;
    for mut case in all(60) {
        let mut text = String::new();
        for (index, alternatives) in case.written.rules.iter().enumerate() {
            for alternative in alternatives {
                let rule =
                    cky_oracle::Grammar { rules: vec![vec![alternative.clone()]] }.to_string();
                let level = ["", "#[left] ", "#[right] "][case.random.usize(..3)];
                _ = write!(text, "{level}N{index}{}", &rule[2..]);
            }
        }
        let (plain, marked) = (forms(&text), format!("#![ordered]\n{text}"));
        // The copies for precedence and look-ahead may make a cycle too long for order.
        let Ok(ordered) = try_forms(&marked).inspect_err(|error| {
            assert!(error.contains("rules and groups that order can follow"), "{error}");
        }) else {
            continue;
        };
        for (input, all) in readings(&case) {
            let mut parser = plain[1].parser();
            if !matches!(parser.count(&input), Ok(cky::Count::Exact(1..50))) {
                continue;
            }
            let left: Vec<Nodes> =
                parser.parses(&input).unwrap().map(|it| nodes(&it.unwrap())).collect();
            // Readings that differ only inside groups have the same nodes, and precedence may leave just one.
            let first = all.iter().position(|it| left.contains(&it.nodes)).unwrap();
            if all.iter().filter(|it| it.nodes == all[first].nodes).count() == 1 {
                for grammar in &ordered[..2] {
                    assert_eq!(
                        grammar.parse(&input).map(|it| nodes(&it)),
                        Ok(all[first].nodes.clone()),
                        "{input:?}\n{text}"
                    );
                }
                chosen += usize::from(first > 0 && left.len() > 1);
            }
        }
    }
    assert!(chosen > 10, "{chosen}");
}

#[test]
fn two_parses_differ_inside_the_span_of_an_ambiguity_and_nowhere_else() {
    let mut narrowed = 0;
    for case in all(40) {
        for (input, all) in readings(&case).iter().filter(|it| it.1.len() > 1) {
            let span = case.forms[0].parse(input).unwrap_err().span();
            let outside = |reading: &Reading| {
                let is_outside =
                    |node: &&(usize, usize, usize, usize)| node.2 < span.start || span.end < node.3;
                reading.nodes.iter().filter(is_outside).copied().collect::<Nodes>()
            };
            assert!(
                all[1..].iter().any(|other| outside(other) == outside(&all[0])),
                "{input:?} {span:?}{case}"
            );
            narrowed += usize::from(span.len() < input.len());
        }
    }
    assert!(narrowed > 100, "{narrowed}");
}
