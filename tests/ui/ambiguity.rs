use cky::grammar;

fn main() {
    let _ = grammar! { #![unambiguous(up_to = 5)] E -> E '+' E | n; };
    let _ = grammar! { #![unambiguous(up_to = 5)] S -> a? a?; };
    let _ = grammar! { #![unambiguous(up_to = 99)] S -> (A | B)* '.'; A -> a | c c; B -> b | d d; };
    let _ = grammar! { #![tokens(u8)] #![unambiguous(up_to = 5)] S -> _; };
    let _ = grammar! { #![deterministic] E -> E '+' E | n; };
    let _ = grammar! { #![deterministic] S -> a S a | b S b | ""; };
    let _ = grammar! { #![deterministic] #![tokens(u8)] S -> 1..=5 | 5..=9; };
}
