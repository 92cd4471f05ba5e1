//! The evaluation's short cuts: its bound on scratch, and its sums in plain floating point.

use cky::{Grammar, grammar};
use cky_oracle::Shape;
use cky_workloads::{SEEDG1, URI, WEIGHTED_SEEDG1};

use crate::case::{Case, cases, forms};

/// The share of the promised scratch that the dearest question about `input` takes.
fn share(grammar: &Grammar, input: &str) -> f64 {
    let mut parser = grammar.parser();
    let mut used = 0;
    if parser.count(input).is_ok() {
        used = parser.scratch_used();
        _ = parser.best(input).unwrap();
        used = used.max(parser.scratch_used());
    }
    let (census, positions) = (grammar.__tables.census, input.chars().count() as u64 + 2);
    let bounds = [census.short, census.medium, census.long].map(|bound| bound.at(positions));
    assert!(bounds.iter().all(|&bound| used as u64 <= bound), "{input:?}: {used} > {bounds:?}");
    used as f64 / bounds.into_iter().min().unwrap() as f64
}

#[test]
fn every_bound_holds_where_delimiters_tighten_it() {
    let mut tight = 0;
    for (rules, letters, extended) in
        [(2, 2, false), (4, 3, false), (4, 8, false), (3, 6, true), (6, 12, true)]
    {
        for mut case in cases(60, Shape { rules, letters, extended, weighted: false }) {
            let inputs = [2, 6, 20, 60].map(|length| case.near_words(length).remove(0));
            let shares = inputs.iter().map(|input| share(&case.forms[2], input));
            tight += usize::from(shares.fold(0.0, f64::max) > 0.5);
        }
    }
    assert!(tight > 40, "{tight}");
}

#[test]
fn every_bound_holds_where_a_symbol_has_few_starts_far_apart() {
    let long = "a".repeat(100);
    for (rules, input) in [
        (&["1|2b1", "1a|1b|a", "2a|a"][..], format!("{long}b{long}")),
        (&["12", "1a|a", "a|aa|aaa|aaaaaaa"], long.clone()),
        (&["01|1", "b2", "2a|2b|a"], "ba".repeat(50)),
        (&["11", "a1|a"], long.clone()),
    ] {
        assert!(share(&Case::compact(rules).forms[2], &input) > 0.0);
    }
}

#[test]
fn a_uri_of_64_characters_can_be_parsed_on_a_stack() {
    assert!(8 * URI.grammar.parse_scratch_len(64) < 1 << 20);
    let grammar = forms("S -> A ('/' A)*; A -> ('a'..='z')+;").into_iter().last().unwrap();
    // Nothing here is quadratic.
    let census = grammar.__tables.census;
    assert_eq!((census.medium.spans, census.long.spans), (0, 0));
    for input in
        ["http://[1:2:3:4:5:6:7:8]:80/a/b?c?d#e", "a://1.1.1.1.1.1.1.1.1.1.1.1:1:1:1:1@1.1.1.1/"]
    {
        share(URI.grammar, input);
    }
}

/// A chart's cells are summed with exponents of their own, whatever their size.
#[test]
fn a_sum_is_the_same_within_the_range_of_a_float_and_beyond() {
    static STEEP: Grammar =
        grammar! { #![unnormalized] S -> S S [1e-9] | a [1e-30] | '(' S ')' [1e200] };
    static LATE: Grammar = grammar! { S -> a S [1e-20] | b [1.0] };
    for (grammar, input) in [
        (&WEIGHTED_SEEDG1, SEEDG1.sized(90).input()),
        (&STEEP, "aaa".into()),
        (&STEEP, "a".repeat(70)),
        (&STEEP, "a((a)a)(((a)))".into()),
        (&LATE, "aaab".into()),
        (&LATE, "a".repeat(50) + "b"),
    ] {
        let mut parser = grammar.parser();
        let chart = parser.chart(&input).unwrap();
        let whole = chart.cell(0..input.len()).find(|entry| entry.name() == "S").unwrap().inside();
        assert_eq!(parser.inside(&input).unwrap().ln().to_bits(), whole.ln().to_bits(), "{input}");
    }
}
