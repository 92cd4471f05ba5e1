//! Flat lists and graphs over symbols, which every stage after the checks works with.

mod buckets;
mod graph;
mod symbol;

pub(crate) use buckets::Buckets;
pub(crate) use graph::{Components, Graph};
pub use symbol::Symbol;

/// `all` in ascending order, each once.
pub(crate) fn distinct<T: Ord>(mut all: Vec<T>) -> Vec<T> {
    all.sort_unstable();
    all.dedup();
    all
}
