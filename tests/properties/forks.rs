//! Inputs that go from the steps into a fork and back many times, and some on to the chart.

use cky_oracle::Shape;

use crate::case::{Case, cases, forms};
use crate::steps::answers;

/// Lists of the words of `case`, some in brackets, under each of the `attributes`. Returns how many answers about
/// ambiguous inputs the forks have given.
fn compare(case: &mut Case, attributes: &str, buffers: &mut [Vec<u64>; 2]) -> usize {
    let text =
        format!("#![start(List)]\n{attributes}{}List -> (N0 '.' | '<' List '>')*;", case.written);
    let ([steps, chart, _], mut forked) = (forms(&text), 0);
    for (parts, longest) in [(1, 6), (3, 4), (12, 2), (12, 5)] {
        let mut input = String::new();
        for _ in 0..parts {
            let word = case.oracle.sample(&mut case.random, longest).unwrap_or_default();
            let (open, close) = if case.random.u8(..4) == 0 { ("<", ".>") } else { ("", ".") };
            input.extend([open, &word, close]);
        }
        let mut broken = input.clone();
        broken.remove(input.floor_char_boundary(case.random.usize(..input.len())));
        for input in [input, broken] {
            let ours = answers(&mut steps.parser_in(&mut buffers[0]), &input);
            let charts = answers(&mut chart.parser_in(&mut buffers[1]), &input);
            for (ours, charts) in ours.iter().zip(&charts) {
                assert_eq!(ours.0, charts.0, "{input:?}\n{text}");
            }
            let [_, _, (count, _), (_, scratch), _] = &ours;
            forked +=
                usize::from(count.as_ref().is_ok_and(|it| it != "1") && *scratch != charts[3].1);
        }
    }
    forked
}

#[test]
fn no_answer_depends_on_the_engine() {
    let (mut buffers, mut forked) = ([vec![0; 1 << 18], vec![0; 1 << 18]], [0; 3]);
    for (rules, letters, extended) in [(1, 3, false), (3, 4, false), (1, 4, true), (2, 6, true)] {
        for mut case in cases(25, Shape { rules, letters, extended, weighted: false }) {
            for (attributes, forked) in
                ["", "#[ordered] ", "#![ordered]\n"].into_iter().zip(&mut forked)
            {
                *forked += compare(&mut case, attributes, &mut buffers);
            }
        }
    }
    assert!(forked.iter().all(|&count| count > 15), "{forked:?}");
}
