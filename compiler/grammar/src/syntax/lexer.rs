//! Splits text into the tokens that Rust would make of it.
//!
//! The brackets that come out always balance: one without a partner becomes [`Kind::Invalid`].

use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};

pub(super) fn lex(text: &str) -> (Vec<Token>, Vec<Diagnostic>) {
    let (mut tokens, mut errors) = (Vec::<Token>::new(), Vec::new());
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) =
            next(first, rest).unwrap_or_else(|Unclosed { what, closer, length }| {
                let span = Span::new(at, at + first.len_utf8());
                let error = Diagnostic::error(span, format!("this {what} is never closed"));
                errors.push(error.help(format!("end it with `{closer}`")));
                (Some(Kind::Invalid), length)
            });
        if let Some(kind) = kind {
            let spaced = tokens.last().is_none_or(|last| last.span.end < at);
            let span = Span::new(at, at + length);
            tokens.push(Token { kind, text: rest[..length].to_owned(), span, spaced });
        }
        at += length;
    }
    // An unclosed quote may have swallowed a bracket, which is then not at fault.
    let unbalanced = balance(&mut tokens);
    if errors.is_empty() {
        errors = unbalanced;
    }
    (tokens, errors)
}

struct Unclosed {
    what: &'static str,
    closer: &'static str,
    /// How many bytes to pass over.
    length: usize,
}

/// The kind and length of the token that `text` begins with. Space and comments have no kind.
fn next(first: char, text: &str) -> Result<(Option<Kind>, usize), Unclosed> {
    let kind = match first {
        _ if first.is_whitespace() || first == '\u{FEFF}' => None,
        '/' if text.starts_with("//") => return Ok((None, line(text))),
        '/' if text.starts_with("/*") => return Ok((None, comment(text)?)),
        '0'..='9' => return Ok((Some(Kind::Literal), number(text))),
        '(' | '[' | '{' => Some(Kind::Open),
        ')' | ']' | '}' => Some(Kind::Close),
        _ => {
            if let Some(length) = quoted(text)? {
                return Ok((Some(Kind::Literal), length));
            }
            let raw = if text.starts_with("r#") && word(&text[2..]) > 0 { 2 } else { 0 };
            match word(&text[raw..]) {
                0 => Some(Kind::Punctuation),
                length => return Ok((Some(Kind::Identifier), raw + length)),
            }
        }
    };
    Ok((kind, first.len_utf8()))
}

fn line(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

fn word(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

/// Digits with any fraction and suffix. The sign of an exponent is left as a token of its own.
fn number(text: &str) -> usize {
    let whole = word(text);
    match text[whole..].strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|c: char| c.is_ascii_digit()) => {
            whole + 1 + word(fraction)
        }
        _ => whole,
    }
}

fn comment(text: &str) -> Result<usize, Unclosed> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2) {
            Some(b"/*") => (depth + 1, at + 2),
            Some(b"*/") => (depth - 1, at + 2),
            Some(_) => (depth, at + 1),
            None => return Err(Unclosed { what: "comment", closer: "*/", length: text.len() }),
        };
    }
    Ok(at)
}

/// The length of the character, string, byte or raw literal that `text` begins with, if any.
fn quoted(text: &str) -> Result<Option<usize>, Unclosed> {
    let body = text.strip_prefix('b').unwrap_or(text);
    let through = |rest: &str, length: usize| Some(text.len() - rest.len() + length);
    if let Some(fenced) = body.strip_prefix('r') {
        let hashes = fenced.len() - fenced.trim_start_matches('#').len();
        let Some(inside) = fenced[hashes..].strip_prefix('"') else { return Ok(None) };
        let end = inside.find(&format!("\"{}", &fenced[..hashes]));
        let unclosed = Unclosed { what: "raw string", closer: "\"", length: text.len() };
        return Ok(through(inside, end.ok_or(unclosed)? + 1 + hashes));
    }
    let (what, closer) = match body.chars().next() {
        Some('"') => ("string", "\""),
        Some('\'') => ("character", "'"),
        _ => return Ok(None),
    };
    let inside = &body[1..];
    if closer == "'" && body.len() == text.len() && word(inside) > 1 {
        let after = &inside[word(inside)..];
        if after.trim_start().starts_with(['>', ',']) || inside.starts_with("static ") {
            // A lifetime, in the type of a token.
            return Ok(None);
        }
    }
    // Unlike Rust's, a string ends on its line unless `\` continues it. A forgotten quote would
    // otherwise turn the rest of the file inside out.
    let mut bytes = inside.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' if inside[at + 1..].starts_with("\r\n") => _ = bytes.nth(1),
            b'\\' => _ = bytes.next(),
            b'\n' | b'\r' => break,
            _ if closer.as_bytes() == [byte] => return Ok(through(inside, at + 1)),
            _ => {}
        }
    }
    let scanned = bytes.next().map_or(inside.len(), |(at, _)| at);
    Err(Unclosed { what, closer, length: text.len() - inside.len() + scanned })
}

fn balance(tokens: &mut [Token]) -> Vec<Diagnostic> {
    const PAIRS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];
    let pair = |token: &Token| PAIRS.iter().position(|pair| pair.contains(&token.text.as_str()));
    let (mut open, mut lone) = (Vec::new(), Vec::new());
    let mut counts = [0_usize; 3];
    for (index, token) in tokens.iter().enumerate() {
        match (token.kind, pair(token)) {
            (Kind::Open, Some(pair)) => {
                counts[pair] += 1;
                open.push((index, pair));
            }
            (Kind::Close, Some(pair)) if counts[pair] == 0 => lone.push((index, pair)),
            (Kind::Close, Some(pair)) => {
                while let Some((index, other)) = open.pop() {
                    counts[other] -= 1;
                    if other == pair {
                        break;
                    }
                    lone.push((index, other));
                }
            }
            _ => {}
        }
    }
    let report = |(index, pair): (usize, usize)| {
        let token = &mut tokens[index];
        let partner = PAIRS[pair][usize::from(token.kind == Kind::Open)];
        token.kind = Kind::Invalid;
        Diagnostic::error(token.span, format!("this `{}` has no matching `{partner}`", token.text))
            .help(format!("add one, or write `'{}'` for the character", token.text))
    };
    lone.into_iter().chain(open).map(report).collect()
}
