//! `cky` against itself and the textbook loop.

use std::hint::black_box;

use cky::{Grammar, Limits, grammar};
use cky_grammar::model::Form;
use cky_read::{Format, Options, read};
use cky_workloads::{
    ARITH, CATALAN, DYCK, JSON, NESTING, PALINDROME, RIGHT_LIST, SEEDG1, WEIGHTED_SEEDG1, textbook,
};

use crate::Outcome;
use crate::clock::{both, header, number, row, seconds, time};

/// The times of validating `input` with each grammar on the chart alone, and the bytes of scratch
/// that the first takes.
fn in_buffers(grammars: [&Grammar; 2], input: &str) -> (f64, f64, usize) {
    let (mut one, mut other) = (vec![0; 1 << 20], vec![0; 1 << 20]);
    let (mut first, mut second) =
        (grammars[0].parser_in(&mut one), grammars[1].parser_in(&mut other));
    let times = both(|| first.accepts(black_box(input)), || second.accepts(black_box(input)));
    (times.0, times.1, 8 * first.scratch_used())
}

/// Nanoseconds a byte on the heap and in a buffer, and the scratch that the buffer needs.
pub fn cost(grammar: &Grammar, input: &str) -> String {
    let mut scratch = vec![0; 1 << 26];
    let mut parser = grammar.parser_in(&mut scratch);
    let times = both(|| grammar.accepts(black_box(input)), || parser.accepts(black_box(input)));
    let [heap, chart] = [times.0, times.1].map(|time| number(time * 1e9 / input.len() as f64));
    format!("{heap} / {chart} ns, {}", bytes(8 * parser.scratch_used()))
}

fn bytes(count: usize) -> String {
    let (size, unit) = if count < 1_000_000 { (1e3, "KB") } else { (1e6, "MB") };
    format!("{} {unit}", number(count as f64 / size))
}

pub fn forms() -> Outcome {
    header(&["Work", "CNF", "2NF", "2NF ÷ CNF", "Scratch in CNF", "a character"]);
    for workload in [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON] {
        let options = Options { format: Some(Format::Gbnf), ..Options::default() };
        let mut model = read(workload.text.as_bytes(), None, &options).model;
        let mut on_chart = |form: Form| {
            model.form = Some(form);
            let compiled = cky_tables::compile(&model).map_err(|errors| format!("{errors:?}"));
            let mut grammar = compiled?.grammar;
            grammar.__tables.forget_steps();
            Ok::<Grammar, String>(grammar)
        };
        let input = workload.input();
        let (cnf, binary, used) =
            in_buffers([&on_chart(Form::Cnf)?, &on_chart(Form::Binary)?], &input);
        let (total, each) = (bytes(used), used as f64 / input.len() as f64);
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
        let cell = |len: usize| cost(workload.grammar, &workload.sized(len).input());
        row(&[workload.name.to_owned(), cell(100_000), cell(1_000_000), cell(10_000_000)]);
    }
    Ok(())
}

pub fn weights() -> Outcome {
    header(&["Work", "cky", "Against", "Time", "Ratio"]);
    let compare = |work: &str, other: &str, (ours, theirs): (f64, f64)| {
        let ratio = if theirs < ours {
            format!("{}× its time", number(ours / theirs))
        } else {
            format!("{}× faster", number(theirs / ours))
        };
        row(&[work, &seconds(ours), other, &seconds(theirs), &ratio]);
    };
    let (input, plain) = (CATALAN.sized(1024).input(), "textbook loop");
    let times = both(|| CATALAN.grammar.accepts(&input), || textbook::CATALAN.accepts(&input));
    compare("validate catalan, 1024", plain, times);

    let (input, mut parser) = (SEEDG1.input(), WEIGHTED_SEEDG1.parser());
    let times = both(|| parser.best(&input).is_ok(), || textbook::SEEDG1.best(&input).is_finite());
    compare("best seedg1, 256", plain, times);
    let times = both(|| parser.inside(&input).is_ok(), || textbook::SEEDG1.inside(&input) > 0.0);
    compare("inside seedg1, 256", plain, times);

    static PLAIN: Grammar = grammar! { S -> S S | a };
    static ORDERED: Grammar = grammar! { #![ordered] S -> S S | a };
    let (input, mut parsers) = ("a".repeat(256), [ORDERED.parser(), PLAIN.parser()]);
    let [ordered, plain] = &mut parsers;
    let times = both(|| ordered.parse(&input).is_ok(), || plain.best(&input).is_ok());
    compare("`parse` in order, catalan, 256", "`best` with no order", times);

    let mut parser = JSON.grammar.parser();
    println!();
    header(&["best json", "Time a byte", "Scratch a byte"]);
    for len in [100_000, 1_000_000, 10_000_000] {
        let input = JSON.sized(len).input();
        let each = time(|| parser.best(&input).is_ok()) / len as f64;
        row(&[len.to_string(), seconds(each), format!("{} B", 8 * parser.scratch_used() / len)]);
    }
    Ok(())
}

/// How long a hostile input takes to be refused, and that an honest one still is not.
pub fn limits() -> Outcome {
    let (hostile, honest) = ("a".repeat(1_000_000), JSON.sized(20_000_000).input());
    header(&["Limits", "Refusing a million `a`s", "Taking 20 MB of JSON"]);
    for (name, limits) in [
        ("the defaults", Limits::new()),
        ("`work_per_symbol(1000)`", Limits::new().work_per_symbol(1000)),
    ] {
        let (refusal, acceptance) = both(
            || {
                CATALAN
                    .grammar
                    .parser()
                    .with_limits(limits)
                    .validate(&hostile)
                    .is_err_and(|it| !it.is_rejection())
            },
            || JSON.grammar.parser().with_limits(limits).accepts(&honest),
        );
        row(&[name, &seconds(refusal), &seconds(acceptance)]);
    }
    let (dense, mut parser) = ("a".repeat(5000), CATALAN.grammar.parser());
    let count = time(|| parser.count(&dense).is_err_and(|it| !it.is_rejection()));
    println!("\nRefusing to `count` 5,000 `a`s takes {}.", seconds(count));
    Ok(())
}
