//! Indexes a converted grammar in the format that the runtime reads.

mod alphabet;
mod census;
mod closers;
mod derivations;
mod exclusive;
mod groups;
mod lookahead;
mod nodes;
mod rings;
mod rules;

pub(crate) use alphabet::Classes;
pub(crate) use census::census;
pub(crate) use closers::closers;
pub(crate) use derivations::LazyDerivations;
pub(crate) use nodes::Nodes;
pub(crate) use rings::{check_rings, families};
pub(crate) use rules::index;
