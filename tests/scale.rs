//! Grammars, inputs and answers far larger than the oracle can check, whose values are known.

use std::collections::HashSet;
use std::fmt::Write;
use std::thread;

use cky::{Count, Event, Grammar, grammar};
use cky_tables::Compiled;

/// Runs `work` on a stack that recursion on the input or on the rules would overflow.
fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

fn compile(text: &str) -> Compiled {
    let (model, errors) = cky_grammar::syntax::read(text);
    assert_eq!(errors, []);
    cky_tables::compile(&model).unwrap()
}

#[test]
fn a_probability_of_e_to_the_minus_100000() {
    // Each letter is made in two ways, of weight e^-10 each.
    static RARE: Grammar = grammar! {
        #![unnormalized]
        S -> S A [1] | [1];
        A -> a [4.5399929762484854e-5] | B [1];
        B -> a [4.5399929762484854e-5];
    };
    let (input, mut parser) = ("a".repeat(10_000), RARE.parser());
    assert!((parser.best(&input).unwrap().probability().ln() + 1e5).abs() < 1e-7);
    let inside = parser.inside(&input).unwrap();
    assert!((inside.ln() - (1e4 * 2_f64.ln() - 1e5)).abs() < 1e-7);
    assert_eq!(parser.count(&input), Ok(Count::Overflow));
}

#[test]
fn trees_100000_deep() {
    const DEPTH: usize = 100_000;
    static NESTED: Grammar = grammar! { S -> a S b | x };
    static LEFT: Grammar = grammar! { S -> S b | x };
    static RIGHT: Grammar = grammar! { S -> a S | x };
    on_a_small_stack(|| {
        for (grammar, before, after) in [(&NESTED, 1, 1), (&LEFT, 0, 1), (&RIGHT, 1, 0)] {
            let input = format!("{}x{}", "a".repeat(before * DEPTH), "b".repeat(after * DEPTH));
            let open = format!("(S {}", "a ".repeat(before)).repeat(DEPTH);
            let printed =
                format!("{open}(S x){}", format!("{})", " b".repeat(after)).repeat(DEPTH));

            let mut parser = grammar.parser();
            let tree = parser.best(&input).unwrap();
            assert_eq!(
                tree.walk().filter(|event| matches!(event, Event::Enter(_))).count(),
                DEPTH + 1
            );
            assert!(tree.to_string() == printed);
            assert!(format!("{tree:?}").len() < 100 * DEPTH);

            let mut all = parser.parses(&input).unwrap();
            assert!(all.next().unwrap().unwrap().to_string() == printed);
            assert!(all.next().is_none());
        }
    });
}

/// The logarithms of the probabilities of the first ten parses, which must all differ.
fn top_ten(grammar: &Grammar, input: &str) -> Vec<f64> {
    let (mut parser, mut seen) = (grammar.parser(), HashSet::new());
    let trees = parser.parses(input).unwrap().take(10).map(Result::unwrap);
    let top: Vec<f64> = trees
        .filter(|tree| seen.insert(tree.to_string()))
        .map(|tree| tree.probability().ln())
        .collect();
    assert_eq!(top.len(), 10);
    top
}

#[test]
fn the_top_ten_of_a_billion_parses() {
    static PAIRS: Grammar = grammar! { S -> S S [0.25] | a [0.75] };
    let input = "a".repeat(20);
    assert_eq!(PAIRS.parser().count(&input), Ok(Count::Exact(1_767_263_190)));
    let each = 19.0 * 0.25_f64.ln() + 20.0 * 0.75_f64.ln();
    assert!(top_ten(&PAIRS, &input).iter().all(|ln| (ln - each).abs() < 1e-9));
}

#[test]
fn the_top_ten_of_infinitely_many_parses() {
    static CYCLE: Grammar = grammar! { S -> S [0.5] | a [0.5] };
    assert_eq!(CYCLE.parser().count("a"), Ok(Count::Infinite));
    for (steps, ln) in (1..).zip(top_ten(&CYCLE, "a")) {
        assert!((ln - f64::from(steps) * 0.5_f64.ln()).abs() < 1e-9);
    }
}

#[test]
fn a_cycle_on_the_edge_of_diverging() {
    // The least root of x = x² / 2 + 1 / 2 is a double one, at 1.
    static CRITICAL: Grammar = grammar! { S -> S S [0.5] | [0.5] };
    assert!(CRITICAL.parser().inside("").unwrap().ln().abs() < 1e-12);
}

#[test]
fn optionals_in_a_row_stay_small() {
    let letters: String = ('a'..='x').collect();
    let optionals: Vec<String> = letters.chars().map(|c| format!("{c}?")).collect();
    let compiled = compile(&format!("#![form(cnf)] S -> {}", optionals.join(" ")));
    assert!(compiled.sizes.productions < 1000, "{:?}", compiled.sizes);
    assert!(["", "bdx", &letters].iter().all(|word| compiled.grammar.accepts(word)));
    assert!(!compiled.grammar.accepts("ba"));

    let same = compile(&format!("S -> {}", "a? ".repeat(24)));
    assert_eq!(same.grammar.parser().count(&"a".repeat(12)), Ok(Count::Exact(2_704_156)));
}

#[test]
fn a_long_repetition_stays_small_and_unambiguous() {
    let compiled = compile("#![form(cnf)] S -> a{1,1000}");
    assert!(compiled.sizes.productions < 300, "{:?}", compiled.sizes);
    let mut parser = compiled.grammar.parser();
    for length in [1, 2, 3, 511, 512, 513, 999, 1000] {
        assert_eq!(parser.count(&"a".repeat(length)), Ok(Count::Exact(1)), "{length}");
    }
    assert_eq!(parser.validate(&"a".repeat(1001)).unwrap_err().offset(), 1000);
    assert!(!parser.accepts(""));
}

#[test]
fn chains_of_20000_rules() {
    const LENGTH: usize = 20_000;
    on_a_small_stack(|| {
        for (before, after) in [("", ""), ("", "b"), ("b?", "")] {
            let mut text = String::new();
            for index in 0..LENGTH {
                writeln!(text, "N{index} -> {before} N{} {after};", index + 1).unwrap();
            }
            let grammar = compile(&format!("{text} N{LENGTH} -> x")).grammar;
            let input = format!("x{}", after.repeat(LENGTH));
            assert!(grammar.accepts(&input) && !grammar.accepts(&input[1..]));
            let mut parser = grammar.parser();
            let tree = parser.best(&input).unwrap();
            assert_eq!(
                tree.walk().filter(|event| matches!(event, Event::Enter(_))).count(),
                LENGTH + 1
            );
        }
    });
}
