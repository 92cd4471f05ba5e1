//! `cky random`

use cky::workbench::{self, Shape};

use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output;
use crate::seed::SeedArgs;

/// Make a random recursive grammar, with every symbol reachable and productive
#[derive(clap::Args)]
pub struct Random {
    /// How many nonterminals
    #[arg(long, visible_alias = "size", value_name = "N", default_value_t = Shape::default().nonterminals)]
    nonterminals: usize,

    /// How many letters the terminals are drawn from
    #[arg(long, value_name = "N", default_value_t = Shape::default().terminals)]
    terminals: usize,

    /// Make it in Chomsky normal form
    #[arg(long)]
    cnf: bool,

    /// Give it probabilities
    #[arg(long)]
    weighted: bool,

    #[command(flatten)]
    seed: SeedArgs,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Random {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let mut shape = Shape::default();
        (shape.nonterminals, shape.terminals) = (self.nonterminals, self.terminals);
        (shape.cnf, shape.weighted) = (self.cnf, self.weighted);
        let grammar = workbench::random(shape, self.seed.choose(false))?;
        let text = if self.json { Object::new().field("grammar", grammar).line() } else { grammar };
        output::print(&text).map(|()| Verdict::Accepted)
    }
}
