//! Any context-free grammar as a validator or a probabilistic parser.

#![no_std]

#[cfg(feature = "compile")]
extern crate std;

#[cfg(feature = "compile")]
pub mod compile;
mod macros;
#[cfg(feature = "workbench")]
pub mod workbench;

#[doc(hidden)]
pub use cky_macros as __macros;
pub use cky_runtime::*;
