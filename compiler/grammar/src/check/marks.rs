//! Attributes that contradict each other, or that mean nothing for the grammar's kind of input.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Expr, Model, Node, Unit};

pub(super) fn check(model: &Model, found: &mut Vec<Diagnostic>) {
    found.extend(lexer_without_text(model));
    if model.unit == Unit::Tokens {
        found.extend(first_for_text(model).map(|(span, what)| {
            Diagnostic::error(span, format!("{what} applies to text, but the input is tokens"))
                .help("leave this to the lexer that makes the tokens")
        }));
    } else if let Some(spans) = &model.spans {
        let error = Diagnostic::error(spans.span, "`spans` is for the tokens of another lexer");
        found.push(error.help("remove it: places in a text count bytes already"));
    }
    let whole = model.rules.iter().filter(|it| it.marks.token.is_some() || it.marks.lazy.is_some());
    let whole: HashSet<&String> = whole.map(|rule| &rule.name.value).collect();
    let (mut labels, mut nodes) = (HashMap::new(), HashMap::new());
    let starts = model.starts();
    for rule in &model.rules {
        let (name, marks) = (&rule.name.value, &rule.marks);
        let twice = |span, message| {
            Diagnostic::error(span, message).help("say it once: it holds for all of its rules")
        };
        let of_token = marks.token.as_ref().and_then(|it| Some((it.value.as_ref()?, it.span)));
        let of_rule = marks.label.as_ref().map(|it| (&it.value, it.span));
        for (label, span) in of_token.into_iter().chain(of_rule) {
            if *labels.entry(name).or_insert(label) != label {
                let what = if marks.token.is_some() { "the token " } else { "" };
                found.push(twice(span, format!("{what}`{name}` already has another label")));
            }
        }
        if marks.ordered && whole.contains(name) {
            let message = format!("`{name}` is matched as a whole, so it has no parses to order");
            let help = "remove `#[ordered]`, or put it on the rules that use this one";
            found.push(Diagnostic::error(rule.name.span, message).help(help));
        }
        if marks.node != Node::Own && *nodes.entry(name).or_insert(&marks.node) != &marks.node {
            let message = format!("an earlier rule gives `{name}` another kind of node");
            found.push(twice(rule.name.span, message));
        } else if marks.node == Node::Inline && starts.iter().any(|it| it.value == *name) {
            let message = format!("the start symbol `{name}` cannot be `#[inline]`");
            let help = "a tree needs a root: remove the attribute";
            found.push(Diagnostic::error(rule.name.span, message).help(help));
        }
    }
}

/// The error for `skip` or `#[token]` where the input is already cut up.
fn lexer_without_text(model: &Model) -> Option<Diagnostic> {
    let (input, help) = match model.unit {
        Unit::Chars | Unit::Bytes => return None,
        Unit::Words => ("words", "remove `words`, and skip white space with `#![skip(' ')]`"),
        Unit::Tokens => (
            "the tokens of another lexer",
            "keep `#![tokens(…)]` for a lexer of your own, or `#[token]` and `#![skip]` to have one made",
        ),
    };
    let token = model.rules.iter().find_map(|rule| rule.marks.token.as_ref());
    let skip = model.skip.first().map(|first| (first.span, "`skip`"));
    let (span, what) = skip.or(token.map(|token| (token.span, "`#[token]`")))?;
    let message = format!("{what} cuts text into tokens, but the input is already {input}");
    Some(Diagnostic::error(span, message).help(help))
}

/// The first thing in `model` that only text can have.
fn first_for_text(model: &Model) -> Option<(Span, &'static str)> {
    let mut all = Vec::new();
    for rule in &model.rules {
        let caseless = model.ignore_case || rule.marks.ignore_case;
        all.extend(caseless.then_some((rule.name.span, "`ignore_case`")));
        all.extend(rule.marks.lazy.map(|span| (span, "`#[lazy]`")));
    }
    model.walk(&mut |item| {
        all.extend(matches!(item.value, Expr::Difference(..)).then_some((item.span, "`-`")));
    });
    all.into_iter().min()
}
