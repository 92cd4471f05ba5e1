//! Lua 5.4, with the rules and the levels of precedence of its reference manual.
//!
//! Those rules leave open whether `f (g)()` is one call or two statements. The manual says that
//! the call takes the bracket, and so do the two `&!'('`.

#[path = "tree.rs"]
pub mod tree;

use bumpalo::Bump;
use tree::{Block, Body, Call, Exp, ExpKind, Field, Stat, StatKind, Text, escapes};

cky::parser! {
    pub struct Lua;
    #![args(arena: &'input Bump)]
    #![bytes]
    #![deterministic]
    #![skip(' ' | '\t'..='\r' | "--" Long | "--" (!('\n' | '\r'))*)]
    #![allow(lexing)] // Lua itself takes the `>=` of `local a <const>= 1` for one token.

    Block: Block<'input> -> stats:Stat* last:Return? => { stats.extend(last); Block { stats: arena.alloc_slice_fill_iter(stats), span } };
    #[label("a statement")] #[fallback(StatKind::Broken.at(span))]
    Return: Stat<'input> -> "return" values:Exps? ';'? => { StatKind::Return(values.unwrap_or_default()).at(span) };
    #[label("a statement")] #[fallback(StatKind::Broken.at(span))]
    Stat: Stat<'input> -> kind:StatKind => { kind.at(span) };
    StatKind: StatKind<'input>
        -> ';' => { StatKind::Empty }
         | vars:List(Var, ',') '=' values:Exps => { StatKind::Assign(vars, values) }
         | call:Call &!'(' => { StatKind::Call(call) }
         | "::" name:Name "::" => { StatKind::Label(name) }
         | "break" => { StatKind::Break }
         | "goto" name:Name => { StatKind::Goto(name) }
         | "do" body:Block "end" => { StatKind::Do(body) }
         | "while" test:Exp "do" body:Block "end" => { StatKind::While(test, body) }
         | "repeat" body:Block "until" test:Exp => { StatKind::Repeat(body, test) }
         | "if" arms:List(test:Exp "then" body:Block, "elseif") other:("else" Block)? "end" => { StatKind::If(arms, other) }
         | "for" name:Name '=' from:Exp ',' to:Exp step:(',' Exp)? "do" body:Block "end"
           => { StatKind::Count { name, range: arena.alloc((from, to, step)), body } }
         | "for" names:List(Name, ',') "in" values:Exps "do" body:Block "end" => { StatKind::Each { names, values, body } }
         | "function" path:List(Name, '.') method:(':' Name)? body:Body => { StatKind::Function { path, method, body } }
         | "local" "function" name:Name body:Body => { StatKind::LocalFunction(name, body) }
         | "local" names:List(name:Name attribute:('<' Name '>')?, ',') values:('=' Exps)?
           => { StatKind::Local(names, values.unwrap_or_default()) };
    Exps: &'input [Exp<'input>] -> List(Exp, ',');
    List(X, Between): &'input [X] -> all:(X+ % Between) => { arena.alloc_slice_fill_iter(all) };

    #[label("an expression")]
    #[left]  Exp: Exp<'input> -> a:Exp op:Op("or") b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op("and") b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('<' | '>' | "<=" | ">=" | "~=" | "==") b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('|') b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('~') b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('&') b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op("<<" | ">>") b:Exp => { Exp::binary(arena, a, op, b) };
    #[right] Exp -> a:Exp op:Op("..") b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('+' | '-') b:Exp => { Exp::binary(arena, a, op, b) };
    #[left]  Exp -> a:Exp op:Op('*' | '/' | "//" | '%') b:Exp => { Exp::binary(arena, a, op, b) };
    #[right] Exp -> op:("not" | '#' | '-' | '~') a:Exp => { ExpKind::Unary(op, arena.alloc(a)).at(span) };
    #[right] Exp -> a:Exp op:Op('^') b:Exp => { Exp::binary(arena, a, op, b) };
    Exp -> "nil" => { ExpKind::Nil.at(span) } | "..." => { ExpKind::Rest.at(span) }
         | ("true" | "false") => { ExpKind::Boolean(text == b"true").at(span) }
         | Numeral => { ExpKind::Numeral(text).at(span) }
         | "function" body:Body => { ExpKind::Function(arena.alloc(body)).at(span) }
         | String | Table | Prefix &!'(';
    #[label("an operator")] #[inline] Op(Sign) -> Sign;

    Prefix: Exp<'input> -> Var | call:Call => { ExpKind::Call(arena.alloc(call)).at(span) }
         | '(' inner:Exp ')' => { ExpKind::Parentheses(arena.alloc(inner)).at(span) };
    Var: Exp<'input> -> name:Name => { ExpKind::Name(name.text).at(span) }
         | table:Prefix '[' key:Exp ']' => { ExpKind::Index(arena.alloc([table, key])).at(span) }
         | table:Prefix '.' name:Name => { ExpKind::Field(arena.alloc(table), name).at(span) };
    Call: Call<'input> -> callee:Prefix method:(':' Name)? args:Args => { Call { callee, method, args } };
    #[label("arguments")]
    Args: &'input [Exp<'input>] -> '(' all:Exps? ')' => { all.unwrap_or_default() } | one:(Table | String) => { arena.alloc([one]) };
    Body: Body<'input> -> '(' list:Parameters? ')' block:Block "end" => { Body::new(list.unwrap_or_default(), block) };
    Parameters: (&'input [Text<'input>], bool) -> names:(Name+ % ',') rest:(',' "...")? => { (arena.alloc_slice_fill_iter(names), rest.is_some()) }
         | "..." => { (&[], true) };
    Table: Exp<'input> -> '{' all:(Field+ % (',' | ';') (',' | ';')?)? '}'
        => { ExpKind::Table(arena.alloc_slice_fill_iter(all.unwrap_or_default())).at(span) };
    #[label("a field")]
    Field: Field<'input> -> '[' key:Exp ']' '=' value:Exp => { Field::Keyed(key, value) }
         | name:Name '=' value:Exp => { Field::Named(name, value) } | value:Exp => { Field::Listed(value) };

    #[token("a name")] Name: Text<'input> -> Letter (Letter | Digit)* => { Text { text, span } };
    #[token("a number")] Numeral -> (Decimal | '0' ('x' | 'X') Hexadecimal) &!(Letter | Digit | '.');
    Decimal -> (Digit+ ('.' Digit*)? | '.' Digit+) (('e' | 'E') ('+' | '-')? Digit+)?;
    Hexadecimal -> (Hex+ ('.' Hex*)? | '.' Hex+) (('p' | 'P') ('+' | '-')? Digit+)?;
    #[token("a string")] String: Exp<'input>
        -> ('"' (!('"' | '\\' | '\n' | '\r') | Escape)* '"' | '\'' (!('\'' | '\\' | '\n' | '\r') | Escape)* '\'' | Long)
           =>? { escapes(text).map(|()| ExpKind::String(text).at(span)) };
    Escape -> '\\' (a | b | f | n | r | t | v | '\\' | '"' | '\'' | '\n' '\r'? | '\r' '\n'? | Digit | x Hex Hex | "u{" Hex+ '}' | z (' ' | '\t'..='\r')*);
    #[fenced] Long -> '[' level:('='*) '[' _* ']' level ']';
    Letter -> 'a'..='z' | 'A'..='Z' | '_';
    Hex -> Digit | 'a'..='f' | 'A'..='F';
    Digit -> '0'..='9';
}
