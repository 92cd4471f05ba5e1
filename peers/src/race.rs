//! Every peer on every workload that it can express.

use std::hint::black_box;

use cky_workloads::{ARITH, CATALAN, DYCK, JSON, PALINDROME, SEEDG1, URI, Workload};

use crate::Outcome;
use crate::clock::{header, number, row, seconds, time};
use crate::engines::{Engine, PEERS};

pub fn run() -> Outcome {
    header(&[&["Work", "cky"], &PEERS.map(|(name, _)| name)[..]].concat());
    for workload in [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON, URI] {
        let input = workload.input();
        let ours = time(|| workload.grammar.accepts(black_box(&input)));
        let mut cells = vec![workload.to_string(), seconds(ours)];
        for (name, modes) in PEERS {
            let mut modes = modes(&workload);
            if let Some(input) = modes.iter_mut().find_map(|mode| disagreement(&workload, mode)) {
                return Err(format!("{name} and cky disagree on {input:?} in {workload}").into());
            }
            let times = modes.iter_mut().map(|accepts| time(|| accepts(black_box(&input))));
            cells.push(times.min_by(f64::total_cmp).map_or(String::new(), |theirs| {
                format!("{} ({}×)", seconds(theirs), number(theirs / ours))
            }));
        }
        row(&cells);
    }
    Ok(())
}

/// Tries a short word, and that word with each of its characters dropped or doubled.
fn disagreement(workload: &Workload, accepts: &mut Engine) -> Option<String> {
    let word = workload.sized(if workload.len > 1000 { 200 } else { 40 }).input();
    let edits = (0..word.len()).flat_map(|at| {
        [[&word[..at], &word[at + 1..]].concat(), [&word[..=at], &word[at..]].concat()]
    });
    edits.chain([word.clone()]).find(|input| accepts(input) != workload.grammar.accepts(input))
}
