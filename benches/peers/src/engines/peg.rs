//! pest, on the workloads whose languages a PEG can describe as simply.

use cky_workloads::Workload;
use pest::Parser;

use super::Engine;

#[derive(pest_derive::Parser)]
#[grammar = "engines/workloads.pest"]
pub struct Peg;

pub fn pest(workload: &Workload) -> Vec<Engine> {
    let rule = match workload.name {
        "arith" => Rule::arith,
        "json" => Rule::json,
        "dyck" => Rule::dyck,
        _ => return Vec::new(),
    };
    vec![Box::new(move |input| Peg::parse(rule, input).is_ok())]
}
