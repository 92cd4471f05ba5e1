//! Lexer rules that use themselves between other symbols, which no DFA can follow.
//!
//! Most are a comment that nests or a long bracket, and become `#[nested]` and `#[fenced]` rules.
//! Some only look recursive. The compiler writes the rest out to a fixed depth.

use std::collections::HashMap;

use cky_grammar::model::{Alternative, Expr, Item, Rule, Spanned, Way};

/// Rewrites those of the lexer's `rules` that have one of the usual shapes.
pub(super) fn remove(rules: &mut [Rule]) {
    let users = Users::new(rules);
    for own in (0..rules.len()).filter(|&own| users.0[own].contains(&(own, false))) {
        _ = simplify(&mut rules[own]) || nest(rules, own, &users) || fence(rules, own, &users);
    }
}

/// By rule, each that uses it, and whether that use is the last thing in its rule.
struct Users(Vec<Vec<(usize, bool)>>);

impl Users {
    fn new(rules: &[Rule]) -> Self {
        let indices: HashMap<&str, usize> =
            rules.iter().map(|it| &*it.name.value).zip(0..).collect();
        let mut users = vec![Vec::new(); rules.len()];
        for (user, rule) in rules.iter().enumerate() {
            rule.uses(&mut |_, name, is_last| {
                if let Some(&used) = indices.get(name) {
                    users[used].push((user, is_last));
                }
            });
        }
        Self(users)
    }

    /// Whether every other rule that leads to one of `pending` ends with it. An opening must end its token.
    fn ends_all(&self, own: usize, mut pending: Vec<usize>) -> bool {
        let mut seen = vec![false; self.0.len()];
        while let Some(rule) = pending.pop() {
            for &(user, is_last) in self.0[rule].iter().filter(|it| it.0 != own) {
                if !is_last || user == rule {
                    return false;
                } else if !std::mem::replace(&mut seen[user], true) {
                    pending.push(user);
                }
            }
        }
        true
    }
}

fn is_any(item: &Item) -> bool {
    matches!(&item.value, Expr::Not(excluded) if excluded.is_empty())
}

fn is_named(item: &Item, wanted: &str) -> bool {
    matches!(&item.value, Expr::Name(name) if name == wanted)
}

/// The alternatives of `item`, if it is a group under `*`.
fn starred(item: &Item) -> Option<&[Alternative]> {
    let Expr::Repeat { item, min: 0, max: None } = &item.value else { return None };
    if let Expr::Group(group) = &item.value { Some(group) } else { None }
}

/// The alternatives of `item`, if it is a group under `*?`.
fn reluctant(item: &Item) -> Option<&[Alternative]> {
    if let Expr::Reluctant(item) = &item.value { starred(item) } else { None }
}

/// `_*`
fn anything(like: &Item) -> Item {
    let item = Box::new(Item { value: Expr::Not(Vec::new()), ..*like });
    Item { value: Expr::Repeat { item, min: 0, max: None }, ..*like }
}

/// Makes `.*` of a greedy `(Own | .)*`, and `('E' Own)?` of an `('E' Own)*` that ends the rule.
fn simplify(Rule { name, alternatives, .. }: &mut Rule) -> bool {
    let [Alternative { items, .. }] = &mut alternatives[..] else { return false };
    let (mut is_changed, len) = (false, items.len());
    for (index, item) in items.iter_mut().enumerate() {
        let Some(group) = starred(item) else { continue };
        if group.iter().any(|it| matches!(&it.items[..], [only] if is_any(only))) {
            (*item, is_changed) = (anything(item), true);
        } else if index + 1 == len
            && group.iter().all(|it| it.items.last().is_some_and(|it| is_named(it, &name.value)))
            && let Expr::Repeat { max, .. } = &mut item.value
        {
            (*max, is_changed) = (Some(1), true);
        }
    }
    is_changed
}

/// The text of `item`, if it is a literal or the name of a rule that is one.
fn literal<'a>(item: &'a Item, rules: &'a [Rule]) -> Option<&'a str> {
    let item = match &item.value {
        Expr::Name(name) => match &rules.iter().find(|it| it.name.value == *name)?.alternatives[..]
        {
            [Alternative { items, .. }] if items.len() == 1 => &items[0],
            _ => return None,
        },
        _ => item,
    };
    if let Expr::Text(text) = &item.value { Some(text) } else { None }
}

