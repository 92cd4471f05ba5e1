//! Wrong uses of `nested`, `fenced`, `contextual`, `verbatim` and `layout`.

use super::heads::is_broken;
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::limits::FENCES;
use crate::model::key::keys;
use crate::model::{Alternative, Enclosed, Expr, Item, LAYOUT, Layers, Model, Rule, Unit, Way};

pub(super) fn check(model: &Model, found: &mut Vec<Diagnostic>) {
    for rule in model.rules.iter().filter(|rule| rule.marks.enclosure.is_none()) {
        found.extend(stray_name(&rule.alternatives));
    }
    found.extend(stray_name(&model.skip));
    let mut layout = Vec::new();
    model.walk(&mut |item| {
        layout.extend(matches!(item.value, Expr::Layout(_)).then_some(item.span));
    });
    let marks = model.rules.iter().flat_map(|rule| {
        let enclosure = rule.marks.enclosure.map(|mark| (mark.span, mark.value.name()));
        enclosure.into_iter().chain(rule.marks.verbatim.map(|span| (span, "verbatim")))
    });
    let whole =
        [(model.contextual, "contextual"), (model.layout.as_ref().map(|it| it.span), "layout")];
    let whole = whole.into_iter().filter_map(|(span, name)| Some((span?, name)));
    let first = whole.chain(marks).chain(layout.iter().map(|&span| (span, "layout"))).next();
    let Some((span, name)) = first else { return };
    if !matches!(model.unit, Unit::Chars | Unit::Bytes) {
        let message =
            format!("`{name}` is about cutting text into tokens, but the input is already cut");
        let help = "leave it out, or read characters with `#![skip(…)]` and `#[token]` rules";
        return found.push(Diagnostic::error(span, message).help(help));
    }
    if let Some(span) = model.contextual.filter(|_| !model.has_tokens()) {
        let error =
            Diagnostic::error(span, "`contextual` is about tokens, and the grammar has none");
        found.push(error.help("leave it out, or add `#![skip(…)]` or a `#[token]` rule"));
    }
    if let (Some(&span), None) = (layout.first(), &model.layout) {
        let error = Diagnostic::error(span, "this token is made by `#![layout]`, which is missing");
        found.push(
            error.help("add `#![layout]`, or `#![layout('(' ')')]` to let lines go on in brackets"),
        );
    }
    if let Some(mark) = model.layout.as_ref().filter(|_| layout.is_empty()) {
        let error = Diagnostic::error(
            mark.span,
            "`#![layout]` ends each line with a token that no rule takes",
        );
        found.push(error.help("write `layout::Newline` where a line ends"));
    }
    let layers = model.layers();
    let mut lacks_context = model.contextual.is_none();
    for rule in &model.rules {
        let name = rule.name.value.as_str();
        for alternative in &rule.alternatives {
            layout_tokens(alternative, layers.inside.contains(name), found);
        }
        found.extend(enclosure(rule, &layers, model.unit));
        let Some(span) = rule.marks.verbatim else { continue };
        if !layers.tokens.contains(name) {
            let error =
                Diagnostic::error(span, format!("`{name}` is `#[verbatim]`, but is no token"));
            found.push(error.help("write `#[token]` before it too"));
        } else if std::mem::take(&mut lacks_context) {
            let error = Diagnostic::error(span, "`#[verbatim]` needs a lexer that asks the parser");
            found.push(error.help("add `#![contextual]`"));
        }
    }
    model.skip.iter().for_each(|alternative| layout_tokens(alternative, true, found));
}

/// The error for a name among `alternatives` that are not fenced, which only rules built in code can have.
fn stray_name(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let mut error = None;
    for alternative in alternatives {
        alternative.walk(&mut |item| {
            if let Expr::Named(name, _) | Expr::Echo(name) = &item.value {
                let message =
                    format!("only a fenced rule can repeat the text that `{name}` matched");
                error.get_or_insert(
                    Diagnostic::error(item.span, message).help("mark the rule as fenced"),
                );
            }
        });
    }
    error
}

/// Checks the tokens of the layout in an `alternative` that is inside a token or not.
fn layout_tokens(alternative: &Alternative, is_inside: bool, found: &mut Vec<Diagnostic>) {
    alternative.walk(&mut |item| {
        let Expr::Layout(name) = &item.value else { return };
        let (message, help) = if !LAYOUT.contains(&name.as_str()) {
            let help = match nearest(name, LAYOUT.into_iter()) {
                Some(index) => format!("did you mean `layout::{}`?", LAYOUT[index]),
                None => "write `layout::Newline`, `layout::Indent` or `layout::Dedent`".to_owned(),
            };
            (format!("the layout has no token `{name}`"), help)
        } else if is_inside {
            let help = r"use it in the rules above the tokens, or write `'\n'` for the character";
            (
                format!("`layout::{name}` is a token, and cannot be part of one or be skipped"),
                help.to_owned(),
            )
        } else {
            return;
        };
        found.push(Diagnostic::error(item.span, message).help(help));
    });
}

