//! From bracketed trees to a PCFG, and from a PCFG to a score on other trees.

mod bank;
mod counts;
mod evaluate;
mod generalize;
mod lexicon;
mod read;
mod shapes;
mod steps;
mod symbols;
mod tree;

pub use bank::Treebank;
pub use evaluate::{Evaluation, Score};
pub use steps::Generalization;
