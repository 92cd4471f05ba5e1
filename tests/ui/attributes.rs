//! Each grammar has one mistake in an attribute.

use cky::grammar;

fn main() {
    let _ = grammar! { #![word] S -> "one"; };
    let _ = grammar! { #![greedy] S -> a; };
    let _ = grammar! { #![] S -> a; };
    let _ = grammar! { #[words] S -> "one"; };
    let _ = grammar! { #![words(all)] S -> "one"; };
    let _ = grammar! { #![words] #![bytes] S -> a; };
    let _ = grammar! { #![start(S)] #![start(S)] S -> a; };
    let _ = grammar! { #![start] S -> a; };
    let _ = grammar! { #![start(Lsit)] List -> a; };
    let _ = grammar! { #![start(Other)] List -> a; };
    let _ = grammar! { #![tokens] S -> Token::A; };
    let _ = grammar! { #![form(gnf)] S -> a; };
    let _ = grammar! { #![allow(unused)] S -> a; };
    let _ = grammar! { #![unambiguous] S -> a; };
    let _ = grammar! { #![unambiguous(up_to = many)] S -> a; };
    let _ = grammar! { #![accepts(a)] S -> a; };
    let _ = grammar! { #![accepts("a" "a")] S -> a; };
    let _ = grammar! { #![accepts("a", "(a,)")] S -> a | '(' S (',' S)* ')'; };
    let _ = grammar! { #![accepts("b")] S -> a; };
    let _ = grammar! { #![bytes] #![accepts(b"\xFF")] S -> _ _; };
    let _ = grammar! { #![rejects("aa")] S -> a*; };
    let _ = grammar! { #![tokens(u8)] #![accepts("1")] S -> 1; };
    let _ = grammar! { #![regular] List -> Item*; Item -> x | '(' List ')'; };
    let _ = grammar! { #![regular] S -> (a | b)* a (a | b){40}; };
    let _ = grammar! { #![regular] #![tokens(u8)] S -> 1; };
}
