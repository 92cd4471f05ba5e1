//! The notations of textbooks and courses, and plain BNF.
//!
//! Nothing marks which of them a file uses, and the same text means different things in different
//! ones, so each question is settled by looking at the whole file:
//! `lines -> rules of tokens -> terminators -> weights -> symbols`. Where the answer is in doubt, a
//! warning says which was taken.

mod doubts;
mod header;
mod lines;
mod punctuation;
mod shorthand;
mod style;
mod symbols;
mod tokens;
mod weights;

use super::builder::Builder;
use super::head::Head;
use super::{Options, Parsed, literal};
use cky_grammar::diagnostic::Span;
use cky_grammar::model::{Spanned, Strictness, Unit};
use style::Style;
use tokens::Token;

/// A rule whose symbols have yet to be told apart.
struct Draft<'a> {
    head: Head<'a>,
    /// A number before the head, which may be a weight or may count the rules.
    number: Option<Spanned<f64>>,
    /// There is always at least one.
    alternatives: Vec<Choice<'a>>,
}

struct Choice<'a> {
    /// The arrow or bar before it.
    mark: Span,
    tokens: Vec<Token<'a>>,
    weight: Option<Spanned<f64>>,
    /// A comment before any token.
    comment: Option<Spanned<&'a str>>,
}

impl<'a> Draft<'a> {
    fn last(&mut self) -> &mut Choice<'a> {
        self.alternatives.last_mut().expect("a rule has an alternative")
    }
}

impl Choice<'_> {
    fn new(mark: Span) -> Self {
        Self { mark, tokens: Vec::new(), weight: None, comment: None }
    }

    /// Drops what is written from `end` on, which must not lie inside quotes or a name.
    fn truncate(&mut self, end: usize) {
        while self.tokens.pop_if(|token| token.span.start >= end).is_some() {}
        if let Some(Token { value: tokens::Kind::Bare(text), span }) = self.tokens.last_mut() {
            span.end = span.end.min(end);
            *text = &text[..span.end - span.start];
        }
    }
}

pub(super) fn read(text: &str, options: &Options) -> Parsed {
    let mut builder = Builder::default();
    let lines::Sheet { mut rules, header, batch } = lines::read(text, &mut builder);
    punctuation::strip_terminators(&mut rules, &header, &mut builder);
    punctuation::split_at_slashes(&mut rules, options, &mut builder);
    weights::extract(text, &mut rules, &mut builder);
    shorthand::expand(text, &mut rules);
    let style = Style::of(&rules, &header, options);
    symbols::emit(&rules, &style, options, &mut builder);
    doubts::raise(text, &rules, &style, &mut builder);

    let mut parsed = builder.finish(Strictness::File);
    let Parsed { model, diagnostics, sentences, .. } = &mut parsed;
    sentences.extend(batch.into_iter().map(|sentence| {
        if literal::is_empty_word(sentence, options) { "" } else { sentence }.to_owned()
    }));
    model.unit = if style.words { Unit::Words } else { Unit::Chars };
    model.start =
        header.start.map(|Spanned { value, span }| Spanned { value: symbols::name(value), span });
    diagnostics
        .extend(literal::may_be_empty(text, model, |symbol| style.declared.contains(symbol)));
    parsed
}
