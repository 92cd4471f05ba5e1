//! Merges the states that accept the same words, by Hopcroft's algorithm.

use std::ops::Range;

use super::Rows;
use crate::collections::Buckets;

/// Blocks of states, each a range of `states` whose marked members come first.
struct Partition {
    states: Vec<usize>,
    /// By state, its index in `states`, and its block.
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    marked: Vec<usize>,
}

/// Every state of `rows` but the dead one can reach acceptance, so the dead one stays alone.
pub(super) fn minimize(rows: &Rows, start: u16) -> (Rows, u16) {
    let count = rows.len();
    let live = rows.iter().enumerate().flat_map(|(from, row)| {
        let moves = row.iter().enumerate().filter(|&(_, &to)| to != 0);
        moves.map(move |(class, &to)| (usize::from(to), (class, from)))
    });
    let incoming = Buckets::new(count, live);
    let mut partition = Partition {
        states: (0..count).collect(),
        places: (0..count).collect(),
        block_of: (0..count).map(|state| state.min(1)).collect(),
        blocks: [0..1, 1..count].into_iter().filter(|block| !block.is_empty()).collect(),
        marked: vec![0; count],
    };
    // A split makes the smaller half a new block, so going through the blocks in order is enough.
    let mut next = 1;
    while let Some(block) = partition.blocks.get(next).cloned() {
        let into = partition.states[block].iter().flat_map(|&state| &incoming[state]);
        let mut into: Vec<(usize, usize)> = into.copied().collect();
        into.sort_unstable();
        for moves in into.chunk_by(|a, b| a.0 == b.0) {
            partition.split(moves.iter().map(|&(_, from)| from));
        }
        next += 1;
    }
    let block = |state: u16| partition.block_of[usize::from(state)] as u16;
    let row = |members: &Range<usize>| {
        rows[partition.states[members.start]].iter().map(|&to| block(to)).collect()
    };
    (partition.blocks.iter().map(row).collect(), block(start))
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
