//! Terminals in the informal notations: quoted text, ellipses and the spellings of the empty word.

use std::collections::HashSet;

use super::Options;
use super::head::angled;
use super::scanner::{Scanner, is_space};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Alternative, Expr, Model, Unit};

/// The spellings of an ellipsis. One that begins with another comes before it.
pub(super) const DOTS: &[&str] = &["....", "...", ". . .", "..", "…", "⋯", "\\ldots", "\\dots"];
/// The prose that holds the place of an ellipsis, and stays if it is not clear what that stands for.
pub(super) const ELLIPSIS: &str = "...";

/// Terminals that some courses use for the empty word.
const MAYBE_EMPTY: &[&str] =
    &["$", "&", "#", "_", "^", "@", "~", "!", "∈", "€", "∅", "Ø", "e", "E", "empty", "nil", "null"];
/// Those that are in doubt only beside an alternative with a name. `?` is a code page's `ε`.
const RARELY_EMPTY: &[&str] =
    &["?", "\u{fffd}", "-", "%", "/\\", "EMPTY", "NULL", "nothing", "vazio"];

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
    // Wirth writes a quote inside quotes twice.
    if ahead.eat_any(&[if open == '"' { "\"\"\"" } else { "'''" }]).is_some() {
        *scanner = ahead;
        return Some(close.to_string());
    }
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
            '\\' => text.push(ahead.escaped_char().unwrap_or('\\')),
            c => text.push(c),
        }
    }
    *scanner = ahead;
    Some(text)
}

/// Whether BNF has words only inside quotes and angle brackets, but for what follows a `;`.
pub(super) fn quotes_all_terminals(text: &str) -> bool {
    let is_rule = |line: &&str| line.trim_start().starts_with(['<', '⟨', '|', '"', '\'']);
    text.contains(['"', '\''])
        && !text.lines().filter(is_rule).any(|line| first_bare(line, ';').is_some_and(|c| c != ';'))
}

/// Whether a line has a letter or a digit outside quotes and angle brackets.
pub(super) fn has_bare_word(line: &str) -> bool {
    first_bare(line, '\n').is_some()
}

/// The first letter, digit or `stop` outside quotes and angle brackets.
fn first_bare(line: &str, stop: char) -> Option<char> {
    let mut line = Scanner::new(line);
    loop {
        if angled(&mut line).is_none() && quoted(&mut line).is_none() {
            let c = line.bump()?;
            if c == stop || c.is_alphanumeric() && !matches!(c, 'ε' | 'λ') {
                return Some(c);
            }
        }
    }
}

/// Whether a comment that is all of an alternative says that this is the empty word.
pub(super) fn speaks_of_empty(comment: &str) -> bool {
    let words = ["empty", "nothing", "none", "no", "null", "nil", "void", "blank", "optional"];
    let says_so =
        |word: &str| words.iter().chain(EMPTY_WORDS).any(|known| known.eq_ignore_ascii_case(word));
    comment.is_empty() || comment.split(|c: char| !c.is_alphabetic()).any(says_so)
}

