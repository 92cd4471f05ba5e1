//! Each grammar has one mistake of syntax.

use cky::grammar;

fn main() {
    let _ = grammar! { S -> A b A -> a; };
    let _ = grammar! { S A; A -> a; };
    let _ = grammar! { S ::= a; };
    let _ = grammar! { Noun Phrase -> a; };
    let _ = grammar! { S -> a; | b; };
    let _ = grammar! { S -> a; 'b' -> b; };
    let _ = grammar! { S -> a; # comment };
    let _ = grammar! { S -> a; ε -> b; };
    let _ = grammar! { S -> a, b; };
    let _ = grammar! { S -> a / b; };
    let _ = grammar! { S -> a . b; };
    let _ = grammar! { S -> * a; };
    let _ = grammar! { S -> a @ b; };
    let _ = grammar! { S -> a < b; };
    let _ = grammar! { S -> a # b; };
    let _ = grammar! { S -> a !; };
    let _ = grammar! { S -> !!a; };
    let _ = grammar! { S -> [a-z]; };
    let _ = grammar! { S -> a [0.5] b; };
    let _ = grammar! { S -> a {b}; };
    let _ = grammar! { S -> a 0.5; };
    let _ = grammar! { S -> c"text"; };
    let _ = grammar! { S -> 'a'..'z'; };
    let _ = grammar! { S -> 'a'-'z'; };
    let _ = grammar! { S -> 0..=9; };
    let _ = grammar! { S -> 'a'..="z"; };
    let _ = grammar! { S -> b'a' b'b'; };
    let _ = grammar! { #![bytes] S -> 'à'..='ÿ'; };
    let _ = grammar! { S -> a?????????????????????????????????????????????????????????????????????????????????????????????????????; };
}
