//! Terminals in the informal notations: quoted text, ellipses and the spellings of the empty word.

use std::collections::HashSet;

use crate::options::Options;
use crate::scan::head::angled;
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Alternative, Expr, Item, Model, Unit};

/// The spellings of an ellipsis. One that begins with another comes before it.
pub(crate) const DOTS: &[&str] =
    &[".....", "....", "...", ". . .", "..", "…", "⋯", "\\ldots", "\\dots"];
/// The prose that holds the place of an ellipsis, and stays if it is not clear what that stands for.
pub(crate) const ELLIPSIS: &str = "...";

/// Terminals that some courses use for the empty word.
const MAYBE_EMPTY: &[&str] =
    &["$", "&", "#", "_", "^", "@", "~", "!", "∈", "€", "∅", "Ø", "e", "E", "empty", "nil", "null"];
/// Words that are in doubt only beside an alternative with a name, as any punctuation is.
#[rustfmt::skip]
const RARELY_EMPTY: &[&str] = &[
    "empty", "null", "nil", "none", "nothing", "void", "ep", "epsilom", "epslon", "epsylon", "épsilon",
    "varepsilon", "lamda", "lamba", "vazio", "vazia", "vacio", "vacío", "vide", "leer",
];
/// How many such symbols are looked into. Each takes a pass over the grammar.
const SUSPECTS: usize = 32;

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

/// Says how a symbol such as `$` or `nil` was read, if it only ever makes up a whole alternative and
/// the grammar has no other empty word.
pub(crate) fn may_be_empty(
    text: &str,
    model: &Model,
    is_declared: impl Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let written = |span: Span| &text[span.start..span.end];
    let all = || model.rules.iter().flat_map(|rule| &rule.alternatives);
    if all().any(|alternative| alternative.items.is_empty()) {
        return Vec::new();
    }
    let is_text = |item: &Item| matches!(item.value, Expr::Text(_));
    let has_name =
        |one: &Alternative| one.items.iter().any(|item| matches!(item.value, Expr::Name(_)));
    let inner = model.rules.iter().filter(|rule| rule.alternatives.iter().any(has_name));
    let inner: HashSet<&String> = inner.map(|rule| &rule.name.value).collect();
    let is_mark = |text: &str| !text.contains(|c: char| c.is_alphanumeric() || is_quote(c));

    let mut suspects: Vec<&Alternative> = Vec::new();
    for rule in &model.rules {
        let mut spellings = rule.alternatives.iter().map(|one| written(one.span));
        // One of a list is in no doubt, as in `Letter -> d | e` and `Operator -> + | &`.
        let has_d = spellings.clone().any(|other| other.eq_ignore_ascii_case("d"));
        let first_mark = spellings.find(|other| is_mark(other));
        let has_marks = spellings.any(|other| is_mark(other) && Some(other) != first_mark);
        for one in rule.alternatives.iter().filter(|one| one.items.iter().all(is_text)) {
            let symbol = written(one.span);
            let is_listed = has_marks && is_mark(symbol) || has_d && matches!(symbol, "e" | "E");
            let is_sign = is_mark(symbol) && !symbol.contains([' ', ';', ',', '=']);
            let is_rare = is_sign || resembles_empty(symbol);
            if (MAYBE_EMPTY.contains(&symbol) || is_rare && inner.contains(&rule.name.value))
                && !is_listed
                && !is_declared(symbol)
                && suspects.len() < SUSPECTS
                && suspects.iter().all(|known| written(known.span) != symbol)
            {
                suspects.push(one);
            }
        }
    }

    suspects.retain(|suspect| {
        let symbol = written(suspect.span);
        let is_part = |item: &Item| {
            let item = written(item.span);
            item == symbol || is_mark(symbol) && symbol.contains(item)
        };
        let mut is_used = symbol == "e" && all().any(|other| written(other.span) == "d");
        if model.unit != Unit::Words || !MAYBE_EMPTY.contains(&symbol) {
            let others = all().filter(|other| written(other.span) != symbol);
            others.for_each(|other| other.walk(&mut |item| is_used |= is_part(item)));
        }
        !is_used
    });
    let warning = |suspect: &Alternative| {
        let symbol = written(suspect.span);
        let message = format!("`{symbol}` was read as a terminal, not as the empty word");
        let help = format!(
            "pass `--epsilon '{symbol}'` if it is the empty word; otherwise put it in quotes"
        );
        Diagnostic::warning(Lint::Notation, suspect.span, message).help(help)
    };
    suspects.into_iter().map(warning).collect()
}

fn is_quote(c: char) -> bool {
    closing_quote(c).is_some() || c == '`'
}

/// Whether bare text is a word for "empty", perhaps misspelt or in markup, as `$\epsilon$` is.
fn resembles_empty(symbol: &str) -> bool {
    let word = symbol.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    !symbol.contains(is_quote) && (RARELY_EMPTY.contains(&&*word) || EMPTY_WORDS.contains(&&*word))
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
