//! Inputs of many thousand symbols. A parser on the heap remembers its steps on these, while one
//! in a buffer does not, so the two must agree with each other as well as with the oracle.

use cky::Limits;
use cky_oracle::Shape;

use crate::case::{Case, cases};
use crate::recognition::check;

/// Counts the long inputs that were compared. It stops where the grammar proves too ambiguous.
fn compare(case: &mut Case, buffer: &mut [u64]) -> usize {
    let inputs = [case.near_words(3000), case.near_words(5), case.near_words(6000)].concat();
    let mut compared = 0;
    for grammar in &case.forms {
        let mut reused = grammar.parser();
        for input in &inputs {
            let limits = Limits::new().work(200 * input.len() as u64 + 10_000);
            let plain = grammar.parser_in(buffer).with_limits(limits).validate(input);
            if plain.as_ref().is_err_and(|error| !error.is_rejection()) {
                return compared;
            }
            assert_eq!(reused.validate(input), plain, "{input:?}{case}");
            assert_eq!(grammar.validate(input), plain, "{input:?}{case}");
            assert!(
                plain.is_ok() || input != &inputs[0] || case.oracle.is_empty(),
                "{input:?}{case}"
            );
            compared += usize::from(!grammar.is_regular() && input.len() > 2500);
        }
    }
    compared
}

#[test]
fn random_grammars() {
    let mut buffer = vec![0; 1 << 20];
    let shapes = [(2, 6, false), (4, 12, false), (3, 20, true)];
    let all = shapes.into_iter().flat_map(|(rules, letters, extended)| {
        cases(12, Shape { rules, letters, extended, weighted: false })
    });
    let compared: usize = all.map(|mut case| compare(&mut case, &mut buffer)).sum();
    assert!(compared > 50, "{compared}");
}

/// Documents such as people have: long, but of the same few shapes again and again.
#[test]
fn long_lists_of_small_parts() {
    let mut buffer = vec![0; 1 << 20];
    for (rules, separator) in [
        (&["0,1|1", "[2]|\"3\"|n", "0|", "3é|3x|"][..], ","),
        (&["0+1|1", "1*2|2", "(0)|-2|x"], "+"),
        (&["01|1", "(1)|(11)|()"], ""),
        (&["0;1|1", "i1|i1e1|{0}|s"], ";"),
    ] {
        let mut case = Case::compact(rules);
        let mut reused = case.forms.each_ref().map(cky::Grammar::parser);
        for round in 0..6 {
            let mut parts: Vec<String> =
                (0..700).map(|n| case.oracle.sample(&mut case.random, n % 9).unwrap()).collect();
            if round > 0 {
                let letter = case.alphabet[case.random.usize(..case.alphabet.len())];
                parts[case.random.usize(500..700)].insert(0, letter);
            }
            let input = parts.join(separator);
            let chart = case.oracle.chart(&input);
            for (grammar, parser) in case.forms.iter().zip(&mut reused) {
                check(&case, &input, &chart, &parser.validate(&input));
                check(&case, &input, &chart, &grammar.validate(&input));
                check(&case, &input, &chart, &grammar.parser_in(&mut buffer).validate(&input));
            }
        }
    }
}
