//! What can stand at either end of each symbol, were every guard to hold.

use super::kinds::{END, KindSet, Kinds, TestSet};
use crate::collections::Graph;
use crate::normal::{Atom, Plain, Symbol};

/// Each is by symbol.
pub(super) struct Surroundings {
    pub(super) nullable: Vec<bool>,
    pub(super) is_guard: Vec<bool>,
    /// The kinds that it can begin with.
    pub(super) first: Vec<KindSet>,
    /// Those, and the kinds that can follow it or a symbol that it begins with, where that is empty.
    /// Where no guard tells these apart, none has a say in how it begins, wherever it stands.
    pub(super) near: Vec<KindSet>,
    /// The tests of the guards that it can end in.
    pub(super) tail: Vec<TestSet>,
}

impl Surroundings {
    pub(super) fn new(plain: &Plain, kinds: &Kinds) -> Self {
        let count = plain.origins.len();
        let nullable = plain.clone().binarize().nullable();
        let vanishes = |atom: Atom| matches!(atom, Atom::Symbol(symbol) if nullable[symbol]);
        let (mut first, mut tail, mut is_guard) =
            (vec![0; count], vec![0; count], vec![false; count]);
        for (guard, &test) in plain.guards.iter().zip(&kinds.guards) {
            (tail[guard.head], is_guard[guard.head]) = (test, true);
        }
        // From a symbol to those that it can begin, and to those that it can end.
        let (mut begins, mut ends) = (Vec::new(), Vec::new());
        for sequence in &plain.sequences {
            let (head, atoms) = (sequence.head, &sequence.atoms[..]);
            let solid = |atom: &Atom| !vanishes(*atom);
            let front = atoms.iter().position(solid).map_or(atoms.len(), |at| at + 1);
            let back = atoms.iter().rposition(solid).unwrap_or(0);
            for (at, &atom) in atoms.iter().enumerate() {
                match atom {
                    Atom::Symbol(child) => {
                        begins.extend((at < front).then_some((child, head)));
                        ends.extend((at >= back).then_some((child, head)));
                    }
                    Atom::Terminal(id) if at < front => {
                        first[head] |= kinds.terminals[id.0 as usize];
                    }
                    Atom::Terminal(_) => {}
                }
            }
        }
        let begins = Graph::new(count, begins);
        spread(&begins, &mut first);
        spread(&Graph::new(count, ends.clone()), &mut tail);

        let mut follow = vec![0; count];
        follow[plain.start] = END;
        for sequence in &plain.sequences {
            let mut next = 0;
            for &atom in sequence.atoms.iter().rev() {
                next = match atom {
                    Atom::Symbol(child) => {
                        follow[child] |= next;
                        first[child] | if nullable[child] { next } else { 0 }
                    }
                    Atom::Terminal(id) => kinds.terminals[id.0 as usize],
                };
            }
        }
        for edge in &mut ends {
            *edge = (edge.1, edge.0);
        }
        spread(&Graph::new(count, ends), &mut follow);
        let mut near = first.clone();
        Symbol::all(count).filter(|&it| nullable[it]).for_each(|it| near[it] |= follow[it]);
        spread(&begins, &mut near);
        Self { nullable, is_guard, first, near, tail }
    }
}

fn spread(graph: &Graph, sets: &mut [u128]) {
    for shift in [0, 64] {
        let mut halves: Vec<u64> = sets.iter().map(|set| (set >> shift) as u64).collect();
        graph.spread(&mut halves);
        sets.iter_mut().zip(halves).for_each(|(set, half)| *set |= u128::from(half) << shift);
    }
}
