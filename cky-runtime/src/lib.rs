//! The recognizer and parser behind the `cky` crate: `no_std`, with no need of an allocator.
//!
//! Depend on `cky`, not on this crate: only what `cky` re-exports is a stable interface.
//!
//! Nothing here recurses on the length of an input or the depth of a tree.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod chart;
mod completion;
mod context;
mod count;
mod error;
mod evaluate;
mod expected;
mod forks;
mod found;
mod grammar;
mod input;
mod lex;
mod limits;
mod order;
mod parser;
#[cfg(feature = "alloc")]
mod parses;
mod plain;
mod probability;
mod reader;
mod recognize;
#[cfg(feature = "alloc")]
mod recover;
mod rule;
mod scratch;
mod simd;
mod source;
mod spans;
mod stop;
mod stream;
mod symbol;
#[doc(hidden)]
pub mod tables;
mod tree;
#[doc(hidden)]
pub mod values;
mod word;

#[cfg(feature = "alloc")]
pub use chart::{Chart, ChartEntry};
pub use completion::Completion;
pub use count::Count;
pub use error::{Error, ErrorKind};
pub use expected::{Expected, Terminal};
pub use grammar::Grammar;
pub use input::{Input, Slice, Text};
pub use limits::Limits;
pub use parser::Parser;
#[cfg(feature = "alloc")]
pub use parses::Parses;
pub use probability::Probability;
#[cfg(feature = "alloc")]
pub use recover::{Recovered, Repair};
pub use rule::Rule;
pub use stream::{Status, Stream};
pub use tree::{Children, Event, Leaf, Node, Piece, Pieces, Tree, Walk};
