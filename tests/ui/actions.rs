//! Each parser has one mistake in its Rust, which the compiler reports once, where it is written.

use cky::parser;

parser! {
    struct Action;
    Sum: u32 -> a:Sum '+' b:One => { a + b } | One;
    One: u32 -> 'x' => { "one" };
}

parser! {
    struct Fallible;
    Number: u32 -> ('0'..='9')+ =>? { text.parse::<u32>() };
}

parser! {
    struct HandedOn;
    Wide: u32 -> '(' Narrow ')';
    Narrow: u8 -> 'x' => { 1 };
}

parser! {
    struct Unbound;
    Sum: u32 -> a:Sum '+' 'x' => { a + missing } | 'x' => { 1 };
}

parser! {
    struct Type;
    List: Lsit -> '[' List ']' | 'x' => { todo!() };
}

fn main() {}
