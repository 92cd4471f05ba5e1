//! The grammar compiler behind the `cky` crate.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! Data moves one way, and each arrow is a module:
//! `text or tokens -> model -> checks -> binary form -> CNF -> tables`.

#![forbid(unsafe_code)]

pub mod check;
pub mod diagnostic;
pub mod limits;
pub mod model;
pub mod read;
pub mod syntax;
