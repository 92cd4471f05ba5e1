//! Rust patterns as terminals. Only their extent is found here: the Rust compiler judges the rest.

use super::token::{Cursor, Kind, Token};

/// Takes a pattern, if one comes next, and gives its source text.
///
/// Where the input is not `tokens`, only a path is taken for one, so that the checks can say that
/// the attribute is missing.
pub(super) fn take(cursor: &mut Cursor<'_>, tokens: bool) -> Option<String> {
    let mut ahead = *cursor;
    let is_pattern = if let Some(mut inside) = ahead.enter("(") {
        // A tuple has a comma, and unlike a group with a stray one, no names side by side.
        let whole = inside;
        tokens && inside.until(",").rest.len() < whole.rest.len() && !has_sequence(whole)
    } else {
        let qualified = operand(&mut ahead, tokens)?;
        let fields = (tokens || qualified) && fields(&mut ahead, qualified);
        let mut range = ahead;
        if qualified && range.eat("..=") && operand(&mut range, tokens).is_some() {
            ahead = range;
        }
        qualified || fields
    };
    let pattern = is_pattern.then(|| source(ahead.since(*cursor)))?;
    *cursor = ahead;
    Some(pattern)
}

/// Takes a literal or a path, and says whether it is more than a single name.
fn operand(cursor: &mut Cursor<'_>, tokens: bool) -> Option<bool> {
    let is_name = |token: &Token| token.kind == Kind::Identifier && token.text != "_";
    let mut signed = *cursor;
    signed.eat("-");
    if tokens && signed.eat_if(|token| token.kind == Kind::Literal).is_some() {
        *cursor = signed;
        return Some(true);
    }
    let mut qualified = cursor.eat("::");
    cursor.eat_if(is_name)?;
    loop {
        let mut ahead = *cursor;
        if !ahead.eat("::") || ahead.eat_if(is_name).is_none() {
            return Some(qualified);
        }
        (*cursor, qualified) = (ahead, true);
    }
}

/// Takes the fields of a variant. Parentheses after a space are a group, and braces around
/// numbers are a repetition.
fn fields(cursor: &mut Cursor<'_>, qualified: bool) -> bool {
    let (mut ahead, touching) = (*cursor, cursor.peek().is_some_and(|token| !token.spaced));
    let found = match ahead.enter("{") {
        Some(inside) => {
            let counts = |token: &Token| token.is_number() || token.text == ",";
            (touching || qualified) && (inside.is_empty() || !inside.rest.iter().all(counts))
        }
        None => touching && ahead.enter("(").is_some(),
    };
    if found {
        *cursor = ahead;
    }
    found
}

fn has_sequence(cursor: Cursor<'_>) -> bool {
    cursor.rest.windows(2).any(|pair| pair.iter().all(is_operand))
}

fn is_operand(token: &Token) -> bool {
    matches!(token.kind, Kind::Identifier | Kind::Literal)
}

/// `tokens` as rustfmt would space them, however they were spaced.
pub(super) fn source(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| &tokens[index]);
        let space =
            before.is_some_and(|before| match (before.text.as_str(), token.text.as_str()) {
                ("{", "}") | (",", ")") => false,
                ("," | ";" | "|" | "@" | "{", _) | (_, "|" | "@" | "{" | "}") => true,
                (":", next) => next != ":" && !text.ends_with("::"),
                _ => is_operand(before) && is_operand(token),
            });
        text.extend(space.then_some(' '));
        text.push_str(&token.text);
    }
    text
}

/// Whether a pattern may bind a variable: a name in lower case that is no part of a path and no field.
pub(super) fn has_variables(tokens: &[Token]) -> bool {
    let text = |index: usize| tokens.get(index).map_or("", |token| token.text.as_str());
    tokens.iter().enumerate().any(|(index, token)| {
        let in_path = index >= 2 && [text(index - 2), text(index - 1)] == [":", ":"];
        token.kind == Kind::Identifier
            && token.text.starts_with(char::is_lowercase)
            && !matches!(text(index), "true" | "false")
            && !matches!(text(index + 1), ":" | "(" | "{")
            && !in_path
    })
}
