//! Each grammar has one mistake in its tokens, or in what must be regular.

use cky::grammar;

fn main() {
    let _ = grammar! { S -> Nest+; #[token] Nest -> '(' Nest? ')'; };
    let _ = grammar! { S -> Name '!'; #[token] Name -> ('a'..='z')*; };
    let _ = grammar! { #![skip(Comment)] S -> a; Comment -> '{' Comment* '}'; };
    let _ = grammar! { #![skip(Spcae)] S -> a; Space -> ' '; };
    let _ = grammar! { #![skip()] S -> a; };
    let _ = grammar! { #![skip(' ', '\n')] S -> a; };
    let _ = grammar! { S -> unicode::XID_start; };
    let _ = grammar! { S -> unicode::Emoji; };
    let _ = grammar! { #![bytes] S -> unicode::Lu; };
    let _ = grammar! { #[token] Long -> (a | b)* a (a | b){16}; };
    let _ = grammar! { S -> Nest - "()"; Nest -> '(' Nest? ')'; };
    let _ = grammar! { #[lazy] Nest -> '(' Nest? ')'; };
    let _ = grammar! { S -> Name -; Name -> a; };
    let _ = grammar! { S -> a % ','; };
    let _ = grammar! { S -> a+ %; };
    let _ = grammar! { #![words] #![skip(' ')] S -> "one"; };
    let _ = grammar! { S -> N [1]; #[token] N -> a [0.5] | b [0.5]; };
    let _ = grammar! { S -> N; #[token("one")] N -> a; #[token("two")] N -> b; };

    // `#[token]` cuts text, and `#![tokens(T)]` takes what another lexer has cut.
    let _ = grammar! { S -> Name; #[tokens] Name -> a+; };
    let _ = grammar! { S -> Name; #![token] Name -> a+; };
    let _ = grammar! { S -> Name; #[token(Kind)] Name -> a+; };
    let _ = grammar! { #![token(u8)] S -> 1; };
    let _ = grammar! { #[tokens(u8)] S -> 1; };
    let _ = grammar! { #![tokens(u8)] S -> One; #[token] One -> 1; };
    let _ = grammar! { #![tokens(u8)] #[lazy] S -> 1+; };
}
