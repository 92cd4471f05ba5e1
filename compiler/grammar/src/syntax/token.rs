//! Tokens as Rust has them, in a flat list whose brackets balance, and a cursor over them.

use super::literal::{self, Literal};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Spanned;

/// One token of a grammar.
#[derive(Clone, Debug)]
pub struct Token {
    /// Which kind it is.
    pub kind: Kind,
    /// Its source text, quotes and escapes included.
    pub text: String,
    /// Where it is.
    pub span: Span,
    /// Whether anything stands between it and the token before.
    pub spaced: bool,
}

/// A kind of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier, a keyword or `_`.
    Identifier,
    /// A number, or anything in quotes.
    Literal,
    /// One character of punctuation.
    Punctuation,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// A mistake that the lexer has reported.
    Invalid,
}

impl Token {
    /// Its value, if it is a well-formed literal.
    pub(super) fn literal(&self) -> Result<Literal, Diagnostic> {
        literal::decode(&self.text, self.span)
    }

    /// Whether it is an identifier, or a run of letters and digits that begins with a digit.
    pub(super) fn is_word(&self) -> bool {
        self.kind == Kind::Identifier
            || (self.is_number() && self.text.chars().all(|c| c.is_alphanumeric() || c == '_'))
    }

    pub(super) fn is_number(&self) -> bool {
        self.kind == Kind::Literal && self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}

/// The tokens that are still to be read, of a whole grammar or of one pair of brackets.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    pub(super) rest: &'t [Token],
    /// The token read last.
    pub(super) last: Span,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(rest: &'t [Token]) -> Self {
        Self { rest, last: rest.first().map(|token| token.span).unwrap_or_default() }
    }

    pub(super) fn peek(&self) -> Option<&'t Token> {
        self.rest.first()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The place of the next token, or at the end that of the last.
    pub(super) fn here(&self) -> Span {
        self.peek().map_or(self.last, |token| token.span)
    }

    /// Whether the characters of `punctuation` come next, a token each.
    pub(super) fn at(&self, punctuation: &str) -> bool {
        let mut tokens = self.rest.iter();
        punctuation.chars().all(|c| {
            tokens
                .next()
                .is_some_and(|token| token.kind != Kind::Invalid && token.text.chars().eq([c]))
        })
    }

    pub(super) fn eat(&mut self, punctuation: &str) -> bool {
        let found = self.at(punctuation);
        if found {
            self.take(punctuation.chars().count());
        }
        found
    }

    pub(super) fn eat_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'t Token> {
        self.peek().filter(|token| wanted(token)).inspect(|_| _ = self.take(1))
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.eat_if(|token| token.text == word).is_some()
    }

    fn take(&mut self, count: usize) -> &'t [Token] {
        let (taken, rest) = self.rest.split_at(count);
        *self = Self { rest, last: taken.last().map_or(self.last, |token| token.span) };
        taken
    }

    /// Takes one token, or a pair of brackets with all that is between them.
    pub(super) fn tree(&mut self) -> &'t [Token] {
        let mut depth = 0;
        let end = self.rest.iter().position(|token| {
            depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
            depth <= 0
        });
        self.take(end.map_or(self.rest.len(), |end| end + 1))
    }

    /// Takes the brackets that begin with `open`, if those come next, and gives their inside.
    pub(super) fn enter(&mut self, open: &str) -> Option<Self> {
        let tree = self.at(open).then(|| self.tree())?;
        Some(Self { rest: tree.get(1..tree.len() - 1).unwrap_or_default(), last: tree[0].span })
    }

    /// Takes everything up to the next `separator` outside brackets, and the separator.
    pub(super) fn until(&mut self, separator: &str) -> Self {
        let start = *self;
        while !self.is_empty() && !self.at(separator) {
            self.tree();
        }
        let part = Self { rest: self.since(start), last: start.last };
        self.eat(separator);
        part
    }

    /// The tokens read since this cursor stood at `start`.
    pub(super) fn since(&self, start: Self) -> &'t [Token] {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    /// Takes the name of a rule: `Name`, `<several words>` or `<"anything">`.
    pub(super) fn name(&mut self) -> Option<Spanned<String>> {
        let (mut ahead, start) = (*self, self.here());
        let mut value = String::new();
        if !ahead.eat("<") {
            let word = &ahead.eat_if(|token| token.is_word() && token.text != "_")?.text;
            value.push_str(word.strip_prefix("r#").unwrap_or(word));
        } else if let Some(text) = ahead.string() {
            value = ahead.eat(">").then_some(text)?;
        } else {
            while let Some(token) = ahead.eat_if(|token| token.is_word() || token.text == "-") {
                value.extend((token.spaced && !value.is_empty()).then_some(' '));
                value.push_str(&token.text);
            }
            (!value.is_empty() && ahead.eat(">")).then_some(())?;
        }
        *self = ahead;
        Some(Spanned { value, span: start.to(self.last) })
    }

    /// Takes a well-formed string literal.
    pub(super) fn string(&mut self) -> Option<String> {
        let token = self.peek().filter(|token| token.kind == Kind::Literal)?;
        let Ok(Literal::Text(text)) = token.literal() else { return None };
        self.take(1);
        Some(text)
    }

    /// Takes all that is left, which is Rust that must be there, and gives its place.
    pub(super) fn rust(&mut self, wanted: &str) -> Result<Span, Diagnostic> {
        let start = self.peek().ok_or_else(|| self.expected(wanted))?.span;
        self.take(self.rest.len());
        Ok(start.to(self.last))
    }

    /// An error, unless nothing is left.
    pub(super) fn end(&self) -> Result<(), Diagnostic> {
        self.peek().map_or(Ok(()), |extra| {
            Err(Diagnostic::error(extra.span, format!("unexpected `{}`", extra.text)))
        })
    }

    /// The error for something else where `wanted` should come.
    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        let found = self.peek().map(|token| format!(", found `{}`", token.text));
        Diagnostic::error(self.here(), format!("expected {wanted}{}", found.unwrap_or_default()))
    }
}
