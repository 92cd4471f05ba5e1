//! Flat lists and graphs over symbols, which every stage after the checks works with.

mod buckets;
mod graph;

pub(crate) use buckets::Buckets;
pub(crate) use graph::{Components, Graph};
