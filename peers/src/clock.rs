//! Timing, and the cells of the tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The least time of one call, in seconds, over about a second and at least three calls. `work`
/// says whether it succeeded, as it must.
pub fn time(mut work: impl FnMut() -> bool) -> f64 {
    let (began, mut least) = (Instant::now(), f64::INFINITY);
    let (mut calls, mut samples) = (1, 0);
    while samples < 3 || began.elapsed() < Duration::from_secs(1) {
        let start = Instant::now();
        (0..calls).for_each(|_| assert!(black_box(work())));
        let took = start.elapsed();
        if took < Duration::from_micros(100) {
            calls *= 2;
        } else {
            (least, samples) = (least.min(took.as_secs_f64() / f64::from(calls)), samples + 1);
        }
    }
    least
}

/// `value` to about three digits.
pub fn number(value: f64) -> String {
    let decimals = [100.0, 10.0].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$}")
}

pub fn seconds(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", number(seconds / size))
}

/// The head of a Markdown table.
pub fn header(columns: &[&str]) {
    row(columns);
    println!("{}|", "|---".repeat(columns.len()));
}

pub fn row(cells: &[impl AsRef<str>]) {
    println!("| {} |", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "));
}
