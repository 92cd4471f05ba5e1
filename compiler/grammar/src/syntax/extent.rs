//! What can be told from the text of a Rust pattern about the values that it matches.

use super::lexer;
use super::literal::Literal;
use super::token::{Cursor, Kind, Token};
use crate::limits;

/// The values that a pattern matches. Two that are equal match the same, whatever they bind.
#[derive(Debug, PartialEq, Eq)]
pub enum Extent {
    /// All.
    Any,
    /// Those of any of these.
    Or(Vec<Extent>),
    /// The numbers or characters from the first to the second.
    Range(i128, i128),
    /// Those of the variant, constant or string of this name whose fields of these names match. A
    /// tuple has no name, and a field after `..` is counted from the end.
    Named(String, Vec<(String, Extent)>),
    /// Nothing is known but this text.
    Unknown(String),
}

impl Extent {
    /// That of the pattern with this source `text`.
    #[must_use]
    pub fn new(text: &str) -> Self {
        alternatives(Cursor::new(&lexer::lex(text).0), 0)
            .unwrap_or_else(|| Self::Unknown(text.into()))
    }

    /// Whether it is plain that no value is of both. Different names are taken for different variants.
    #[must_use]
    pub fn excludes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Or(all), other) | (other, Self::Or(all)) => {
                all.iter().all(|it| it.excludes(other))
            }
            (Self::Range(first, last), Self::Range(low, high)) => last < low || high < first,
            (Self::Named(name, fields), Self::Named(other, others)) => {
                let differs = |(field, own): &(String, Self)| {
                    others.iter().any(|(other, theirs)| field == other && own.excludes(theirs))
                };
                name != other || fields.iter().any(differs)
            }
            _ => false,
        }
    }
}

fn alternatives(mut cursor: Cursor<'_>, depth: usize) -> Option<Extent> {
    let mut all = Vec::new();
    while !cursor.is_empty() && depth < limits::NESTING {
        all.push(one(cursor.until("|"), depth + 1)?);
    }
    if all.len() > 1 { Some(Extent::Or(all)) } else { all.pop() }
}

fn one(mut cursor: Cursor<'_>, depth: usize) -> Option<Extent> {
    loop {
        let mut ahead = cursor;
        if ahead.eat_if(Token::is_word).is_some() && ahead.eat("@") {
            cursor = ahead;
        } else if !(cursor.eat("&") || cursor.eat_word("ref") || cursor.eat_word("mut")) {
            break;
        }
    }
    let mut name = "";
    if let Some(low) = number(&mut cursor) {
        let high = match (cursor.eat("..="), cursor.eat("..")) {
            (false, false) => low,
            (false, true) if cursor.is_empty() => i128::MAX,
            (is_closed, _) => number(&mut cursor)? - i128::from(!is_closed),
        };
        return cursor.is_empty().then_some(Extent::Range(low, high));
    } else if let Some(text) = cursor.string() {
        return cursor.is_empty().then(|| Extent::Named(format!("{text:?}"), Vec::new()));
    } else if let [only] = cursor.rest
        && only.text.starts_with(|c: char| c == '_' || c.is_lowercase())
        && only.kind == Kind::Identifier
        && !matches!(only.text.as_str(), "true" | "false")
    {
        return Some(Extent::Any);
    }
    while let Some(segment) = cursor.eat_if(|it| it.kind == Kind::Identifier || it.text == ":") {
        name = &segment.text;
    }
    let mut fields = Vec::new();
    if let Some(mut inside) = cursor.enter("(") {
        let (whole, mut parts) = (inside, Vec::new());
        while !inside.is_empty() {
            parts.push(inside.until(","));
        }
        if name.is_empty() && matches!(&parts[..], [only] if only.rest.len() == whole.rest.len()) {
            return alternatives(whole, depth).filter(|_| cursor.is_empty());
        }
        let rest = parts.iter().position(|part| part.rest.len() == 2 && part.at(".."));
        for (index, &part) in parts.iter().enumerate().filter(|it| Some(it.0) != rest) {
            let is_late = rest.is_some_and(|rest| rest < index);
            let field =
                if is_late { format!("-{}", parts.len() - index) } else { index.to_string() };
            fields.push((field, alternatives(part, depth)?));
        }
    } else if let Some(mut inside) = cursor.enter("{") {
        while !inside.is_empty() {
            let mut part = inside.until(",");
            if let Some(field) = part.eat_if(Token::is_word).filter(|_| part.eat(":")) {
                fields.push((field.text.clone(), alternatives(part, depth)?));
            }
        }
        fields.sort_by(|a, b| a.0.cmp(&b.0));
    }
    fields.retain(|field| field.1 != Extent::Any);
    cursor.is_empty().then(|| Extent::Named(name.to_owned(), fields))
}

/// Takes an integer, a byte or a character.
fn number(cursor: &mut Cursor<'_>) -> Option<i128> {
    let mut ahead = *cursor;
    let sign = if ahead.eat("-") { -1 } else { 1 };
    let token = ahead.eat_if(|token| token.kind == Kind::Literal)?;
    let value: u64 = match token.literal() {
        Ok(Literal::Char(c)) => c.into(),
        Ok(Literal::Byte(byte)) => byte.into(),
        Ok(Literal::Code(code)) => code.into(),
        _ => token.text.split(['u', 'i']).next()?.replace('_', "").parse().ok()?,
    };
    *cursor = ahead;
    Some(sign * i128::from(value))
}

#[cfg(test)]
mod tests {
    use super::Extent;

    #[test]
    fn patterns_are_the_same_apart_or_neither() {
        let (same, apart, neither) = ((true, false), (false, true), (false, false));
        for (a, b, relation) in [
            ("T::Name(ref n)", "Name(..)", same),
            ("(K::P(o @ ('<' | '>')), _)", "(K::P('<' | '>'), at)", same),
            ("T { kind: K::A, at }", "T { kind: K::A, .. }", same),
            ("T { kind: K::A, .. }", "T { at: 1, kind: K::B }", apart),
            ("(K::P('<' | '>'), _)", "(K::P('a'..='z'), _)", apart),
            ("N(-3..0)", "N(0..)", apart),
            ("W(\"if\")", "W(\"in\")", apart),
            ("B(true)", "B(false)", apart),
            ("N(1..=5)", "N(5u8)", neither),
            ("P('-')", "P('+' | '-')", neither),
            ("W(\"if\")", "W(_)", neither),
            ("T(1, ..)", "T(.., 2)", neither),
            ("N(MAX)", "N(3)", neither),
            ("S([1, ..])", "S([2])", neither),
        ] {
            let (first, second) = (Extent::new(a), Extent::new(b));
            assert_eq!((first == second, first.excludes(&second)), relation, "{a} and {b}");
            assert_eq!(first.excludes(&second), second.excludes(&first));
        }
    }
}
