//! The mistakes that only `parser!` can make.

use std::collections::{HashMap, HashSet};

use super::types::{Types, spell};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::typed::{Binding, Typed, TypedAlternative, TypedRule};
use crate::model::{Alternative, Expr, Item, Model, Rule};
use crate::syntax::spell::name as spelt;

/// Adds to `found` the mistakes in the types, bindings and actions of a checked `model`.
pub(super) fn check(model: &Model, typed: &Typed, types: &Types<'_>, found: &mut Vec<Diagnostic>) {
    let (mut blamed, mut seen, mut firsts) = (HashSet::new(), HashSet::new(), HashMap::new());
    let (mut errors, mut fallbacks) = (Vec::new(), HashSet::new());
    for (rule, typed) in model.rules.iter().zip(&typed.rules) {
        let (head, name) = (rule.name.value.as_str(), written_name(rule, typed));
        if types.of(head).is_none() {
            errors.extend(untyped(model, rule, typed, types).filter(|_| blamed.insert(head)));
            continue;
        }
        if let Some(again) = &typed.value
            && let first = *firsts.entry(head).or_insert(&again.value)
            && *first != again.value
        {
            let message = format!("`{name}` has two types, `{first}` and `{}`", again.value);
            let help = "give the type once: it holds for all the rules of a head";
            errors.push(Diagnostic::error(again.span, message).help(help));
        }
        if let Some(again) = typed.fallback.filter(|_| !fallbacks.insert(head)) {
            let help = "give it once: it holds for all the rules of a head";
            errors.push(
                Diagnostic::error(again.span, format!("`{name}` has two fallbacks")).help(help),
            );
        }
        let what = types.opaque.get(head).copied();
        for (alternative, typed) in rule.alternatives.iter().zip(&typed.alternatives) {
            let error = match what {
                Some("lazy rule") if !seen.insert(head) => blamed.insert(head).then(|| {
                    let message =
                        format!("the lazy rule `{name}` cannot tell its alternatives apart");
                    Diagnostic::error(alternative.span, message)
                        .help("put them in a group with one action, as in `(A | B) => { … }`")
                }),
                Some(what) => whole(&format!("the {what} `{name}`"), alternative, typed, types),
                None => value(&name, alternative, typed, types),
            };
            errors.extend(error.map(|error| leading_bar(alternative, found).unwrap_or(error)));
        }
    }
    // What is wrong with a rule that has parameters is wrong with each use of it.
    let mut places = HashSet::new();
    found.extend(errors.into_iter().filter(|error| places.insert(error.span)));
}

/// The head of `rule`, without its arguments.
fn written_name(rule: &Rule, typed: &TypedRule) -> String {
    let names: Vec<&str> = typed.arguments.iter().map(|it| it.0.as_str()).collect();
    match rule.name.value.split_once('(') {
        Some((head, _)) if !names.is_empty() => format!("{}({})", spelt(head), names.join(", ")),
        _ => spelt(&rule.name.value),
    }
}

/// The error for a rule that has no type and needs one.
fn untyped(model: &Model, rule: &Rule, typed: &TypedRule, types: &Types<'_>) -> Option<Diagnostic> {
    let start = model.starts().iter().position(|start| start.value == rule.name.value);
    let binds = |alternative: &Alternative| inner_name(&alternative.items, types).is_some();
    let (cause, span) = if typed.alternatives.iter().any(|it| it.action.is_some()) {
        ("has an action", rule.name.span)
    } else if typed.fallback.is_some() {
        ("has a fallback", rule.name.span)
    } else if typed.alternatives.iter().any(|it| !it.bindings.is_empty())
        || rule.alternatives.iter().any(binds)
    {
        ("binds a value", rule.name.span)
    } else if let Some(entry) = start?.checked_sub(1) {
        ("starts this entry", model.entries[entry].span)
    } else {
        ("is the start symbol", rule.name.span)
    };
    let name = written_name(rule, typed);
    let error = Diagnostic::error(span, format!("`{name}` {cause}, but has no type"));
    Some(error.help(format!("write `{name}: Type -> …`; `()` will do for no value")))
}

/// If the `alternative` that has no value is what a leading `|` made, the error that says so.
fn leading_bar(alternative: &Alternative, found: &[Diagnostic]) -> Option<Diagnostic> {
    let bar = Span::new(alternative.span.end, alternative.span.end + 1);
    let is_bar = |it: &&Diagnostic| it.lint == Some(Lint::Habit) && it.span == bar;
    let warning = found.iter().find(is_bar).filter(|_| alternative.items.is_empty())?;
    let help = "remove it: `|` stands only between alternatives";
    Some(Diagnostic::error(bar, warning.message.clone()).help(help))
}

