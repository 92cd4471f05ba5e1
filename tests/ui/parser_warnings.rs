//! `parser!` warns of an input with two readings, and says what would settle it.

#![deny(warnings)]

use cky::parser;

parser! {
    struct Operators;
    Sum: i32 -> a:Sum '-' b:Sum => { a - b } | '1' => { 1 };
}

parser! {
    struct OneUnmarked;
    #[left] E: i32 -> a:E '+' b:E => { a + b };
    E -> '-' a:E => { -a } | '1' => { 1 };
}

parser! {
    struct DanglingElse;
    #![skip(' ')]
    S: () -> "if" Name "then" S | "if" Name "then" S "else" S => {} | Name '=' Name ';' => {};
    #[token] Name -> ('a'..='z')+;
}

parser! {
    struct Lists;
    Words: usize -> all:Word+ => { all.len() };
    Word -> ('a'..='z')+;
}

parser! {
    struct Lexed;
    #![tokens(Option<i32>)]
    E: i32 -> a:E Option::None b:E => { a - b } | Some(n) => { n };
}

fn main() {}
