//! Independent mistakes come together, and nothing follows from them where a grammar is used.

use cky::{Grammar, Rule, grammar};

enum Token {
    Number(u32),
}

static LIST: Grammar = grammar! {
    #![acepts("[]")]
    List -> '[' Itme{2,1} ']'
    Item -> List | '9'..='0';
};
const ITEM: Rule = LIST.rule("Item");

static NUMBERS: Grammar<Token> = grammar! { #![tokens(Token)] S -> Token::Number(_) Rest };

// The compiler's own errors point into the grammar too.
static MISSPELT: Grammar<Token> = grammar! { #![tokens(Token)] S -> Token::Numbre(_) };

fn main() {
    let mut scratch = [0; LIST.scratch_len(8)];
    let mut parser = LIST.parser_in(&mut scratch);
    assert!(matches!(parser.best("[]").unwrap().root().rule(), ITEM));
    assert!(NUMBERS.accepts(&[Token::Number(1)]) && MISSPELT.accepts(&[Token::Number(1)]));
}
