//! A shift-reduce parser that tries every way, with no tables and no look-ahead.

use std::collections::{BTreeSet, HashSet};

use crate::rules::{Oracle, Symbol};

/// The productions that are under way, each with its dot.
type Items = BTreeSet<(usize, usize)>;

impl Oracle {
    /// Whether, after `prefix`, a shift-reduce parser can come to have two actions of which each lets it
    /// take the `next` character, or accept if there is none. At most `spare` empty rules are on its stack.
    #[must_use]
    pub fn has_two_ways(&self, prefix: &str, next: Option<char>, spare: usize) -> bool {
        let deepest = prefix.chars().count() + spare + 1;
        let start = self.closed(self.usable[0].iter().map(|&it| (it, 0)).collect());
        let mut stacks = vec![vec![start]];
        for c in prefix.chars() {
            stacks =
                self.reduced(stacks, deepest).iter().filter_map(|it| self.shift(it, c)).collect();
        }
        let takes = |stack: &Vec<Items>| match next {
            Some(c) => self.shift(stack, c).is_some(),
            None => stack.len() == 2 && stack[1].contains(&Self::DONE),
        };
        self.reduced(stacks, deepest).iter().any(|stack| {
            let goes_on =
                |it: &Vec<Items>| self.reduced(vec![it.clone()], deepest).iter().any(takes);
            usize::from(takes(stack)) + self.reductions(stack).into_iter().filter(goes_on).count()
                > 1
        })
    }

    /// The item of a start symbol that lies at the bottom of the stack.
    const DONE: (usize, usize) = (usize::MAX, 0);

    fn next(&self, (production, dot): (usize, usize)) -> Option<&Symbol> {
        self.productions.get(production)?.body.get(dot)
    }

    fn closed(&self, mut pending: Vec<(usize, usize)>) -> Items {
        let mut items = Items::new();
        while let Some(item) = pending.pop() {
            if let (true, Some(Symbol::Nonterminal(head))) = (items.insert(item), self.next(item)) {
                pending.extend(self.usable[*head].iter().map(|&it| (it, 0)));
            }
        }
        items
    }

    fn advance(&self, items: &Items, fits: impl Fn(&Symbol) -> bool) -> Items {
        let moving = items.iter().filter(|&&item| self.next(item).is_some_and(&fits));
        self.closed(moving.map(|&(production, dot)| (production, dot + 1)).collect())
    }

    fn shift(&self, stack: &[Items], c: char) -> Option<Vec<Items>> {
        let top =
            self.advance(stack.last()?, |it| matches!(it, Symbol::Terminal(set) if set.matches(c)));
        (!top.is_empty()).then(|| [stack, &[top]].concat())
    }

    /// What each reduction makes of `stack`.
    fn reductions(&self, stack: &[Items]) -> Vec<Vec<Items>> {
        let ended = stack[stack.len() - 1]
            .iter()
            .filter(|&&it| it != Self::DONE && self.next(it).is_none());
        let reduce = |&(production, length): &(usize, usize)| {
            let (head, below) = (self.productions[production].head, &stack[..stack.len() - length]);
            let mut top = self.advance(
                &below[below.len() - 1],
                |it| matches!(it, Symbol::Nonterminal(n) if *n == head),
            );
            top.extend((head == 0 && below.len() == 1).then_some(Self::DONE));
            [below, &[top]].concat()
        };
        ended.map(reduce).collect()
    }

    /// The `pending` stacks, and all that reductions make of them.
    fn reduced(&self, mut pending: Vec<Vec<Items>>, deepest: usize) -> HashSet<Vec<Items>> {
        let mut all = HashSet::new();
        while let Some(stack) = pending.pop() {
            if stack.len() <= deepest && !all.contains(&stack) {
                pending.extend(self.reductions(&stack));
                all.insert(stack);
            }
        }
        all
    }
}
