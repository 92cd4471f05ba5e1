//! `cargo bench`. The rows of a group are to be compared with each other.
//!
//! `validate` makes a new parser each time, as `Grammar::validate` does. `in_buffer` runs in the
//! caller's buffer, where every step is taken on the chart.

use cky_workloads::{
    ARITH, CATALAN, DYCK, JSON, NESTING, PALINDROME, RIGHT_LIST, SEEDG1, URI, WEIGHTED_SEEDG1,
    Workload, textbook,
};
use divan::Bencher;
use divan::counter::BytesCount;

fn main() {
    divan::main();
}

fn run(bencher: Bencher<'_, '_>, workload: Workload, mut work: impl FnMut(&str) -> bool) {
    let input = workload.input();
    bencher
        .counter(BytesCount::of_str(&input))
        .bench_local(|| assert!(work(divan::black_box(&input))));
}

#[divan::bench_group(max_time = 1)]
mod recognize {
    use super::{ARITH, Bencher, CATALAN, DYCK, JSON, PALINDROME, SEEDG1, URI, Workload, run};

    const ALL: [Workload; 7] = [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON, URI];

    #[divan::bench(args = ALL)]
    fn validate(bencher: Bencher<'_, '_>, workload: Workload) {
        run(bencher, workload, |input| workload.grammar.accepts(input));
    }

    #[divan::bench(args = ALL)]
    fn in_buffer(bencher: Bencher<'_, '_>, workload: Workload) {
        let mut scratch = vec![0; 1 << 20];
        run(bencher, workload, |input| workload.grammar.parser_in(&mut scratch).accepts(input));
    }
}

/// Linear time shows as the same throughput at every size.
#[divan::bench(args = sizes(), max_time = 1)]
fn scaling(bencher: Bencher<'_, '_>, workload: Workload) {
    run(bencher, workload, |input| workload.grammar.accepts(input));
}

fn sizes() -> impl Iterator<Item = Workload> {
    let workloads = [JSON, ARITH, NESTING, RIGHT_LIST].into_iter();
    workloads.flat_map(|workload| [100_000, 1_000_000, 10_000_000].map(|len| workload.sized(len)))
}

#[divan::bench_group(max_time = 2)]
mod catalan_1024 {
    use super::{Bencher, CATALAN, run, textbook};

    #[divan::bench]
    fn validate(bencher: Bencher<'_, '_>) {
        run(bencher, CATALAN.sized(1024), |input| CATALAN.grammar.accepts(input));
    }

    #[divan::bench]
    fn textbook_loop(bencher: Bencher<'_, '_>) {
        run(bencher, CATALAN.sized(1024), |input| textbook::CATALAN.accepts(input));
    }
}

#[divan::bench_group(max_time = 1)]
mod weighted_seedg1_256 {
    use super::{Bencher, SEEDG1, WEIGHTED_SEEDG1, run, textbook};

    #[divan::bench]
    fn best(bencher: Bencher<'_, '_>) {
        run(bencher, SEEDG1, |input| WEIGHTED_SEEDG1.parser().best(input).is_ok());
    }

    #[divan::bench]
    fn best_textbook_loop(bencher: Bencher<'_, '_>) {
        run(bencher, SEEDG1, |input| textbook::SEEDG1.best(input).is_finite());
    }

    #[divan::bench]
    fn inside(bencher: Bencher<'_, '_>) {
        run(bencher, SEEDG1, |input| WEIGHTED_SEEDG1.parser().inside(input).is_ok());
    }

    #[divan::bench]
    fn inside_textbook_loop(bencher: Bencher<'_, '_>) {
        run(bencher, SEEDG1, |input| textbook::SEEDG1.inside(input) > 0.0);
    }
}

/// To be compared with the rows for JSON in `recognize`.
#[divan::bench(args = [100_000, 1_000_000, 10_000_000].map(|len| JSON.sized(len)), max_time = 2)]
fn best_tree(bencher: Bencher<'_, '_>, workload: Workload) {
    let mut parser = workload.grammar.parser();
    run(bencher, workload, |input| parser.best(input).is_ok());
}
