//! The peers, each recognising only. Their grammars are compiled before they are timed.

mod earley;
mod glr;
pub mod peg;
mod regular;

use cky_workloads::Workload;

/// Says whether an input is in the language.
pub type Engine = Box<dyn FnMut(&str) -> bool>;

/// A peer in each of the modes that may be its fastest; in none if it cannot do the work.
type Modes = fn(&Workload) -> Vec<Engine>;

pub const PEERS: [(&str, Modes); 6] = [
    ("gearley", earley::gearley),
    ("kbnf", earley::kbnf),
    ("rusty_lr", glr::rusty_lr),
    ("pest", peg::pest),
    ("regex", regular::regex),
    ("serde_json", serde_json),
];

fn serde_json(workload: &Workload) -> Vec<Engine> {
    let accepts = |input: &str| serde_json::from_str::<serde::de::IgnoredAny>(input).is_ok();
    if workload.name == "json" { vec![Box::new(accepts)] } else { Vec::new() }
}
