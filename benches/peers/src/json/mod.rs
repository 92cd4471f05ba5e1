//! JSON, on short messages and on a long file, beside the parsers that people would otherwise pick.

mod lalrpop;
mod ours;
mod peg;
mod pest;

use std::hint::black_box;

use cky::Grammar;

use crate::Outcome;
use crate::clock::{Work, header, number, row, times};
use crate::engines::Engine;

/// What every typed parser builds. A string keeps its quotes and escapes.
#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

/// Contenders that do the same job. The others are compared with the first.
type Heat = Vec<(String, Engine)>;

fn entry(name: &str, work: impl FnMut(&str) -> bool + 'static) -> (String, Engine) {
    (name.to_owned(), Box::new(work))
}

fn grammars() -> [(&'static str, &'static Grammar); 2] {
    [("characters", &ours::CHARACTERS), ("tokens", &ours::TOKENS)]
}

fn validators() -> Heat {
    let mut heat = vec![entry("peg", |input| peg::silent::json(input).is_ok())];
    for (kind, grammar) in grammars() {
        let mut scratch = [0; 32];
        let in_buffer = move |input: &str| grammar.parser_in(&mut scratch).accepts(input);
        heat.push(entry(&format!("**cky**, {kind}, `parser_in`"), in_buffer));
        heat.push(entry(&format!("**cky**, {kind}, `accepts`"), |input| grammar.accepts(input)));
    }
    heat.push(entry("pest, silent", pest::accepts));
    let ignore = |input: &str| serde_json::from_str::<serde::de::IgnoredAny>(input).is_ok();
    heat.push(entry("serde_json, ignoring values", ignore));
    heat
}

fn trees() -> Heat {
    let mut heat = vec![entry("pest, pairs", pest::pairs)];
    for (kind, grammar) in grammars() {
        let mut kept = grammar.parser();
        let new = |input: &str| grammar.parser().best(input).is_ok();
        heat.push(entry(&format!("**cky**, {kind}, a new parser"), new));
        heat.push(entry(&format!("**cky**, {kind}, a kept one"), move |it| kept.best(it).is_ok()));
    }
    heat
}

fn values() -> Heat {
    let lalrpop = lalrpop::ValueParser::new();
    vec![
        entry("peg", |input| black_box(peg::typed::json(input)).is_ok()),
        entry("**cky**, characters", |input| black_box(ours::Characters::parse(input)).is_ok()),
        entry("**cky**, tokens", |input| black_box(ours::Tokens::parse(input)).is_ok()),
        entry("lalrpop, its own lexer", move |input| black_box(lalrpop.parse(input)).is_ok()),
    ]
}

pub fn run() -> Outcome {
    let inputs = [cky_workloads::messages(2000), vec![cky_workloads::JSON.input()]];
    let lalrpop = lalrpop::ValueParser::new();
    for input in inputs.iter().flatten() {
        let values = [ours::Characters::parse(input)?, ours::Tokens::parse(input)?];
        let theirs = [peg::typed::json(input).ok(), lalrpop.parse(input).ok()];
        if values.map(Some) != theirs {
            return Err(format!("the values differ for {input:.200}").into());
        }
    }
    for (job, mut heat) in [("Validate", validators()), ("Tree", trees()), ("Enum", values())] {
        agree(&mut heat, &inputs[0][..20])?;
        let [short, long] = inputs.each_ref().map(|inputs| nanoseconds(&mut heat, inputs));
        header(&[job, "Short", "1 MB"]);
        for (at, (name, _)) in heat.iter().enumerate() {
            let cell = |all: &[f64]| format!("{} ({}×)", number(all[at]), number(all[at] / all[0]));
            row(&[name, &cell(&short), &cell(&long)]);
        }
        println!();
    }
    Ok(())
}

/// Tries each message with each of its characters dropped.
fn agree(heat: &mut Heat, messages: &[String]) -> Outcome {
    for message in messages {
        for input in (0..message.len()).map(|at| [&message[..at], &message[at + 1..]].concat()) {
            let verdict = serde_json::from_str::<serde::de::IgnoredAny>(&input).is_ok();
            if let Some(at) = heat.iter_mut().position(|(_, accepts)| accepts(&input) != verdict) {
                return Err(format!("{} is wrong on {input:?}", heat[at].0).into());
            }
        }
    }
    Ok(())
}

/// The time that each contender takes for a byte.
fn nanoseconds(heat: &mut Heat, inputs: &[String]) -> Vec<f64> {
    let mut calls: Vec<_> = (heat.iter_mut())
        .map(|(_, work)| || inputs.iter().all(|input| work(black_box(input))))
        .collect();
    let times = times(&mut calls.iter_mut().map(|call| call as Work<'_>).collect::<Vec<_>>());
    let bytes: usize = inputs.iter().map(String::len).sum();
    times.iter().map(|time| time * 1e9 / bytes as f64).collect()
}
