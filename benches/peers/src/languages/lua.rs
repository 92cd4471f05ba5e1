//! Lua for rust-peg, to the tree of the example. It is rewritten as a PEG wants it: with no left recursion, and so
//! that nothing long is read twice. Each token takes the space after it, and notes where it ended.

use std::cell::Cell;

use bumpalo::Bump;

use super::example::tree::{Block, Body, Call, Exp, ExpKind, Field, Stat, StatKind, Text, escapes};

enum Suffix<'a> {
    Index(Exp<'a>),
    Field(Text<'a>),
    Call(Option<Text<'a>>, &'a [Exp<'a>]),
}

fn apply<'a>(arena: &'a Bump, exp: Exp<'a>, (suffix, end): (Suffix<'a>, usize)) -> Exp<'a> {
    let span = exp.span.start..end;
    let kind = match suffix {
        Suffix::Index(key) => ExpKind::Index(arena.alloc([exp, key])),
        Suffix::Field(name) => ExpKind::Field(arena.alloc(exp), name),
        Suffix::Call(method, args) => {
            ExpKind::Call(arena.alloc(Call { callee: exp, method, args }))
        }
    };
    kind.at(span)
}

/// A call, or an assignment if it has the `rest` of one.
fn statement<'a>(
    arena: &'a Bump,
    first: Exp<'a>,
    mut suffixes: Vec<(Suffix<'a>, usize)>,
    rest: Option<(Vec<Exp<'a>>, &'a [Exp<'a>])>,
) -> Option<StatKind<'a>> {
    let last = suffixes.pop_if(|_| rest.is_none());
    let first = suffixes.into_iter().fold(first, |exp, suffix| apply(arena, exp, suffix));
    if let Some((Suffix::Call(method, args), _)) = last {
        return Some(StatKind::Call(Call { callee: first, method, args }));
    }
    let (mut vars, values) = rest?;
    vars.insert(0, first);
    let is_var = |it: &Exp<'_>| !matches!(it.kind, ExpKind::Call(_) | ExpKind::Parentheses(_));
    vars.iter().all(is_var).then(|| StatKind::Assign(arena.alloc_slice_fill_iter(vars), values))
}

fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"and"
            | b"break"
            | b"do"
            | b"else"
            | b"elseif"
            | b"end"
            | b"false"
            | b"for"
            | b"function"
            | b"goto"
            | b"if"
    ) || matches!(
        word,
        b"in"
            | b"local"
            | b"nil"
            | b"not"
            | b"or"
            | b"repeat"
            | b"return"
            | b"then"
            | b"true"
            | b"until"
            | b"while"
    )
}

pub fn parse<'a>(source: &'a [u8], arena: &'a Bump) -> Option<Block<'a>> {
    lua::chunk(source, arena, &Cell::new(0)).ok()
}

