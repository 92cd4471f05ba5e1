//! Items that are wrong by themselves: reversed or oversized, or not of the kind that the grammar
//! reads.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::limits;
use crate::model::{Alternative, Expr, Item, Layers, Model, Strictness, Ties, Unit, unicode};
use crate::syntax::spell;

pub(super) fn check(model: &Model, found: &mut Vec<Diagnostic>) {
    let layers = if model.ties == Ties::Order { model.layers() } else { Layers::default() };
    let mut all = Vec::new();
    for rule in &model.rules {
        let of_tokens = layers.outside.contains(rule.name.value.as_str());
        for alternative in &rule.alternatives {
            alternative.walk(&mut |item| match &item.value {
                Expr::Not(items) if of_tokens => {
                    found.extend(items.iter().filter_map(|item| negated_token(item, &layers)));
                }
                _ => all.push(item),
            });
        }
    }
    // With other input, `skip` itself is the mistake.
    if matches!(model.unit, Unit::Chars | Unit::Bytes) {
        for alternative in &model.skip {
            alternative.walk(&mut |item| all.push(item));
        }
    }
    check_all(&all, model, found);
}

/// Checks alternatives of characters that belong to no rule.
pub(super) fn check_shape(shape: &[Alternative], found: &mut Vec<Diagnostic>) {
    let mut all = Vec::new();
    for alternative in shape {
        alternative.walk(&mut |item| all.push(item));
    }
    if let Some(item) = all.iter().find(|item| matches!(item.value, Expr::Ahead { .. })) {
        let error = Diagnostic::error(item.span, "the shape of a word cannot look ahead");
        found.push(error.help("write `A - B` for the words that `A` matches and `B` does not"));
    }
    check_all(&all, &Model::default(), found);
}

fn check_all(items: &[&Item], model: &Model, found: &mut Vec<Diagnostic>) {
    let strict_words = model.unit == Unit::Words && model.strictness == Strictness::Code;
    // The mistake behind terminals of the wrong kind is one attribute, however many they are.
    let mut wrong_kind = None;
    for &item in items {
        match &item.value {
            Expr::Pattern(_) | Expr::Set(_) | Expr::Text(_) | Expr::Caseless(_)
                if !fits(&item.value, model.unit) =>
            {
                wrong_kind.get_or_insert(item);
            }
            Expr::Set(ranges) => {
                found.extend(ranges.iter().find_map(|bounds| range(bounds, model.unit, item.span)));
            }
            Expr::Text(text) if strict_words && !text.is_empty() && text.trim().is_empty() => {
                let error = Diagnostic::error(item.span, "white space is never part of a word");
                found.push(error.help("leave it out: input is split at white space"));
            }
            Expr::Not(items) => {
                found.extend(items.iter().filter_map(|item| negated(item, model.unit)));
            }
            &Expr::Repeat { min, max, .. } => found.extend(repetition(min, max, item.span)),
            Expr::Property(name) => found.extend(property(name, model.unit, item.span)),
            _ => {}
        }
    }
    found.extend(wrong_kind.map(|item| {
        match &item.value {
            Expr::Pattern(pattern) => {
                let message = format!("`{pattern}` is a pattern, but the input is not tokens");
                let token = pattern.split('(').next().and_then(|path| path.rsplit_once("::"));
                let token = token.map_or("Type", |(token, _)| token);
                Diagnostic::error(item.span, message).help(format!("add `#![tokens({token})]`"))
            }
            _ => Diagnostic::error(item.span, "this matches text, but the input is tokens")
                .help("write a pattern, such as `Token::Comma`"),
        }
    }));
}

fn fits(terminal: &Expr, unit: Unit) -> bool {
    match terminal {
        Expr::Text(text) if text.is_empty() => true,
        _ => matches!(terminal, Expr::Pattern(_)) == (unit == Unit::Tokens),
    }
}

