//! Rules whose symbols have yet to be told apart.

use std::ops::RangeInclusive;

use crate::scan::head::Head;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::Spanned;

pub(super) type Token<'a> = Spanned<Kind<'a>>;

#[derive(Clone)]
pub(super) enum Kind<'a> {
    /// Text up to the next space, which may be one symbol or many.
    Bare(&'a str),
    Quoted(String),
    Angled(&'a str),
    /// All of an alternative such as `0..9`.
    Range(RangeInclusive<u32>),
    /// An ellipsis between alternatives, and the last of them if no bar comes before it.
    Dots(Option<char>),
}

impl<'a> Kind<'a> {
    pub fn bare(&self) -> Option<&'a str> {
        if let Self::Bare(text) = self { Some(text) } else { None }
    }
}

pub(super) struct Draft<'a> {
    pub head: Head<'a>,
    /// A number before the head, which may be a weight or may count the rules.
    pub number: Option<Spanned<f64>>,
    /// There is always at least one.
    pub alternatives: Vec<Choice<'a>>,
}

pub(super) struct Choice<'a> {
    /// The arrow or bar before it.
    pub mark: Span,
    pub tokens: Vec<Token<'a>>,
    pub weight: Option<Spanned<f64>>,
    /// A comment before any token.
    pub comment: Option<Spanned<&'a str>>,
}

impl<'a> Draft<'a> {
    pub fn last(&mut self) -> &mut Choice<'a> {
        self.alternatives.last_mut().expect("a rule has an alternative")
    }
}

impl Choice<'_> {
    pub fn new(mark: Span) -> Self {
        Self { mark, tokens: Vec::new(), weight: None, comment: None }
    }

    /// Where its tokens are, if it has any.
    pub fn span(&self) -> Option<Span> {
        Some(self.tokens.first()?.span.to(self.tokens.last()?.span))
    }

    /// Drops what is written from `end` on, which must not lie inside quotes or a name.
    pub fn truncate(&mut self, end: usize) {
        while self.tokens.pop_if(|token| token.span.start >= end).is_some() {}
        if let Some(Token { value: Kind::Bare(text), span }) = self.tokens.last_mut() {
            span.end = span.end.min(end);
            *text = &text[..span.end - span.start];
        }
    }
}