/// The first mistake of a `rule` that is nested or fenced.
fn enclosure(rule: &Rule, layers: &Layers<'_>, unit: Unit) -> Option<Diagnostic> {
    let (mark, name) = (rule.marks.enclosure?, rule.name.value.as_str());
    let error = |span: Span, what: &str, help: &str| {
        let message = format!("`{name}` is `#[{}]`, {what}", mark.value.name());
        Some(Diagnostic::error(span, message).help(help))
    };
    if layers.outside.contains(name) {
        let help = format!(
            "write `#[token]` before it too, or use it only in a token or in `#![skip({name})]`"
        );
        return error(mark.span, "which only the lexer can match, but it is no token", &help);
    } else if let Some(span) = rule.marks.lazy {
        return error(span, "which already says where it ends", "remove `#[lazy]`");
    }
    for alternative in rule.alternatives.iter().filter(|it| !is_broken(it)) {
        let is_whole = |it: &Enclosed<'_>| {
            !it.opening.is_empty()
                && !it.closing.is_empty()
                && !it.closing.iter().any(Enclosed::is_body)
        };
        let Some(Enclosed { opening, closing, .. }) = Enclosed::new(alternative).filter(is_whole)
        else {
            let help = match mark.value {
                Way::Nested => r#"write it as `"/*" _* "*/"`"#,
                Way::Fenced => "write it as `'[' level:('='*) '[' _* ']' level ']'`",
            };
            return error(alternative.span, "so it must be an opening, `_*` and a closing", help);
        };
        if mark.value == Way::Nested && keys(opening, unit) == keys(closing, unit) {
            return error(
                mark.span,
                "but its opening is also its closing",
                "mark it `#[fenced]` instead",
            );
        }
        if let Some((span, what, help)) = fences(opening, closing, rule, unit) {
            return error(span, &what, help);
        }
    }
    None
}

/// The first mistake with the names of an `opening`: its place, the end of a sentence, and the help.
fn fences(
    opening: &[Item],
    closing: &[Item],
    rule: &Rule,
    unit: Unit,
) -> Option<(Span, String, &'static str)> {
    let mut names: Vec<&str> = Vec::new();
    for item in opening.iter().chain(closing) {
        let Expr::Named(name, _) = &item.value else { continue };
        let is_echo = |item: &Item| matches!(&item.value, Expr::Echo(echo) if echo == name);
        let (what, help) = if rule.marks.enclosure.is_some_and(|mark| mark.value == Way::Nested) {
            (format!("so its closing cannot repeat `{name}`"), "mark it `#[fenced]` instead")
        } else if !opening.iter().any(|it| std::ptr::eq(it, item)) {
            (
                format!("but `{name}` names a part of its closing"),
                "name a part of the opening, and write just the name here",
            )
        } else if names.contains(&name.as_str()) {
            (format!("and has the name `{name}` twice"), "give each part a name of its own")
        } else if names.len() == FENCES {
            (format!("and has more than {FENCES} names"), "give parts that stay together one name")
        } else if !closing.iter().any(is_echo) {
            (
                format!("but its closing does not repeat `{name}`"),
                "write the name by itself in the closing, or take it off",
            )
        } else {
            names.push(name);
            continue;
        };
        return Some((item.span, what, help));
    }
    let mut stray = None;
    for (item, is_closing) in
        opening.iter().map(|it| (it, false)).chain(closing.iter().map(|it| (it, true)))
    {
        item.walk(&mut |part| match &part.value {
            Expr::Echo(name)
                if !(is_closing && std::ptr::eq(part, item) && names.contains(&name.as_str())) =>
            {
                stray.get_or_insert((
                    part.span,
                    format!("but here `{name}` does not repeat a part of its opening"),
                ));
            }
            Expr::Named(name, _) if !std::ptr::eq(part, item) => {
                stray.get_or_insert((
                    part.span,
                    format!("but `{name}` names less than a whole item"),
                ));
            }
            _ => {}
        });
    }
    if let Some((span, what)) = stray {
        return Some((
            span,
            what,
            "name a whole item of the opening, and write the name by itself in the closing",
        ));
    }
    let ahead =
        closing.iter().rev().take_while(|it| matches!(it.value, Expr::Ahead { .. })).count();
    let is_exact = |item: &&Item| match Enclosed::literal(item, unit) {
        Some(bytes) => {
            !rule.marks.ignore_case
                || !String::from_utf8_lossy(&bytes).contains(char::is_alphabetic)
        }
        None => matches!(item.value, Expr::Echo(_)),
    };
    let item =
        closing[..closing.len() - ahead].iter().find(|it| !names.is_empty() && !is_exact(it))?;
    let help =
        "write names and literals of one case, and `&X` or `&!X` at the end for what may follow";
    Some((item.span, "and a closing with names must be one exact text".to_owned(), help))
}
