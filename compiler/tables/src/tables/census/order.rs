//! What the runtime's `order` needs beyond the items.

use cky_runtime::tables::Bound;

use super::extent::{Extent, MANY};
use super::{SPANS, each, fixed, plus, times};
use crate::normal::{Body, Symbol};
use crate::tables::rings::rings;
use crate::weights::Weighed;

/// The words of a frame or a stage.
const STAGE: u64 = 4;

/// The words of the walk's stack. A symbol has a stage for each of its ends in each open node that it can begin.
pub(super) fn stack(weighed: &Weighed, extents: &[Extent]) -> Bound {
    let grammar = &weighed.grammar;
    let children = grammar.graph(Body::children);
    let (mut recurs, mut nodes) = (vec![0; grammar.symbols()], vec![2_u64; grammar.symbols()]);
    for members in children.components().members.iter().filter(|it| children.is_cycle(it)) {
        for &member in members {
            recurs[member] = 1;
        }
    }
    grammar.graph(|body| body.children().next()).spread(&mut recurs);
    let mut copies = vec![1_u64; grammar.symbols()];
    for ring in rings(grammar) {
        // One for each set of the others that may lie above it.
        for &member in &ring {
            copies[member] = 2_u64.saturating_pow(ring.len() as u32);
        }
    }
    for production in &grammar.productions {
        production.body.children().take(1).for_each(|corner| nodes[corner] += 1);
    }
    Symbol::all(grammar.symbols()).fold(fixed(2 * STAGE), |sum, it| {
        let stages = match (recurs[it] != 0, extents[it].ends) {
            (true, MANY) => times(SPANS, 2),
            (true, ends) => each(ends + 2),
            (false, MANY) => each(1),
            (false, ends) => fixed(ends + 2),
        };
        plus(sum, times(times(stages, STAGE * nodes[it]), copies[it]))
    })
}

/// By symbol, the most productions in a derivation of the empty string that goes round no cycle.
pub(super) fn empty_sizes(weighed: &Weighed) -> Vec<u32> {
    let vanishes = |body: Body| {
        !matches!(body, Body::Terminal(_))
            && body.children().all(|it| weighed.empties[it].is_some())
    };
    let grammar = weighed
        .grammar
        .with(weighed.grammar.productions.iter().copied().filter(|it| vanishes(it.body)));
    let mut sizes = vec![0_u32; grammar.symbols()];
    for members in grammar.graph(Body::children).components().members.iter() {
        // Each round allows one more level of the cycle.
        for _ in 0..members.len().saturating_pow(2).min(64) {
            for production in members.iter().flat_map(|&member| grammar.of(member)) {
                let size = production
                    .body
                    .children()
                    .fold(1, |size: u32, child| size.saturating_add(sizes[child]));
                sizes[production.head] = size.max(sizes[production.head]);
            }
        }
    }
    sizes
}
