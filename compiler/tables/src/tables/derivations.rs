//! The tables for weights, counts and trees, which validation never needs.

use std::sync::Arc;

use cky_runtime::tables::{self, Derivations, Label, Lazy};
use once_cell::sync::OnceCell;

use super::rings::rings;
use super::{Classes, Nodes, index};
use crate::normal::{Body, Symbol};
use crate::weights::Weighed;

/// All that the tables are made from, and the tables once they have been asked for.
#[derive(Debug)]
pub(crate) struct LazyDerivations {
    pub(crate) weighed: Arc<Weighed>,
    pub(crate) classes: Arc<Classes>,
    /// The `id` of the user's start symbol.
    pub(crate) start: u32,
    pub(crate) nodes: Arc<Nodes>,
    pub(crate) tables: OnceCell<Derivations>,
}

impl Lazy<Derivations> for LazyDerivations {
    fn force(&self) -> &Derivations {
        self.tables.get_or_init(|| self.build())
    }
}

impl LazyDerivations {
    fn build(&self) -> Derivations {
        let Weighed { grammar, solid, scores, empties, cycles, .. } = &*self.weighed;
        let production = |index: usize| {
            let written = grammar.productions[index];
            let body = match written.body {
                Body::Empty => tables::Body::Empty,
                Body::Terminal(_) => tables::Body::Terminal,
                Body::Unit(child) => tables::Body::Unit(child.0),
                Body::Pair(left, right) => tables::Body::Pair(left.0, right.0),
            };
            let (head, alternative, weight) = (written.head.0, written.alternative, written.weight);
            tables::Production { head, body, alternative, weight, score: scores[index] }
        };
        let (rings, mut ring_of) = (rings(grammar), vec![Label::NONE; grammar.symbols()]);
        for (ring, index) in rings.iter().zip(0..) {
            for &member in ring {
                ring_of[member] = index;
            }
        }
        let mut nullable = 0..;
        let labels =
            grammar.origins.iter().zip(empties).zip(ring_of).map(|((origin, empty), ring)| Label {
                ring,
                name: origin.id,
                rule: if origin.is_rule { origin.rule } else { Label::NONE },
                node: if origin.is_rule {
                    self.nodes.of[origin.rule as usize]
                } else {
                    Label::NONE
                },
                kinds: self.nodes.first[origin.rule as usize],
                empty: empty.and_then(|_| nullable.next()).unwrap_or(u32::MAX),
                family: origin.family,
                nature: origin.nature,
                ordered: origin.ordered,
            });
        let heads = Symbol::all(grammar.symbols());
        Derivations {
            rules: index(solid, &self.classes, |step| step),
            productions: heads.map(|head| grammar.range(head).map(production)).collect(),
            labels: labels.collect(),
            empties: empties.iter().flatten().copied().collect(),
            cycles: cycles.iter().map(|&(cycle, _)| cycle).collect(),
            eliminations: cycles.iter().map(|(_, program)| program.iter().copied()).collect(),
            rings: rings.iter().map(|ring| ring.iter().map(|member| member.0)).collect(),
            start: grammar.origins.iter().take_while(|origin| origin.id != self.start).count()
                as u32,
        }
    }
}
