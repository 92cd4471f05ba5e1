//! JSON for LALRPOP, which `build.rs` generates from `grammar.lalrpop`.

lalrpop_util::lalrpop_mod!(grammar, "/json/grammar.rs");

pub use grammar::ValueParser;
