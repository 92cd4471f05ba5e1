//! A cursor over part of a file, which knows where in the file it is.

use std::ops::RangeInclusive;

use crate::scan::properties;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Spanned};

/// What is left of a piece of the text. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanner<'a> {
    rest: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, at: 0 }
    }

    /// The part of `text` that `span` covers.
    pub fn over(text: &'a str, span: Span) -> Self {
        Self { rest: &text[span.start..span.end], at: span.start }
    }

    pub fn at(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The span of what is left.
    pub fn span(&self) -> Span {
        Span::new(self.at, self.at + self.rest.len())
    }

    /// The span from `start` to here.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| _ = self.advance(c.len_utf8()))
    }

    /// Takes the next `len` bytes.
    pub fn advance(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        self.at += len;
        taken
    }

    /// Takes the next `len` bytes, as a scanner of their own.
    pub fn split(&mut self, len: usize) -> Self {
        Self { at: self.at, rest: self.advance(len) }
    }

    /// Keeps only the next `len` bytes.
    pub fn truncate(&mut self, len: usize) {
        self.rest = &self.rest[..len];
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.starts_with(prefix) && {
            self.advance(prefix.len());
            true
        }
    }

    /// Takes the first of `prefixes` that comes next.
    pub fn eat_any(&mut self, prefixes: &[&'static str]) -> Option<&'static str> {
        prefixes.iter().copied().find(|prefix| self.eat(prefix))
    }

    pub fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.take(&mut wanted)
    }

    /// One loop for all callers, which keeps the build short.
    fn take(&mut self, wanted: &mut dyn FnMut(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// Like [`take_while`](Self::take_while), but fails if there is nothing to take.
    pub fn name(&mut self, wanted: impl FnMut(char) -> bool) -> Option<Spanned<&'a str>> {
        let start = self.at;
        let value = self.take_while(wanted);
        (!value.is_empty()).then(|| Spanned { value, span: self.since(start) })
    }

    pub fn skip_space(&mut self) {
        self.take_while(is_space);
    }

    /// Skips white space, but stays on this line.
    pub fn skip_blanks(&mut self) {
        self.take_while(|c| c != '\n' && is_space(c));
    }

    /// Skips a block comment, if one comes next. One that is never closed takes all that is left.
    pub fn skip_comment(&mut self, open: &str, close: &str) -> Result<bool, Diagnostic> {
        let start = self.at;
        if !self.eat(open) {
            return Ok(false);
        }
        let span = self.since(start);
        let end = self.rest.find(close).map(|at| at + close.len());
        self.advance(end.unwrap_or(self.rest.len()));
        end.map(|_| true).ok_or_else(|| unclosed_comment(span, open, close))
    }

    /// As [`skip_comment`](Self::skip_comment), for comments that nest.
    pub fn skip_nested(&mut self, open: &str, close: &str) -> Result<bool, Diagnostic> {
        let span = Span::new(self.at, self.at + open.len());
        let mut depth = usize::from(self.eat(open));
        while depth > 0 {
            if self.eat(close) {
                depth -= 1;
            } else if self.eat(open) {
                depth += 1;
            } else if self.bump().is_none() {
                return Err(unclosed_comment(span, open, close));
            }
        }
        Ok(self.at > span.start)
    }

    /// What is left of this line.
    pub fn line(mut self) -> Self {
        Self { at: self.at, rest: self.take_while(|c| c != '\n') }
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// Without the white space at either end.
    pub fn trimmed(mut self) -> Self {
        self.skip_space();
        self.rest = self.rest.trim_end_matches(is_space);
        self
    }

    /// The lines of what is left, without their ends.
    pub fn lines(mut self) -> impl Iterator<Item = Self> + Clone {
        std::iter::from_fn(move || {
            let line = (!self.is_empty()).then(|| self.split(self.line().rest.len()));
            self.eat("\n");
            line
        })
    }

    /// The width of the white space that comes next.
    pub fn indent(mut self) -> usize {
        let step = |width: usize, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 };
        self.take_while(|c| c != '\n' && is_space(c)).chars().fold(0, step)
    }

    /// Takes a number, if there is one. One too large for a `u32` is past every limit anyway.
    pub fn number(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }

    /// Takes `{m}`, `{m,}`, `{,n}` or `{m,n}`, if that comes next.
    pub fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let mut ahead = *self;
        let number = |ahead: &mut Self| {
            ahead.skip_space();
            let number = ahead.number(10);
            ahead.skip_space();
            number
        };
        ahead.eat("{").then_some(())?;
        let min = number(&mut ahead);
        let max = if ahead.eat(",") { number(&mut ahead) } else { min };
        (min.or(max).is_some() && ahead.eat("}")).then(|| {
            *self = ahead;
            (min.unwrap_or(0), max)
        })
    }

    /// Takes the rest of an escape such as `\n` or `\u00e9` after its backslash, if it is one.
    pub fn escape(&mut self) -> Option<u32> {
        let mut ahead = *self;
        let hex = |ahead: &mut Self, len: usize| {
            let digits =
                ahead.rest.get(..len).filter(|s| s.bytes().all(|b| b.is_ascii_hexdigit()))?;
            ahead.advance(len);
            u32::from_str_radix(digits, 16).ok()
        };
        let value = match ahead.bump()? {
            '0' if !ahead.rest.starts_with(|c: char| c.is_ascii_digit()) => 0,
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            'x' => hex(&mut ahead, 2)?,
            'u' => hex(&mut ahead, 4)?,
            'U' => hex(&mut ahead, 8)?,
            c @ ('\\' | '"' | '\'' | '[' | ']' | '-' | '^') => c.into(),
            _ => return None,
        };
        *self = ahead;
        Some(value)
    }

    /// As [`escape`](Self::escape), where a surrogate will not do.
    pub fn escaped_char(&mut self) -> Option<char> {
        let mut ahead = *self;
        char::from_u32(ahead.escape()?).inspect(|_| *self = ahead)
    }

    /// Takes the text up to `close`, which must be on this line. The opening mark is at `start`.
    pub fn until(&mut self, close: char, start: usize) -> Result<&'a str, Diagnostic> {
        let text = self.take_while(|c| c != close && c != '\n');
        if self.peek() == Some(close) {
            self.bump();
            Ok(text)
        } else {
            Err(unclosed(self.since(start), close))
        }
    }

    /// Takes the rest of a class such as `[^a-z_]` after its `[`. `member` takes one character.
    pub fn class(
        &mut self,
        member: &dyn Fn(&mut Self) -> Result<u32, Diagnostic>,
    ) -> Result<Expr, Diagnostic> {
        let start = self.at - 1;
        let negated = self.eat("^");
        let mut ranges = Vec::new();
        while !self.eat("]") {
            if matches!(self.peek(), None | Some('\n')) {
                return Err(unclosed(self.since(start), ']'));
            }
            if let Some(set) = self.property()? {
                ranges.extend(set);
                continue;
            }
            let from = self.at;
            let first = member(self)?;
            let is_range = !matches!(self.rest.as_bytes(), [b'-'] | [b'-', b']' | b'\n', ..]);
            let last = if is_range && self.eat("-") { member(self)? } else { first };
            ranges.push(range(first, last, self.since(from))?);
        }
        let span = self.since(start);
        match (negated, ranges.is_empty()) {
            (false, false) => Ok(Expr::Set(ranges)),
            (true, false) => Ok(Expr::Not(vec![Spanned { value: Expr::Set(ranges), span }])),
            (true, true) => Ok(Expr::Not(Vec::new())),
            (false, true) => Err(Diagnostic::error(span, "this class holds no character")
                .help("write `\"\"` for the empty word, or `\"]\"` for a bracket")),
        }
    }

    /// Takes `\p{Lu}` or its opposite `\P{Lu}`, if one comes next.
    pub fn property(&mut self) -> Result<Option<Vec<RangeInclusive<u32>>>, Diagnostic> {
        let start = self.at;
        let Some(open) = self.eat_any(&["\\p{", "\\P{"]) else { return Ok(None) };
        let name = self.until('}', start)?;
        let set = properties::named(name).ok_or_else(|| {
            let message = format!("the Unicode property `{name}` is not supported");
            Diagnostic::error(self.since(start), message).help(
                "name a general category, a script, a block or a binary property, or write ranges",
            )
        })?;
        Ok(Some(if open == "\\p{" { set } else { properties::complement(set) }))
    }

    /// Takes the next character, as an error.
    pub fn unexpected(&mut self) -> Diagnostic {
        let start = self.at;
        let message = match self.bump() {
            Some(c) if c.is_ascii_graphic() => format!("unexpected `{c}`"),
            Some(c) => format!("unexpected `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
            None => "unexpected end of the rule".to_owned(),
        };
        Diagnostic::error(self.since(start), message)
    }
}

/// White space, with the invisible characters that come along when text is copied from a page.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Whether `c` may be in a name of ABNF or GBNF.
pub(crate) fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

fn unclosed_comment(span: Span, open: &str, close: &str) -> Diagnostic {
    Diagnostic::error(span, "this comment is never closed")
        .help(format!("add `{close}`, or put `{open}` in quotes to match it"))
}

pub(crate) fn unclosed(span: Span, close: char) -> Diagnostic {
    Diagnostic::error(span, format!("the closing `{close}` is missing"))
        .help(format!("add `{close}` before the end of the line"))
}

/// A range of code points that is written at `span`.
pub(crate) fn range(first: u32, last: u32, span: Span) -> Result<RangeInclusive<u32>, Diagnostic> {
    if first.max(last) > u32::from(char::MAX) {
        Err(Diagnostic::error(span, "this value is not a character")
            .help("the last character is U+10FFFF"))
    } else if first > last {
        Err(Diagnostic::error(span, "this range is reversed").help("write the lower end first"))
    } else {
        Ok(first..=last)
    }
}
