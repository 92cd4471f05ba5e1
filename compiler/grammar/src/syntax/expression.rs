//! Alternatives that stand outside any rule, such as those of `skip(…)`.

use super::lexer;
use super::rule::Parser;
use super::token::{Cursor, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Model};

/// Alternatives that are still to be read. What they mean depends on the grammar: a bare `x` is a
/// rule if there is one, and otherwise a letter.
#[derive(Clone, Debug)]
pub struct Expression {
    tokens: Vec<Token>,
    span: Span,
}

impl Expression {
    /// Takes all that is left of `cursor`.
    pub(super) fn take(cursor: &mut Cursor<'_>) -> Self {
        let tokens = std::mem::take(&mut cursor.rest).to_vec();
        let span = tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or(cursor.last);
        Self { tokens, span }
    }

    /// The expression that `text` spells. Its spans are byte offsets, counted from `base`.
    pub fn of_text(text: &str, base: usize, found: &mut Vec<Diagnostic>) -> Self {
        let (mut tokens, mut errors) = lexer::lex(text);
        let spans = tokens.iter_mut().map(|token| &mut token.span);
        for span in spans.chain(errors.iter_mut().map(|error| &mut error.span)) {
            *span = Span::new(base + span.start, base + span.end);
        }
        found.extend(errors);
        Self { tokens, span: Span::new(base, base + text.len()) }
    }

    /// Reads it as if it stood among the rules of `model`. Names are left for the checks.
    pub fn read(&self, model: &Model, found: &mut Vec<Diagnostic>) -> Vec<Alternative> {
        let heads = model.rules.iter().map(|rule| (rule.name.value.clone(), 0)).collect();
        self.read_by(&mut Parser::new(model.unit, heads, false, found))
    }

    /// Reads it as if it stood among the rules that `parser` has read.
    pub(super) fn read_by(&self, parser: &mut Parser<'_>) -> Vec<Alternative> {
        if self.tokens.is_empty() {
            let error = Diagnostic::error(self.span, "expected a name, a terminal or a group");
            parser.errors.push(error.help(r"write what it matches, such as `' ' | '\n'`"));
            return Vec::new();
        }
        let (mut cursor, mut alternatives) = (Cursor::new(&self.tokens), Vec::new());
        let values = std::mem::take(&mut parser.values);
        "skip".clone_into(&mut parser.head);
        let mut comma = None;
        while !cursor.is_empty() {
            alternatives.extend(parser.group(&mut cursor.until(","), 1));
            comma = comma.or((!cursor.is_empty()).then_some(cursor.last));
        }
        parser.values = values;
        parser.errors.extend(comma.map(|span| {
            Diagnostic::error(span, "expected `|`, found `,`")
                .help("write `|` between alternatives, or `','` for the character")
        }));
        alternatives
    }
}
