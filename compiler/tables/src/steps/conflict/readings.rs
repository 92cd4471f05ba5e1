//! An input with two readings that part at a conflict.
//!
//! Two parsers start with the stack of an example, take one way each, and are then given the same
//! symbols, whole rules among them. If they come to have one stack again, all that ends it has two readings.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::example::{self, Conflict, Example, spend};
use super::paths::{Label, Paths, Word};
use crate::steps::Budget;
use crate::steps::lr::Choice;

/// The examples of a conflict that are tried, where the parsers come to a halt after the first.
const EXAMPLES: usize = 8;

/// An index into [`Stacks::all`].
type Stack = usize;

/// Stacks that share what they have in common, so that equal ones have one index.
#[derive(Default)]
struct Stacks {
    /// The state on top, the stack below it, and the depth.
    all: Vec<(u32, Stack, usize)>,
    indices: HashMap<(Stack, u32), Stack>,
}

impl Stacks {
    fn push(&mut self, below: Stack, state: u32) -> Stack {
        *self.indices.entry((below, state)).or_insert_with(|| {
            self.all.push((state, below, self.all[below].2 + 1));
            self.all.len() - 1
        })
    }

    fn reduce(&mut self, paths: &Paths<'_>, mut stack: Stack, production: u32) -> Option<Stack> {
        let production = &paths.automaton.rules.productions[production as usize];
        for _ in 0..production.len {
            stack = self.all[stack].1;
        }
        let state = paths.automaton.states[self.all[stack].0 as usize].goto(production.head)?;
        Some(self.push(stack, state))
    }

    /// `stack` and all that reductions make of it, if need be before that one `class`.
    fn reduced(&mut self, paths: &Paths<'_>, stack: Stack, class: Option<u32>) -> Vec<Stack> {
        /// Empty rules can push without end.
        const MOST: usize = 100;
        let (mut all, mut done) = (vec![stack], 0);
        while let Some(&stack) = all.get(done).filter(|_| done < MOST) {
            done += 1;
            let state = &paths.automaton.states[self.all[stack].0 as usize];
            let mut productions = Vec::new();
            for &(before, choice) in state.choices.iter().chain(&state.disputed) {
                if let Choice::Reduce(production) = choice
                    && class.is_none_or(|class| class == before)
                    && !productions.contains(&production)
                {
                    productions.push(production);
                    all.extend(
                        self.reduce(paths, stack, production).filter(|it| !all.contains(it)),
                    );
                }
            }
        }
        all
    }

    fn states(&self, mut stack: Stack) -> Vec<u32> {
        let mut states = vec![0; self.all[stack].2 + 1];
        for state in states.iter_mut().rev() {
            (*state, stack, _) = self.all[stack];
        }
        states
    }
}

/// A short word that both ways of `conflict` lead to.
pub(super) fn search(
    paths: &mut Paths<'_>,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<Word> {
    let (mut found, mut tried) = (None, 0);
    example::search(paths, conflict, budget, &mut |paths, example, budget| {
        (found, tried) = (unite(paths, conflict, example, budget), tried + 1);
        found.is_some() || tried == EXAMPLES
    });
    found
}

/// Searches best first, and prefers short words and shallow stacks.
fn unite(
    paths: &Paths<'_>,
    conflict: &Conflict,
    example: &Example,
    budget: &mut Budget,
) -> Option<Word> {
    let mut stacks = Stacks { all: vec![(0, 0, 0)], ..Stacks::default() };
    let whole = example.stack[1..].iter().fold(0, |stack, &state| stacks.push(stack, state));
    let mut sides = conflict.items.map(|item| {
        let place = paths.automaton.rules.places[item as usize];
        match place.next.is_none().then(|| stacks.reduce(paths, whole, place.production)) {
            Some(Some(stack)) => stacks.reduced(paths, stack, Some(conflict.class)),
            Some(None) => Vec::new(),
            None => vec![whole],
        }
    });
    let (mut queue, mut seen, mut word) = (BinaryHeap::new(), HashSet::new(), Word::new());
    loop {
        if let Some(&stack) = sides[0].iter().find(|it| sides[1].contains(it)) {
            return Some(
                [example.word.clone(), word, paths.completion(&stacks.states(stack))?].concat(),
            );
        }
        let [ours, mut theirs] = sides.map(|side| {
            let mut moves = Vec::new();
            for stack in side {
                moves.extend(
                    paths
                        .moves(stacks.all[stack].0)
                        .into_iter()
                        .map(|(label, to)| (label, stack, to)),
                );
            }
            moves
        });
        spend(budget, 10 + (ours.len() + theirs.len()) / 4)?;
        theirs.sort_unstable();
        for (label, one, to) in ours {
            // The first symbol is that of the conflict, and what is empty comes of a reduction.
            let more = paths.word(&label);
            if more.is_empty() || word.is_empty() && label != Label::Class(conflict.class) {
                continue;
            }
            let alike = theirs[theirs.partition_point(|it| it.0 < label)..].iter();
            for &(_, other, other_to) in alike.take_while(|it| it.0 == label) {
                spend(budget, 2)?;
                let pair = [stacks.push(one, to), stacks.push(other, other_to)];
                if seen.insert(pair) {
                    let longer = [&word[..], more].concat();
                    let open =
                        |stack: Stack| stacks.all[stack].2 + paths.unfinished(stacks.all[stack].0);
                    queue.push(Reverse((
                        longer.len() + open(pair[0]) + open(pair[1]),
                        longer,
                        pair,
                    )));
                }
            }
        }
        let Reverse((_, longer, pair)) = queue.pop()?;
        (word, sides) = (longer, pair.map(|stack| stacks.reduced(paths, stack, None)));
    }
}
