//! Terminals in the informal notations: quoted text, ellipses and the spellings of the empty word.

use std::ops::RangeInclusive;

use crate::options::Options;
use crate::scan::head::angled;
use crate::scan::scanner::{Scanner, is_space, range};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Alternative, Expr};

/// The spellings of an ellipsis. One that begins with another comes before it.
pub(crate) const DOTS: &[&str] =
    &[".....", "....", "...", ". . .", "..", "…", "⋯", "\\ldots", "\\dots"];
/// The prose that holds the place of an ellipsis, and stays if it is not clear what that stands for.
pub(crate) const ELLIPSIS: &str = "...";

/// The most bytes that are searched for the end of a regular expression.
const LONGEST_EXPRESSION: usize = 200;

#[rustfmt::skip]
pub(crate) const EMPTY_WORDS: &[&str] = &[
    "ε", "ϵ", "ɛ", "𝜀", "𝜖", "є", "Є", "Ɛ", "λ", "𝜆", "Λ", "eps", "epsilon", "lambda", "\\epsilon",
    "\\varepsilon", "\\lambda", "%empty", "<empty>", "<epsilon>",
];

/// Whether a symbol that stands alone and heads no rule is the empty word.
pub(crate) fn is_empty_word(symbol: &str, options: &Options) -> bool {
    options.epsilon.as_deref() == Some(symbol)
        || EMPTY_WORDS.iter().any(|word| word.eq_ignore_ascii_case(symbol))
}

/// The quote that closes `open`, if that is a quote. Word processors curl them.
pub(crate) fn closing_quote(open: char) -> Option<char> {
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
pub(crate) fn quoted(scanner: &mut Scanner<'_>) -> Option<String> {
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
pub(crate) fn quotes_all_terminals(text: &str) -> bool {
    let is_rule = |line: &&str| line.trim_start().starts_with(['<', '⟨', '|', '"', '\'']);
    text.contains(['"', '\''])
        && !text.lines().filter(is_rule).any(|line| first_bare(line, ';').is_some_and(|c| c != ';'))
}

/// Whether a line has a letter or a digit outside quotes and angle brackets.
pub(crate) fn has_bare_word(line: &str) -> bool {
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

/// Whether a comment that is all of an alternative says that this is the empty word, as
/// `no arguments` and `may be empty` do, and `the null character` and `a non-empty name` do not.
pub(crate) fn speaks_of_empty(comment: &str) -> bool {
    let comment = comment.to_lowercase();
    let is_filler = |word: &&str| matches!(*word, "" | "a" | "an" | "the" | "or");
    let words: Vec<&str> =
        comment.split(|c: char| !c.is_alphabetic()).filter(|word| !is_filler(word)).collect();
    let denies = |word: &&str| ["non", "not", "but", "except", "any"].contains(word);
    let opens = |word: &str| {
        ["no", "none", "null", "nil", "void", "optional"].contains(&word)
            || EMPTY_WORDS.contains(&word)
    };
    let has = |word: &str| words.contains(&word);
    let says_so = has("empty") || has("nothing") || words.first().is_some_and(|word| opens(word));
    let is_about_text = words.iter().any(|word| denies(word) || is_kind_of_symbol(word));
    matches!(&*comment, "" | "blank") || says_so && !is_about_text
}

/// Whether a word is one with which prose describes a terminal.
pub(crate) fn is_kind_of_symbol(word: &str) -> bool {
    let kinds = ["character", "char", "letter", "digit", "byte", "octet", "line"];
    kinds.contains(&word.strip_suffix('s').unwrap_or(word))
}

/// The character that a terminal is, if it is one.
pub(crate) fn single(value: &Expr) -> Option<u32> {
    match value {
        Expr::Text(text) => text.parse::<char>().ok().map(u32::from),
        Expr::Set(ranges) => match &ranges[..] {
            [range] if range.start() == range.end() => Some(*range.start()),
            _ => None,
        },
        _ => None,
    }
}

/// The range that is written at `span`, between two terminals.
pub(crate) fn between(
    first: &Expr,
    last: Option<&Expr>,
    span: Span,
) -> Result<RangeInclusive<u32>, Diagnostic> {
    let (first, last) = single(first).zip(last.and_then(single)).ok_or_else(|| {
        Diagnostic::error(span, "a range needs one character at each end").help("write `'a'..'z'`")
    })?;
    range(first, last, span)
}

/// The regular expression between slashes, such as `/[0-9]+/u`, that comes next.
pub(crate) fn regular_expression(scanner: Scanner<'_>) -> Option<Span> {
    let mut ahead = { scanner }.split(scanner.rest().floor_char_boundary(LONGEST_EXPRESSION));
    ahead.eat("/").then_some(())?;
    ahead.peek().filter(|&c| !is_space(c) && !"/*\"'".contains(c))?;
    loop {
        if ahead.bump().filter(|&c| c != '\n')? == '\\' {
            ahead.bump();
        }
        let mut end = ahead;
        if end.eat("/") {
            end.take_while(|c| "gimsuvxy".contains(c));
            if end.peek().is_none_or(|c| is_space(c) || ";.,|)".contains(c)) {
                return Some(end.since(scanner.at()));
            }
        }
    }
}

/// Says so if quoted text or a class that is `written` at `span` has an escape of some other
/// language, which is read otherwise here.
pub(crate) fn foreign_escape(written: &str, span: Span) -> Option<Diagnostic> {
    let mut scanner = Scanner::new(written);
    loop {
        scanner.take_while(|c| c != '\\');
        let mut from = scanner;
        scanner.bump()?;
        let is_hex = scanner.peek() == Some('x');
        let meaning = if scanner.escape().is_some() {
            if !is_hex || scanner.take_while(|c| c.is_ascii_hexdigit()).len() < 2 {
                continue;
            }
            format!("`{}` and more characters", &from.rest()[..4])
        } else if scanner.eat("u{") && scanner.number(16).is_some() && scanner.eat("}")
            || matches!(
                scanner.take_while(char::is_alphanumeric).as_bytes(),
                [b'a' | b'b' | b'e' | b'f' | b'v'] | [b'0'..=b'3', b'0'..=b'7', b'0'..=b'7']
            )
        {
            "a backslash and more characters".to_owned()
        } else {
            continue;
        };
        let message = format!("`{}` was read as {meaning}", from.advance(scanner.at() - from.at()));
        let help =
            r"write one character as `\xHH`, `\uHHHH` or `\UHHHHHHHH`, and a backslash as `\\`";
        return Some(Diagnostic::warning(Lint::Notation, span, message).help(help));
    }
}

/// Whether both are digits, or letters of one case and one alphabet.
pub(crate) fn are_alike(first: char, last: char) -> bool {
    let kind = |c: char| {
        (c.is_numeric(), c.is_lowercase(), c.is_uppercase(), u32::from(c) >> 8, c.is_ascii())
    };
    first.is_alphanumeric() && kind(first) == kind(last)
}

/// Puts the characters that it stands for in the place of each ellipsis in `a | b | ... | z`.
pub(crate) fn fill_ellipses(alternatives: &mut Vec<Alternative>) {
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
