//! The tokens after which a verbatim one may come. Only there need the lexer ask the parser about them.

use std::collections::{HashMap, HashSet};

use super::inventory::Inventory;
use cky_grammar::model::{Expr, Item, Layers, Model};

/// Of an item or a rule: whether it may begin with a verbatim token, and whether it may be empty.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct First {
    is_verbatim: bool,
    is_empty: bool,
}

struct Finder<'a> {
    model: &'a Model,
    inventory: &'a Inventory,
    caseless: bool,
    firsts: HashMap<&'a str, First>,
    /// The rules, and by index the tokens, that one may follow.
    rules: HashSet<&'a str>,
    tokens: Vec<bool>,
}

/// By token. It may say so of too many.
pub(super) fn preceders(model: &Model, layers: &Layers<'_>, inventory: &Inventory) -> Vec<bool> {
    let (firsts, rules, tokens) =
        (HashMap::new(), HashSet::new(), vec![false; inventory.tokens.len()]);
    let mut finder = Finder { model, inventory, caseless: false, firsts, rules, tokens };
    let mut changed = inventory.tokens.iter().any(|token| token.is_verbatim);
    while std::mem::take(&mut changed) {
        let before = finder.rules.len();
        for rule in model.rules.iter().filter(|rule| layers.outside.contains(&*rule.name.value)) {
            let name = rule.name.value.as_str();
            finder.caseless = model.ignore_case || rule.marks.ignore_case;
            for alternative in &rule.alternatives {
                finder.mark(&alternative.items, finder.rules.contains(name));
                let new = finder.first(&alternative.items);
                let old = finder.firsts.entry(name).or_default();
                changed |= std::mem::replace(old, old.or(new)) != *old;
            }
        }
        changed |= finder.rules.len() > before;
    }
    finder.tokens
}

impl First {
    fn or(self, other: Self) -> Self {
        let is_verbatim = self.is_verbatim || other.is_verbatim;
        Self { is_verbatim, is_empty: self.is_empty || other.is_empty }
    }

    /// Whether a verbatim token may come first, if one may come `after`.
    fn before(self, after: bool) -> bool {
        self.is_verbatim || self.is_empty && after
    }
}

impl<'a> Finder<'a> {
    fn token(&self, item: &Item) -> Option<usize> {
        self.inventory.find(item, self.model.unit, self.caseless)
    }

    fn first(&self, items: &[Item]) -> First {
        let mut all = First { is_verbatim: false, is_empty: true };
        for item in items {
            let first = self.of(item);
            all = First {
                is_verbatim: all.before(first.is_verbatim),
                is_empty: all.is_empty && first.is_empty,
            };
        }
        all
    }

    fn of(&self, item: &Item) -> First {
        let empty = |is_empty: bool| First { is_verbatim: false, is_empty };
        match (&item.value, self.token(item)) {
            (_, Some(token)) => {
                First { is_verbatim: self.inventory.tokens[token].is_verbatim, is_empty: false }
            }
            (Expr::Name(name), _) => self.firsts.get(name.as_str()).copied().unwrap_or_default(),
            (Expr::Group(group), _) => {
                group.iter().fold(empty(false), |all, it| all.or(self.first(&it.items)))
            }
            (Expr::Repeat { item, min, .. }, _) => self.of(item).or(empty(*min == 0)),
            (Expr::Separated { item, separator, min }, _) => {
                let first = self.of(item);
                let is_verbatim = first.before(self.of(separator).is_verbatim);
                First { is_verbatim, is_empty: first.is_empty || *min == 0 }
            }
            (Expr::Difference(kept, _), _) => self.of(kept),
            _ => empty(true),
        }
    }

    /// Marks what in `items` one may follow, given whether one may come `after` them.
    fn mark(&mut self, items: &'a [Item], mut after: bool) {
        for item in items.iter().rev() {
            let one = |item: &'a Item| std::slice::from_ref(item);
            match (&item.value, self.token(item)) {
                (_, Some(token)) => self.tokens[token] |= after,
                (Expr::Name(name), _) => self.rules.extend(after.then_some(name.as_str())),
                (Expr::Group(group), _) => group.iter().for_each(|it| self.mark(&it.items, after)),
                (Expr::Repeat { item, max, .. }, _) => {
                    self.mark(one(item), after || *max != Some(1) && self.of(item).is_verbatim);
                }
                (Expr::Separated { item, separator, .. }, _) => {
                    let (first, between) = (self.of(item), self.of(separator));
                    let again = after || between.before(first.is_verbatim);
                    self.mark(one(item), again);
                    self.mark(one(separator), first.before(again));
                }
                (Expr::Difference(kept, _), _) => self.mark(one(kept), after),
                _ => {}
            }
            after = self.of(item).before(after);
        }
    }
}
