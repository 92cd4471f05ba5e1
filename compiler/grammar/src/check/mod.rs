//! Everything that can be said against a grammar from its model alone.
//!
//! One mistake gives one diagnostic: whatever was already blamed, here or by a reader, is taken to
//! be right by every later check. Time is linear in the model, and nothing recurses on the graph
//! of rules.

mod context;
mod duplicates;
mod items;
mod marks;
mod names;
mod productive;
mod suggest;
mod unknown;
mod weights;

use std::collections::HashMap;

pub use productive::components;

use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::{Alternative, Expr, Item, Model, Strictness};

/// Whether the rules of `name` derive any word, if undefined names and prose match nothing.
#[must_use]
pub fn derives(model: &Model, name: &str) -> bool {
    let heads = Heads::new(model);
    heads.find(name).is_some_and(|head| productive::derives(&heads, head))
}

/// The errors and warnings of `model`, in the order of their places. Warnings that the model
/// allows are among them.
#[must_use]
pub fn check(model: &Model) -> Vec<Diagnostic> {
    if model.rules.is_empty() {
        let error = Diagnostic::error(Span::default(), "the grammar has no rules");
        return vec![error.help("write at least one, such as `S -> a S b | ;`")];
    }
    let heads = Heads::new(model);
    let mut found = Vec::new();
    names::check(model, &heads, &mut found);
    productive::check(model, &heads, &mut found);
    items::check(model, &mut found);
    marks::check(model, &mut found);
    context::check(model, &mut found);
    unknown::check(model, &mut found);
    duplicates::check(model, &heads, &mut found);
    weights::check(model, &heads, &mut found);
    crate::diagnostic::sort(&mut found);
    found
}

/// The nonterminals, numbered in the order of their first rules.
struct Heads<'a> {
    list: Vec<Choice<'a>>,
    index: HashMap<&'a str, usize>,
}

/// The alternatives of a nonterminal, from all of its rules, or of a group.
#[derive(Clone)]
struct Choice<'a> {
    /// The nonterminal, or the one whose rule holds the group.
    name: &'a str,
    is_group: bool,
    span: Span,
    alternatives: Vec<&'a Alternative>,
}

impl<'a> Heads<'a> {
    fn new(model: &'a Model) -> Self {
        let mut heads = Self { list: Vec::new(), index: HashMap::new() };
        for rule in &model.rules {
            let (name, span) = (rule.name.value.as_str(), rule.name.span);
            let head = *heads.index.entry(name).or_insert_with(|| {
                heads.list.push(Choice { name, is_group: false, span, alternatives: Vec::new() });
                heads.list.len() - 1
            });
            heads.list[head].alternatives.extend(&rule.alternatives);
        }
        heads
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }
}

impl<'a> Choice<'a> {
    /// The choice that `item` is, if it is a group within this one.
    fn group(&self, item: &'a Item) -> Option<Self> {
        let Expr::Group(group) = &item.value else { return None };
        let alternatives = group.iter().collect();
        Some(Self { name: self.name, is_group: true, span: item.span, alternatives })
    }

    /// How a message refers to it.
    fn subject(&self) -> String {
        format!("{}`{}`", if self.is_group { "this group in " } else { "" }, self.name)
    }
}

/// Whether a reader gave up on part of `alternative`.
fn is_broken(alternative: &Alternative) -> bool {
    let mut broken = false;
    alternative.walk(&mut |item| broken |= matches!(item.value, Expr::Invalid));
    broken
}

/// An error in code, and a warning in a file.
fn flaw(model: &Model, lint: Lint, span: Span, message: String) -> Diagnostic {
    match model.strictness {
        Strictness::Code => Diagnostic::error(span, message),
        Strictness::File | Strictness::Specification => Diagnostic::warning(lint, span, message),
    }
}
