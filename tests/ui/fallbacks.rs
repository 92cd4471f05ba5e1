use cky::{grammar, parser};

parser! { struct Twice; #[fallback(0)] S: u8 -> 'x' => { 1 }; #[fallback(1)] S -> 'y' => { 2 }; }
parser! { struct Untyped; S: u8 -> A => { 1 }; #[fallback(0)] A -> 'x'; }
parser! { struct Bare; #[fallback] S: u8 -> 'x' => { 1 }; }
parser! { struct Wrong; #[fallback("none")] S: u8 -> 'x' => { 1 }; }

fn main() {
    let _ = grammar! { #[fallback(0)] S -> x; };
}
