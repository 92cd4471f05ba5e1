//! From a grammar's model to its tables, behind the `cky` crate.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! Data moves one way. A model that has passed the checks has its [`tokens`] split off and its
//! `precedence` and `guards` written out, and is brought into a [`normal`] form. Its `weights` are solved, it is
//! indexed as `tables`, and its [`steps`] are made ahead. [`compile()`] drives all that.

#![forbid(unsafe_code)]

mod collections;
mod compile;
#[cfg(feature = "convert")]
pub mod convert;
mod examples;
mod guards;
pub mod language;
mod lower;
mod markers;
pub mod normal;
mod precedence;
pub mod program;
mod regular;
pub mod steps;
mod tables;
pub mod tokens;
mod weights;

pub use compile::{Compiled, Sizes, compile, compile_after};
pub use lower::{Lowered, forbids_parses, lower};
