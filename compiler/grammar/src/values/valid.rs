//! The mistakes that only `parser!` can make, and the types of items.

use std::collections::{HashMap, HashSet};

use super::Shape;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::typed::{Typed, TypedAlternative};
use crate::model::{Alternative, Expr, Item, Marks, Model, Spanned};
use crate::syntax::spell;

/// The type of each head that has one.
pub type Types<'a> = HashMap<&'a str, &'a Spanned<String>>;

/// Where a head is given several types, the first counts.
#[must_use]
pub fn types<'a>(model: &'a Model, typed: &'a Typed) -> Types<'a> {
    let rules = model.rules.iter().zip(&typed.rules).rev();
    rules
        .filter_map(|(rule, typed)| Some((rule.name.value.as_str(), typed.value.as_ref()?)))
        .collect()
}

/// The type of what `item` is bound to.
pub fn shape(item: &Item, types: &Types<'_>) -> Shape {
    match &item.value {
        Expr::Name(name) => types.get(name.as_str()).map(|it| Shape::Rule(it.value.clone())),
        Expr::Repeat { item, min: 0, max: Some(1) } => {
            Some(Shape::Maybe(shape(item, types).into()))
        }
        Expr::Repeat { item, .. } | Expr::Separated { item, .. } => {
            Some(Shape::List(shape(item, types).into()))
        }
        Expr::Group(group) => {
            let mut shapes = group.iter().map(|it| only_typed(it, types).map(|only| only.1));
            let first = shapes.next().flatten();
            first.filter(|first| shapes.all(|other| other.as_ref() == Some(first)))
        }
        _ => None,
    }
    .unwrap_or(Shape::Text)
}

/// The position and type of each item of `alternative` whose value comes from a typed rule.
fn typed_items(alternative: &Alternative, types: &Types<'_>) -> Vec<(usize, Shape)> {
    let shapes = alternative.items.iter().map(|item| shape(item, types));
    shapes.enumerate().filter(|(_, shape)| shape.is_typed()).collect()
}

/// The one typed item of `alternative`, if it has just one.
pub fn only_typed(alternative: &Alternative, types: &Types<'_>) -> Option<(usize, Shape)> {
    let mut all = typed_items(alternative, types);
    all.pop().filter(|_| all.is_empty())
}

impl Shape {
    fn is_typed(&self) -> bool {
        match self {
            Self::Rule(_) => true,
            Self::Text => false,
            Self::Maybe(inner) | Self::List(inner) => inner.is_typed(),
        }
    }
}

/// The heads whose nodes have none inside them, and what to call each.
pub fn opaque(model: &Model) -> HashMap<&str, &'static str> {
    let named = |what, is: fn(&Marks) -> bool| {
        let rules = model.rules.iter().filter(move |rule| is(&rule.marks));
        rules.map(move |rule| (rule.name.value.as_str(), what))
    };
    let tokens = named("token", |marks| marks.token.is_some());
    tokens.chain(named("lazy rule", |marks| marks.lazy.is_some())).collect()
}

/// Adds to `found` the mistakes in the types, bindings and actions of a checked `model`.
pub fn check(model: &Model, typed: &Typed, types: &Types<'_>, found: &mut Vec<Diagnostic>) {
    let (opaque, mut blamed, mut seen) = (opaque(model), HashSet::new(), HashSet::new());
    let start = &model.start.as_ref().unwrap_or(&model.rules[0].name).value;
    for (rule, typed) in model.rules.iter().zip(&typed.rules) {
        let head = rule.name.value.as_str();
        let name = spell::name(head);
        let Some(&first) = types.get(head) else {
            let alternatives = || typed.alternatives.iter();
            let cause = if alternatives().any(|it| it.action.is_some()) {
                "has an action"
            } else if alternatives().any(|it| !it.bindings.is_empty()) {
                "binds a value"
            } else if head == start {
                "is the start symbol"
            } else {
                continue;
            };
            if blamed.insert(head) {
                let error =
                    Diagnostic::error(rule.name.span, format!("`{name}` {cause}, but has no type"));
                found.push(
                    error.help(format!("write `{name}: Type -> …`; `()` will do for no value")),
                );
            }
            continue;
        };
        if let Some(again) = typed.value.as_ref().filter(|again| again.value != first.value) {
            let message =
                format!("`{name}` has two types, `{}` and `{}`", first.value, again.value);
            let help = "give the type once: it holds for all the rules of a head";
            found.push(Diagnostic::error(again.span, message).help(help));
        }
        let what = opaque.get(head).copied();
        for (alternative, typed) in rule.alternatives.iter().zip(&typed.alternatives) {
            found.extend(match what {
                Some("lazy rule") if !seen.insert(head) => blamed.insert(head).then(|| {
                    let message =
                        format!("the lazy rule `{name}` cannot tell its alternatives apart");
                    Diagnostic::error(alternative.span, message)
                        .help("put them in a group with one action, as in `(A | B) => { … }`")
                }),
                Some(what) => whole(&format!("the {what} `{name}`"), alternative.span, typed),
                None => value(&name, alternative, typed, types),
            });
        }
    }
}

/// The error for an alternative of a rule that is matched as a whole.
fn whole(subject: &str, span: Span, typed: &TypedAlternative) -> Option<Diagnostic> {
    let (span, message, help) = if let Some((_, name)) = typed.bindings.first() {
        let message = format!("`{}` has no value: {subject} is matched as a whole", name.value);
        (name.span, message, "take it from `text` in the action, as in `&text[1..]`")
    } else if typed.action.is_none() {
        let help = "add one that uses `text`; a group `(A | B)` lets alternatives share it";
        (span, format!("this alternative of {subject} has no action"), help)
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
    let (count, help) = match typed_items(alternative, types).len() {
        _ if typed.action.is_some() => return None,
        0 => ("no typed item".to_owned(), "add `=> { … }`, in which `text` is what it matched"),
        1 => return None,
        count => (format!("{count} typed items"), "name them, as in `a:Item`, and add `=> { … }`"),
    };
    let message =
        format!("this alternative of `{head}` has no action, and {count} to take its value from");
    Some(Diagnostic::error(alternative.span, message).help(help))
}
