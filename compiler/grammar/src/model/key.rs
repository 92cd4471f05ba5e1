//! When two pieces of a grammar are the same, however they are spelt.

use std::ops::RangeInclusive;

use crate::model::{Expr, Item, Unit};

/// An item without its place, and with text taken apart into symbols.
#[derive(Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "they are those of `Expr`")]
pub enum Key<'a> {
    Name(&'a str),
    Symbol(u32),
    Set(&'a [RangeInclusive<u32>]),
    /// A word of several characters, a pattern or prose.
    Spelt(&'a str),
    Caseless(String),
    Bytes(&'a [u8]),
    Not(Vec<Key<'a>>),
    Group(Vec<(Vec<Key<'a>>, Option<u64>)>),
    Repeat(Vec<Key<'a>>, u32, Option<u32>),
    Separated([Vec<Key<'a>>; 2], u32),
    Difference([Vec<Key<'a>>; 2]),
    Ahead(Vec<Key<'a>>, bool),
    Reluctant(Vec<Key<'a>>),
    Property(&'a str),
    Named(&'a str, Vec<Key<'a>>),
    Echo(&'a str),
    Layout(&'a str),
    End,
}

/// Among [`Unit::Tokens`], which may be those of the grammar's own lexer, a literal is one symbol.
#[must_use]
pub fn keys(items: &[Item], unit: Unit) -> Vec<Key<'_>> {
    let symbol = |c: char| Key::Symbol(c.into());
    let of = |item| keys(std::slice::from_ref(item), unit);
    let mut all = Vec::with_capacity(items.len());
    for item in items {
        match &item.value {
            Expr::Name(name) => all.push(Key::Name(name)),
            Expr::Text(text) => match unit {
                Unit::Bytes => all.extend(text.bytes().map(|byte| Key::Symbol(byte.into()))),
                Unit::Words => all.extend(
                    text.split_whitespace()
                        .map(|word| word.parse().map_or(Key::Spelt(word), symbol)),
                ),
                Unit::Chars => all.extend(text.chars().map(symbol)),
                Unit::Tokens if text.is_empty() => {}
                Unit::Tokens => all.push(text.parse().map_or(Key::Spelt(text), symbol)),
            },
            Expr::Caseless(text) => all.push(Key::Caseless(text.to_ascii_lowercase())),
            Expr::Bytes(bytes) if unit == Unit::Tokens && bytes.len() > 1 => {
                all.push(str::from_utf8(bytes).map_or(Key::Bytes(bytes), Key::Spelt));
            }
            Expr::Bytes(bytes) => all.extend(bytes.iter().map(|&byte| Key::Symbol(byte.into()))),
            Expr::Set(ranges) => all.push(match ranges.as_slice() {
                [range] if range.start() == range.end() => Key::Symbol(*range.start()),
                ranges => Key::Set(ranges),
            }),
            Expr::Pattern(text) | Expr::Prose(text) => all.push(Key::Spelt(text)),
            Expr::Not(items) => all.push(Key::Not(keys(items, unit))),
            Expr::Group(alternatives) => match alternatives.as_slice() {
                [only] if only.weight.is_none() => all.extend(keys(&only.items, unit)),
                _ => all.push(Key::Group(
                    alternatives
                        .iter()
                        .map(|a| (keys(&a.items, unit), a.weight.map(|w| w.value.to_bits())))
                        .collect(),
                )),
            },
            Expr::Repeat { item, min, max } => all.push(Key::Repeat(of(item), *min, *max)),
            Expr::Separated { item, separator, min } => {
                all.push(Key::Separated([of(item), of(separator)], *min));
            }
            Expr::Difference(kept, removed) => all.push(Key::Difference([of(kept), of(removed)])),
            Expr::Ahead { item, negated } => all.push(Key::Ahead(of(item), *negated)),
            Expr::Reluctant(item) => all.push(Key::Reluctant(of(item))),
            Expr::Property(name) => all.push(Key::Property(name)),
            Expr::Named(name, item) => all.push(Key::Named(name, of(item))),
            Expr::Echo(name) => all.push(Key::Echo(name)),
            Expr::Layout(name) => all.push(Key::Layout(name)),
            Expr::End => all.push(Key::End),
            Expr::Invalid => {}
        }
    }
    all
}
