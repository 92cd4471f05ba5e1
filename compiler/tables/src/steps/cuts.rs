//! Chooses the LR states at which the real stack is used.
//!
//! Between two *cuts*, a run of LR states is one state of the steps. So every cycle needs a cut, and further
//! ones keep the number of runs down. Opening brackets come first, since they are rare beside what they enclose.

use super::lr::Automaton;
use crate::collections::{Graph, distinct};
use crate::normal::Symbol;

/// By state, whether it is a cut. One with a `hasty` reduction is left at once, and so needs none.
pub(super) fn cuts(automaton: &Automaton, hasty: &[Option<u32>]) -> Vec<bool> {
    let successors: Vec<Vec<u32>> =
        (automaton.states.iter()).map(|state| distinct(state.successors().collect())).collect();
    let edges = Symbol::all(successors.len())
        .flat_map(|from| successors[from].iter().map(move |&to| (from, Symbol(to))));
    let components = Graph::new(successors.len(), edges).components().of;
    let is_bracket = |state: usize| {
        let recurs = |&next: &u32| components[next as usize] == components[state];
        automaton.states[state].opens && successors[state].iter().any(recurs)
    };
    let (mut order, on_cycles) =
        search(&successors, (0..successors.len()).map(is_bracket).collect());
    order.retain(|&state| hasty[state].is_none());
    let affordable = (8 * order.len()).min(order.len() + 1000);
    let with_at_most = |most: usize| {
        // By state, the runs that end in it.
        let (mut cuts, mut runs, mut total) = (on_cycles.clone(), vec![0; successors.len()], 0);
        for &state in order.iter().rev() {
            cuts[state] |= runs[state] > most;
            let own = if cuts[state] { 1 } else { runs[state] };
            successors[state].iter().for_each(|&next| runs[next as usize] += own);
            total += own;
        }
        (total <= affordable).then_some(cuts)
    };
    [64, 32, 16, 8, 4, 2, 1].into_iter().find_map(with_at_most).unwrap_or(on_cycles)
}

/// Adds to `cuts` the start, and a state of each cycle that has none. Also returns the states that the start
/// reaches, each after all that it leads to without a cut.
fn search(successors: &[Vec<u32>], mut cuts: Vec<bool>) -> (Vec<usize>, Vec<bool>) {
    // By state, `None` until it is met, and then whether it is on the path.
    let mut is_open = vec![None; successors.len()];
    let (mut order, mut roots, mut path) = (Vec::new(), vec![0], Vec::new());
    (cuts[0], is_open[0]) = (true, Some(false));
    while let Some((state, at)) = path.pop().or_else(|| Some((roots.pop()?, 0))) {
        let Some(&next) = successors[state].get(at) else {
            is_open[state] = Some(false);
            order.push(state);
            continue;
        };
        path.push((state, at + 1));
        let next = next as usize;
        match is_open[next] {
            Some(is_open) => cuts[next] |= is_open,
            None if cuts[next] => roots.push(next),
            None => path.push((next, 0)),
        }
        is_open[next].get_or_insert(!cuts[next]);
    }
    (order, cuts)
}
