//! The subset construction.

use std::collections::HashMap;

use super::Rows;
use super::nfa::Nfa;
use crate::limits::{DFA_STATES, DFA_WORK};
use crate::tables::Classes;

struct Subsets<'a> {
    nfa: &'a Nfa,
    /// Of each subset, just the states that read a terminal, ascending.
    list: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, u16>,
    /// By state of the NFA, the `work` that had been done when a closure last reached it.
    reached: Vec<usize>,
    work: usize,
}

/// The transitions and the start state, unless they pass a limit.
pub(super) fn determinize(nfa: &Nfa, classes: &Classes) -> Option<(Rows, u16)> {
    let (list, numbers, reached) = (Vec::new(), HashMap::new(), vec![0; nfa.moves.len()]);
    let mut subsets = Subsets { nfa, list, numbers, reached, work: 0 };
    subsets.close(Vec::new())?;
    let start = subsets.close(nfa.start.into_iter().collect())?;
    let mut rows = Rows::new();
    while let Some(subset) = subsets.list.get(rows.len()) {
        let mut targets = vec![Vec::new(); classes.count + 2];
        subsets.work += targets.len();
        for &(terminal, to) in subset.iter().flat_map(|&state| &nfa.moves[state]) {
            let classes = terminal.map_or(&[][..], |terminal| classes.of(terminal));
            for &class in classes {
                targets[class as usize].push(to);
            }
            subsets.work += classes.len();
            if subsets.work > DFA_WORK {
                return None;
            }
        }
        // Many classes go the same way.
        let mut known = HashMap::new();
        let row = targets.iter().map(|targets| {
            if targets.is_empty() {
                return Some(0);
            }
            *known.entry(targets).or_insert_with(|| subsets.close(targets.clone()))
        });
        rows.push(row.collect::<Option<_>>()?);
    }
    Some((rows, start))
}

impl Subsets<'_> {
    /// The number of the subset that `pending` reach over nothing.
    fn close(&mut self, mut pending: Vec<usize>) -> Option<u16> {
        self.work += 1;
        let (stamp, mut subset) = (self.work, Vec::new());
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut self.reached[state], stamp) != stamp {
                let mut reads = false;
                for &(terminal, to) in &self.nfa.moves[state] {
                    match terminal {
                        Some(_) => reads = true,
                        None => pending.push(to),
                    }
                    self.work += 1;
                }
                subset.extend(reads.then_some(state));
            }
        }
        subset.sort_unstable();
        let number = *self.numbers.entry(subset).or_insert_with_key(|subset| {
            self.list.push(subset.clone());
            (self.list.len() - 1) as u16
        });
        (self.list.len() <= DFA_STATES && self.work <= DFA_WORK).then_some(number)
    }
}
