//! Every peer on every workload that it can express.

use std::hint::black_box;

use cky_workloads::{ARITH, CATALAN, DYCK, JSON, PALINDROME, SEEDG1, URI, Workload};

use crate::Outcome;
use crate::clock::{Work, header, number, row, seconds, times};
use crate::engines::{Engine, PEERS};

pub fn run() -> Outcome {
    header(&[&["Work"], &OURS[..], &PEERS.map(|(name, _)| name)[..]].concat());
    for workload in [CATALAN, SEEDG1, DYCK, PALINDROME, ARITH, JSON, URI] {
        race(&workload.to_string(), &workload, &[workload.input()])?;
    }
    race("2,000 varied URIs, each", &URI, &cky_workloads::uris(2000))
}

const OURS: [&str; 3] = ["cky", "kept", "in a buffer"];

/// Prints a row of the mean times for one of the `inputs`.
fn race(title: &str, workload: &Workload, inputs: &[String]) -> Outcome {
    let grammar = workload.grammar;
    let (mut kept, mut scratch) = (grammar.parser(), vec![0; 1 << 20]);
    // Each with its column, which the modes of one peer share.
    let mut engines: Vec<(usize, Engine)> = vec![
        (0, Box::new(|input| grammar.accepts(input))),
        (1, Box::new(move |input| kept.accepts(input))),
        (2, Box::new(move |input| grammar.parser_in(&mut scratch).accepts(input))),
    ];
    for ((name, modes), column) in PEERS.into_iter().zip(OURS.len()..) {
        for mut mode in modes(workload) {
            if let Some(input) = disagreement(workload, &mut mode) {
                return Err(format!("{name} and cky disagree on {input:?} in {workload}").into());
            }
            engines.push((column, mode));
        }
    }
    let mut calls: Vec<_> = (engines.iter_mut())
        .map(|(_, accepts)| || inputs.iter().all(|input| accepts(black_box(input))))
        .collect();
    let times = times(&mut calls.iter_mut().map(|call| call as Work<'_>).collect::<Vec<_>>());
    let each = |time: f64| seconds(time / inputs.len() as f64);
    let cell = |column: usize| {
        let modes = engines.iter().zip(&times).filter(|(engine, _)| engine.0 == column);
        match modes.map(|(_, &time)| time).min_by(f64::total_cmp) {
            Some(time) if column < OURS.len() => each(time),
            Some(time) => format!("{} ({}×)", each(time), number(time / times[0])),
            None => String::new(),
        }
    };
    let cells = (0..OURS.len() + PEERS.len()).map(cell);
    row(&[title.to_owned()].into_iter().chain(cells).collect::<Vec<_>>());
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
