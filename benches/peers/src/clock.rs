//! Timing, and the cells of the tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Some work, which says whether it succeeded, as it must.
pub type Work<'a> = &'a mut dyn FnMut() -> bool;

/// The least time of one call of each, in seconds. They take turns, so that a slow spell of the
/// machine does not fall on one alone. One that has taken long sits out the later rounds.
pub fn times(works: &mut [Work<'_>]) -> Vec<f64> {
    const ROUNDS: usize = 20;
    let mut results = vec![(f64::INFINITY, Duration::ZERO); works.len()];
    for _ in 0..ROUNDS {
        for (work, (least, spent)) in works.iter_mut().zip(&mut results) {
            if *spent < Duration::from_secs(10) {
                let began = Instant::now();
                *least = least.min(turn(work));
                *spent += began.elapsed();
            }
        }
    }
    results.into_iter().map(|(least, _)| least).collect()
}

/// As [`times`], for one.
pub fn time(mut work: impl FnMut() -> bool) -> f64 {
    times(&mut [&mut work])[0]
}

/// As [`times`], for two.
pub fn both(mut first: impl FnMut() -> bool, mut second: impl FnMut() -> bool) -> (f64, f64) {
    let times = times(&mut [&mut first, &mut second]);
    (times[0], times[1])
}

/// The least time of one call, over at least 150 ms.
fn turn(work: Work<'_>) -> f64 {
    let (began, mut least, mut calls) = (Instant::now(), f64::INFINITY, 1);
    while least.is_infinite() || began.elapsed() < Duration::from_millis(150) {
        let start = Instant::now();
        (0..calls).for_each(|_| assert!(black_box(work())));
        let took = start.elapsed();
        if took < Duration::from_micros(100) {
            calls *= 2;
        } else {
            least = least.min(took.as_secs_f64() / f64::from(calls));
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
