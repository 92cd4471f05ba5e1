//! Writes names and terminals so that the parser reads them back as they were, in a file and in
//! the macro alike.

use std::ops::RangeInclusive;

use crate::check::suggest::is_bare_character;
use crate::model::Unit;

/// The name of a rule: `Item`, `<valid semver>` or `<"PRP$">`.
#[must_use]
pub fn name(name: &str) -> String {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    if is_word(name) && name != "_" && !is_bare_character(name) {
        name.to_owned()
    } else if name.split([' ', '-']).all(is_word) {
        format!("<{name}>")
    } else {
        format!("<{name:?}>")
    }
}

/// Literal text: `'x'` or `"text"`, and `ε` for none.
#[must_use]
pub fn literal(text: &str) -> String {
    match text.parse::<char>() {
        Ok(c) => format!("{c:?}"),
        Err(_) if text.is_empty() => "ε".to_owned(),
        Err(_) => format!("{text:?}"),
    }
}

/// An input as an example is written: `"text"`, or `b"\xff"` if it is not UTF-8.
#[must_use]
pub fn input(input: &[u8]) -> String {
    match str::from_utf8(input) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", input.escape_ascii()),
    }
}

/// One symbol of `range`: `'a'..='z'`, `'a'`, or `0x80..=0xFF` for what is no character.
#[must_use]
pub fn range(range: &RangeInclusive<u32>, unit: Unit) -> String {
    let end = |code: u32| match char::from_u32(code) {
        Some(c) if unit != Unit::Bytes || c.is_ascii_graphic() => format!("{c:?}"),
        _ => format!("0x{code:02X}"),
    };
    let (low, high) = (*range.start(), *range.end());
    if low == high { end(low) } else { format!("{}..={}", end(low), end(high)) }
}
