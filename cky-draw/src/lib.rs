//! Lays out parse trees and CKY tables, and draws them in SVG, for the `cky` command and the playground.
//!
//! This is not a stable interface.
//!
//! A picture has its own colours. For a page that wants others, each part has a `class`. A node
//! also has a `data-span` in bytes, and a cell one in symbols.

#![forbid(unsafe_code)]
#![allow(clippy::must_use_candidate, reason = "every function here only gives a value")]

mod picture;
pub mod table;
pub mod tree;
pub mod visible;
