//! Write a grammar the way a specification does, and get a fast parser that returns your own types.
//!
//! ```
//! cky::parser! {
//!     pub struct Calc;
//!     #![skip(' ')]
//!
//!     #[left] Expr: i64 -> a:Expr '+' b:Expr => { a + b } | a:Expr '-' b:Expr => { a - b };
//!     #[left] Expr -> a:Expr '*' b:Expr => { a * b };
//!             Expr -> Number | '(' Expr ')';
//!     #[token("a number")]
//!     Number: i64 -> ('0'..='9')+ =>? { text.parse().or(Err("this is too large")) };
//! }
//!
//! assert_eq!(Calc::parse("1 + 2 * (7 - 4)"), Ok(7));
//!
//! let error = Calc::parse("1 + * 2").unwrap_err();
//! assert_eq!(error.to_string(), r#"unexpected "*" at byte 4; expected "(" or a number"#);
//! ```
//!
//! Any context-free grammar works as written: left-recursive, ambiguous or full of empty rules.
//! Alternatives have no order, so none hides another. The macros check the rules and turn them into
//! static tables while compiling, and a mistake is a compile error at its place.
//!
//! To validate, or to get a tree, the rules alone are enough. That needs no allocator:
//!
//! ```
//! static LIST: cky::Grammar = cky::grammar! {
//!     List -> '[' Item* % ',' ']';
//!     Item -> List | ('0'..='9')+;
//! };
//!
//! assert!(LIST.accepts("[1,[20,3]]"));
//! assert_eq!(LIST.validate("[1,]").unwrap_err().offset(), 3);
//!
//! // An input that needs more than this buffer gives an error.
//! let mut scratch = [0; 128];
//! assert_eq!(LIST.parser_in(&mut scratch).parse("[7]")?.to_string(), "(List [ (Item 7) ])");
//! # Ok::<(), cky::Error>(())
//! ```
//!
//! # Where to look
//!
//! | To | See |
//! |---|---|
//! | learn step by step, or come from pest, peg, lalrpop, tree-sitter or regex | the [guide] |
//! | write strings, comments, indentation and the like | the [recipes] |
//! | get your own types back | [`parser!`] |
//! | look up the syntax of rules | [`grammar!`] |
//! | use a grammar file, such as an RFC's ABNF | [`include_grammar!`] |
//! | validate, and tell what went wrong | [`Grammar`], [`Error`] |
//! | report all errors, and get a tree of any input | `Parser::recover` |
//! | get trees, probabilities, counts and completions | [`Parser`], [`Tree`] |
//! | feed input in pieces | [`Stream`] |
//! | bound what untrusted input can cost | [`Limits`] |
//!
//! # Features
//!
//! With none, the crate is `no_std` and needs no allocator. Each implies those above it.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | scratch on the heap, recovery, the list of all parses and the textbook chart |
//! | `std` (default) | vector instructions chosen at run time |
//! | `encoding` | code pages such as `gbk` for the files of `include_grammar!` |
//! | `compile` | the module `compile`, which loads grammars at run time |
//! | `workbench` | the module `workbench`: generators, conversion, ambiguity, training |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "compile")]
extern crate std;

#[cfg(feature = "compile")]
pub mod compile;
// The first definition of a link counts, so these stand in for the pages that are not here.
/// [recipes]: crate::recipes
/// [syntax]: grammar!
/// [values]: parser!
/// [formats]: include_grammar!
/// [embedded]: Grammar::parser_in
/// [limits]: Limits
///
#[cfg(doc)]
#[doc = include_str!("../docs/guide.md")]
pub mod guide {}
mod macros;
/// [syntax]: grammar!
/// [values]: parser!
///
#[cfg(doc)]
#[doc = include_str!("../docs/recipes.md")]
pub mod recipes {}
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
pub use cky_runtime::{Chart, ChartEntry, Parses, Recovered, Repair};
#[doc(inline)]
pub use cky_runtime::{
    Children, Completion, Count, Error, ErrorKind, Event, Expected, Grammar, Input, Leaf, Limits,
    Node, Parser, Piece, Pieces, Probability, Rule, Slice, Status, Stream, Terminal, Text, Tree,
    Walk,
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
        antlr: "../docs/antlr.md",
        architecture: "../docs/architecture.md",
        command: "../docs/command.md",
        embedded: "../docs/embedded.md",
        formats: "../docs/formats.md",
        limits: "../docs/limits.md",
        recovery: "../docs/recovery.md",
        performance: "../docs/performance.md",
        probabilities: "../docs/probabilities.md",
        syntax: "../docs/syntax.md",
        treebanks: "../docs/treebanks.md",
        values: "../docs/values.md",
        workbench: "../docs/workbench.md",
    }
}
