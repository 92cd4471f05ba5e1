//! The `#[…]` attributes of a rule.

use super::token::{Cursor, Kind};
use super::{pattern, usage};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::typed::Fallback;
use crate::model::{Associativity, Level, Marks, Node, Spanned, Way};

/// Each attribute, and how it is used.
pub(super) const USAGE: [(&str, &str); 14] = [
    ("token", "token"),
    ("label", r#"label("an expression")"#),
    ("lazy", "lazy"),
    ("nested", "nested"),
    ("fenced", "fenced"),
    ("verbatim", "verbatim"),
    ("ignore_case", "ignore_case"),
    ("left", "left"),
    ("right", "right"),
    ("nonassoc", "nonassoc"),
    ("ordered", "ordered"),
    ("inline", "inline"),
    ("node", r#"node("Name")"#),
    ("fallback", "fallback(expression)"),
];

/// Reads the attributes before a rule. If they give it a level, that has this `rank`.
pub(super) fn read(
    cursor: &mut Cursor<'_>,
    rank: u32,
    errors: &mut Vec<Diagnostic>,
) -> (Marks, Option<Fallback>) {
    let (mut marks, mut fallback, mut seen) = (Marks::default(), None, Vec::new());
    while cursor.at("#[") {
        let start = cursor.here();
        cursor.eat("#");
        let Some(mut inside) = cursor.enter("[") else { break };
        let span = start.to(cursor.last);
        if inside.rest.iter().any(|token| token.kind == Kind::Invalid) {
            continue;
        }
        let known = usage::take(&mut inside, &USAGE, ["attribute", "the attributes of a rule"]);
        let outcome = known.and_then(|(word, (name, written))| {
            let outcome =
                usage::once(&mut seen, (name, span), "a rule", kind).and_then(|()| match name {
                    "fallback" => expression(inside)
                        .map(|expression| fallback = Some(Fallback { span, expression })),
                    _ => apply(&mut marks, Spanned { value: name, span }, rank, inside),
                });
            usage::conclude(outcome, word, ["attribute", name, &format!("#[{written}]")])
        });
        errors.extend(outcome.err());
    }
    // On a token, the two ways to give a label are one.
    if let Some(Spanned { value: label @ None, .. }) = &mut marks.token {
        *label = marks.label.take().map(|label| label.value);
    }
    (marks, fallback)
}

/// Reads `(expression)`.
fn expression(mut rest: Cursor<'_>) -> Result<Span, Diagnostic> {
    let mut inside =
        rest.enter("(").ok_or_else(|| rest.expected("an expression in parentheses"))?;
    let expression = inside.rust("an expression")?;
    rest.end().map(|()| expression)
}

/// Of the attributes of one kind, a rule can have only one.
fn kind(name: &str) -> &str {
    match name {
        "right" | "nonassoc" => "left",
        "inline" => "node",
        "fenced" => "nested",
        other => other,
    }
}

fn apply(
    marks: &mut Marks,
    Spanned { value: name, span }: Spanned<&str>,
    rank: u32,
    mut rest: Cursor<'_>,
) -> Result<(), Diagnostic> {
    let level = |associativity| Some(Spanned { value: Level { rank, associativity }, span });
    match name {
        "token" => {
            let token = marks.token.insert(Spanned { value: None, span });
            if let Some(inside) = rest.enter("(") {
                let help = format!(
                    "write `#[token(\"a number\")]` to say what errors call it; \
                     for a lexer of your own, write `#![tokens({})]`",
                    if inside.is_empty() {
                        "Type".to_owned()
                    } else {
                        pattern::source(inside.rest)
                    }
                );
                token.value = Some(only_string(inside).map_err(|error| error.help(help))?);
            }
        }
        "node" => {
            let inside = rest.enter("(").ok_or_else(|| rest.expected("a name in parentheses"))?;
            marks.node = Node::Named(only_string(inside)?);
        }
        "label" => {
            let inside = rest.enter("(").ok_or_else(|| rest.expected("a string in parentheses"))?;
            marks.label = Some(Spanned { value: only_string(inside)?, span });
        }
        "inline" => marks.node = Node::Inline,
        "lazy" => marks.lazy = Some(span),
        "nested" => marks.enclosure = Some(Spanned { value: Way::Nested, span }),
        "fenced" => marks.enclosure = Some(Spanned { value: Way::Fenced, span }),
        "verbatim" => marks.verbatim = Some(span),
        "ignore_case" => marks.ignore_case = true,
        "ordered" => marks.ordered = true,
        "left" => marks.level = level(Associativity::Left),
        "right" => marks.level = level(Associativity::Right),
        _ => marks.level = level(Associativity::Neither),
    }
    rest.end()
}

fn only_string(mut cursor: Cursor<'_>) -> Result<String, Diagnostic> {
    let string = cursor.string().ok_or_else(|| cursor.expected("a string"))?;
    if string.is_empty() {
        return Err(Diagnostic::error(cursor.last, "this string is empty"));
    }
    cursor.end().map(|()| string)
}
