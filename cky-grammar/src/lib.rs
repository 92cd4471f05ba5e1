//! The grammar compiler behind the `cky` crate.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! Data moves one way. [`syntax`] or [`read`] gives a [`model`], to which [`values`] adds what `parser!` needs.
//! That passes the [`check`]s, has its [`tokens`] split off and its `precedence` written out, and is brought into a
//! [`normal`] form. Its `weights` are solved, it is indexed as `tables`, and its [`steps`] are made ahead.
//! [`compile()`] drives all from the checks on.

#![forbid(unsafe_code)]

pub mod check;
mod collections;
mod compile;
#[cfg(feature = "convert")]
pub mod convert;
pub mod diagnostic;
pub mod language;
pub mod limits;
mod lower;
pub mod model;
pub mod normal;
mod precedence;
pub mod read;
mod regular;
pub mod steps;
pub mod syntax;
mod tables;
pub mod tokens;
pub mod values;
mod weights;

pub use compile::{Compiled, Sizes, compile, compile_after};
pub use lower::{Lowered, lower};
