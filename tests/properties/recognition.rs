//! Verdicts, the positions of errors and what was expected there, whole and in pieces.

use cky::{Error, Expected, Grammar, Parser, Status, Terminal};
use cky_oracle::{Continuation, Shape};

use crate::case::{Case, cases, small_cases};

fn same(case: &Case, expected: &Expected, truth: &Continuation) -> bool {
    let members: Vec<Terminal<'_>> = expected.iter().collect();
    // The grammar tells apart no characters but these, and what lies between them.
    let near = case.alphabet.iter().flat_map(|&c| [c as u32 - 1, c as u32, c as u32 + 1]);
    let mut probes =
        near.filter_map(char::from_u32).chain(['\0', '\u{D7FF}', '\u{E000}', char::MAX]);
    let agree = |c: char| {
        let found =
            |member: &Terminal<'_>| matches!(member, Terminal::Chars(set) if set.contains(&c));
        members.iter().any(found) == truth.terminals.iter().any(|set| set.matches(c))
    };
    members.contains(&Terminal::End) == truth.end && probes.all(agree)
}

/// Holds a parser's `verdict` on `input` against the oracle's `chart`.
pub fn check(case: &Case, input: &str, chart: &cky_oracle::Chart<'_>, verdict: &Result<(), Error>) {
    assert_eq!(verdict.is_ok(), chart.accepts(), "{input:?}: {verdict:?}{case}");
    let Err(error) = verdict else { return };
    let offset: usize = input.chars().take(chart.viable()).map(char::len_utf8).sum();
    let found = (error.is_rejection(), error.offset(), error.ended_early());
    let early = offset == input.len();
    assert_eq!(found, (true, offset, early), "{input:?}: {error}{case}");
    let truth = chart.after(chart.viable());
    assert!(same(case, error.expected(), &truth), "{input:?}: {error}, not {truth:?}{case}");
}

/// A parser that has been given enough input to remember its steps from now on.
fn seasoned(grammar: &Grammar) -> Parser<'_> {
    let mut parser = grammar.parser();
    assert!(!parser.accepts(&[0xFF; 10_000]));
    parser
}

/// Tries `inputs` in every form, with a fresh parser and a seasoned one, and counts the members.
fn check_all(case: &Case, inputs: &[String]) -> usize {
    let mut reused = case.forms.each_ref().map(seasoned);
    let mut members = 0;
    for input in inputs {
        let chart = case.oracle.chart(input);
        let verdict = case.forms[0].validate(input);
        check(case, input, &chart, &verdict);
        for (grammar, parser) in case.forms.iter().zip(&mut reused) {
            assert_eq!(grammar.validate(input), verdict, "{input:?}{case}");
            assert_eq!(parser.validate(input), verdict, "{input:?}{case}");
        }
        if input.len() < 6 || verdict.is_err() {
            assert_eq!(reused[0].count(input).map(drop), verdict, "{input:?}{case}");
        }
        members += usize::from(chart.accepts());
    }
    members
}

#[test]
fn every_short_word() {
    let (mut members, mut regular, mut others) = (0, 0, 0);
    for mut case in small_cases(60, false) {
        let mut inputs = case.short_words(60);
        inputs.extend(case.near_words(10));
        members += check_all(&case, &inputs);
        *if case.forms[0].is_regular() { &mut regular } else { &mut others } += 1;
    }
    assert!(members > 2000 && regular > 50 && others > 50, "{members} {regular} {others}");
}

#[test]
fn inputs_that_cross_64_and_128_symbols() {
    let mut long = 0;
    for mut case in small_cases(5, false).chain(cases(30, Shape { letters: 6, ..Shape::default() }))
    {
        for length in [66, 130] {
            let inputs = case.near_words(length);
            long += usize::from(inputs[0].chars().count() > 128);
            check_all(&case, &inputs);
        }
    }
    assert!(long > 20, "{long}");
}

#[test]
fn nesting_that_crosses_64_and_128_levels() {
    for (rules, open, middle, close) in [
        (&["(0)0|"][..], "(", "", ")"),
        (&["00|(0)|x"], "(", "x", ")"),
        (&["a0a|b0b|a|b|"], "a", "b", "a"),
        (&["a0|(0)|x"], "a(a", "x", ")"),
        (&["a0|(0)|x"], "a", "(x)", ""),
        (&["a0|a0b|x"], "a", "x", "b"),
        (&["0+1|1", "1*2|2", "(0)|x"], "x*(", "x+x", ")"),
    ] {
        let case = Case::compact(rules);
        for depth in [63, 64, 65, 127, 128, 129, 300] {
            let nested = |closed| format!("{}{middle}{}", open.repeat(depth), close.repeat(closed));
            assert!(check_all(&case, &[depth - 1, depth, depth + 1].map(nested)) > 0);
        }
    }
}

#[test]
fn grammars_of_more_than_64_and_128_symbols_and_classes() {
    let mut members = 0;
    for (rules, letters) in [(30, 3), (70, 70), (140, 140), (200, 400)] {
        for mut case in cases(4, Shape { rules, letters, extended: rules < 100, weighted: false }) {
            let inputs: Vec<String> =
                (1..8).flat_map(|length| case.near_words(2 * length)).collect();
            members += check_all(&case, &inputs);
        }
    }
    assert!(members > 80, "{members}");
}

#[test]
fn streams_in_random_pieces() {
    for mut case in small_cases(25, false) {
        let inputs = [case.near_words(4), case.near_words(20), case.near_words(70)].concat();
        for (input, grammar) in inputs.iter().zip(case.forms.iter().cycle()) {
            let chart = case.oracle.chart(input);
            let mut parser = if case.random.bool() { grammar.parser() } else { seasoned(grammar) };
            let (mut stream, mut fed) = (parser.stream(), 0);
            while fed < input.len() && stream.status() != Status::Rejected {
                // A piece may be empty, and may end inside a character.
                let end = input.len().min(fed + case.random.usize(..6));
                let outcome = stream.feed(&input.as_bytes()[fed..end]);
                fed = end;
                let Some(length) = input.get(..fed).map(|prefix| prefix.chars().count()) else {
                    continue;
                };
                assert_eq!(outcome.is_ok(), length <= chart.viable(), "{input:?} to {fed}{case}");
                let truth = (length <= chart.viable()).then(|| chart.after(length));
                let status = match &truth {
                    Some(truth) if truth.end => Status::Complete,
                    Some(truth) if !truth.terminals.is_empty() => Status::Incomplete,
                    _ => Status::Rejected,
                };
                assert_eq!(stream.status(), status, "{input:?} to {fed}{case}");
                let right = truth.is_none_or(|truth| same(&case, &stream.expected(), &truth));
                assert!(right, "{input:?} to {fed}{case}");
            }
            if !case.oracle.is_empty() {
                assert_eq!(stream.finish(), grammar.validate(input), "{input:?}{case}");
            }
        }
    }
}
