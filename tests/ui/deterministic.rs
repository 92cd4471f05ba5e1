use cky::{Grammar, grammar};

static AMBIGUOUS: Grammar = grammar! {
    #![deterministic]
    Sum -> Sum '+' Sum | x;
};

static PALINDROME: Grammar = grammar! {
    #![deterministic]
    P -> a P a | b P b | "";
};

static TWO_AHEAD: Grammar = grammar! {
    #![deterministic]
    #![skip(' ')]
    Line   -> Label ':' ':' | Target ':' '=';
    Label  -> Name;
    Target -> Name;
    #[token] Name -> ('a'..='z')+;
};

fn main() {}
