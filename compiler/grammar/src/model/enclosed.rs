//! The three parts of an alternative of a `#[nested]` or a `#[fenced]` rule.

use super::{Alternative, Expr, Item, Unit};

/// `opening _* closing`
#[derive(Clone, Copy, Debug)]
pub struct Enclosed<'a> {
    /// What comes before the first `_*`.
    pub opening: &'a [Item],
    /// That `_*`.
    pub body: &'a Item,
    /// What comes after it.
    pub closing: &'a [Item],
}

impl<'a> Enclosed<'a> {
    /// `None` if `alternative` has no `_*`.
    #[must_use]
    pub fn new(alternative: &'a Alternative) -> Option<Self> {
        let at = alternative.items.iter().position(Self::is_body)?;
        let (opening, rest) = alternative.items.split_at(at);
        Some(Self { opening, body: &rest[0], closing: &rest[1..] })
    }

    /// Whether `item` is `_*`.
    #[must_use]
    pub fn is_body(item: &Item) -> bool {
        let Expr::Repeat { item, min: 0, max: None } = &item.value else { return false };
        matches!(&item.value, Expr::Not(excluded) if excluded.is_empty())
    }

    /// Each of `items` that has a name, and each run of others.
    pub fn parts(items: &[Item]) -> impl Iterator<Item = &[Item]> {
        let is_plain = |item: &Item| !matches!(item.value, Expr::Named(..));
        items.chunk_by(move |a, b| is_plain(a) && is_plain(b))
    }

    /// The bytes of `item`, if it is a literal.
    #[must_use]
    pub fn literal(item: &Item, unit: Unit) -> Option<Vec<u8>> {
        match &item.value {
            Expr::Text(text) => Some(text.clone().into_bytes()),
            Expr::Bytes(bytes) => Some(bytes.clone()),
            Expr::Set(ranges) => match (&ranges[..], unit) {
                ([only], _) if only.start() != only.end() => None,
                ([only], Unit::Bytes) => Some(vec![*only.start() as u8]),
                ([only], _) => Some(char::from_u32(*only.start())?.to_string().into_bytes()),
                _ => None,
            },
            _ => None,
        }
    }
}
