//! The subset construction.
//!
//! Where a loop is reluctant, a subset is a list in order of preference. Once a root has matched,
//! its less preferred ways that passed such a loop are dropped, as ANTLR's lexer drops them.

use std::collections::HashMap;

use super::nfa::Nfa;
use super::{Automaton, Cap, Matches};
use crate::tables::Classes;

/// A state of the NFA, and whether the way to it passed a reluctant loop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    state: u32,
    reluctant: bool,
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    cap: Cap,
    /// Of each subset, just the threads that read a terminal or end a root.
    list: Vec<Vec<Thread>>,
    numbers: HashMap<Vec<Thread>, u16>,
    /// By thread, the `work` that had been done when a closure last reached it.
    reached: Vec<[usize; 2]>,
    work: usize,
}

/// The automaton, unless it passes the `cap`.
pub(super) fn determinize(
    nfa: &Nfa,
    sets: &[Vec<u32>],
    classes: &Classes,
    cap: Cap,
) -> Option<Automaton<Matches>> {
    let (list, numbers, reached) = (Vec::new(), HashMap::new(), vec![[0; 2]; nfa.states.len()]);
    let mut subsets = Subsets { nfa, cap, list, numbers, reached, work: 0 };
    subsets.close(&[])?;
    let starts = nfa.starts.iter().map(|&state| Thread { state, reluctant: false });
    let mut entries = Vec::new();
    for set in sets {
        let is_in = |it: &Thread| set.binary_search(&nfa.states[it.state as usize].root).is_ok();
        entries.push(subsets.close(&starts.clone().filter(is_in).collect::<Vec<_>>())?);
    }
    let start = entries.first().copied().or_else(|| subsets.close(&starts.collect::<Vec<_>>()))?;
    let (mut rows, mut labels) = (Vec::new(), Vec::new());
    let mut targets = vec![Vec::new(); classes.count];
    while let Some(subset) = subsets.list.get(rows.len()) {
        let mut matches = Matches::default();
        subsets.work += targets.len();
        for &Thread { state, reluctant } in subset {
            let state = &nfa.states[state as usize];
            if state.moves.is_empty() { &mut matches.whole } else { &mut matches.begun }
                .push(state.root);
            for &(terminal, state) in &state.moves {
                let classes = terminal.map_or(&[][..], |terminal| classes.of(terminal));
                for &class in classes {
                    targets[class as usize].push(Thread { state, reluctant });
                }
                subsets.work += classes.len();
            }
            if subsets.work > cap.work {
                return None;
            }
        }
        for roots in [&mut matches.whole, &mut matches.begun] {
            roots.sort_unstable();
            roots.dedup();
        }
        // Many classes go the same way.
        let mut known = HashMap::new();
        let row = targets.iter().map(|targets| {
            if targets.is_empty() {
                return Some(0);
            }
            *known.entry(targets).or_insert_with(|| subsets.close(targets))
        });
        rows.push(row.collect::<Option<_>>()?);
        labels.push(matches);
        targets.iter_mut().for_each(Vec::clear);
    }
    Some(Automaton { rows, labels, start, entries })
}

impl Subsets<'_> {
    /// The number of the subset that `threads` reach over nothing.
    fn close(&mut self, threads: &[Thread]) -> Option<u16> {
        self.work += 1;
        let (stamp, mut subset, mut matched) = (self.work, Vec::new(), None);
        let mut pending: Vec<Thread> = threads.iter().rev().copied().collect();
        while let Some(mut thread) = pending.pop() {
            let state = &self.nfa.states[thread.state as usize];
            thread.reluctant |= state.reluctant;
            let reached = &mut self.reached[thread.state as usize][usize::from(thread.reluctant)];
            if std::mem::replace(reached, stamp) == stamp
                || thread.reluctant && matched == Some(state.root)
            {
                continue;
            }
            self.work += state.moves.len();
            let silent = state.moves.iter().rev().filter(|(terminal, _)| terminal.is_none());
            let before = pending.len();
            pending.extend(silent.map(|&(_, state)| Thread { state, ..thread }));
            if state.moves.is_empty() {
                matched = Some(state.root);
                subset.push(Thread { reluctant: false, ..thread });
            } else if pending.len() - before < state.moves.len() {
                subset.push(thread);
            }
        }
        let root = |thread: &Thread| self.nfa.states[thread.state as usize].root as usize;
        for threads in subset.chunk_by_mut(|a, b| root(a) == root(b)) {
            if !self.nfa.is_ordered[root(&threads[0])] {
                threads.sort_unstable();
            }
        }
        let number = *self.numbers.entry(subset).or_insert_with_key(|subset| {
            self.list.push(subset.clone());
            (self.list.len() - 1) as u16
        });
        (self.list.len() <= self.cap.states && self.work <= self.cap.work).then_some(number)
    }
}
