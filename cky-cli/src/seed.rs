//! The argument that decides all chance.

use std::hash::{BuildHasher, RandomState};

use crate::diagnostics;

#[derive(clap::Args)]
pub struct SeedArgs {
    /// The same seed gives the same output [default: a new one, which is shown]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl SeedArgs {
    /// The seed that was given; otherwise a new one, which is shown unless `quiet`.
    pub fn choose(&self, quiet: bool) -> u64 {
        self.seed.unwrap_or_else(|| {
            let seed = RandomState::new().hash_one(()) % 1_000_000_000;
            if !quiet {
                diagnostics::note(&format!("`--seed {seed}` repeats this run"));
            }
            seed
        })
    }
}
