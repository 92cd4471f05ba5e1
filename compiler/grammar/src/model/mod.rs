//! A grammar as its author wrote it: what every reader produces and the checks consume.
//!
//! Names are unresolved and nothing is merged. Items nest at most
//! [`NESTING`](crate::limits::NESTING) deep.

mod enclosed;
pub mod key;
mod layers;
pub mod typed;
pub mod unicode;
mod written;

pub use enclosed::Enclosed;
pub use layers::Layers;
pub use written::*;
