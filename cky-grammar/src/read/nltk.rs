//! NLTK's `.cfg` and `.pcfg`: one rule a line, quoted words, and `[0.5]` after an alternative.
//!
//! As in NLTK, quotes have no escapes, and only quotes make a terminal.

use std::collections::HashSet;

use super::Options;
use super::builder::Builder;
use super::literal::{closing_quote, is_empty_word};
use super::scanner::{Scanner, is_space};
use crate::diagnostic::Diagnostic;
use crate::model::{Expr, Model, Spanned, Strictness, Unit};

const ARROWS: &[&str] = &["->", "-->", "→"];

pub(super) fn read(text: &str, options: &Options) -> (Model, Vec<Diagnostic>) {
    let mut builder = Builder::default();
    let mut start = None;
    let mut backslash = false;
    for line in Scanner::new(text).lines() {
        let mut line = line.trimmed();
        // `# -> '#'` is a rule of every treebank grammar.
        let is_comment = line.peek() == Some('#') && !line.rest().starts_with("# -> ");
        if line.is_empty() || is_comment {
            continue;
        }
        let continues = std::mem::replace(&mut backslash, line.rest().ends_with('\\'));
        line.truncate(line.rest().len() - usize::from(backslash));
        let result = if builder.in_rule() && (continues || line.peek() == Some('|')) {
            body(&mut line, &mut builder)
        } else {
            statement(&mut line, &mut builder, &mut start)
        };
        if let Err(error) = result {
            builder.fail(error);
        }
    }
    let (mut model, diagnostics) = builder.finish(Strictness::File);
    let is_empty = |name: &str| is_empty_word(name, options);
    let heads: HashSet<String> =
        model.rules.iter().map(|rule| &rule.name.value).filter(|n| is_empty(n)).cloned().collect();
    for alternative in model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        if let [Spanned { value: Expr::Name(name), .. }] = &alternative.items[..]
            && is_empty(name)
            && !heads.contains(name)
        {
            alternative.items.clear();
        }
    }
    (Model { start, unit: Unit::Words, ..model }, diagnostics)
}

pub(super) fn defines_every_name(model: &Model) -> bool {
    let heads: HashSet<&String> = model.rules.iter().map(|rule| &rule.name.value).collect();
    let mut items = model.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|a| &a.items);
    items.all(|item| !matches!(&item.value, Expr::Name(name) if !heads.contains(name)))
}

/// Reads a rule or `%start S`.
fn statement(
    line: &mut Scanner<'_>,
    builder: &mut Builder,
    start: &mut Option<Spanned<String>>,
) -> Result<(), Diagnostic> {
    builder.end();
    let whole = line.span();
    if line.eat("%") {
        line.skip_space();
        let name = line.eat("start").then(|| name(&mut line.trimmed())).flatten();
        let error = || Diagnostic::error(whole, "unknown directive").help("write `%start NAME`");
        let Spanned { value, span } = name.ok_or_else(error)?;
        *start = Some(Spanned { value: value.to_owned(), span });
        return Ok(());
    }
    let head = name(line);
    line.skip_space();
    match (head, line.eat_any(ARROWS)) {
        (Some(head), Some(_)) => builder.begin(head, line.at()),
        (Some(_), None) if line.peek() == Some('[') => return Err(features(line)),
        _ => {
            return Err(Diagnostic::error(
                whole,
                "expected a rule: one name, `->` and a right side",
            )
            .help("start a comment with `#`, or end the line above with `\\` to continue it"));
        }
    }
    body(line, builder)
}

fn body(line: &mut Scanner<'_>, builder: &mut Builder) -> Result<(), Diagnostic> {
    loop {
        line.skip_space();
        let start = line.at();
        let Some(c) = line.peek().filter(|&c| c != '#') else { return Ok(()) };
        if line.eat("|") {
            builder.bar(line.since(start));
        } else if let Some(close) = closing_quote(c) {
            line.bump();
            let word = line.until(close, start)?;
            builder.item(Expr::Text(word.to_owned()), line.since(start));
        } else if line.eat("[") {
            let inside = line.until(']', start)?;
            let span = line.since(start);
            let weight = inside.trim().parse().map_err(|_| {
                Diagnostic::error(span, format!("`{inside}` is not a probability"))
                    .help("write a number such as `[0.25]`; features are not supported")
            })?;
            builder.weight(weight, span);
        } else if let Some(Spanned { value, span }) = name(line) {
            builder.item(Expr::Name(value.to_owned()), span);
        } else {
            return Err(Diagnostic::error(line.span(), "this rule has a second arrow")
                .help("start each rule on a line of its own"));
        }
    }
}

/// Takes a name. NLTK allows fewer characters, but prints treebank tags such as `PRP$` and `,`.
fn name<'a>(line: &mut Scanner<'a>) -> Option<Spanned<&'a str>> {
    let mut ahead = *line;
    while ahead.peek().is_some_and(|c| !is_space(c) && !matches!(c, '|' | '[' | '"' | '\'')) && {
        ahead
    }
    .eat_any(ARROWS)
    .is_none()
    {
        ahead.bump();
    }
    // The quote of `N' -> …` is a prime, and that of `N'dog'` begins a word.
    let mut primed = ahead;
    primed.take_while(|c| c == '\'');
    if primed.peek().is_none_or(|c| is_space(c) || c == '|') {
        ahead = primed;
    }
    let span = ahead.since(line.at());
    (span.end > span.start).then(|| Spanned { value: line.advance(span.end - span.start), span })
}

fn features(line: &Scanner<'_>) -> Diagnostic {
    Diagnostic::error(line.span(), "feature grammars are not supported")
        .help("write one plain name for each combination of features")
}
