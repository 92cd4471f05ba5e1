//! An input as a sequence of symbols and their classes, whatever its type.
//!
//! Erasing the type here means that the algorithms are compiled once.

use core::ops::Range;

use crate::input::Raw;
use crate::tables::{Alphabet, Rules, Unit};

/// One symbol of input, and its place in bytes or tokens.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// `None` for a token, which may be of any number of classes.
    pub(crate) class: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) alphabet: &'a Alphabet,
    /// That of the alphabet, at hand.
    direct: &'a [u8],
    /// Empty for tokens.
    pub(crate) text: &'a [u8],
    pub(crate) len: usize,
    /// Whether the token at an index is of a class.
    matches: &'a dyn Fn(usize, usize) -> bool,
}

impl Source<'_> {
    /// Calls `then` with `input` as a source.
    #[inline]
    pub(crate) fn with<T, R>(
        alphabet: &Alphabet,
        input: &Raw<'_, T>,
        is_of: fn(&T, u32) -> bool,
        then: impl FnOnce(Source<'_>) -> R,
    ) -> R {
        let (text, tokens) = input.split();
        let matches = &|at: usize, class: usize| is_of(&tokens[at], class as u32);
        then(Source {
            alphabet,
            direct: &alphabet.direct,
            text,
            len: text.len() + tokens.len(),
            matches,
        })
    }

    /// The first symbol at or after `offset`; at the end of the input, an edge.
    #[inline]
    pub(crate) fn symbol(&self, offset: usize) -> Symbol {
        match self.short_class(offset) {
            Some(class) => Symbol { start: offset, end: offset + 1, class: Some(class) },
            None => self.long_symbol(offset),
        }
    }

    /// Passes the class of each symbol from `offset` on to `take`. Returns the first symbol that it
    /// refuses, or that is an edge or a token.
    #[inline]
    pub(crate) fn take_while(
        &self,
        mut offset: usize,
        mut take: impl FnMut(usize) -> bool,
    ) -> Symbol {
        loop {
            let (class, end) = if let Some(class) = self.short_class(offset) {
                (class, offset + 1)
            } else {
                match self.long_symbol(offset) {
                    Symbol { start, end, class: Some(class) } if start < end => (class, end),
                    symbol => return symbol,
                }
            };
            if !take(class) {
                return self.symbol(offset);
            }
            offset = end;
        }
    }

    /// The class of the symbol at `offset`, if that is one byte.
    #[inline]
    fn short_class(&self, offset: usize) -> Option<usize> {
        Some((*self.direct.get(usize::from(*self.text.get(offset)?))?).into())
    }

    #[cold]
    fn long_symbol(&self, offset: usize) -> Symbol {
        let alphabet = self.alphabet;
        let Range { start, end } = span(alphabet.unit, self.text, offset);
        if start >= self.len {
            return Symbol { start: self.len, end: self.len, class: Some(alphabet.edge()) };
        }
        let class = match alphabet.unit {
            Unit::Tokens => None,
            Unit::Chars | Unit::Bytes => Some(
                decode(&self.text[start..end])
                    .map_or(alphabet.invalid(), |c| alphabet.class_of(c.into())),
            ),
            Unit::Words => {
                let word = &self.text[start..end];
                Some(alphabet.class_of_word(word).unwrap_or_else(|| {
                    if is_utf8(word) { alphabet.edge() - 1 } else { alphabet.invalid() }
                }))
            }
        };
        Symbol { start, end, class }
    }

    /// The classes that `symbol` is of.
    #[inline]
    pub(crate) fn classes(&self, symbol: Symbol) -> impl Iterator<Item = usize> + Clone {
        let candidates = symbol.class.map_or(0..self.alphabet.edge(), |class| class..class + 1);
        candidates
            .filter(move |&class| symbol.class.is_some() || (self.matches)(symbol.start, class))
    }

    /// The mask of `symbol` in `rules`.
    #[inline]
    pub(crate) fn lookahead<S>(&self, rules: &Rules<S>, symbol: Symbol) -> u64 {
        match symbol.class {
            Some(class) => rules.lookahead[class],
            None => self.classes(symbol).fold(0, |mask, class| mask | rules.lookahead[class]),
        }
    }

    /// The number of its symbols.
    pub(crate) fn symbols(&self) -> usize {
        if self.alphabet.unit != Unit::Words && self.text.is_ascii() {
            self.len
        } else {
            self.spans().count()
        }
    }

    /// The places of all its symbols.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        let next = |offset: usize| {
            Some(span(self.alphabet.unit, self.text, offset)).filter(|span| span.start < self.len)
        };
        core::iter::successors(next(0), move |last| next(last.end))
    }
}

impl Symbol {
    #[inline]
    pub(crate) fn is_edge(self) -> bool {
        self.start == self.end
    }
}

/// The place of the first symbol at or after `offset`. If there is none, it starts at the end.
#[inline]
pub(crate) fn span(unit: Unit, text: &[u8], offset: usize) -> Range<usize> {
    match unit {
        Unit::Chars if text.get(offset).is_some_and(|byte| !byte.is_ascii()) => {
            offset..offset + decode(&text[offset..]).map_or(1, char::len_utf8)
        }
        Unit::Words => {
            let start = skip(text, offset, true);
            start..skip(text, start, false)
        }
        _ => offset..offset + 1,
    }
}

/// The end of the run of white space, or of anything else, at `offset`.
fn skip(text: &[u8], mut offset: usize, white: bool) -> usize {
    while offset < text.len() {
        let next = decode(&text[offset..]);
        if next.is_some_and(is_white) != white {
            break;
        }
        offset += next.map_or(1, char::len_utf8);
    }
    offset
}

/// [`char::is_whitespace`], without the table that it would add to firmware.
fn is_white(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ' | '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200A}')
        || matches!(c, '\u{2028}' | '\u{2029}' | '\u{202F}' | '\u{205F}' | '\u{3000}')
}

fn is_utf8(mut bytes: &[u8]) -> bool {
    while let Some(c) = decode(bytes) {
        bytes = &bytes[c.len_utf8()..];
    }
    bytes.is_empty()
}

/// The character that `bytes` start with, if they start with one.
pub(crate) fn decode(bytes: &[u8]) -> Option<char> {
    let lead = *bytes.first()?;
    let len = match lead.leading_ones() {
        0 => return Some(lead.into()),
        len @ 2..=4 => len as usize,
        _ => return None,
    };
    let mut value = u32::from(lead) & 0x7F >> len;
    for &byte in bytes.get(1..len)? {
        if byte & 0xC0 != 0x80 {
            return None;
        }
        value = value << 6 | u32::from(byte & 0x3F);
    }
    char::from_u32(value).filter(|c| c.len_utf8() == len)
}

#[cfg(test)]
mod tests {
    #[test]
    fn white_space_is_that_of_core() {
        assert!(('\0'..=char::MAX).all(|c| super::is_white(c) == c.is_whitespace()));
    }

    #[test]
    fn decodes_as_core_does() {
        let tails = [0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
        for lead in 0..=255 {
            for (a, b, c) in (0..729).map(|n| (tails[n % 9], tails[n / 9 % 9], tails[n / 81])) {
                let bytes = [lead, a, b, c];
                let first = bytes.utf8_chunks().next().unwrap().valid().chars().next();
                assert_eq!(super::decode(&bytes), first, "{bytes:x?}");
            }
        }
    }
}
