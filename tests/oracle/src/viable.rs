//! Whether some word begins with a prefix, where look-ahead may rule that out only much later.
//!
//! The prefix and whatever follows it are a small automaton. Its states are the places in the prefix, and
//! after that the letter that comes next, or the end. So a guard can be asked in any state.

use std::collections::HashSet;

use crate::rules::{Oracle, Symbol};

impl Oracle {
    /// Whether some word that goes on with nothing but `letters` begins with `prefix`.
    #[must_use]
    pub fn begins_word(&self, prefix: &str, letters: &[char]) -> bool {
        let next: Vec<char> = prefix.chars().chain(letters.iter().copied()).collect();
        let (length, end) = (next.len() - letters.len(), next.len());
        let at = |place: usize| if place < length { place..=place } else { length..=end };
        // By nonterminal and state, the states to which one of its words leads.
        let mut leads = vec![vec![HashSet::<usize>::new(); end + 1]; self.usable.len()];
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for (production, from) in
                self.productions.iter().flat_map(|it| (0..=end).map(move |from| (it, from)))
            {
                let mut states = HashSet::from([from]);
                for symbol in &production.body {
                    let step = |&state: &usize| -> Vec<usize> {
                        let letter = next.get(state).copied();
                        match symbol {
                            Symbol::Nonterminal(it) => leads[*it][state].iter().copied().collect(),
                            Symbol::Terminal(set) if letter.is_some_and(|c| set.matches(c)) => {
                                at(state + 1).collect()
                            }
                            Symbol::Ahead(guard) if guard.holds(letter.as_slice()) => vec![state],
                            _ => Vec::new(),
                        }
                    };
                    states = states.iter().flat_map(step).collect();
                }
                for to in states {
                    grown |= leads[production.head][from].insert(to);
                }
            }
        }
        at(0).any(|from| leads[0][from].contains(&end))
    }
}
