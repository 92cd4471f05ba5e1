//! Warnings, which a crate may deny and a grammar or a function may allow.

#![deny(warnings)]

use cky::grammar;

fn main() {
    let _ = grammar! { S -> a; Unused -> Part; Part -> b; };
    let _ = grammar! { S -> a b | "ab"; };
    let _ = grammar! { S -> (a [0.5] | a [0.5]) [1]; };
    let _ = grammar! { S -> S S [0.9] | a [0.1]; };
    let _ = grammar! { #![allow(unreachable, duplicate)] S -> a | a; Unused -> b; };
    let _ = grammar! { S -> "if" | If | Name; #[token] If -> i f; #[token] Name -> ('a'..='z')+; };
    let _ = grammar! { S -> Name Name; #[token] Name -> ('a'..='z')+; };
    let _ = grammar! { #[left] E -> E '+' T | T; T -> x; };
    let _ = grammar! { #![words] #![unknown("A")] #![unknown("B", _* 's')] S -> "A" "B"; };
}

#[allow(deprecated)]
const _: cky::Grammar = grammar! { S -> a | a };
