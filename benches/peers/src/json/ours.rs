//! JSON for `cky`: of characters as in the example, and with tokens.

use cky::{Grammar, grammar, include_grammar, parser};

use super::Json;

pub static CHARACTERS: Grammar = include_grammar!("../../examples/firmware/json.cky");

pub static TOKENS: Grammar = grammar! {
    #![skip(' ' | '\t' | '\n' | '\r')]
    Value  -> Object | Array | String | Number | "true" | "false" | "null";
    Object -> '{' Member* % ',' '}';
    Member -> String ':' Value;
    Array  -> '[' Value* % ',' ']';

    #[token] String -> '"' (!('"' | '\\' | '\0'..='\x1F') | '\\' Escape)* '"';
    #[token] Number -> '-'? (0 | '1'..='9' Digits?) ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?;
    Escape -> '"' | '\\' | '/' | b | f | n | r | t | u ('0'..='9' | 'a'..='f' | 'A'..='F'){4};
    Digits -> ('0'..='9')+;
};

parser! {
    pub struct Characters;

    Text: Json<'input> -> Space Element;
    Element: Json<'input> -> Value Space;
    Value: Json<'input>
        -> '{' Space members:(Member* % (',' Space)) '}' => { Json::Object(members) }
         | '[' Space items:(Element* % (',' Space)) ']' => { Json::Array(items) }
         | String => { Json::String(text) }
         | Number =>? { text.parse().map(Json::Number).map_err(|_| "a number") }
         | "true" => { Json::Bool(true) }
         | "false" => { Json::Bool(false) }
         | "null" => { Json::Null };
    Member: (&'input str, Json<'input>) -> key:String Space ':' Space value:Element => { (key, value) };

    String -> '"' (!('"' | '\\' | '\0'..='\x1F') | '\\' Escape)* '"';
    Number -> '-'? (0 | '1'..='9' Digits?) ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?;
    Escape -> '"' | '\\' | '/' | b | f | n | r | t | u ('0'..='9' | 'a'..='f' | 'A'..='F'){4};
    Digits -> ('0'..='9')+;
    Space  -> (' ' | '\t' | '\n' | '\r')*;
}

parser! {
    pub struct Tokens;
    #![skip(' ' | '\t' | '\n' | '\r')]

    Value: Json<'input>
        -> '{' members:(Member* % ',') '}' => { Json::Object(members) }
         | '[' items:(Value* % ',') ']' => { Json::Array(items) }
         | String => { Json::String(text) }
         | Number =>? { text.parse().map(Json::Number).map_err(|_| "a number") }
         | "true" => { Json::Bool(true) }
         | "false" => { Json::Bool(false) }
         | "null" => { Json::Null };
    Member: (&'input str, Json<'input>) -> key:String ':' value:Value => { (key, value) };

    #[token] String -> '"' (!('"' | '\\' | '\0'..='\x1F') | '\\' Escape)* '"';
    #[token] Number -> '-'? (0 | '1'..='9' Digits?) ('.' Digits)? (('e' | 'E') ('+' | '-')? Digits)?;
    Escape -> '"' | '\\' | '/' | b | f | n | r | t | u ('0'..='9' | 'a'..='f' | 'A'..='F'){4};
    Digits -> ('0'..='9')+;
}