peg::parser! {
    grammar lua(arena: &'input Bump, end: &Cell<usize>) for [u8] {
        pub rule chunk() -> Block<'input> = _ block:block() { block }

        rule block() -> Block<'input> = start:position!() stats:stat()* last:last()? {
            let mut stats = stats;
            stats.extend(last);
            Block { stats: arena.alloc_slice_fill_iter(stats), span: start..end.get() }
        }
        rule last() -> Stat<'input> = start:position!() "return" k() values:exps()? (";" _)?
            { StatKind::Return(values.unwrap_or_default()).at(start..end.get()) }
        rule stat() -> Stat<'input> = start:position!() kind:kind() { kind.at(start..end.get()) }
        rule kind() -> StatKind<'input>
            = "local" k() "function" k() name:name() body:body() { StatKind::LocalFunction(name, body) }
            / "local" k() names:list(<name:name() it:("<" _ it:name() ">" _ { it })? { (name, it) }>) values:("=" _ it:exps() { it })?
              { StatKind::Local(names, values.unwrap_or_default()) }
            / "if" k() arms:((test:exp() "then" k() body:block() { (test, body) }) ++ ("elseif" k())) other:("else" k() it:block() { it })? "end" k()
              { StatKind::If(arena.alloc_slice_fill_iter(arms), other) }
            / "function" k() path:(name() ++ ("." _)) method:(":" _ it:name() { it })? body:body()
              { StatKind::Function { path: arena.alloc_slice_fill_iter(path), method, body } }
            / "for" k() name:name() "=" _ from:exp() "," _ to:exp() step:("," _ it:exp() { it })? body:looped()
              { StatKind::Count { name, range: arena.alloc((from, to, step)), body } }
            / "for" k() names:list(<name()>) "in" k() values:exps() body:looped() { StatKind::Each { names, values, body } }
            / "while" k() test:exp() body:looped() { StatKind::While(test, body) }
            / "repeat" k() body:block() "until" k() test:exp() { StatKind::Repeat(body, test) }
            / body:looped() { StatKind::Do(body) }
            / "break" k() { StatKind::Break }
            / "goto" k() name:name() { StatKind::Goto(name) }
            / "::" _ name:name() "::" _ { StatKind::Label(name) }
            / ";" _ { StatKind::Empty }
            / first:primary() all:suffixes() rest:(others:("," _ it:prefix() { it })* "=" _ values:exps() { (others, values) })?
              {? statement(arena, first, all, rest).ok_or("a statement") }
        rule looped() -> Block<'input> = "do" k() body:block() "end" k() { body }
        rule list<T: 'input>(item: rule<T>) -> &'input [T] = all:(item() ++ ("," _)) { arena.alloc_slice_fill_iter(all) }
        rule exps() -> &'input [Exp<'input>] = list(<exp()>)

        rule exp() -> Exp<'input> = precedence! {
            a:(@) op:$("or") k() b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("and") k() b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("==" / "~=" / "<=" / ">=" / "<" !"<" / ">" !">") _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("|") _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("~" !"=") _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("&") _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("<<" / ">>") _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:@ op:$("..") _ b:(@) { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$([b'+' | b'-']) _ b:@ { Exp::binary(arena, a, op, b) }
            --
            a:(@) op:$("//" / [b'*' | b'/' | b'%']) _ b:@ { Exp::binary(arena, a, op, b) }
            --
            start:position!() op:$("not" !letter() / [b'#' | b'-' | b'~']) _ a:(@) { ExpKind::Unary(op, arena.alloc(a)).at(start..end.get()) }
            --
            a:@ op:$("^") _ b:(@) { Exp::binary(arena, a, op, b) }
            --
            it:(prefix() / string() / table() / simple()) { it }
        }
        rule simple() -> Exp<'input> = start:position!() kind:(
            text:$(numeral()) _ { ExpKind::Numeral(text) } / "nil" k() { ExpKind::Nil } / "true" k() { ExpKind::Boolean(true) }
            / "false" k() { ExpKind::Boolean(false) } / "..." _ { ExpKind::Rest }
            / "function" k() body:body() { ExpKind::Function(arena.alloc(body)) }
        ) { kind.at(start..end.get()) }
        rule prefix() -> Exp<'input> = first:primary() all:suffixes()
            { all.into_iter().fold(first, |exp, suffix| apply(arena, exp, suffix)) }
        rule suffixes() -> Vec<(Suffix<'input>, usize)> = (it:suffix() { (it, end.get()) })*
        rule primary() -> Exp<'input> = name:name() { ExpKind::Name(name.text).at(name.span) }
            / start:position!() "(" _ inner:exp() ")" _ { ExpKind::Parentheses(arena.alloc(inner)).at(start..end.get()) }
        rule suffix() -> Suffix<'input> = "." !"." _ name:name() { Suffix::Field(name) }
            / method:(":" !":" _ it:name() { it })? args:args() { Suffix::Call(method, args) }
            / "[" _ key:exp() "]" _ { Suffix::Index(key) }
        rule args() -> &'input [Exp<'input>] = "(" _ all:exps()? ")" _ { all.unwrap_or_default() }
            / one:(table() / string()) { arena.alloc([one]) }
        rule body() -> Body<'input> = "(" _ list:parameters()? ")" _ block:block() "end" k() { Body::new(list.unwrap_or_default(), block) }
        rule parameters() -> (&'input [Text<'input>], bool)
            = names:list(<name()>) rest:("," _ "..." _)? { (names, rest.is_some()) } / "..." _ { (&[][..], true) }
        rule table() -> Exp<'input> = start:position!() "{" _ all:(field() ** ([b',' | b';'] _)) ([b',' | b';'] _)? "}" _
            { ExpKind::Table(arena.alloc_slice_fill_iter(all)).at(start..end.get()) }
        rule field() -> Field<'input> = "[" ![b'[' | b'='] _ key:exp() "]" _ "=" _ value:exp() { Field::Keyed(key, value) }
            / name:name() "=" !"=" _ value:exp() { Field::Named(name, value) } / value:exp() { Field::Listed(value) }

        rule name() -> Text<'input> = start:position!() text:word() _ { Text { text, span: start..start + text.len() } }
        rule word() -> &'input [u8] = text:$([b'a'..=b'z' | b'A'..=b'Z' | b'_'] letter()*) {? if is_keyword(text) { Err("a name") } else { Ok(text) } }
        rule letter() = [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'0'..=b'9']
        rule digit() = [b'0'..=b'9']
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
        rule numeral() = "0" [b'x' | b'X'] (hex()+ ("." hex()*)? / "." hex()+) ([b'p' | b'P'] [b'+' | b'-']? digit()+)?
            / (digit()+ ("." digit()*)? / "." digit()+) ([b'e' | b'E'] [b'+' | b'-']? digit()+)?
        rule string() -> Exp<'input> = start:position!() text:$(
            "\"" ([^ b'"' | b'\\' | b'\n' | b'\r'] / escape())* "\"" / "'" ([^ b'\'' | b'\\' | b'\n' | b'\r'] / escape())* "'" / long()
        ) _ {? escapes(text).map(|()| ExpKind::String(text).at(start..start + text.len())) }
        rule escape() = "\\" ([b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'\\' | b'"' | b'\'' | b'0'..=b'9']
            / "\n" "\r"? / "\r" "\n"? / "x" hex() hex() / "u{" hex()+ "}" / "z" [b' ' | b'\t'..=b'\r']*)
        rule long() = "[" level:$("="*) "[" ([^ b']'] / !close(level.len()) [_])* close(level.len())
        rule close(level: usize) = "]" "="*<{level}> "]"
        rule k() = !letter() _
        rule _ = quiet!{ noted() ([b' ' | b'\t'..=b'\r'] / "--" (long() / [^ b'\n' | b'\r']*))* }
        rule noted() = at:position!() { end.set(at) }
    }
}
