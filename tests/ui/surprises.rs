//! Each grammar has a lexer that will surprise, and is followed by itself with the cure.

#![deny(warnings)]

use cky::grammar;

fn main() {
    let _ = grammar! { #![skip(Line | Long)] S -> x*; Line -> "--" (!'\n')*; #[lazy] Long -> "--[[" _* "]]"; };
    let _ = grammar! { #![skip(Line | Long)] #![rejects("--[[]]y")] S -> x*; Line -> "--" (!'\n')*; #[fenced] Long -> "--[[" _* "]]"; };

    let _ = grammar! { #![skip(' ')] S -> T | x ">>" x; T -> t ('<' T '>')?; };
    let _ = grammar! { #![skip(' ')] #![contextual] #![accepts("t<t<t>>")] S -> T | x ">>" x; T -> t ('<' T '>')?; };

    let _ = grammar! { #![skip((' ' | '\n')+)] S -> (x '\n')*; };
    let _ = grammar! { #![skip(' ' | '\n')] #![contextual] #![accepts("x \n\n")] S -> (x '\n')*; };

    let _ = grammar! { #![skip(' ')] S -> Number+ % ','; Number -> ('0'..='9')+; };
    let _ = grammar! { #![skip(' ')] #![rejects("1 2")] S -> Number+ % ','; #[token] Number -> ('0'..='9')+; };

    let _ = grammar! { #![skip(' ')] S -> (Text | '{' (Name | "if" Name ':' Name) '}')*; #[token] Name -> ('a'..='z')+; #[token] Text -> (!'{')+; };
    let _ = grammar! { #![skip(' ')] #![contextual] #![accepts("if {if a: b}")] S -> (Text | '{' (Name | "if" Name ':' Name) '}')*; #[token] Name -> ('a'..='z')+; #[token] #[verbatim] Text -> (!'{')+; };
}