/// Says how a symbol such as `$` was read, if it only ever makes up a whole alternative and the
/// grammar has no other empty word.
pub(super) fn may_be_empty(
    text: &str,
    model: &Model,
    is_declared: impl Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let written = |alternative: &Alternative| &text[alternative.span.start..alternative.span.end];
    let all = || model.rules.iter().flat_map(|rule| &rule.alternatives);
    let is_mark = |text: &str| text.parse().is_ok_and(|c: char| c.is_ascii_punctuation());
    let mut found = Vec::new();
    if all().any(|alternative| alternative.items.is_empty()) {
        return found;
    }
    let has_name =
        |one: &Alternative| one.items.iter().any(|item| matches!(item.value, Expr::Name(_)));
    let inner = model.rules.iter().filter(|rule| rule.alternatives.iter().any(has_name));
    let inner: HashSet<&String> = inner.map(|rule| &rule.name.value).collect();
    for &symbol in MAYBE_EMPTY.iter().chain(RARELY_EMPTY) {
        let is_it = |alternative: &&Alternative| {
            written(alternative) == symbol && matches!(alternative.items[0].value, Expr::Text(_))
        };
        // It is one of a list, as in `Letter -> d | e` and `Operator -> + | &`.
        let is_neighbour = |other: &str| match symbol {
            "e" | "E" => other.eq_ignore_ascii_case("d"),
            _ => is_mark(symbol) && is_mark(other) && other != symbol,
        };
        let mut rules = model
            .rules
            .iter()
            .filter(|rule| MAYBE_EMPTY.contains(&symbol) || inner.contains(&rule.name.value))
            .filter(|rule| !rule.alternatives.iter().map(written).any(is_neighbour));
        if !text.contains(symbol) || is_declared(symbol) {
            continue;
        }
        let Some(alone) = rules.find_map(|rule| rule.alternatives.iter().find(is_it)) else {
            continue;
        };
        let mut is_used = symbol == "e" && all().any(|other| written(other) == "d");
        for other in all().filter(|other| model.unit != Unit::Words && !is_it(other)) {
            other.walk(&mut |item| is_used |= &text[item.span.start..item.span.end] == symbol);
        }
        if !is_used {
            let message = format!("`{symbol}` was read as a terminal, not as the empty word");
            let help = format!(
                "pass `--epsilon '{symbol}'` if it is the empty word; otherwise put it in quotes"
            );
            found.push(Diagnostic::warning(Lint::Notation, alone.span, message).help(help));
        }
    }
    found
}

/// The character that a terminal is, if it is one.
pub(super) fn single(value: &Expr) -> Option<u32> {
    match value {
        Expr::Text(text) => text.parse::<char>().ok().map(u32::from),
        Expr::Set(ranges) => match &ranges[..] {
            [range] if range.start() == range.end() => Some(*range.start()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether both are digits, or letters of one case and one alphabet.
pub(super) fn are_alike(first: char, last: char) -> bool {
    let kind = |c: char| {
        (c.is_numeric(), c.is_lowercase(), c.is_uppercase(), u32::from(c) >> 8, c.is_ascii())
    };
    first.is_alphanumeric() && kind(first) == kind(last)
}

/// Puts the characters that it stands for in the place of each ellipsis in `a | b | ... | z`.
pub(super) fn fill_ellipses(alternatives: &mut Vec<Alternative>) {
    let only = |alternative: Option<&Alternative>| match &alternative?.items[..] {
        [item] => char::from_u32(single(&item.value)?),
        _ => None,
    };
    let mut needless = Vec::new();
    for at in 1..alternatives.len() {
        let is_dots = |value: &Expr| matches!(value, Expr::Prose(prose) if prose == ELLIPSIS);
        // The bar after the dots is often left out.
        let (last, inclusive) = match &alternatives[at].items[..] {
            [dots] if is_dots(&dots.value) => (only(alternatives.get(at + 1)), 0),
            [dots, last] if is_dots(&dots.value) => {
                (single(&last.value).and_then(char::from_u32), 1)
            }
            _ => continue,
        };
        let (Some(first), Some(last)) = (only(alternatives.get(at - 1)), last) else { continue };
        // `0 | 2 | ... | 8` goes in steps.
        let before = only(at.checked_sub(2).map(|at| &alternatives[at]));
        let strides =
            before.is_some_and(|c| are_alike(c, first) && u32::from(c) + 1 < first.into());
        if are_alike(first, last) && first < last && !strides {
            let range = u32::from(first) + 1..=u32::from(last) + inclusive - 1;
            needless.extend(range.is_empty().then_some(alternatives[at].span));
            alternatives[at].items.truncate(1);
            alternatives[at].items[0].value = Expr::Set(vec![range]);
        }
    }
    alternatives.retain(|alternative| needless.binary_search(&alternative.span).is_err());
}
