//! What `parser!` adds to the syntax: its structs, arguments, types, bindings and actions.
//!
//! They are read in `grammar!` and in files too, so that the error can say where they belong. Only
//! the extent of Rust code is found here: the Rust compiler judges the rest.

use super::pattern;
use super::token::{Cursor, Kind, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Spanned;
use crate::model::typed::{Action, Arg, Header};

/// Tokens in a type. Looking no further keeps the time linear, whatever follows a `:`.
const LONGEST_TYPE: usize = 500;

/// A struct, and the rule that its `#[start(…)]` names.
type Entry = (Header, Option<Spanned<String>>);

/// Takes each `pub struct Name;` and its attributes out of `tokens`. Only `#![…]` may come before the
/// first.
pub(super) fn headers(tokens: &[Token], errors: &mut Vec<Diagnostic>) -> (Vec<Entry>, Vec<Token>) {
    let (mut cursor, mut entries, mut rest) = (Cursor::new(tokens), Vec::new(), Vec::new());
    while !cursor.is_empty() {
        let (start, mut ahead, mut found) = (cursor, cursor, Vec::new());
        if let Some((header, rule)) = header(&mut ahead, &mut found) {
            if !entries.is_empty() && header.start.is_none() {
                let error =
                    Diagnostic::error(header.name, "this entry does not say where it starts");
                found.push(error.help("write `#[start(Rule)]` before the struct"));
            }
            errors.extend(found);
            // One with no start stays an entry, so that its uses cause no more errors.
            entries.push((header, rule));
            cursor = ahead;
            continue;
        }
        if cursor.at("#![") {
            cursor.eat("#!");
            cursor.tree();
        } else if entries.is_empty() {
            return (entries, tokens.to_vec());
        } else {
            cursor.until(";");
        }
        rest.extend_from_slice(cursor.since(start));
    }
    (entries, rest)
}

fn header(cursor: &mut Cursor<'_>, errors: &mut Vec<Diagnostic>) -> Option<Entry> {
    let (from, mut derives, mut start, mut rule) = (cursor.here(), false, None, None);
    while cursor.at("#[") {
        let hash = cursor.here();
        cursor.eat("#");
        let mut inside = cursor.enter("[")?;
        derives |= inside.eat_word("derive");
        if inside.eat_word("start") {
            start = Some(hash.to(cursor.last));
            let mut named = inside.enter("(").unwrap_or(inside);
            rule = named.name().filter(|_| named.is_empty() && inside.is_empty());
            errors.extend(rule.is_none().then(|| {
                Diagnostic::error(hash.to(cursor.last), "`start` takes the name of one rule")
                    .help("write `#[start(Rule)]`, of a rule with no parameters")
            }));
        }
    }
    let before = cursor.here();
    let visibility = cursor.eat_word("pub").then(|| {
        cursor.enter("(");
        before.to(cursor.last)
    });
    cursor.eat_word("struct").then_some(())?;
    let name = cursor.eat_if(|token| token.kind == Kind::Identifier)?.span;
    cursor.eat(";").then_some(())?;
    Some((Header { span: from.to(cursor.last), start, visibility, name, derives }, rule))
}

/// Reads the inside of `#![args(…)]`.
pub(super) fn args(cursor: &mut Cursor<'_>, args: &mut Vec<Arg>) -> Result<(), Diagnostic> {
    let mut outcome = Ok(());
    while !cursor.is_empty() {
        let mutable = cursor.eat_word("mut").then_some(cursor.last);
        let name = binding(cursor).ok_or_else(|| cursor.expected("a name and `:`"))?;
        let (mut kind, mut depth) = (*cursor, 0_usize);
        while !(cursor.is_empty() || (depth == 0 && cursor.at(","))) {
            if !cursor.eat("->") {
                depth += usize::from(cursor.at("<"));
                depth = depth.saturating_sub(cursor.at(">").into());
                cursor.tree();
            }
        }
        kind.rest = cursor.since(kind);
        let kind = kind.rust("a type")?;
        cursor.eat(",");
        let is_own = matches!(name.value.as_str(), "text" | "span");
        if is_own || args.iter().any(|arg| arg.name.value == name.value) {
            let message = format!("the actions already have a `{}`", name.value);
            outcome = Err(Diagnostic::error(name.span, message).help("choose another name"));
        }
        args.push(Arg { mutable, name, kind });
    }
    outcome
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
    let (uses_text, reads_text) = (names("text"), reads_text(inside.rest));
    Ok(Action { arrow, block, fallible, uses_text, reads_text, uses_span: names("span") })
}

/// Whether `text` is among `tokens` as more than a field or a part of another name.
fn reads_text(tokens: &[Token]) -> bool {
    let is = |at: usize, text: &str| tokens.get(at).is_some_and(|token| token.text == text);
    tokens.iter().enumerate().any(|(at, token)| {
        let is_field =
            is(at.wrapping_sub(1), ".") && !is(at.wrapping_sub(2), ".") || is(at + 1, ":");
        token.text == "text" && !is_field || token.text.contains("{text")
    })
}

/// The error for `what`, outside `parser!`.
pub(super) fn misplaced(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} belongs in `cky::parser!`")).help(
        "write `cky::parser! { pub struct Name; … }` to get values back, \
         or leave out the types, names and actions",
    )
}