/// The first name within a group among `items`.
fn inner_name<'a>(items: &[Item], types: &Types<'a>) -> Option<&'a Binding> {
    let mut first = None;
    for item in items.iter().filter(|item| !types.is_argument(item)) {
        item.walk(&mut |part| {
            if let Expr::Group(group) = &part.value {
                first = first.or(group.iter().find_map(|it| types.names(it).first()));
            }
        });
    }
    first
}

/// The error for an alternative of a rule that is matched as a whole.
fn whole(
    subject: &str,
    alternative: &Alternative,
    typed: &TypedAlternative,
    types: &Types<'_>,
) -> Option<Diagnostic> {
    let name = typed.bindings.first().or(inner_name(&alternative.items, types));
    let (span, message, help) = if let Some((_, name)) = name {
        let message = format!("`{}` has no value: {subject} is matched as a whole", name.value);
        (name.span, message, "take it from `text` in the action, as in `&text[1..]`")
    } else if typed.action.is_none() {
        let help = "add one that uses `text`; a group `(A | B)` lets alternatives share it";
        (alternative.span, format!("this alternative of {subject} has no action"), help)
    } else {
        return None;
    };
    Some(Diagnostic::error(span, message).help(help))
}

/// The error for an alternative of the typed rule `head`.
fn value(
    head: &str,
    alternative: &Alternative,
    typed: &TypedAlternative,
    types: &Types<'_>,
) -> Option<Diagnostic> {
    let (mut names, mut seen) = (typed.bindings.iter().map(|binding| &binding.1), HashSet::new());
    if let Some(name) = names.find(|name| !seen.insert(&name.value) && name.value != "_") {
        let message = format!("`{}` is bound twice in this alternative of `{head}`", name.value);
        return Some(Diagnostic::error(name.span, message).help("give each item its own name"));
    }
    if typed.action.is_some() {
        let bound: Vec<usize> = typed.bindings.iter().map(|binding| binding.0).collect();
        return groups(head, &alternative.items, &bound, types);
    }
    let (count, help) = match &types.typed_items(alternative)[..] {
        [only] => return groups(head, &alternative.items, &[only.0], types),
        [] => ("no typed item".to_owned(), "add `=> { … }`, in which `text` is what it matched"),
        all => {
            (format!("{} typed items", all.len()), "name them, as in `a:Item`, and add `=> { … }`")
        }
    };
    let message =
        format!("this alternative of `{head}` has no action, and {count} to take its value from");
    Some(Diagnostic::error(alternative.span, message).help(help))
}

/// The error for a name in a group among `items` whose value is lost. Those at `wanted` are used.
fn groups(head: &str, items: &[Item], wanted: &[usize], types: &Types<'_>) -> Option<Diagnostic> {
    items.iter().enumerate().find_map(|(position, item)| {
        let only = std::slice::from_ref::<Item>;
        let (_, name) = inner_name(only(item), types)?;
        match &item.value {
            Expr::Repeat { item, .. } if wanted.contains(&position) => {
                groups(head, only(item), &[0], types)
            }
            Expr::Separated { item, separator, .. } if wanted.contains(&position) => {
                groups(head, only(item), &[0], types).or(groups(head, only(separator), &[], types))
            }
            Expr::Group(group) if wanted.contains(&position) => mismatch(group, item.span, types)
                .or_else(|| {
                    group.iter().find_map(|it| groups(head, &it.items, &types.chosen(it)?.0, types))
                }),
            _ => {
                let message =
                    format!("`{}` has no value: it is inside a group in `{head}`", name.value);
                let help =
                    "name the whole group, as in `rest:(',' Item)*`, or make it a typed rule";
                Some(Diagnostic::error(name.span, message).help(help))
            }
        }
    })
}

/// The error for a `group` with names in it, if its alternatives do not agree on its type.
fn mismatch(group: &[Alternative], span: Span, types: &Types<'_>) -> Option<Diagnostic> {
    let said = |it: &Alternative| match types.chosen(it) {
        Some((_, shape)) => format!("`{}`", spell(&shape)),
        None => "no value".to_owned(),
    };
    if types.group(group).is_some() {
        return None;
    }
    let first = said(group.first()?);
    let message = match group.iter().map(said).find(|other| *other != first) {
        Some(other) => format!("one alternative of this group gives {first}, and another {other}"),
        None => "the names within this group give it no value".to_owned(),
    };
    let help = "name items of the same types in each alternative, or make it a typed rule";
    Some(Diagnostic::error(span, message).help(help))
}
