//! The rules by their heads, as the checks see them, and what else those share.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::{Alternative, Expr, Item, Model, Strictness};

/// The nonterminals, numbered in the order of their first rules.
pub(super) struct Heads<'a> {
    pub(super) list: Vec<Choice<'a>>,
    index: HashMap<&'a str, usize>,
}

/// The alternatives of a nonterminal, from all of its rules, or of a group.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    /// The nonterminal, or the one whose rule holds the group.
    pub(super) name: &'a str,
    pub(super) is_group: bool,
    pub(super) span: Span,
    pub(super) alternatives: Vec<&'a Alternative>,
}

impl<'a> Heads<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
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

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }
}

impl<'a> Choice<'a> {
    /// The choice that `item` is, if it is a group within this one.
    pub(super) fn group(&self, item: &'a Item) -> Option<Self> {
        let Expr::Group(group) = &item.value else { return None };
        let alternatives = group.iter().collect();
        Some(Self { name: self.name, is_group: true, span: item.span, alternatives })
    }

    /// How a message refers to it.
    pub(super) fn subject(&self) -> String {
        format!("{}`{}`", if self.is_group { "this group in " } else { "" }, self.name)
    }
}

/// Whether a reader gave up on part of `alternative`.
pub(super) fn is_broken(alternative: &Alternative) -> bool {
    alternative.has(&|it| matches!(it, Expr::Invalid))
}

/// An error in code, and a warning in a file.
pub(super) fn flaw(model: &Model, lint: Lint, span: Span, message: String) -> Diagnostic {
    match model.strictness {
        Strictness::Code => Diagnostic::error(span, message),
        Strictness::File | Strictness::Specification => Diagnostic::warning(lint, span, message),
    }
}
