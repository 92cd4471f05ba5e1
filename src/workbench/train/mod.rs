//! Probabilities from plain sentences.

mod counts;
mod inside_outside;

pub use inside_outside::{Trained, inside_outside};
