//! The steps made ahead, on random grammars of which many are deterministic.

use cky::{Count, Error, Event, Parser, Tree};
use cky_oracle::Shape;
use fastrand::Rng;

use crate::case::{Case, cases};
use crate::recognition::check;

/// Most alternatives begin with a letter of their own, or recurse to the left before one. Some are empty, and
/// some are just anything.
fn nested(seed: u64) -> Case {
    let (mut random, mut letters) = (Rng::with_seed(seed), 'a'..='z');
    let count = random.u8(1..=4);
    let rule = |head: u8| {
        let mut alternatives =
            vec![letters.next().filter(|_| random.u8(..5) > 0).map_or(String::new(), String::from)];
        for _ in 0..random.u8(1..=3) {
            let mut text =
                String::from_iter((random.u8(..4) == 0).then_some(char::from(b'0' + head)));
            text.extend(letters.next().filter(|_| random.u8(..8) > 0));
            for _ in 0..random.u8(..=2) {
                text.push(char::from(b'0' + random.u8(..count)));
                text.extend(random.choice([')', ']', ';']).filter(|_| random.u8(..4) > 0));
            }
            alternatives.extend(Some(text).filter(|text| !alternatives.contains(text)));
        }
        alternatives.join("|")
    };
    let rules: Vec<_> = (0..count).map(rule).collect();
    Case::compact(&rules.iter().map(String::as_str).collect::<Vec<_>>())
}

pub fn all(count: u64) -> impl Iterator<Item = Case> {
    let base = std::env::var("CKY_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 32);
    let extended =
        cases(count / 4, Shape { rules: 2, letters: 12, extended: true, weighted: false });
    (base..base + count).map(nested).chain(extended)
}

fn is_covered(case: &Case) -> bool {
    case.forms[0].__tables.linear[1].is_some()
}

fn shown(tree: Result<Tree<'_>, Error>) -> Result<String, Error> {
    let tree = tree?;
    let nodes = tree.walk().filter_map(|event| match event {
        Event::Enter(node) => Some((node.alternative(), node.span())),
        _ => None,
    });
    Ok(format!("{tree} {:?}", nodes.collect::<Vec<_>>()))
}

/// Each answer, with the scratch that it took.
pub fn answers(parser: &mut Parser<'_>, input: &str) -> [(Result<String, Error>, usize); 5] {
    [
        (parser.validate(input).map(|()| String::new()), parser.scratch_used()),
        (parser.prefix(input).map(|len| len.to_string()), parser.scratch_used()),
        (parser.count(input).map(|count| count.to_string()), parser.scratch_used()),
        (shown(parser.best(input)), parser.scratch_used()),
        (shown(parser.parse(input)), parser.scratch_used()),
    ]
}

#[test]
fn they_answer_as_the_chart_does_and_in_no_more_scratch() {
    let (mut buffers, mut covered, mut nested) = ([vec![0; 1 << 20], vec![0; 1 << 20]], 0, 0);
    for mut case in all(160) {
        let inputs = [
            case.near_words(0),
            case.near_words(6),
            case.near_words(if is_covered(&case) { 150 } else { 20 }),
        ];
        for input in inputs.iter().flatten() {
            let [one, other] = &mut buffers;
            let ours = answers(&mut case.forms[0].parser_in(one), input);
            let charts = answers(&mut case.forms[1].parser_in(other), input);
            for (ours, charts) in ours.iter().zip(&charts) {
                assert_eq!(ours.0, charts.0, "{input:?}{case}");
                assert!(
                    ours.1 <= charts.1 || !is_covered(&case),
                    "{input:?}: {ours:?} {charts:?}{case}"
                );
            }
        }
        covered += usize::from(is_covered(&case));
        nested += usize::from(is_covered(&case) && !case.forms[0].is_regular());
    }
    assert!(covered > 50 && nested > 30, "{covered} {nested}");
}

#[test]
fn covering_every_input_proves_a_grammar_unambiguous_and_linear() {
    let mut parsed = 0;
    for mut case in all(120).filter(is_covered) {
        for input in [case.near_words(4), case.near_words(12), case.near_words(40)].concat() {
            let (grammar, chart) = (&case.forms[0], case.oracle.chart(&input));
            let mut scratch = vec![0; grammar.scratch_len(input.len())];
            check(&case, &input, &chart, &grammar.parser_in(&mut scratch).validate(&input));
            let mut scratch = vec![0; grammar.parse_scratch_len(input.len())];
            assert_eq!(
                grammar.parser_in(&mut scratch).best(&input).is_ok(),
                chart.accepts(),
                "{input:?}{case}"
            );
            if let Some(forest) = chart.forest() {
                assert_eq!(forest.count(), Some(cky_oracle::Count::Exact(1)), "{input:?}{case}");
                assert_eq!(grammar.parser().count(&input), Ok(Count::Exact(1)));
                parsed += 1;
            }
        }
        let bound = |len: usize| case.forms[0].parse_scratch_len(len);
        assert!(bound(1_000_000) <= 1000 * bound(1000), "{case}");
    }
    assert!(parsed > 100, "{parsed}");
}

#[test]
fn they_validate_in_spite_of_local_conflicts() {
    // White space that the tokens on both sides may take, as in RFC 8259.
    let spaced = Case::compact(&["212", "2[232]2|2[22]2|x", "2 |", "32,21|1"]);
    let is_followed = |case: &Case| {
        case.forms[0].__tables.linear[0].is_some()
            && !is_covered(case)
            && !case.forms[0].is_regular()
    };
    assert!(is_followed(&spaced));
    let mut followed = 0;
    for mut case in all(400).filter(is_followed).chain([spaced]) {
        for input in [2, 5, 9, 14, 25, 60].map(|len| case.near_words(len)).concat() {
            let mut scratch = vec![0; case.forms[0].scratch_len(input.len())];
            let verdict = case.forms[0].parser_in(&mut scratch).validate(&input);
            check(&case, &input, &case.oracle.chart(&input), &verdict);
        }
        followed += 1;
    }
    assert!(followed > 15, "{followed}");
}
