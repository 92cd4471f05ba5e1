//! A shortest input after which both ways of a conflict are open.
//!
//! A state stands for many stacks, and the next symbol may follow a reduction on only some. So the
//! search goes backwards from the conflict, until each reduction has been seen to lie in a rule in
//! which that symbol comes next.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};

use super::paths::{Label, Paths, Word};
use crate::normal::{Atom, Symbol};
use crate::steps::Budget;
use crate::steps::rules::{Item, Rules};

/// Two ways on from a state before a class.
pub(super) struct Conflict {
    pub(super) state: u32,
    pub(super) class: u32,
    /// The first ends here. The other ends too, or takes the class.
    pub(super) items: [Item; 2],
}

pub(super) struct Example {
    pub(super) word: Word,
    /// The states that it leaves, from the start to that of the conflict.
    pub(super) stack: Vec<u32>,
}

/// Items of a state, one of whose productions the class must follow. `None` once it is seen to.
type Need = Option<Vec<Item>>;

/// The top of a stack.
struct Suffix {
    state: u32,
    needs: [Need; 2],
    /// The length of its word.
    length: usize,
    /// What lies on `state`: the move, and the index of that suffix.
    above: Option<(Label, usize)>,
}

/// The shortest example that is `wanted`.
pub(super) fn search(
    paths: &mut Paths<'_>,
    conflict: &Conflict,
    budget: &mut Budget,
    wanted: &mut dyn FnMut(&mut Paths<'_>, &Example, &mut Budget) -> bool,
) -> Option<Example> {
    let places = &paths.automaton.rules.places;
    let needs = conflict.items.map(|item| places[item as usize].next.is_none().then(|| vec![item]));
    let mut suffixes = vec![Suffix { state: conflict.state, needs, length: 0, above: None }];
    let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), HashSet::new());
    while let Some(Reverse((_, index))) = queue.pop() {
        let (state, length) = (suffixes[index].state, suffixes[index].length);
        let closure = paths.closure(state);
        spend(budget, 4 + closure.len() / 8)?;
        let needs = std::mem::take(&mut suffixes[index].needs);
        let needs = needs.map(|need| step_back(paths, &closure, conflict.class, need?));
        if needs == [None, None] {
            let example = unfold(paths, &suffixes, index);
            if wanted(paths, &example, budget) {
                return Some(example);
            }
        } else if needs.iter().flatten().all(|it| !it.is_empty())
            && seen.insert((state, needs.clone()))
        {
            spend(budget, paths.before[state as usize].len())?;
            for &(state, label) in &paths.before[state as usize] {
                let length = length + paths.word(&label).len();
                queue.push(Reverse((paths.distance(state) + length, suffixes.len())));
                suffixes.push(Suffix {
                    state,
                    needs: needs.clone(),
                    length,
                    above: Some((label, index)),
                });
            }
        }
    }
    None
}

/// Leaves nothing of a `budget` that does not suffice, so that one can tell why a search has ended.
pub(super) fn spend(budget: &mut Budget, work: usize) -> Option<()> {
    budget.spend(work.min(budget.0)).filter(|()| budget.0 > 0)
}

/// Whether `class` can begin all that comes after the next atom of `item`.
fn comes_after(rules: &Rules, item: Item, class: u32) -> bool {
    rules.after(item)[class as usize / 64] >> (class % 64) & 1 != 0
}

/// What the need for `class` after some `items` of a `closure` comes to in the state below.
fn step_back(paths: &Paths<'_>, closure: &[Item], class: u32, mut items: Vec<Item>) -> Need {
    let (rules, mut below, mut heads) = (&paths.automaton.rules, Vec::new(), Vec::new());
    while let Some(item) = items.pop() {
        let (head, dot) = paths.head(item);
        if dot > 0 {
            below.push(item - 1);
        } else if !heads.contains(&head) {
            heads.push(head);
            for &parent in closure {
                let place = &rules.places[parent as usize];
                if matches!(place.next, Some(Atom::Symbol(Symbol(next))) if next == head.0) {
                    if comes_after(rules, parent, class) {
                        return None;
                    }
                    items.extend(place.is_open.then_some(parent));
                }
            }
        }
    }
    below.sort_unstable();
    below.dedup();
    Some(below)
}

/// The suffix at `index`, after a shortest way to it.
fn unfold(paths: &Paths<'_>, suffixes: &[Suffix], mut index: usize) -> Example {
    let (mut stack, mut labels) = (vec![suffixes[index].state], Vec::new());
    while let Some(&(below, label)) = paths.before[stack[stack.len() - 1] as usize].first() {
        stack.push(below);
        labels.push(label);
    }
    stack.reverse();
    labels.reverse();
    while let Some((label, above)) = suffixes[index].above {
        index = above;
        stack.push(suffixes[index].state);
        labels.push(label);
    }
    Example { word: labels.iter().flat_map(|label| paths.word(label)).copied().collect(), stack }
}

impl Example {
    /// Of `item` and the items around it with which `class` can come next, the nearest that `is_meant`.
    pub(super) fn around(
        &self,
        paths: &mut Paths<'_>,
        class: u32,
        item: Item,
        is_meant: &dyn Fn(Item) -> bool,
    ) -> Option<Item> {
        let rules = &paths.automaton.rules;
        let is_taken = rules.places[item as usize].next.is_some();
        let mut queue = VecDeque::from([(self.stack.len() - 1, item, is_taken, None)]);
        let mut seen = HashSet::new();
        while let Some((depth, item, is_taken, found)) = queue.pop_front() {
            let found = found.or(is_meant(item).then_some(item));
            if is_taken && found.is_some() {
                return found;
            } else if !seen.insert((depth, item, is_taken, found.is_some())) {
                continue;
            }
            let (head, dot) = paths.head(item);
            for &parent in paths.closure(self.stack[depth - dot]).iter() {
                let place = &rules.places[parent as usize];
                if place.next == Some(Atom::Symbol(head)) {
                    let is_taken = is_taken || comes_after(rules, parent, class);
                    queue.extend((is_taken || place.is_open).then_some((
                        depth - dot,
                        parent,
                        is_taken,
                        found,
                    )));
                }
            }
        }
        None
    }
}
