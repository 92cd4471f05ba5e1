//! Seeded property tests: random grammars, in CNF and in 2NF, against `cky_oracle`.
//!
//! A failure prints the grammar and the input. Set `CKY_SEED` to try other grammars.

mod answers;
mod case;
#[cfg(feature = "compile")]
mod conflicts;
mod evaluation;
mod forks;
mod long_inputs;
#[cfg(feature = "workbench")]
mod look_ahead;
mod order;
mod recognition;
mod recovery;
mod scratch;
mod steps;
mod tokens;
mod units;
