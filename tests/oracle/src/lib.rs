//! Random grammars, and naive answers about them to hold the product against.
//!
//! This crate shares no code and no method with the product: it uses no normal form, recognizes
//! with Earley's algorithm, and finds weights by plain iteration over an explicit forest. Its
//! lexer tries every token at each place.
//!
//! ```
//! use cky_oracle::{Grammar, Oracle, Shape};
//!
//! let mut random = fastrand::Rng::with_seed(7);
//! let grammar = Grammar::random(&mut random, Shape::default());
//! println!("{grammar}"); // as a `.cky` file
//! let oracle = Oracle::new(&grammar);
//! if let Some(word) = oracle.sample(&mut random, 5) {
//!     assert!(oracle.chart(&word).accepts());
//! }
//! ```

mod context;
mod earley;
mod forest;
mod grammar;
mod lexer;
mod order;
mod pattern;
mod random;
mod rules;
mod shift_reduce;
mod tokens;
mod viable;

pub use context::Enclosure;
pub use earley::{Chart, Continuation};
pub use forest::{Count, Forest};
pub use grammar::{Alternative, Child, Grammar, Item, Terminal};
pub use order::Reading;
pub use pattern::{CHARACTERS, Pattern};
pub use random::Shape;
pub use rules::Oracle;
pub use tokens::{Cut, Lexed, Token};
