//! Merges the states that accept the same words, by Hopcroft's algorithm.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use super::Automaton;
use crate::collections::{Buckets, Graph};
use crate::normal::Symbol;

/// Blocks of states, each a range of `states` whose marked members come first.
struct Partition {
    states: Vec<usize>,
    /// By state, its index in `states`, and its block.
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    marked: Vec<usize>,
}

impl Automaton<bool> {
    /// With no moves to states from which no input leads to acceptance, nor from unreachable ones.
    pub(crate) fn trimmed(mut self) -> Self {
        let moves = self.rows.iter().zip(0..).flat_map(|(row, from)| {
            row.iter().filter(|&&to| to != 0).map(move |&to| (Symbol(from), Symbol(to.into())))
        });
        let reached =
            Graph::new(self.rows.len(), moves.clone()).reachable(Symbol(self.start.into()));
        let mut live: Vec<u64> = self.labels.iter().map(|&accepts| accepts.into()).collect();
        Graph::new(self.rows.len(), moves.map(|(from, to)| (to, from))).spread(&mut live);

        let kept = |state: usize| state == 0 || reached[state] && live[state] != 0;
        let mut numbers = 0..;
        let number = |state: usize| kept(state).then(|| numbers.next()).flatten().unwrap_or(0);
        let numbers: Vec<u16> = (0..self.rows.len()).map(number).collect();
        self.rows.iter_mut().flatten().for_each(|to| *to = numbers[usize::from(*to)]);
        let states = self.rows.into_iter().zip(self.labels).enumerate();
        let (rows, labels) = states.filter(|it| kept(it.0)).map(|it| it.1).unzip();
        Self { rows, labels, start: numbers[usize::from(self.start)], entries: Vec::new() }
    }
}

impl<L: Clone + Eq + Hash> Automaton<L> {
    /// Merges the states from which every input leads to the same label. The dead one stays alone.
    pub(crate) fn minimal(&self) -> Self {
        let count = self.rows.len();
        let live = self.rows.iter().zip(0_u32..).flat_map(|(row, from)| {
            let moves = row.iter().zip(0_u32..).filter(|&(&to, _)| to != 0);
            moves.map(move |(&to, class)| (usize::from(to), (class, from)))
        });
        let incoming = Buckets::new(count, live);
        let mut partition = Partition {
            states: (0..count).collect(),
            places: (0..count).collect(),
            block_of: (0..count).map(|state| state.min(1)).collect(),
            blocks: [0..1, 1..count].into_iter().filter(|block| !block.is_empty()).collect(),
            marked: vec![0; count + 1],
        };
        let mut kinds = HashMap::new();
        let alike = self.labels.iter().enumerate().skip(1).map(|(state, label)| {
            let fresh = kinds.len();
            (*kinds.entry(label).or_insert(fresh), state)
        });
        for states in Buckets::new(count, alike).iter() {
            partition.split(states.iter().copied());
        }
        // A split makes the smaller half a new block, so going through the blocks in order is enough.
        let mut next = 1;
        while let Some(block) = partition.blocks.get(next).cloned() {
            let into = partition.states[block].iter().flat_map(|&state| &incoming[state]);
            let mut into: Vec<(u32, u32)> = into.copied().collect();
            into.sort_unstable();
            for moves in into.chunk_by(|a, b| a.0 == b.0) {
                partition.split(moves.iter().map(|&(_, from)| from as usize));
            }
            next += 1;
        }
        let block = |state: u16| partition.block_of[usize::from(state)] as u16;
        let (rows, labels) = (partition.blocks.iter())
            .map(|members| partition.states[members.start])
            .map(|state| {
                let row = self.rows[state].iter().map(|&to| block(to));
                (row.collect(), self.labels[state].clone())
            })
            .unzip();
        let entries = self.entries.iter().map(|&state| block(state)).collect();
        Self { rows, labels, start: block(self.start), entries }
    }
}

impl Partition {
    /// Separates `some` states, which are distinct, from the others of their blocks.
    fn split(&mut self, some: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in some {
            let block = self.block_of[state];
            touched.extend((self.marked[block] == 0).then_some(block));
            let front = self.blocks[block].start + self.marked[block];
            let other = self.states[front];
            self.states.swap(front, self.places[state]);
            self.places.swap(state, other);
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let mut halves = [start..middle, middle..end];
                halves.sort_by_key(ExactSizeIterator::len);
                let [smaller, larger] = halves;
                for &state in &self.states[smaller.clone()] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks[block] = larger;
                self.blocks.push(smaller);
            }
        }
    }
}
