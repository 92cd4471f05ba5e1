//! Any context-free grammar as a validator or a probabilistic parser.

#![no_std]

mod macros;

#[doc(hidden)]
pub use cky_macros as __macros;
pub use cky_runtime::*;
