//! JSON for pest: silent, and with a pair for each value and member.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
json    = _{ SOI ~ ws ~ element ~ !ANY }
element = _{ value ~ ws }
value   =  { string | number | object | array | "true" | "false" | "null" }
object  =  { "{" ~ ws ~ (member ~ ("," ~ ws ~ member)*)? ~ "}" }
member  =  { string ~ ws ~ ":" ~ ws ~ element }
array   =  { "[" ~ ws ~ (element ~ ("," ~ ws ~ element)*)? ~ "]" }
string  = @{ "\"" ~ (']'..'\u{10FFFF}' | '#'..'[' | ' '..'!' | escape)* ~ "\"" }
escape  = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
number  = @{ "-"? ~ ("0" | ASCII_DIGIT+) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
ws      = _{ (" " | "\n" | "\t" | "\r")* }
"#]
struct Pairs;

pub fn pairs(input: &str) -> bool {
    Pairs::parse(Rule::json, input).is_ok()
}

pub fn accepts(input: &str) -> bool {
    use crate::engines::peg::{Peg, Rule};
    Peg::parse(Rule::json, input).is_ok()
}
