//! A grammar as its author wrote it, behind the `cky` crate.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! [`syntax`] gives a [`model`], which must pass the [`check`]s, and to which [`values`] adds what
//! `parser!` needs. `cky-read` makes models of other notations, and `cky-tables` compiles them.

#![forbid(unsafe_code)]

pub mod check;
pub mod diagnostic;
pub mod limits;
pub mod model;
pub mod syntax;
pub mod values;
