//! From 2NF to Chomsky normal form. Both steps keep the language but for the empty word.

use std::collections::HashSet;

use cky_runtime::tables::{Skip, Step};

use super::{Binary, Body, Production, Symbol};

impl Binary {
    /// Removes the empty rules of a productive grammar, and adds a unit rule for each half of a
    /// pair that could be left out. Each new production's `step` says what it stands for.
    #[must_use]
    pub fn without_empty(&self) -> Self {
        let (nullable, solid) = (self.nullable(), self.solid());
        let mut productions = Vec::with_capacity(self.productions.len());
        for (index, &production) in self.productions.iter().enumerate() {
            let mut add = |body: Body, skip: Skip| {
                if body != Body::Empty && body.children().all(|child| solid[child]) {
                    productions.push(Production {
                        body,
                        step: Step::new(index, skip),
                        ..production
                    });
                }
            };
            add(production.body, Skip::Neither);
            if let Body::Pair(left, right) = production.body {
                if nullable[right] {
                    add(Body::Unit(left), Skip::Right);
                }
                if nullable[left] {
                    add(Body::Unit(right), Skip::Left);
                }
            }
        }
        self.with(productions)
    }

    /// Uses `B` in place of each symbol whose only production is a unit rule to `B`. The grammar
    /// must be productive. Weights mean nothing afterwards.
    pub(crate) fn without_aliases(&self) -> Self {
        let mut stand_ins: Vec<Symbol> = Symbol::all(self.symbols()).collect();
        for &symbol in self.units().components().members.items() {
            if let [Production { body: Body::Unit(child), .. }] = *self.of(symbol) {
                stand_ins[symbol] = stand_ins[child];
            }
        }
        let replace = |&rule: &Production| Production {
            body: rule.body.map(|child| stand_ins[child]),
            ..rule
        };
        self.with(self.productions.iter().map(replace))
    }

    /// Gives each symbol, in place of its unit rules, the other bodies that those lead to. Symbols
    /// that the start symbol then no longer reaches get none. Weights mean nothing afterwards.
    ///
    /// # Errors
    ///
    /// The symbol at which more than `limit` productions had been looked at.
    pub fn without_units(&self, limit: usize) -> Result<Self, Symbol> {
        let mut productions = Vec::new();
        let (mut heads, mut queued) = (vec![self.start], vec![false; self.symbols()]);
        queued[self.start] = true;
        // By symbol, the last head that reached it by unit rules.
        let mut reached_by = vec![None; self.symbols()];
        let mut work = 0;
        while let Some(head) = heads.pop() {
            let (mut below, mut bodies) = (vec![head], HashSet::new());
            reached_by[head] = Some(head);
            while let Some(symbol) = below.pop() {
                work += self.of(symbol).len();
                if work > limit {
                    return Err(head);
                }
                for &production in self.of(symbol) {
                    if let Body::Unit(child) = production.body {
                        if reached_by[child].replace(head) != Some(head) {
                            below.push(child);
                        }
                    } else if bodies.insert(production.body) {
                        productions.push(Production { head, ..production });
                        let children = production.body.children();
                        heads
                            .extend(children.filter(|&c| !std::mem::replace(&mut queued[c], true)));
                    }
                }
            }
        }
        Ok(self.with(productions))
    }
}
