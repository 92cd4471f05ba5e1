//! The procedural macros behind the `cky` crate, which documents them.
//!
//! Each is called through a wrapper in `cky` that puts `$crate` first, so that the expansion finds
//! that crate under any name.

mod emit;
mod expand;
mod include;
mod inline;
mod machine;
mod parser;
mod report;
mod signature;
mod source;

use proc_macro::TokenStream;

use crate::source::Source;

#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let (krate, source) = split(input);
    inline::grammar(&krate, &source).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn include_grammar(input: TokenStream) -> TokenStream {
    let (krate, source) = split(input);
    include::grammar(&krate, &source).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn parser(input: TokenStream) -> TokenStream {
    let (krate, source) = split(input);
    parser::parser(&krate, &source, true).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn parser_without_alloc(input: TokenStream) -> TokenStream {
    let (krate, source) = split(input);
    parser::parser(&krate, &source, false).into()
}

/// The path of the `cky` crate, and what the user wrote.
fn split(input: TokenStream) -> (proc_macro2::TokenStream, Source) {
    let mut trees = input.into_iter();
    let krate: TokenStream = trees.next().into_iter().collect();
    (krate.into(), Source::new(trees))
}
