//! `cky` against itself and the textbook loop.

use std::hint::black_box;

use cky::Grammar;
use cky_grammar::model::Form;
use cky_grammar::read::{Format, Options, read};
use cky_workloads::{
    ARITH, CATALAN, DYCK, JSON, NESTING, PALINDROME, RIGHT_LIST, SEEDG1, WEIGHTED_SEEDG1, textbook,
};

use crate::Outcome;
use crate::clock::{header, number, row, seconds, time};

/// The time of validating on the chart alone, and the bytes of scratch that it takes.
pub fn in_buffer(grammar: &Grammar, input: &str) -> (f64, usize) {
    let mut scratch = vec![0; 1 << 26];
    let mut parser = grammar.parser_in(&mut scratch);
    (time(|| parser.accepts(black_box(input))), 8 * parser.scratch_used())
}

pub fn forms() -> Outcome {
    header(&["Work", "CNF", "2NF", "2NF ÷ CNF", "Scratch in CNF", "a character"]);
    for workload in [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON] {
        let options = Options { format: Some(Format::Gbnf), ..Options::default() };
        let mut model = read(workload.text.as_bytes(), None, &options).model;
        model.form = Some(Form::Binary);
        let binary = cky_grammar::compile(&model).map_err(|errors| format!("{errors:?}"))?.grammar;
        let input = workload.input();
        let ((cnf, bytes), (binary, _)) =
            (in_buffer(workload.grammar, &input), in_buffer(&binary, &input));
        let (total, each) =
            (format!("{} KB", number(bytes as f64 / 1e3)), bytes as f64 / input.len() as f64);
        let each = if each < 0.01 { format!("{each:.3} B") } else { format!("{} B", number(each)) };
        row(&[
            workload.to_string(),
            seconds(cnf),
            seconds(binary),
            number(binary / cnf),
            total,
            each,
        ]);
    }
    Ok(())
}

pub fn scaling() -> Outcome {
    header(&["Work", "100 KB", "1 MB", "10 MB"]);
    for workload in [JSON, ARITH, NESTING, RIGHT_LIST] {
        let cell = |len: usize| {
            let input = workload.sized(len).input();
            let heap = time(|| workload.grammar.accepts(black_box(&input)));
            let (chart, bytes) = in_buffer(workload.grammar, &input);
            let [heap, chart] = [heap, chart].map(|time| number(time * 1e9 / len as f64));
            format!("{heap}, {chart} ns; {} KB", number(bytes as f64 / 1e3))
        };
        row(&[workload.name.to_owned(), cell(100_000), cell(1_000_000), cell(10_000_000)]);
    }
    Ok(())
}

pub fn weights() -> Outcome {
    header(&["Work", "cky", "Against", "Time", "Ratio"]);
    let compare = |work: &str, ours: f64, other: &str, theirs: f64| {
        let ratio = if theirs < ours {
            format!("{}× its time", number(ours / theirs))
        } else {
            format!("{}× faster", number(theirs / ours))
        };
        row(&[work, &seconds(ours), other, &seconds(theirs), &ratio]);
    };
    let (input, plain) = (CATALAN.sized(1024).input(), "textbook loop");
    let ours = time(|| CATALAN.grammar.accepts(&input));
    compare("validate catalan, 1024", ours, plain, time(|| textbook::CATALAN.accepts(&input)));

    let (input, mut parser) = (SEEDG1.input(), WEIGHTED_SEEDG1.parser());
    let ours = time(|| parser.best(&input).is_ok());
    compare("best seedg1, 256", ours, plain, time(|| textbook::SEEDG1.best(&input).is_finite()));
    let ours = time(|| parser.inside(&input).is_ok());
    compare("inside seedg1, 256", ours, plain, time(|| textbook::SEEDG1.inside(&input) > 0.0));

    let (input, mut parser) = (JSON.input(), JSON.grammar.parser());
    let (ours, work) = (time(|| parser.best(&input).is_ok()), format!("best {JSON}"));
    compare(&work, ours, "validate, in a buffer", in_buffer(JSON.grammar, &input).0);
    compare(&work, ours, "validate, on the heap", time(|| JSON.grammar.accepts(&input)));

    println!();
    header(&["best json", "Time a byte", "Scratch a byte"]);
    for len in [100_000, 1_000_000, 10_000_000] {
        let input = JSON.sized(len).input();
        let each = time(|| parser.best(&input).is_ok()) / len as f64;
        row(&[len.to_string(), seconds(each), format!("{} B", 8 * parser.scratch_used() / len)]);
    }
    Ok(())
}
