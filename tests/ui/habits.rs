//! What people who know other tools write. The first kind compiles, and means something else.

#![deny(warnings)]

use cky::grammar;

fn main() {
    let _ = grammar! { S -> | a | b; };
    let _ = grammar! { S -> '"' (!'"' _)* '"'; };
    let _ = grammar! { S -> B ** ','; B -> b; };
    let _ = grammar! { S -> 'a'+?; };
    let _ = grammar! { S -> 'a'*+; };
    let _ = grammar! { S -> r"[a-z]+"; };
    let _ = grammar! { S -> r"\d+(\.\d+)?"; };
    let _ = grammar! { #![words] S -> "room" ('0'..='9')+; };
    let _ = grammar! { #![allow(habit)] S -> "[a-z]"; };

    let _ = grammar! { S -> "a".."z"; };
    let _ = grammar! { S -> 'a' ~ B; B -> b; };
    let _ = grammar! { S -> "/*" (!"*/" _)* "*/"; };
    let _ = grammar! { S -> &a* _; };
    let _ = grammar! { S -> ^"select"; };
    let _ = grammar! { S -> $(a+); };
    let _ = grammar! { S -> ASCII_DIGIT+ EOI; };
    let _ = grammar! { S -> a T; T - };
    let _ = grammar! { S -> a T; T };
}
