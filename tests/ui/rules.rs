//! Each grammar is well formed, and has one mistake of meaning.

use cky::grammar;

fn main() {
    let _ = grammar! {};
    let _ = grammar! { List -> Itme (',' Itme)*; Item -> x; };
    let _ = grammar! { S -> AB; A -> a; B -> b; };
    let _ = grammar! { S -> aSb | ε; };
    let _ = grammar! { Value -> null; };
    let _ = grammar! { #![tokens(u8)] S -> MAX; };
    let _ = grammar! { S -> List; List -> List ',' x; };
    let _ = grammar! { S -> A; A -> a B; B -> b A; };
    let _ = grammar! { S -> 'z'..='a'; };
    let _ = grammar! { S -> a{3,1}; };
    let _ = grammar! { S -> a{2000000}; };
    let _ = grammar! { S -> !"ab"; };
    let _ = grammar! { S -> !Quote; Quote -> '"'; };
    let _ = grammar! { S -> 0x110000; };
    let _ = grammar! { #![bytes] S -> 0x100; };
    let _ = grammar! { #![words] S -> "one" ' ' "two"; };
    let _ = grammar! { #![words] S -> 'a'..='\u{FFFF}'; };
    let _ = grammar! { S -> Token::Open Token::Close; };
}
