//! The expansion depends on no name at the place of the call, and trips no lint. What needs a
//! crate of its own is in `consumer.rs`.

#![forbid(unsafe_code, non_upper_case_globals, non_snake_case)]
#![deny(unused, unused_qualifications, unreachable_pub, trivial_casts, trivial_numeric_casts)]
#![deny(clippy::pedantic, clippy::nursery)]

use cky::{Grammar, grammar};

#[allow(dead_code, non_camel_case_types, unused_macros, clippy::redundant_pub_crate)]
#[no_implicit_prelude]
mod shadowed {
    mod core {}
    mod std {}
    mod cky {}
    struct Result;
    struct Option;
    struct Grammar;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Vec;
    struct Error;
    struct Default;
    struct bool;
    struct str;
    struct f64;
    struct i64;
    struct u8;
    struct u16;
    struct u32;
    struct u64;
    struct usize;
    macro_rules! matches {
        () => {};
    }
    macro_rules! include_bytes {
        () => {};
    }

    pub(super) static TEXT: ::cky::Grammar = ::cky::grammar! { S -> a S b [0.5] | [0.5] };
    pub(super) static WORDS: ::cky::Grammar = ::cky::grammar! { #![words] S -> "one"+ };
    pub(super) static TOKENS: ::cky::Grammar<char> = ::cky::grammar! { #![tokens(char)] S -> 'a'+ };
    pub(super) static FILE: ::cky::Grammar = ::cky::include_grammar!("tests/grammars/clock.abnf");

    ::cky::parser! {
        pub(super) struct Values;
        #![skip(' ')]
        All: ::core::primitive::usize -> all:One* last:'!'? => { all.len() + span.end + last.map_or(0, ::core::primitive::str::len) };
        #[token] One: () -> 'x' =>? { ::core::result::Result::Ok(()) };
    }

    ::cky::parser! {
        pub(super) struct Front;
        #[start(One)] pub(super) struct Second;
        #![tokens(::core::primitive::char)]
        #![spans(|token| 0..token.len_utf8())]
        #![deterministic]
        #![args(more: &'more ::core::primitive::usize)]
        #![error(::cky::Error)]
        All: ::core::primitive::usize -> all:Two(One) => { all.0 + all.1 };
        Two(X): (X, X) -> (a:X b:X);
        #[label("one")] One: ::core::primitive::usize -> 'é' =>? { ::core::result::Result::Ok(span.end + more) };
    }
}

#[test]
fn everything_shadowed() {
    assert!(shadowed::TEXT.accepts("ab") && shadowed::WORDS.accepts("one one"));
    assert!(shadowed::TOKENS.accepts(&['a']) && shadowed::FILE.accepts("00:00-00:01"));
    assert_eq!(shadowed::Values::parse("x x!"), Ok(7));
    assert_eq!(
        (shadowed::Front::parse(&['é'; 2], &1), shadowed::Second::parse(&['é'], &0)),
        (Ok(6), Ok(2))
    );
}

#[test]
fn constants_with_the_names_of_likely_variables() {
    #[allow(dead_code, non_camel_case_types)]
    struct token;
    #[allow(dead_code, non_camel_case_types)]
    struct pattern;
    #[allow(dead_code, non_camel_case_types)]
    struct index;
    const TABLES: u8 = 7;
    const GRAMMAR: u8 = 8;
    let grammar = grammar! { #![tokens((u8, u8))] S -> (TABLES, GRAMMAR) };
    assert!(grammar.accepts(&[(7, 8)]) && !grammar.accepts(&[(8, 7)]));
}

#[test]
fn bindings_with_the_names_of_likely_variables() {
    cky::parser! {
        struct Names;
        Sum: usize -> stack:One node:One input:One value:One scratch:One text:One
            => { stack + node + input + value + scratch + text };
        One: usize -> 'x' => { text.len() };
    }
    assert_eq!(Names::parse("xxxxxx"), Ok(6));
}

#[test]
fn keywords_as_names() {
    static KEYWORDS: Grammar = grammar! {
        fn -> type r#match self Self crate true;
        type -> t; match -> m; self -> s; Self -> 'S'; crate -> c; true -> 1;
    };
    let tree = KEYWORDS.parser().best("tmsSc1").unwrap().to_string();
    assert_eq!(tree, "(fn (type t) (match m) (self s) (Self S) (crate c) (true 1))");
}

static FIRST: Grammar = grammar! { S -> a S a | b };
static SECOND: Grammar = grammar! { S -> b S b | a };
const CONSTANT: Grammar = grammar! { S -> c S c | d };
static SEVERAL: [Grammar; 2] = [grammar! { S -> a }, grammar!(S -> b)];

#[test]
fn in_statics_constants_and_variables() {
    const fn made() -> Grammar {
        grammar![S -> f]
    }
    let local = grammar! { S -> e };
    assert!(FIRST.accepts("aba") && SECOND.accepts("bab") && SEVERAL[1].accepts("b"));
    assert!(local.accepts("e") && made().accepts("f"));
    assert!(CONSTANT.parser_in(&mut [0; CONSTANT.scratch_len(3)]).accepts("cdc"));
    assert!(FIRST.parser_in(&mut [0; FIRST.scratch_len(3)]).accepts("aba"));
}

#[test]
fn inside_another_macro() {
    macro_rules! separated {
        ($name:ident, $item:literal, $weight:expr) => {
            grammar! { $name -> $item ',' $name [$weight] | $item [$weight] }
        };
        ($token:ty: $item:path) => {
            grammar! { #![tokens($token)] S -> $item+ }
        };
    }
    assert!(separated!(List, "ab", 0.5).accepts("ab,ab"));
    assert!(separated!(core::cmp::Ordering: core::cmp::Ordering::Less).accepts(&[1.cmp(&2); 2]));
}
