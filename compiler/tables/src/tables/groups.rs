//! Groups of symbols that are always predicted together, so that one bit stands for all of them.
//!
//! Symbols that are left corners of each other form a group. One that is only ever predicted as a
//! left corner of a single other group joins that.

use crate::collections::Buckets;
use crate::normal::{Binary, Body, Symbol};

pub(super) struct Groups {
    /// By symbol.
    pub(super) of: Vec<u32>,
    /// By group, the other groups that hold its symbols' left corners.
    pub(super) corners: Buckets<u32>,
}

impl Groups {
    /// Symbols that are not `reachable` share the group of the start symbol, which is predicted
    /// only before the first edge.
    pub(super) fn new(grammar: &Binary, reachable: &[bool]) -> Self {
        let left_corners = grammar.graph(|body| body.children().next());
        let components = left_corners.components();
        let mut awaited = vec![false; grammar.symbols()];
        for production in grammar.productions.iter().filter(|rule| reachable[rule.head]) {
            if let Body::Pair(_, right) = production.body {
                awaited[right] = true;
            }
        }

        let mut of = vec![0; grammar.symbols()];
        // By component, the groups that it is a left corner of.
        let mut parents: Vec<Vec<u32>> = vec![Vec::new(); components.members.len()];
        let (mut count, mut edges) = (1, Vec::new());
        for (index, members) in components.members.iter().enumerate().rev() {
            if !reachable[members[0]] {
                continue;
            }
            let mut above = std::mem::take(&mut parents[index]);
            above.sort_unstable();
            above.dedup();
            let group = if above.len() > 1 || members.iter().any(|&member| awaited[member]) {
                edges.extend(above.iter().map(|&parent| (parent, count)));
                count += 1;
                count - 1
            } else {
                above.first().copied().unwrap_or(0)
            };
            for &member in members {
                of[member] = group;
                for &corner in left_corners.successors(member) {
                    parents[components.of[corner]].push(group);
                }
            }
        }
        // Corners come first.
        let flip = |group: u32| count - 1 - group;
        let edges = edges.into_iter().map(|(parent, corner)| (flip(parent) as usize, flip(corner)));
        Self {
            of: of.into_iter().map(flip).collect(),
            corners: Buckets::new(count as usize, edges),
        }
    }

    /// For each of the first 64 groups, itself and all its corners at any depth.
    pub(super) fn closures(&self) -> Vec<u64> {
        let mut closures: Vec<u64> = Vec::new();
        for (group, corners) in self.corners.iter().enumerate().take(64) {
            closures.push(
                corners.iter().fold(1 << group, |all, &corner| all | closures[corner as usize]),
            );
        }
        closures
    }

    /// By group, the union of its symbols' `masks`.
    pub(super) fn unite(&self, masks: &[u64]) -> Vec<u64> {
        let mut united = vec![0; self.corners.len()];
        for symbol in Symbol::all(masks.len()) {
            united[self.of[symbol] as usize] |= masks[symbol];
        }
        united
    }
}
