//! How little must surround a symbol, by Knuth's generalisation of Dijkstra's algorithm (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Language, Side};

impl Language<'_> {
    /// By symbol, the length of its shortest word that is not empty.
    fn shortest(&self) -> Vec<Option<usize>> {
        let (mut users, mut queue) = (vec![Vec::new(); self.rules.len()], BinaryHeap::new());
        for (head, rules) in self.rules.iter().enumerate() {
            for &(side, _) in rules {
                match side {
                    Side::Class(_) => queue.push(Reverse((1_usize, head))),
                    Side::Unit(child) => users[child].push((head, None)),
                    Side::Pair(left, right) => {
                        users[left].push((head, Some(right)));
                        users[right].push((head, Some(left)));
                    }
                }
            }
        }
        let mut lengths = vec![None; self.rules.len()];
        while let Some(Reverse((length, symbol))) = queue.pop() {
            if lengths[symbol].is_none() {
                lengths[symbol] = Some(length);
                for &(head, sibling) in &users[symbol] {
                    let rest = sibling.map_or(Some(0), |sibling| lengths[sibling]);
                    queue.extend(rest.map(|rest| Reverse((length.saturating_add(rest), head))));
                }
            }
        }
        lengths
    }

    /// By symbol, the fewest letters outside it in a word of the language, if it takes part in any.
    #[must_use]
    pub fn contexts(&self) -> Vec<Option<usize>> {
        let (lengths, mut contexts) = (self.shortest(), vec![None; self.rules.len()]);
        let mut queue = BinaryHeap::from([Reverse((0_usize, self.start))]);
        while let Some(Reverse((context, symbol))) = queue.pop() {
            if contexts[symbol].is_some() {
                continue;
            }
            contexts[symbol] = Some(context);
            let beside = |child: usize, sibling: usize| {
                Some(Reverse((context.saturating_add(lengths[sibling]?), child)))
            };
            for &(side, _) in &self.rules[symbol] {
                match side {
                    Side::Class(_) => {}
                    Side::Unit(child) => queue.push(Reverse((context, child))),
                    Side::Pair(a, b) => queue.extend(beside(a, b).into_iter().chain(beside(b, a))),
                }
            }
        }
        contexts
    }
}
