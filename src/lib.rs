//! Any context-free grammar as a fast, exact validator or probabilistic parser.
//!
//! [`grammar!`] checks a grammar while compiling and converts it to static tables. It may be
//! ambiguous, left-recursive or full of empty rules: alternatives have no order, and every answer is
//! about the grammar as written.
//!
//! ```
//! use cky::{Count, Grammar, grammar};
//!
//! static SUM: Grammar = grammar! {
//!     Sum    -> Sum '+' Sum | '(' Sum ')' | Number;
//!     Number -> ('0'..='9')+;
//! };
//!
//! assert!(SUM.accepts("1+(20+3)"));
//! assert_eq!(SUM.validate("1+)").unwrap_err().offset(), 2);
//!
//! // With no allocator:
//! let mut scratch = [0; SUM.parse_scratch_len(8)];
//! let mut parser = SUM.parser_in(&mut scratch);
//! assert_eq!(parser.count("1+2+3")?, Count::Exact(2));
//! assert_eq!(parser.best("12")?.to_string(), "(Sum (Number 1 2))");
//! # Ok::<(), cky::Error>(())
//! ```
//!
//! # Where to look
//!
//! | To | See |
//! |---|---|
//! | write a grammar | [`grammar!`] |
//! | get your own types back | [`parser!`] |
//! | use a file of ABNF, BNF, EBNF, GBNF or NLTK's notation | [`include_grammar!`] |
//! | validate, and tell what went wrong | [`Grammar`], [`Error`] |
//! | get probabilities, counts and trees | [`Parser`], [`Tree`] |
//! | feed input in pieces | [`Stream`] |
//! | bound what untrusted input can cost | [`Limits`] |
//!
//! # Features
//!
//! With none, the crate is `no_std` and needs no allocator. Each implies those above it.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | scratch on the heap, and the list of all parses and the textbook chart |
//! | `std` (default) | vector instructions chosen at run time |
//! | `compile` | the module `compile`, which loads grammars at run time |
//! | `workbench` | the module `workbench`: generators, conversion, ambiguity, training |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "compile")]
extern crate std;

#[cfg(feature = "compile")]
pub mod compile;
mod macros;
#[cfg(feature = "workbench")]
pub mod workbench;

#[doc(hidden)]
pub use cky_macros as __macros;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use cky_macros::parser as __parser;
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
pub use cky_macros::parser_without_alloc as __parser;
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use cky_runtime::{Chart, ChartEntry, Parses};
#[doc(inline)]
pub use cky_runtime::{
    Children, Completion, Count, Error, ErrorKind, Event, Expected, Grammar, Input, Leaf, Limits,
    Node, Parser, Probability, Rule, Slice, Status, Stream, Terminal, Text, Tree, Walk,
};
#[doc(hidden)]
pub use cky_runtime::{tables, values as __values};

/// The examples in the README and the manual.
#[cfg(all(doctest, feature = "workbench"))]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme: "../README.md",
        architecture: "../docs/architecture.md",
        command: "../docs/command.md",
        embedded: "../docs/embedded.md",
        formats: "../docs/formats.md",
        limits: "../docs/limits.md",
        performance: "../docs/performance.md",
        probabilities: "../docs/probabilities.md",
        syntax: "../docs/syntax.md",
        workbench: "../docs/workbench.md",
    }
}
