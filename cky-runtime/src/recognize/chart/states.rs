//! Columns apart from their place in the stack, each distinct one with a number.
//!
//! Two columns are one *state* if they differ only in their slots, with the starts of their entries
//! as far below the one as below the other. A state is stored as the column would be in [`HOME`].

use alloc::vec;
use alloc::vec::Vec;

use super::column::{Column, Entry};
use crate::word::pack;

/// A slot above any in a stack.
const HOME: usize = 1 << 31;
pub(super) const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Default)]
pub(super) struct States {
    words: Vec<u64>,
    /// By state, where it ends in `words`.
    ends: Vec<u32>,
    /// Each state's hash and its number plus one, with linear probing; at most half full.
    table: Vec<(u32, u32)>,
}

impl States {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.ends) + size_of_val(&*self.table)
    }

    fn get(&self, state: usize) -> &[u64] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.words[start as usize..self.ends[state] as usize]
    }

    /// The state of the `column` in `slot`, whose entries start at the word `header`.
    pub(super) fn intern(&mut self, column: Column<'_>, header: usize, slot: usize) -> usize {
        if 2 * self.ends.len() >= self.table.len() {
            let larger = vec![(0, 0); (2 * self.table.len()).max(256)];
            for entry in core::mem::replace(&mut self.table, larger) {
                if entry.1 != 0 {
                    let at = self.probe(entry.0, |_| false);
                    self.table[at] = entry;
                }
            }
        }
        let start = self.words.len();
        relocate(column, header, slot, HOME, &mut self.words);
        let new = &self.words[start..];
        let mix = |hash: u64, word: &u64| (hash.rotate_left(26) ^ word).wrapping_mul(SPREAD);
        let hash = (new.iter().fold(0, mix) >> 32) as u32;
        let at = self.probe(hash, |state| self.get(state) == new);
        if self.table[at].1 == 0 {
            self.ends.push(self.words.len() as u32);
            self.table[at] = (hash, self.ends.len() as u32);
        } else {
            self.words.truncate(start);
        }
        self.table[at].1 as usize - 1
    }

    /// Writes the column that `state` is in `slot`.
    pub(super) fn place(&self, state: usize, header: usize, slot: usize, column: &mut Vec<u64>) {
        column.clear();
        relocate(Column(self.get(state)), header, HOME, slot, column);
    }

    /// The place in `table` of the `wanted` state, or else where it belongs.
    fn probe(&self, hash: u32, wanted: impl Fn(usize) -> bool) -> usize {
        let mask = self.table.len() - 1;
        let mut at = hash as usize & mask;
        while let (found, number @ 1..) = self.table[at]
            && !(found == hash && wanted(number as usize - 1))
        {
            at = (at + 1) & mask;
        }
        at
    }
}

/// Appends to `out` what the `column` in the slot `from` would be in the slot `to`.
fn relocate(column: Column<'_>, header: usize, from: usize, to: usize, out: &mut Vec<u64>) {
    let start = out.len();
    out.extend_from_slice(&column.0[..header]);
    // The rule and the last word of the run that is being written, and where its length is.
    let (mut last, mut place) = (None, 0);
    for Entry { right, head, starts, first } in column.entries(header) {
        let rule = pack(right, head);
        for (word, &starts) in (first..).zip(starts) {
            // Counted from one word below the first slot, so that it is never negative.
            let low = 64 * (word as u64 + 1) + to as u64 - from as u64;
            let moved = u128::from(starts) << (low % 64);
            for (word, starts) in [(low / 64, moved as u64), (low / 64 + 1, (moved >> 64) as u64)] {
                match last {
                    _ if starts == 0 => continue,
                    Some(same) if same == (rule, word) => {
                        let end = out.len() - 1;
                        out[end] |= starts;
                        continue;
                    }
                    Some(before) if before == (rule, word - 1) => out[place] += pack(0, 1),
                    _ => {
                        out.extend([rule, pack(word as usize - 1, 1)]);
                        place = out.len() - 1;
                    }
                }
                out.push(starts);
                last = Some((rule, word));
            }
        }
    }
    out[start] = (out.len() - start) as u64;
    out.extend_from_slice(column.seeds());
}
