//! Each parser has one mistake that the macro finds, and its uses cause no more errors.

use cky::{grammar, parser};

parser! { Sum: u32 -> 'x' => { 1 }; }
parser! { struct Untyped; Sum -> 'x'; }
parser! { struct Acts; S: () -> A => {}; A -> 'x' => { 1 }; }
parser! { struct TwoTypes; S: u8 -> 'x' => { 1 }; S: u16 -> 'y' => { 2 }; }
parser! { struct NoItem; S: u8 -> 'x'; }
parser! { struct TwoItems; S: u8 -> N '+' N; N: u8 -> 'x' => { 1 }; }
parser! { struct InGroup; S: u8 -> (',' n:N)* => { 1 }; N: u8 -> 'x' => { 1 }; }
parser! { struct InToken; #[token] S: u8 -> '#' n:('0'..='9') => { 1 }; }
parser! { struct BareToken; #[token] S: u8 -> '0'..='9'; }
parser! { struct EmptyToken; #[token] S: u8 -> 'x' => { 1 } | 'y'* => { 2 }; }
parser! { struct NoValue; S: u8 -> 'x' n: => { 1 }; }
parser! { struct Twice; S: u8 -> n:'x' n:'y' => { 1 }; }
parser! { struct GroupAction; S: u8 -> ('x' => { 1 }) => { 2 }; }
parser! { struct NoBraces; S: u8 -> 'x' => 1; }
parser! { struct NoArrow; S: u8 -> 'x' { one() }; }
parser! { struct NoBar; S: u8 -> 'x' => { 1 } 'y' => { 2 }; }
parser! { struct Equals; S: u8 = 'x' => { 1 }; }
parser! { struct Lazy; #[lazy] S: u8 -> 'x'+ => { 1 } | 'y'+ => { 2 }; }
parser! { struct Depth; #![max_depth(0)] S: u8 -> 'x' => { 1 }; }
parser! { struct Misspelt; S: u8 -> Numbre; Number: u8 -> 'x' => { 1 }; }

fn main() {
    let _: Result<u8, cky::Error> = Misspelt::parse("x");
    assert!(Untyped::parse("x").is_ok());
    const _: cky::Rule = TwoItems::GRAMMAR.rule("N");

    let _ = grammar! { Sum: u32 -> a:Sum '+' x => { a + 1 } | x => { 1 }; };
    let _ = grammar! { Pair -> key:Word '=' value:Word; Word -> a+; };
    let _ = grammar! { One -> x => { 1 }; };
    let _ = grammar! { pub struct One; One -> x; };
}
