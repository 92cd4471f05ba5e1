//! Tools for understanding a grammar and for getting test data out of it.
//!
//! Each ends within a bound that it states, and the same seed gives the same result.
//! Lengths count input symbols: characters, bytes, words or tokens.
//!
//! ```
//! use cky::workbench::Generator;
//!
//! static PAIRS: cky::Grammar = cky::grammar! { S -> '(' S ')' S | ""; };
//!
//! let mut generator = Generator::new(&PAIRS, 2..=40, 7)?;
//! assert!(PAIRS.accepts(generator.word()?.as_bytes()));
//! assert!(!PAIRS.accepts(generator.near_miss()?.word.as_bytes()));
//! # Ok::<(), cky::workbench::Error>(())
//! ```

mod ambiguity;
mod chart;
mod compare;
mod convert;
mod cores;
mod draw;
mod error;
mod experiment;
mod generate;
mod masses;
mod pump;
mod random;
mod shortest;
mod symbols;
mod tokens;
mod train;
mod treebank;
mod word;
mod write;

pub use ambiguity::{Ambiguity, ambiguity};
pub use chart::{Entry, Table, chart};
pub use compare::{Comparison, Measurement, compare};
pub use convert::{Conversion, Step, convert, convert_in_steps};
pub use error::Error;
pub use experiment::{Trial, experiment};
pub use generate::{Generator, NearMiss};
pub use pump::{Pumping, pump};
pub use random::{Shape, random};
pub use shortest::shortest;
pub use symbols::{UnknownWord, symbols, unknown_word};
pub use train::{Trained, inside_outside};
pub use treebank::{Evaluation, Generalization, Score, Treebank};
pub use word::Word;
