//! Terminals in the informal notations: quoted text, and the spellings of the empty word.

use super::Options;
use super::scanner::{Scanner, is_space};

const EMPTY_WORDS: &[&str] = &[
    "ε",
    "ϵ",
    "ɛ",
    "𝜀",
    "𝜖",
    "є",
    "Є",
    "Ɛ",
    "λ",
    "𝜆",
    "Λ",
    "eps",
    "epsilon",
    "lambda",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "%empty",
    "<empty>",
    "<epsilon>",
];

/// Whether a symbol that stands alone and heads no rule is the empty word.
pub(super) fn is_empty_word(symbol: &str, options: &Options) -> bool {
    options.epsilon.as_deref() == Some(symbol)
        || EMPTY_WORDS.iter().any(|word| word.eq_ignore_ascii_case(symbol))
}

/// The quote that closes `open`, if that is a quote. Word processors curl them.
pub(super) fn closing_quote(open: char) -> Option<char> {
    match open {
        '"' | '\'' => Some(open),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}

/// Takes quoted text that closes on its line, if that comes next.
///
/// Some authors escape as C does and others not at all, so `"\"` and `'''` are understood too, and
/// a backslash that begins no escape stands for itself.
pub(super) fn quoted(scanner: &mut Scanner<'_>) -> Option<String> {
    let mut ahead = *scanner;
    let open = ahead.bump()?;
    let close = closing_quote(open)?;
    let mut next = ahead.rest().chars();
    if let (Some(only), Some(second)) = (next.next(), next.next())
        && (only == '\\' || only == close)
        && second == close
        && next.next().is_none_or(|c| is_space(c) || matches!(c, '|' | ')' | ']' | '}' | ';' | ','))
    {
        ahead.advance(only.len_utf8() + close.len_utf8());
        *scanner = ahead;
        return Some(only.to_string());
    }
    let mut text = String::new();
    loop {
        match ahead.bump()? {
            c if c == close => break,
            c if c == open || c == '\n' => return None,
            '\\' => text.push(ahead.escape().unwrap_or('\\')),
            c => text.push(c),
        }
    }
    *scanner = ahead;
    Some(text)
}
