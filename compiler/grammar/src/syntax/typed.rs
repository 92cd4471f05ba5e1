//! What `parser!` adds to the syntax: its struct, types, bindings and actions.
//!
//! They are read in `grammar!` and in files too, so that the error can say where they belong. Only
//! the extent of Rust code is found here: the Rust compiler judges the rest.

use super::pattern;
use super::token::{Cursor, Kind, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Spanned;
use crate::model::typed::{Action, Header};

/// Tokens in a type. Looking no further keeps the time linear, whatever follows a `:`.
const LONGEST_TYPE: usize = 500;

/// Takes `pub struct Name;` and its attributes out of `tokens`. Only `#![…]` may come before.
pub(super) fn header(tokens: &[Token]) -> Option<(Header, Vec<Token>)> {
    let mut cursor = Cursor::new(tokens);
    while cursor.at("#![") {
        cursor.eat("#!");
        cursor.tree();
    }
    let (before, start) = (cursor.since(Cursor::new(tokens)), cursor.here());
    let mut derives = false;
    while cursor.at("#[") {
        cursor.eat("#");
        derives |= cursor.enter("[")?.eat_word("derive");
    }
    let from = cursor.here();
    let visibility = cursor.eat_word("pub").then(|| {
        cursor.enter("(");
        from.to(cursor.last)
    });
    cursor.eat_word("struct").then_some(())?;
    let name = cursor.eat_if(|token| token.kind == Kind::Identifier)?.span;
    cursor.eat(";").then_some(())?;
    let header = Header { span: start.to(cursor.last), visibility, name, derives };
    Some((header, [before, cursor.rest].concat()))
}

/// Takes `: Type`, if that comes next and something that `ends` it comes after.
pub(super) fn rule_type(
    cursor: &mut Cursor<'_>,
    ends: impl Fn(Cursor<'_>) -> bool,
) -> Option<Spanned<String>> {
    let mut ahead = *cursor;
    ahead.eat(":").then_some(())?;
    let (start, mut depth) = (ahead, 0_usize);
    // Whether a whole type has been read, and whether it is a function's, which may go on with `->`.
    let (mut whole, mut callable) = (false, false);
    while depth > 0 || !whole || (callable && ahead.at("->")) || !ends(ahead) {
        if ahead.since(start).len() > LONGEST_TYPE {
            return None;
        }
        if (depth > 0 || callable) && ahead.eat("->") {
            (whole, callable) = (false, false);
            continue;
        }
        let (before, token) = (ahead.since(start).last(), ahead.peek()?);
        let after = |text: &str| before.is_some_and(|before| before.text == text);
        let text = token.text.as_str();
        whole = match (token.kind, text) {
            (_, ";" | "|" | "#") => return None,
            (_, "<") => {
                depth += 1;
                false
            }
            (_, ">") => {
                depth = depth.checked_sub(1)?;
                true
            }
            _ if depth > 0 => false,
            (Kind::Identifier, _) if !whole => {
                !after("'") && !matches!(text, "dyn" | "mut" | "const")
            }
            (_, "(" | "[") if !whole || after("fn") => true,
            (_, "&" | "'" | "*") if !whole => false,
            (_, ":") if after(":") || ahead.at("::") => false,
            _ => return None,
        };
        callable = text == "(" && after("fn");
        ahead.tree();
    }
    *cursor = ahead;
    let tokens = ahead.since(start);
    Some(Spanned { value: pattern::source(tokens), span: tokens[0].span.to(ahead.last) })
}

/// Takes `name:`, if that comes next.
pub(super) fn binding(cursor: &mut Cursor<'_>) -> Option<Spanned<String>> {
    let mut ahead = *cursor;
    let name = ahead.eat_if(|token| token.kind == Kind::Identifier)?;
    (!ahead.at("::") && (!ahead.at(":=") || ahead.at(":=>")) && ahead.eat(":")).then_some(())?;
    *cursor = ahead;
    Some(Spanned { value: name.text.clone(), span: name.span })
}

/// Whether `=> {` or `=>? {` comes next.
pub(super) fn at_action(cursor: Cursor<'_>) -> bool {
    cursor.at("=>{") || cursor.at("=>?{")
}

/// Takes the action that begins with the `=>` that comes next.
pub(super) fn action(cursor: &mut Cursor<'_>) -> Result<Action, Diagnostic> {
    let start = cursor.here();
    cursor.eat("=>");
    let (fallible, arrow) = (cursor.eat("?"), start.to(cursor.last));
    let open = cursor.here();
    let Some(inside) = cursor.enter("{") else {
        let sign = if fallible { "=>?" } else { "=>" };
        return Err(cursor.expected("an action in braces").help(format!("write `{sign} {{ … }}`")));
    };
    // A format string can name them too.
    let names = |name: &str| inside.rest.iter().any(|token| token.text.contains(name));
    let block = open.to(cursor.last);
    Ok(Action { arrow, block, fallible, uses_text: names("text"), uses_span: names("span") })
}

/// The error for `what`, outside `parser!`.
pub(super) fn misplaced(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} belongs in `cky::parser!`")).help(
        "write `cky::parser! { pub struct Name; … }` to get values back, \
         or leave out the types, names and actions",
    )
}
