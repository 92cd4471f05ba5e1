//! The compiler's own warnings reach the names in a parser.

#![deny(warnings)]

cky::parser! {
    struct Pair;
    Pair: usize -> first:'x' second:'y' => { first.len() };
}

fn main() {}
