//! Each grammar has one wrong use of the marks for tokens in context.

use cky::grammar;

fn main() {
    // What is nested or fenced.
    let _ = grammar! { S -> Block; #[nested] Block -> "/*" _* "*/"; };
    let _ = grammar! { #[token] #[nested] #[fenced] Block -> "/*" _* "*/"; };
    let _ = grammar! { #[token] #[nested] #[lazy] Block -> "/*" _* "*/"; };
    let _ = grammar! { #[token] #[nested] Block -> "/*" (!'*')* "*/"; };
    let _ = grammar! { #[token] #[fenced] Raw -> 'r' _*; };
    let _ = grammar! { #[token] #[nested] Text -> '"' _* '"'; };
    let _ = grammar! { #[token] #[fenced] Text -> '"'? _* '"'; };
    let _ = grammar! { #[token] Text -> Raw 'i'; #[fenced] Raw -> '"' _* '"'; };
    let _ = grammar! { #[token] #[fenced] Outer -> '<' Raw _* '>'; #[fenced] Raw -> '"' _* '"'; };

    // The names of a fence.
    let _ = grammar! { #[token] Raw -> hashes:('#'*) '"' _* '"' hashes; };
    let _ = grammar! { #[token] #[nested] Raw -> hashes:('#'*) '(' _* ')' hashes; };
    let _ = grammar! { #[token] #[fenced] Raw -> hashes:('#'*) '"' _* '"'; };
    let _ = grammar! { #[token] #[fenced] Raw -> '"' _* '"' hashes:('#'*); };
    let _ = grammar! { #[token] #[fenced] Raw -> n:('#'*) '"' n:('='*) '"' _* '"' n; };
    let _ = grammar! { #[token] #[fenced] Raw -> a:'a' b:'b' c:'c' d:'d' _* a b c d; };
    let _ = grammar! { #[token] #[fenced] Raw -> n:('#'*) '"' n _* '"' n; };
    let _ = grammar! { #[token] #[fenced] Raw -> n:('#'*) '"' _* '"'+ n; };
    let _ = grammar! { #[token] #[fenced] Raw -> n:('"'*) '"' _* '"' n; };

    // Look-ahead in a token.
    let _ = grammar! { #[token] Word -> &!'x' ('a'..='z')+; };
    let _ = grammar! { #[token] Float -> 1 '.' &!".."; };
    let _ = grammar! { #[token] Word -> a Word | a &!a; };
    let _ = grammar! { #[token] #[lazy] Rest -> _* '.' &' '; };

    // Asking the parser.
    let _ = grammar! { #![contextual] S -> a; };
    let _ = grammar! { #![contextual] #![words] S -> "one"; };
    let _ = grammar! { #[contextual] S -> Name; #[token] Name -> a+; };
    let _ = grammar! { S -> '"' Text '"'; #[token] #[verbatim] Text -> (!'"')+; };
    let _ = grammar! { #![contextual] #![skip(' ')] S -> '"' Text '"'; #[verbatim] Text -> (!'"')+; };

    // The layout.
    let _ = grammar! { #![skip(' ')] S -> a layout::Newline; };
    let _ = grammar! { #![layout] S -> a; };
    let _ = grammar! { #![layout] S -> a layout::NewLine; };
    let _ = grammar! { #![layout] S -> Line layout::Newline; #[token] Line -> a layout::Indent; };
    let _ = grammar! { #![layout] #![skip(' ' | '\n')] S -> a layout::Newline; };
    let _ = grammar! { #![layout] S -> a '\n' layout::Newline; };
    let _ = grammar! { #![layout('(')] S -> '(' a layout::Newline; };
    let _ = grammar! { #![layout('(' ')')] S -> '(' a layout::Newline; };
    let _ = grammar! { #![layout('|' '|')] S -> '|' a '|' layout::Newline; };
    let _ = grammar! { #![layout] #![tokens(u8)] S -> 1; };
}
