//! Chooses the LR states at which the real stack is used.
//!
//! Between two *cuts*, a run of LR states is one state of the steps. So every cycle needs a cut, and further
//! ones keep the number of runs down.

use super::lr::Automaton;

/// By state, whether it is a cut.
pub(super) fn cuts(automaton: &Automaton) -> Vec<bool> {
    let successors: Vec<Vec<u32>> = (automaton.states.iter())
        .map(|state| {
            let mut all: Vec<u32> = state.successors().collect();
            all.sort_unstable();
            all.dedup();
            all
        })
        .collect();
    let (order, on_cycles) = search(&successors);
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
    [64, 16, 4, 2, 1].into_iter().find_map(with_at_most).unwrap_or(on_cycles)
}

/// The states that the start reaches in post-order, and by state whether it is the start or closes a cycle.
fn search(successors: &[Vec<u32>]) -> (Vec<usize>, Vec<bool>) {
    let (mut order, mut cuts) = (Vec::new(), vec![false; successors.len()]);
    // By state, `None` until it is met, and then whether it is on the path.
    let (mut is_open, mut path) = (vec![None; successors.len()], vec![(0, 0)]);
    (cuts[0], is_open[0]) = (true, Some(true));
    while let Some((state, at)) = path.pop() {
        let Some(&next) = successors[state].get(at) else {
            is_open[state] = Some(false);
            order.push(state);
            continue;
        };
        path.push((state, at + 1));
        let next = next as usize;
        if let Some(is_open) = is_open[next] {
            cuts[next] |= is_open;
        } else {
            is_open[next] = Some(true);
            path.push((next, 0));
        }
    }
    (order, cuts)
}
