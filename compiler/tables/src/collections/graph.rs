//! Relations between symbols. Nothing here recurses, so a chain of any length will do.

use super::buckets::Buckets;
use super::symbol::Symbol;

pub(crate) struct Graph {
    successors: Buckets<Symbol>,
}

/// The strongly connected components of a [`Graph`].
pub(crate) struct Components {
    /// Each comes after all that it reaches.
    pub(crate) members: Buckets<Symbol>,
    /// By symbol, the index of its component.
    pub(crate) of: Vec<usize>,
}

impl Graph {
    pub(crate) fn new(symbols: usize, edges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        Self {
            successors: Buckets::new(
                symbols,
                edges.into_iter().map(|(from, to)| (from.index(), to)),
            ),
        }
    }

    pub(crate) fn successors(&self, symbol: Symbol) -> &[Symbol] {
        &self.successors[symbol]
    }

    /// Whether the `members` of a component lie on a cycle.
    pub(crate) fn is_cycle(&self, members: &[Symbol]) -> bool {
        members.len() > 1 || self.successors[members[0]].contains(&members[0])
    }

    /// By symbol, whether `root` reaches it.
    pub(crate) fn reachable(&self, root: Symbol) -> Vec<bool> {
        let mut masks = vec![0; self.successors.len()];
        masks[root] = 1;
        self.spread(&mut masks);
        masks.into_iter().map(|mask| mask != 0).collect()
    }

    /// Adds each symbol's mask to those of all that it reaches.
    pub(crate) fn spread(&self, masks: &mut [u64]) {
        let mut pending: Vec<Symbol> = Symbol::all(masks.len()).collect();
        while let Some(from) = pending.pop() {
            for &to in &self.successors[from] {
                if masks[from] & !masks[to] != 0 {
                    masks[to] |= masks[from];
                    pending.push(to);
                }
            }
        }
    }

    /// Tarjan's algorithm.
    pub(crate) fn components(&self) -> Components {
        const NONE: usize = usize::MAX;
        let count = self.successors.len();
        let mut found = Components { members: Buckets::new(0, []), of: vec![NONE; count] };
        // The symbols that are in no component yet, and the lowest place there that each reaches.
        let (mut open, mut low) = (Vec::new(), vec![NONE; count]);
        let mut path = Vec::new();
        for root in Symbol::all(count) {
            let mut entered = Some(root).filter(|&root| low[root] == NONE);
            loop {
                if let Some(symbol) = entered.take() {
                    low[symbol] = open.len();
                    path.push((symbol, open.len(), 0));
                    open.push(symbol);
                }
                let Some((symbol, place, next)) = path.last_mut() else { break };
                match self.successors[*symbol].get(*next) {
                    Some(&to) if low[to] == NONE => entered = Some(to),
                    Some(&to) => {
                        *next += 1;
                        if found.of[to] == NONE {
                            low[*symbol] = low[*symbol].min(low[to]);
                        }
                    }
                    None => {
                        if low[*symbol] == *place {
                            for &member in &open[*place..] {
                                found.of[member] = found.members.len();
                            }
                            found.members.push(&open[*place..]);
                            open.truncate(*place);
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }
}
