//! Each grammar has one mistake in its probabilities.

use cky::grammar;

fn main() {
    let _ = grammar! { S -> a [0.5] | b [0.4]; };
    let _ = grammar! { S -> (a [0.7] | b [0.7]) [1]; };
    let _ = grammar! { S -> a [0.5] | b; };
    let _ = grammar! { S -> A [1]; A -> a | b | c; };
    let _ = grammar! { S -> a [1] | b [0]; };
    let _ = grammar! { S -> a [1.5] | b [-0.5]; };
    let _ = grammar! { S -> a [1e999]; };
    let _ = grammar! { S -> a? [1]; };
    let _ = grammar! { S -> a* [1]; };
    let _ = grammar! { S -> a+ [1]; };
    let _ = grammar! { #![unnormalized] S -> S [1] | a [1]; };
    let _ = grammar! { #![unnormalized] S -> S S [1] | [1]; };
    let _ = grammar! { #![unnormalized] S -> a [1e308] | a [1e308]; };
}
