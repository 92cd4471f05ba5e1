//! Literals, ranges and sets, and what `caseInsensitive` makes of them.

use std::ops::RangeInclusive;

use super::reader::Reader;
use crate::build::edit::alternative;
use crate::scan::literal::between;
use crate::scan::scanner::{range, unclosed};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Item, Spanned, unicode};

/// ANTLR looks only at the ends of a range. If they are of one case and as far apart in the other,
/// it takes the range in both, and otherwise as it is.
fn in_both_cases(range: &RangeInclusive<u32>) -> Vec<RangeInclusive<u32>> {
    let (first, last) = (*range.start(), *range.end());
    let ([upper, lower], [last_upper, last_lower]) = (unicode::cases(first), unicode::cases(last));
    if (upper, last_upper) == (lower, last_lower)
        || (lower == first) != (last_lower == last)
        || last_lower.checked_sub(lower).is_none_or(|len| upper + len != last_upper)
    {
        vec![first..=last]
    } else {
        vec![lower..=last_lower, upper..=last_upper]
    }
}

/// Lets `item` match in either case, if it is a literal.
pub(super) fn fold_literal(item: &mut Item) {
    let Expr::Text(text) = &item.value else { return };
    let letter =
        |c: char| Item { value: Expr::Set(in_both_cases(&(c.into()..=c.into()))), ..*item };
    item.value = match text.parse() {
        _ if text.chars().all(|c| unicode::cases(c.into()) == [u32::from(c); 2]) => return,
        Ok(only) => letter(only).value,
        _ if text.is_ascii() => Expr::Caseless(text.clone()),
        _ => Expr::Group(vec![alternative(text.chars().map(letter).collect(), item.span)]),
    };
}

impl Reader<'_> {
    fn fold(&self, range: RangeInclusive<u32>) -> Vec<RangeInclusive<u32>> {
        if self.notes.case_insensitive { in_both_cases(&range) } else { vec![range] }
    }

    pub(super) fn literal_or_range(&mut self, in_lexer: bool) -> Result<Item, Diagnostic> {
        let first = self.literal()?;
        if !in_lexer || !self.eat("..") {
            return Ok(first);
        }
        if self.peek() != Some('\'') {
            return Err(self.expected("the end of the range"));
        }
        let last = self.literal()?;
        let span = first.span.to(last.span);
        let range = between(&first.value, Some(&last.value), span)?;
        Ok(Spanned { value: Expr::Set(self.fold(range)), span })
    }

    /// Takes text in single quotes.
    pub(super) fn literal(&mut self) -> Result<Item, Diagnostic> {
        let start = self.scanner.at();
        let mut units = Vec::new();
        self.scanner.bump();
        while !self.scanner.eat("'") {
            let point = self.code_point(start, '\'')?;
            match char::from_u32(point) {
                Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
                None => units.push(point as u16),
            }
        }
        let span = self.scanner.since(start);
        // Two escapes may spell one character, as in Java. Half of one matches nothing.
        let value = match (String::from_utf16(&units), &units[..]) {
            (Ok(text), [_, ..]) => Expr::Text(text),
            (Ok(_), []) => {
                let error = Diagnostic::error(span, "a literal cannot be empty");
                return Err(error.help("leave the alternative empty instead"));
            }
            (Err(_), &[half]) => Expr::Set(vec![half.into()..=half.into()]),
            (Err(_), _) => Expr::Group(Vec::new()),
        };
        Ok(Spanned { value, span })
    }

    /// Takes a set such as `[a-z_\p{Lu}]`.
    pub(super) fn set(&mut self) -> Result<Vec<RangeInclusive<u32>>, Diagnostic> {
        let start = self.scanner.at();
        let mut ranges = Vec::new();
        self.scanner.bump();
        while !self.scanner.eat("]") {
            let from = self.scanner.at();
            let member = match self.scanner.property() {
                Ok(None) => {
                    let first = self.code_point(start, ']')?;
                    let is_range = !self.scanner.rest().starts_with("-]") && self.scanner.eat("-");
                    let last = if is_range { self.code_point(start, ']')? } else { first };
                    range(first, last, self.scanner.since(from)).map(|range| self.fold(range))
                }
                property => property.map(Option::unwrap_or_default),
            };
            // Going on to the bracket keeps the rest of the set from being taken for rules.
            ranges.extend(member.map_err(|error| self.builder.fail(error)).unwrap_or_default());
        }
        Ok(ranges)
    }

    /// Takes one character of the literal or set that begins at `start` and must end in `close`.
    fn code_point(&mut self, start: usize, close: char) -> Result<u32, Diagnostic> {
        let scanner = &mut self.scanner;
        let from = scanner.at();
        let c = match scanner.bump() {
            None | Some('\n') => return Err(unclosed(Span::new(start, from), close)),
            Some('\\') => scanner.peek().filter(|&c| c != '\n'),
            Some(c) => return Ok(c.into()),
        };
        let value = match c {
            Some('u') if scanner.eat("u{") => scanner.number(16).filter(|_| scanner.eat("}")),
            Some('u' | 'n' | 'r' | 't') => scanner.escape(),
            Some('b') => scanner.bump().and(Some(0x08)),
            Some('f') => scanner.bump().and(Some(0x0C)),
            Some(c) if c.is_ascii_punctuation() => scanner.bump().map(u32::from),
            _ => None,
        };
        Ok(value.filter(|&value| value <= char::MAX.into()).unwrap_or_else(|| {
            let error =
                Diagnostic::error(self.scanner.since(from), "this escape stands for no character");
            self.builder.fail(
                error.help(r"the escapes are \n \r \t \b \f \\ \' \- \] \uXXXX and \u{XXXXXX}"),
            );
            0
        }))
    }
}
