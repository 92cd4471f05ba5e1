//! Each parser has one slip, and gets one error at its place.

use cky::{grammar, parser};

parser! { struct Few; S: u8 -> Two(N); Two(A, B): A -> A B; N: u8 -> 'x' => { 1 }; }
parser! { struct Bare; S: u8 -> One; One(A): u8 -> A => { 1 }; }
parser! { struct Plain; S: u8 -> N(N, N); N: u8 -> 'x' => { 1 }; }
parser! { struct Endless; S: u8 -> G('x'); G(A): u8 -> A => { 1 } | G((A A)) | G(A?); }
parser! { struct Body; S: u8 -> G('x') | G('y'); G(A): u8 -> '(' 'z'; }
parser! { struct Leading; S: u8 -> | 'x' => { 1 } | 'y' => { 2 }; }
parser! { struct Colon; S: u8 -> '-' b S => { b + 1 } | 'x' => { 1 }; }
parser! { struct Unequal; S: u8 -> p:(a:N b:N | ',' a:N) => { 1 }; N: u8 -> 'x' => { 1 }; }
parser! { struct Shadow; #![args(span: u8)] S: u8 -> 'x' => { 1 }; }
parser! { struct NoType; #![args(names)] S: u8 -> 'x' => { 1 }; }
parser! { struct First; #[start(N)] struct Untyped; S: u8 -> N => { 1 }; N -> 'x'; }
parser! { struct Second; struct Nowhere; S: u8 -> 'x' => { 1 }; }
parser! { struct Third; #[start(Numbre)] struct Misspelt; S: u8 -> 'x' => { 1 }; Number: u8 -> 'y' => { 2 }; }

parser! { struct Fourth; #[start(G)] struct Generic; S: u8 -> G('x'); G(A): u8 -> A => { 1 }; }
parser! { struct Clear; #[start(Sum)] struct Open; #![deterministic] S: u8 -> 'x' => { 1 }; Sum: u8 -> Sum '-' Sum => { 2 } | S; }

enum T { Op(char), Name }
parser! { struct Overlap; #![tokens(T)] #![deterministic] S: u8 -> T::Op('-') S | T::Name T::Op('+' | '-') => { 1 }; }
parser! { struct Conflict; #![tokens(T)] #![deterministic] S: u8 -> S T::Op(_) S => { 2 } | T::Name => { 1 }; }

struct Problem;
parser! { struct NoFrom; #![error(Problem)] S: u8 -> 'x' =>? { Err(Problem) }; }
parser! { struct Other; #![error(cky::Error)] S: u8 -> '1' =>? { text.parse() }; }

fn main() {
    let _ = (Untyped::parse("x"), Nowhere::parse("x"), Misspelt::parse("x"), NoFrom::parse("x"));
    let _ = grammar! { #![args(names: u8)] S -> x; };
    let _ = grammar! { #![spans(|token| 0..0)] S -> x; };
}
