//! Solves `x = b + M x` for a sparse `M` with no negative entry, by Gaussian elimination.
//!
//! The result is a straight-line program that turns any `b` into its `x`. It never subtracts, but
//! to find a pivot.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use cky_runtime::tables::{Elimination, Wide};

use super::{Budget, Failure};

/// What an entry of the matrix costs, in multiplications: it lives in two trees.
const ENTRY_WORK: usize = 5;

/// The program for the matrix that is the sum of `entries`. It diverges where a pivot is no more
/// than `margin`.
pub(super) fn factor(
    size: usize,
    entries: impl Iterator<Item = Elimination>,
    margin: f64,
    budget: &mut Budget,
) -> Result<Vec<Elimination>, Failure> {
    let mut matrix =
        Matrix { rows: vec![BTreeMap::new(); size], users: vec![BTreeSet::new(); size] };
    for entry in entries.filter(|entry| !entry.factor.is_zero()) {
        budget.spend(ENTRY_WORK)?;
        matrix.add(entry);
    }
    // Markowitz's order: next comes the unknown that adds the fewest entries.
    let mut queue: BinaryHeap<_> = (0..size as u32).map(|k| Reverse((matrix.fill(k), k))).collect();
    let (mut forward, mut backward) = (Vec::new(), Vec::new());
    while let Some(Reverse((fill, k))) = queue.pop() {
        if matrix.fill(k) > fill {
            queue.push(Reverse((matrix.fill(k), k)));
            continue;
        }
        budget.spend(ENTRY_WORK * (1 + fill))?;
        let mut row = std::mem::take(&mut matrix.rows[k as usize]);
        for &from in row.keys() {
            matrix.users[from as usize].remove(&k);
        }
        if let Some(again) = row.remove(&k) {
            let pivot = 1.0 - again.to_f64();
            if pivot <= margin {
                return Err(Failure::Diverges);
            }
            let factor = Wide::new(pivot.recip());
            forward.push(Elimination { to: k, from: k, factor });
            for entry in row.values_mut() {
                *entry = (*entry * factor).normal();
            }
        }
        for to in std::mem::take(&mut matrix.users[k as usize]) {
            let factor = matrix.rows[to as usize].remove(&k).unwrap_or(Wide::ZERO);
            forward.push(Elimination { to, from: k, factor });
            for (&from, &entry) in &row {
                matrix.add(Elimination { to, from, factor: factor * entry });
            }
        }
        backward.extend(row.into_iter().map(|(from, factor)| Elimination { to: k, from, factor }));
    }
    forward.extend(backward.into_iter().rev());
    Ok(forward)
}

/// Turns `b` into `x`.
pub(super) fn run(program: &[Elimination], values: &mut [Wide]) {
    for line in program {
        let (to, from) = (line.to as usize, line.from as usize);
        values[to] = line.apply(values[to], values[from]);
    }
}

struct Matrix {
    rows: Vec<BTreeMap<u32, Wide>>,
    /// By column, the rows that have an entry in it.
    users: Vec<BTreeSet<u32>>,
}

impl Matrix {
    fn add(&mut self, Elimination { to, from, factor }: Elimination) {
        let entry = self.rows[to as usize].entry(from).or_insert_with(|| {
            self.users[from as usize].insert(to);
            Wide::ZERO
        });
        *entry = (*entry + factor).normal();
    }

    fn fill(&self, k: u32) -> usize {
        self.rows[k as usize].len() * self.users[k as usize].len()
    }
}
