//! What an input or a grammar may cost. Work is counted and not timed, so these never flake.

use std::fmt::Write;

use cky::{Error, ErrorKind, Grammar, Limits, Parser, Status, grammar};
use cky_grammar::limits;
use cky_tables::Compiled;
use cky_workloads::{ARITH, JSON, NESTING, RIGHT_LIST};

static DENSE: Grammar = grammar! { S -> S S | a };

fn compile(text: &str) -> Result<Compiled, String> {
    let (model, errors) = cky_grammar::syntax::read(text);
    assert_eq!(errors, []);
    cky_tables::compile(&model).map_err(|errors| errors[0].message.clone())
}

type Operation = fn(&mut Parser<'_>, &str) -> Result<(), Error>;

const OPERATIONS: [Operation; 7] = [
    |parser, input| parser.validate(input),
    |parser, input| parser.stream().feed(input),
    |parser, input| parser.inside(input).map(drop),
    |parser, input| parser.count(input).map(drop),
    |parser, input| parser.best(input).map(drop),
    |parser, input| parser.parses(input).map(drop),
    |parser, input| parser.chart(input).map(drop),
];

#[test]
fn every_operation_keeps_to_both_limits() {
    let (short, long) = ("a".repeat(10), "a".repeat(20_000));
    for (limits, kind) in [
        (Limits::new().work(1_000_000), ErrorKind::WorkLimit),
        (Limits::new().memory(100_000), ErrorKind::MemoryLimit),
    ] {
        let mut parser = DENSE.parser().with_limits(limits);
        for (index, operation) in OPERATIONS.into_iter().enumerate() {
            let error = operation(&mut parser, &long).unwrap_err();
            assert_eq!((error.kind(), error.is_rejection()), (kind, false));
            // Validating this is within both limits, and nothing else is.
            let outcome = operation(&mut parser, &long[..300]).map_err(|error| error.kind());
            assert_eq!(outcome, if index < 2 { Ok(()) } else { Err(kind) });
            assert_eq!(operation(&mut parser, &short), Ok(()));
        }
        assert!(!parser.accepts(&long));
        let mut stream = parser.stream();
        assert!(stream.feed(&long).is_err());
        assert_eq!(stream.status(), Status::Unknown);
    }
}

#[test]
fn an_input_that_is_sure_to_pass_the_limit_is_refused() {
    static PAIRS: Grammar = grammar! { S -> S S | a };
    let error = PAIRS.parser().count(&"a".repeat(5000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WorkLimit);
    assert!(PAIRS.parser().count(&"a".repeat(300)).is_ok());
}

#[test]
fn a_limit_for_each_symbol_refuses_early_and_admits_any_length() {
    let (limits, hostile) = (Limits::new().work_per_symbol(1000), "a".repeat(1_000_000));
    for operation in OPERATIONS {
        let error = operation(&mut DENSE.parser().with_limits(limits), &hostile).unwrap_err();
        assert!(error.kind() == ErrorKind::WorkLimit && error.offset() < 2000, "{error}");
    }
    let mut on_chart = compile("S -> (' '* Item ' '*)*; Item -> '(' S ')' | x").unwrap().grammar;
    on_chart.__tables.forget_steps();
    for (grammar, input) in
        [(JSON.grammar, JSON.input()), (&on_chart, "( x  (x) ) ".repeat(20_000))]
    {
        assert_eq!(grammar.parser().with_limits(limits).validate(&input), Ok(()));
    }
}

#[test]
fn a_deterministic_grammar_needs_little_scratch_and_no_chart() {
    static JSON: Grammar = cky::include_grammar!("examples/firmware/json.cky");
    assert!(JSON.__tables.chart.is_none());
    assert!(JSON.scratch_len(1000) <= 1000, "{}", JSON.scratch_len(1000));
    assert!(JSON.parse_scratch_len(1000) <= 20_000, "{}", JSON.parse_scratch_len(1000));
    let deep = "[".repeat(500) + &"]".repeat(500);
    assert!(JSON.parser_in(&mut vec![0; JSON.scratch_len(1000)]).accepts(&deep));
    assert!(JSON.parser_in(&mut vec![0; JSON.parse_scratch_len(1000)]).best(&deep).is_ok());
    assert!(JSON.parser_in(&mut [0; 32]).accepts(&cky_workloads::JSON.sized(10_000).input()));
}

#[test]
fn a_loaded_grammar_makes_its_steps_only_for_enough_input() {
    let grammar = compile("S -> '(' S* ')'").unwrap().grammar;
    assert!(grammar.accepts("(())") && grammar.__tables.steps.get(0).is_none());
    assert!(grammar.accepts(&format!("({})", "()".repeat(10_000))));
    assert!(grammar.__tables.steps.get(0).is_some());
}

#[test]
fn work_and_memory_are_linear_where_they_should_be() {
    let mut scratch = vec![0; 1 << 22];
    for workload in [JSON, ARITH, NESTING, RIGHT_LIST] {
        let input = workload.sized(100_000).input();
        let limits = Limits::new().work(400 * 100_000).memory(250 * 100_000);
        let mut parser = workload.grammar.parser_in(&mut scratch).with_limits(limits);
        assert_eq!(parser.validate(&input), Ok(()), "{workload}");
        assert_eq!(parser.best(&input).map(drop), Ok(()), "{workload}");
    }
}

#[test]
fn right_recursion_stays_linear_among_more_classes_than_lookahead_has_bits() {
    let letters: Vec<char> = ('一'..).take(200).collect();
    let mut text = "S -> List '.'; List -> Item List | Item; Item -> '(' List ')'".to_owned();
    for letter in &letters {
        write!(text, " | '{letter}' x").unwrap();
    }
    let grammar = compile(&text).unwrap().grammar;
    let items = letters.iter().cycle().take(20_000).flat_map(|&letter| [letter, 'x']);
    let input: String = items.chain(['.']).collect();
    let mut scratch = vec![0; 1 << 20];
    let mut parser = grammar.parser_in(&mut scratch).with_limits(Limits::new().work(100 * 40_000));
    assert_eq!(parser.validate(&input), Ok(()));
}

#[test]
fn too_large_an_automaton_leaves_the_job_to_the_chart() {
    let compiled = compile("S -> (a | b)* a (a | b){40}").unwrap();
    assert!(compiled.dfa.unwrap_err().contains("past the limits"));
    assert!(compiled.grammar.accepts(&format!("ba{}", "b".repeat(40))));
    assert!(!compiled.grammar.accepts(&format!("ab{}", "b".repeat(40))));
}

#[test]
fn automata_are_minimal() {
    // Each has one more state, which is dead.
    for (text, states) in [
        ("S -> (a | b)* a (a | b){3}", 16),
        ("S -> A | B; A -> a A | a; B -> B a | a a", 2),
        ("S -> (a{3})* | (a{6})*", 3),
        ("S -> E S E | a; E -> E E | ε", 2),
    ] {
        assert_eq!(compile(text).unwrap().dfa, Ok(states + 1), "{text}");
    }
}

#[test]
fn a_cnf_that_would_explode_is_avoided_or_refused() {
    let mut text = String::new();
    for index in 0..2100 {
        writeln!(text, "N{index} -> N{} | a N{index} b;", index + 1).unwrap();
    }
    text += "N2100 -> x";
    let compiled = compile(&text).unwrap();
    assert_eq!(compiled.form, cky_grammar::model::Form::Binary);
    assert!(compiled.grammar.accepts("aaxbb"));
    let refusal = compile(&format!("#![form(cnf)] {text}")).unwrap_err();
    assert!(refusal.starts_with("in CNF, `N") && refusal.contains("2000000"), "{refusal}");
}

#[test]
fn too_many_productions_are_refused() {
    let refusal = compile(&format!("S -> \"{}\"", "a".repeat(limits::PRODUCTIONS + 1)));
    assert_eq!(refusal.unwrap_err(), "here the grammar passes the limit of 2000000 productions");
}

#[test]
fn too_large_a_lexicon_is_refused() {
    let negations: Vec<String> = ('一'..).take(2100).map(|c| format!("!'{c}'")).collect();
    let refusal = compile(&format!("S -> {}", negations.join(" ")));
    assert!(refusal.unwrap_err().contains("4000000 entries in the lexicon"));
}
