//! Indexes a converted grammar in the format that the runtime reads.

mod alphabet;
mod derivations;
mod groups;
mod lookahead;
mod rules;

pub(crate) use alphabet::Classes;
pub(crate) use derivations::{LazyDerivations, census};
pub(crate) use rules::index;
