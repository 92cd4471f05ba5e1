//! Each grammar has one mistake in the attributes of a rule, or in `unknown`.

use cky::grammar;

fn main() {
    let _ = grammar! { #[lfet] E -> E '+' E; E -> x; };
    let _ = grammar! { #[precedence(level = "1")] E -> E '+' E; E -> x; };
    let _ = grammar! { #[left] #[right] E -> E '+' E; E -> x; };
    let _ = grammar! { #![left] E -> E '+' E; E -> x; };
    let _ = grammar! { #[left(1)] E -> E '+' E; E -> x; };
    let _ = grammar! { #[inline] S -> a; };
    let _ = grammar! { S -> A; #[node] A -> a; };
    let _ = grammar! { S -> A; #[node("B")] A -> a; #[inline] A -> b; };
    let _ = grammar! { #![unknown("UNK")] S -> a; };
    let _ = grammar! { #![words] #![unknown("UNK")] S -> "one"; };
    let _ = grammar! { #![words] #![unknown("UNK", Stem "ing")] S -> "UNK"; };
}