fn range(range: &RangeInclusive<u32>, unit: Unit, span: Span) -> Option<Diagnostic> {
    let (low, high) = (*range.start(), *range.end());
    let (message, help) = if low > high {
        (
            "this range is reversed".to_owned(),
            format!("write `{}`", spell::range(&(high..=low), unit)),
        )
    } else if unit == Unit::Bytes && high > 0xFF {
        let help = "stay within `0x00..=0xFF`, or write a string for its UTF-8 bytes";
        (format!("0x{high:X} does not fit in a byte"), help.to_owned())
    } else if low > u32::from(char::MAX) {
        (format!("0x{low:X} is not a character"), "the last one is 0x10FFFF".to_owned())
    } else if unit == Unit::Words && high - low >= limits::WORD_RANGE {
        let (count, limit) = (u64::from(high - low) + 1, limits::WORD_RANGE);
        let message = format!("this range stands for {count} words, past the limit of {limit}");
        (message, "write `_` for any word, or read characters instead of words".to_owned())
    } else {
        return None;
    };
    Some(Diagnostic::error(span, message).help(help))
}

fn property(name: &str, unit: Unit, span: Span) -> Option<Diagnostic> {
    let (message, help) = if unicode::NAMES.contains(&name) {
        let (input, help) = match unit {
            Unit::Chars => return None,
            Unit::Bytes => ("bytes", "write a range of bytes, or read characters"),
            Unit::Words => ("words", "read characters, with `#![skip(' ')]` and a `#[token]` rule"),
            Unit::Tokens => ("tokens", "write a pattern, such as `Token::Comma`"),
        };
        (format!("`unicode::{name}` is a character, but the input is {input}"), help.to_owned())
    } else {
        let help = match nearest(name, unicode::NAMES.into_iter()) {
            Some(index) => format!("did you mean `unicode::{}`?", unicode::NAMES[index]),
            None => format!(
                "the sets are {}, and the general categories, such as L, Lu and Nd",
                unicode::NAMES[..4].join(", ")
            ),
        };
        (format!("no set of characters is called `unicode::{name}`"), help)
    };
    Some(Diagnostic::error(span, message).help(help))
}

fn negated_token(item: &Item, layers: &Layers<'_>) -> Option<Diagnostic> {
    match &item.value {
        Expr::Name(name) if layers.outside.contains(name.as_str()) => {
            let message = format!("only tokens can be excluded, and `{name}` is not one");
            Some(Diagnostic::error(item.span, message).help("list each token to exclude"))
        }
        Expr::Name(_) | Expr::Text(_) | Expr::End => None,
        _ => negated(item, Unit::Chars),
    }
}

fn negated(item: &Item, unit: Unit) -> Option<Diagnostic> {
    let single = match (&item.value, unit) {
        (Expr::Set(_) | Expr::Property(_) | Expr::Pattern(_) | Expr::Invalid, _)
        | (Expr::Text(_), Unit::Tokens) => true,
        (Expr::Text(text), Unit::Chars) => text.chars().count() == 1,
        (Expr::Text(text), Unit::Words) => text.split_whitespace().count() == 1,
        (Expr::Text(text), Unit::Bytes) => text.len() == 1,
        (Expr::Bytes(bytes), _) => bytes.len() == 1,
        _ => false,
    };
    let (symbol, example) = match unit {
        Unit::Chars => ("character", "!('a' | '0'..='9')"),
        Unit::Words => ("word", r#"!("and" | "or")"#),
        Unit::Bytes => ("byte", "!(b'a' | 0x00..=0x1F)"),
        Unit::Tokens => ("token", "!(Token::Open | Token::Close)"),
    };
    (!single).then(|| {
        let help = match &item.value {
            Expr::Name(name) if unit != Unit::Tokens => {
                format!("write `_ - {}` for one {symbol} that it does not match", spell::name(name))
            }
            Expr::Text(text) if !text.is_empty() => format!(
                "`!` does not look ahead: for all up to the first {text:?}, \
                 write a rule `#[lazy] Rest -> _* {text:?};`"
            ),
            _ => format!("list each {symbol} to exclude, as in `{example}`"),
        };
        Diagnostic::error(item.span, format!("`!` can only exclude terminals of one {symbol}"))
            .help(help)
    })
}

fn repetition(min: u32, max: Option<u32>, span: Span) -> Option<Diagnostic> {
    let limit = limits::REPETITION;
    match max {
        _ if min.max(max.unwrap_or(0)) > limit => Some(
            Diagnostic::error(span, format!("this repetition is past the limit of {limit}"))
                .help("write `*` or `+`, and check the length of the input separately"),
        ),
        Some(max) if min > max => Some(
            Diagnostic::error(span, "this repetition is reversed")
                .help(format!("write the least count first: `{{{max},{min}}}`")),
        ),
        _ => None,
    }
}
