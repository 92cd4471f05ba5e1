//! The procedural macros behind the `cky` crate.