fn literals(items: &[Item], rules: &[Rule]) -> Option<String> {
    items
        .iter()
        .map(|item| literal(item, rules))
        .collect::<Option<String>>()
        .filter(|it| !it.is_empty())
}

/// Makes a nested rule of `'/*' (Own | .)*? '*/'`.
fn nest(rules: &mut [Rule], own: usize, all: &Users) -> bool {
    let Rule { name, alternatives, .. } = &rules[own];
    let [Alternative { items, .. }] = &alternatives[..] else { return false };
    let is_body = |item: &Item| match reluctant(item) {
        Some([inner, other]) => matches!((&inner.items[..], &other.items[..]),
            ([inner], [other]) if is_named(inner, &name.value) && is_any(other)),
        _ => false,
    };
    let Some(at) = items.iter().position(is_body) else { return false };
    let (Some(opening), Some(closing)) =
        (literals(&items[..at], rules), literals(&items[at + 1..], rules))
    else {
        return false;
    };
    // An opening wins over every plain token, but in ANTLR a hint such as `/*+ … */` may beat the comment.
    let is_rival = |other: &Rule| {
        let mut firsts = other.alternatives.iter().filter(|it| it.items.len() > 1);
        firsts.any(|it| literal(&it.items[0], rules).is_some_and(|text| text.starts_with(&opening)))
    };
    let has_rival = rules.iter().enumerate().any(|(index, other)| index != own && is_rival(other));
    if opening == closing || has_rival || !all.ends_all(own, vec![own]) {
        return false;
    }
    let text = |text: String| Item { value: Expr::Text(text), span: items[at].span };
    let items = vec![text(opening), anything(&items[at]), text(closing)];
    let rule = &mut rules[own];
    rule.alternatives[0].items = items;
    rule.marks.enclosure = Some(Spanned { value: Way::Nested, span: rule.name.span });
    true
}

/// Makes a fenced rule of the end of each `… Own ']'`, where `Own : '=' Own '=' | '[' .*? ']'`.
fn fence(rules: &mut [Rule], own: usize, all: &Users) -> bool {
    let Rule { name, alternatives, marks } = rules[own].clone();
    let [outer, inner] = &alternatives[..] else { return false };
    let ([left, middle, right], [open, body, close]) = (&outer.items[..], &inner.items[..]) else {
        return false;
    };
    let is_body = matches!(&body.value, Expr::Reluctant(it)
        if matches!(&it.value, Expr::Repeat { item, min: 0, max: None } if is_any(item)));
    let text = |item: &Item| {
        if let Expr::Text(text) = &item.value { text.parse::<char>().ok() } else { None }
    };
    let is_fence = text(left).is_some()
        && text(left) == text(right)
        && text(open).is_some_and(|c| Some(c) != text(left));
    let users: Vec<usize> = all.0[own].iter().map(|it| it.0).filter(|&it| it != own).collect();
    let is_closed = |it: &Alternative| {
        matches!(&it.items[..],
        [_, .., used, last] if is_named(used, &name.value) && matches!(last.value, Expr::Text(_)))
    };
    let is_sole =
        |&user: &usize| matches!(&rules[user].alternatives[..], [only] if is_closed(only));
    let is_shaped = is_body && is_fence && text(close).is_some() && is_named(middle, &name.value);
    let is_fenced = marks.fragment && is_shaped && users.iter().all(is_sole);
    if !is_fenced
        || users.windows(2).any(|pair| pair[0] == pair[1])
        || !all.ends_all(own, users.clone())
    {
        return false;
    }
    let at = |value: Expr| Item { value, span: middle.span };
    for user in users {
        let Rule { alternatives, marks, name } = &mut rules[user];
        let items = &mut alternatives[0].items;
        let level = at(Expr::Repeat { item: Box::new(left.clone()), min: 0, max: None });
        let named = at(Expr::Named("level".to_owned(), Box::new(level)));
        let echo = at(Expr::Echo("level".to_owned()));
        let used = items.len() - 2;
        items.splice(used..=used, [named, open.clone(), anything(body), close.clone(), echo]);
        marks.enclosure = Some(Spanned { value: Way::Fenced, span: name.span });
    }
    true
}
