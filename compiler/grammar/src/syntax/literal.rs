//! The values of literals, with Rust's escapes.

use std::str::Chars;

use crate::diagnostic::{Diagnostic, Span};

pub(super) enum Literal {
    /// `'x'`
    Char(char),
    /// `"text"`, `r"text"`
    Text(String),
    /// `b'x'`
    Byte(u8),
    /// `b"bytes"`, `br"bytes"`
    Bytes(Vec<u8>),
    /// `0x1F`: a byte or a code point, whichever the grammar reads.
    Code(u32),
}

pub(super) fn decode(source: &str, span: Span) -> Result<Literal, Diagnostic> {
    let error = |message: &str, help: &str| Diagnostic::error(span, message).help(help);
    let unknown = || {
        let help = "write a character as 'x', text as \"text\", and a probability as `[0.5]`";
        error(&format!("`{source}` is not a terminal"), help)
    };
    if let Some(digits) = source.strip_prefix("0x") {
        let code = u32::from_str_radix(&digits.replace('_', ""), 16);
        return code.map(Literal::Code).map_err(|_| unknown());
    }
    let (prefix, rest) = source.split_at(source.find(['\'', '"', '#']).ok_or_else(unknown)?);
    let rest = rest.trim_matches('#');
    let between = |quote: char| rest.strip_prefix(quote)?.strip_suffix(quote);
    let body = between('"').or(between('\'')).ok_or_else(unknown)?;
    let bytes = prefix.starts_with('b');
    if bytes && !body.is_ascii() {
        return Err(error("a byte literal can only hold ASCII", r"write other bytes as `\xE9`"));
    }
    let text = match prefix {
        "r" | "br" => body.to_owned(),
        "" | "b" => unescape(body, bytes).ok_or_else(|| {
            let help = r#"the escapes are \n \r \t \0 \\ \' \" \x7F and \u{E9}, and in bytes \xFF"#;
            error("this literal has an escape that means nothing", help)
        })?,
        _ => return Err(unknown()),
    };
    if rest.starts_with('"') {
        let as_bytes = |text: &str| text.chars().map(|c| c as u8).collect();
        return Ok(if bytes { Literal::Bytes(as_bytes(&text)) } else { Literal::Text(text) });
    }
    let c: char = text.parse().map_err(|_| {
        error("single quotes hold exactly one character", &format!("write {prefix}{text:?}"))
    })?;
    Ok(if bytes { Literal::Byte(c as u8) } else { Literal::Char(c) })
}

/// Among `bytes`, each character of the result stands for the byte with its number.
fn unescape(body: &str, bytes: bool) -> Option<String> {
    let (mut text, mut chars) = (String::new(), body.chars());
    while let Some(c) = chars.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        text.push(match chars.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            c @ ('\\' | '\'' | '"') => c,
            'x' => hexadecimal(&mut chars, 2).filter(|c| bytes || c.is_ascii())?,
            'u' if !bytes && chars.next()? == '{' => {
                let digits = chars.as_str().find('}')?;
                hexadecimal(&mut chars, digits).inspect(|_| _ = chars.next())?
            }
            '\n' | '\r' => {
                chars = chars.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
                continue;
            }
            _ => return None,
        });
    }
    Some(text)
}

fn hexadecimal(chars: &mut Chars<'_>, length: usize) -> Option<char> {
    let (digits, rest) = chars.as_str().split_at_checked(length)?;
    *chars = rest.chars();
    let digits = Some(digits).filter(|digits| !digits.starts_with(['+', '_']))?;
    char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)
}
