//! A parser in the caller's buffer: the promised sizes suffice, what the buffer held is of no
//! account, and a smaller one gives the right answer or says that it is full.

use cky::{Error, ErrorKind, Grammar, Parser};
use fastrand::Rng;

use crate::case::{Case, small_cases};

/// A question, with its answer as text, and the scratch that is promised to suffice for it.
type Question = (fn(&mut Parser<'_>, &str) -> Result<String, Error>, fn(&Grammar, usize) -> usize);

const QUESTIONS: [Question; 4] = [
    (|parser, input| parser.validate(input).map(|()| String::new()), Grammar::scratch_len),
    (
        |parser, input| parser.count(input).map(|count| count.to_string()),
        Grammar::parse_scratch_len,
    ),
    (|parser, input| parser.inside(input).map(|sum| sum.to_string()), Grammar::parse_scratch_len),
    (|parser, input| parser.best(input).map(|tree| tree.to_string()), Grammar::parse_scratch_len),
];

/// Fills as much of `buffer` as a test is likely to use with something unhelpful.
fn soil(buffer: &mut [u64], random: &mut Rng) {
    let (kind, used) = (random.u8(..3), buffer.len().min(4096));
    buffer[..used].fill_with(|| [random.u64(..), random.u64(..8), u64::MAX][usize::from(kind)]);
}

fn promised_sizes_suffice(case: &mut Case, inputs: &[String]) {
    for (input, grammar) in
        inputs.iter().flat_map(|input| case.forms.iter().map(move |g| (input, g)))
    {
        for (ask, size) in QUESTIONS {
            let mut buffer = vec![0; size(grammar, input.chars().count())];
            soil(&mut buffer, &mut case.random);
            let answer = ask(&mut grammar.parser_in(&mut buffer), input);
            assert_eq!(answer, ask(&mut grammar.parser(), input), "{input:?}\n{}", case.written);
        }
    }
}

#[test]
fn the_promised_sizes_suffice() {
    for mut case in small_cases(15, false).chain(small_cases(10, true)) {
        let inputs = [case.short_words(3), case.near_words(3), case.near_words(12)].concat();
        promised_sizes_suffice(&mut case, &inputs);
    }
}

#[test]
fn the_promised_sizes_suffice_for_full_charts() {
    for rules in [&["00|a"][..], &["00|11|a|", "01|10|0|a"], &["a0a|a0|0a|a"]] {
        let inputs = [1, 2, 63, 64, 65, 130].map(|length| "a".repeat(length));
        let inputs = if rules.len() > 1 { &inputs[..3] } else { &inputs };
        promised_sizes_suffice(&mut Case::compact(rules), inputs);
    }
}

#[test]
fn a_small_buffer_is_full_and_never_wrong() {
    let mut full = 0;
    for mut case in small_cases(4, false).chain(small_cases(3, true)) {
        for (input, grammar) in case.near_words(5).iter().zip(case.forms.iter().cycle()) {
            for (ask, _) in QUESTIONS {
                let mut heap = grammar.parser();
                let truth = ask(&mut heap, input);
                let mut buffer = Vec::new();
                loop {
                    soil(&mut buffer, &mut case.random);
                    match ask(&mut grammar.parser_in(&mut buffer), input) {
                        Err(error) if error.kind() == ErrorKind::BufferFull => {
                            assert!(!error.is_rejection());
                            full += 1;
                        }
                        answer => break assert_eq!(answer, truth, "{input:?}{case}"),
                    }
                    // Every size while they are small, and then some.
                    buffer.resize(buffer.len() + 1 + buffer.len() / 100 * 7, 0);
                }
            }
        }
    }
    assert!(full > 10_000, "{full}");
}

#[test]
fn the_scratch_that_was_used_is_enough_again() {
    for mut case in small_cases(8, false) {
        for (input, grammar) in case.near_words(20).iter().zip(case.forms.iter().cycle()) {
            for (ask, size) in QUESTIONS {
                let mut buffer = vec![0; size(grammar, input.len())];
                let mut parser = grammar.parser_in(&mut buffer);
                let (answer, used) = (ask(&mut parser, input), parser.scratch_used());
                let again = ask(&mut grammar.parser_in(&mut buffer[..used]), input);
                assert_eq!(again, answer, "{input:?} in {used}{case}");
            }
        }
    }
}
