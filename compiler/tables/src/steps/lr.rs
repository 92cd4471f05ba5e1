//! The LR(1) automaton, with states merged wherever that can cause no conflict (Pager, *A Practical General
//! Method for Constructing LR(k) Parsers*, 1977).

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Budget;
use super::rules::{Item, Rules, Set, unite};
use crate::normal::{Atom, Symbol};

/// What to do in a state before a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Choice {
    Shift(u32),
    Reduce(u32),
    /// Reducing by this production is one way on, and there is another.
    Conflict(u32),
}

#[derive(Debug, Default)]
pub(super) struct State {
    /// The items that it does not predict, ascending.
    pub(super) kernel: Vec<Item>,
    /// Ascending by class. Any other class is rejected.
    pub(super) choices: Vec<(u32, Choice)>,
    /// Ascending by symbol.
    pub(super) gotos: Vec<(Symbol, u32)>,
    /// For each conflict, its class with each of the ways on.
    pub(super) disputed: Vec<(u32, Choice)>,
    /// Whether it comes after a terminal that begins a right side, as an opening bracket does.
    pub(super) opens: bool,
}

/// State 0 is the start. Some states may be unreachable.
#[derive(Debug)]
pub(super) struct Automaton {
    pub(super) rules: Rules,
    pub(super) states: Vec<State>,
}

impl State {
    pub(super) fn choice(&self, class: u32) -> Option<Choice> {
        Some(self.choices[self.choices.binary_search_by_key(&class, |it| it.0).ok()?].1)
    }

    pub(super) fn goto(&self, symbol: Symbol) -> Option<u32> {
        Some(self.gotos[self.gotos.binary_search_by_key(&symbol, |it| it.0).ok()?].1)
    }

    /// The production by which it reduces whatever comes next, if it does nothing else.
    pub(super) fn only_reduction(&self) -> Option<u32> {
        let first = self.choices.first()?.1;
        let Choice::Reduce(production) = first else { return None };
        (self.gotos.is_empty() && self.choices.iter().all(|it| it.1 == first)).then_some(production)
    }

    /// Every way on before `class`. None is a conflict.
    pub(super) fn options(&self, class: u32) -> impl Iterator<Item = Choice> {
        let rest = &self.disputed[self.disputed.partition_point(|it| it.0 < class)..];
        let disputed = rest.iter().take_while(move |it| it.0 == class).map(|it| it.1);
        self.choice(class)
            .filter(|it| !matches!(it, Choice::Conflict(_)))
            .into_iter()
            .chain(disputed)
    }

    /// The states that can come on top of it, some perhaps several times.
    pub(super) fn successors(&self) -> impl Iterator<Item = u32> {
        let choices = self.choices.iter().chain(&self.disputed);
        let shifts =
            choices.filter_map(|it| if let Choice::Shift(to) = it.1 { Some(to) } else { None });
        shifts.chain(self.gotos.iter().map(|goto| goto.1))
    }
}

/// Some items, ascending, and end to end what can follow the production of each.
#[derive(Clone, Default)]
struct Kernel {
    items: Vec<Item>,
    follows: Vec<u64>,
}

struct Builder<'a> {
    rules: &'a Rules,
    budget: &'a mut Budget,
    kernels: Vec<Kernel>,
    by_items: FxHashMap<Vec<Item>, Vec<u32>>,
    /// The states whose kernels have changed since they were last looked at.
    pending: VecDeque<u32>,
    is_pending: Vec<bool>,
    /// By symbol, what can follow it where the state at hand predicts it.
    follows: Vec<u64>,
}

impl Automaton {
    pub(super) fn has_conflict(&self) -> bool {
        self.states.iter().any(|state| !state.disputed.is_empty())
    }

    /// `None` if it is too large.
    pub(super) fn new(rules: Rules, budget: &mut Budget) -> Option<Self> {
        let mut builder = Builder {
            rules: &rules,
            budget,
            kernels: Vec::new(),
            by_items: FxHashMap::default(),
            pending: VecDeque::new(),
            is_pending: Vec::new(),
            follows: vec![0; rules.starts.len() * rules.width],
        };
        builder.state(Kernel { items: vec![0], follows: vec![0; rules.width] })?;
        let mut states = Vec::new();
        while let Some(number) = builder.pending.pop_front() {
            builder.is_pending[number as usize] = false;
            let state = builder.expand(number as usize)?;
            states.resize_with(builder.kernels.len(), State::default);
            states[number as usize] = state;
        }
        Some(Self { rules, states })
    }
}

impl Builder<'_> {
    /// The kernel of a state, and then the items that it predicts.
    fn close(&mut self, number: usize) -> Option<Kernel> {
        let (rules, width) = (self.rules, self.rules.width);
        let mut closure = self.kernels[number].clone();
        let (mut predicted, mut changed) = (Vec::new(), Vec::new());
        let mut predict =
            |item: Item, follow: Set<'_>, all: &mut [u64], changed: &mut Vec<Symbol>| {
                let place = rules.places[item as usize];
                let Some(Atom::Symbol(symbol)) = place.next else { return };
                let own = &mut all[symbol.index() * width..][..width];
                // Something can follow whatever is predicted, so an empty set means that it is not yet.
                let is_new = own.iter().all(|&word| word == 0);
                if unite(own, rules.after(item)) | (place.is_open && unite(own, follow)) {
                    predicted.extend(is_new.then_some(symbol));
                    changed.push(symbol);
                }
            };
        for (&item, follow) in closure.items.iter().zip(closure.follows.chunks(width)) {
            predict(item, follow, &mut self.follows, &mut changed);
        }
        let mut follow = vec![0; width];
        while let Some(symbol) = changed.pop() {
            self.budget.spend(rules.starts[symbol].len() * (1 + width))?;
            follow.copy_from_slice(&self.follows[symbol.index() * width..][..width]);
            for &item in &rules.starts[symbol] {
                predict(item, &follow, &mut self.follows, &mut changed);
            }
        }
        for symbol in predicted {
            let follow = &mut self.follows[symbol.index() * width..][..width];
            for &item in &rules.starts[symbol] {
                closure.items.push(item);
                closure.follows.extend_from_slice(follow);
            }
            follow.fill(0);
        }
        Some(closure)
    }

    fn expand(&mut self, number: usize) -> Option<State> {
        let (rules, width, closure) = (self.rules, self.rules.width, self.close(number)?);
        let follow = |at: usize| &closure.follows[at * width..][..width];
        // Each class or symbol with each item that moves over it or ends before it, and its place in the closure.
        let (mut by_class, mut by_symbol) = (Vec::new(), Vec::new());
        for (at, &item) in closure.items.iter().enumerate() {
            match rules.places[item as usize].next {
                Some(Atom::Symbol(symbol)) => by_symbol.push((symbol.0, item, at)),
                Some(Atom::Terminal(id)) => {
                    by_class.extend(
                        rules.classes[id.0 as usize].iter().map(|&class| (class, item, at)),
                    );
                }
                None => by_class.extend(members(follow(at)).map(|class| (class, item, at))),
            }
        }
        self.budget.spend(4 * (by_class.len() + by_symbol.len()) + closure.follows.len())?;
        by_class.sort_unstable();
        by_symbol.sort_unstable();
        let advanced = |moving: &[(u32, Item, usize)]| Kernel {
            items: moving.iter().map(|it| it.1 + 1).collect(),
            follows: moving.iter().flat_map(|it| follow(it.2)).copied().collect(),
        };
        let opens = |&item: &Item| {
            let first = rules.productions[rules.places[item as usize].production as usize].first;
            item == first + 1
                && matches!(rules.places[first as usize].next, Some(Atom::Terminal(_)))
        };
        let kernel = self.kernels[number].items.clone();
        let mut state = State { opens: kernel.iter().any(opens), kernel, ..State::default() };
        for moving in by_symbol.chunk_by(|a, b| a.0 == b.0) {
            state.gotos.push((Symbol(moving[0].0), self.state(advanced(moving))?));
        }
        for all in by_class.chunk_by(|a, b| a.0 == b.0) {
            let places = || all.iter().map(|it| rules.places[it.1 as usize]);
            let choice = match places().position(|place| place.next.is_none()) {
                None => Choice::Shift(self.state(advanced(all))?),
                Some(at) => {
                    let own = rules.places[all[at].1 as usize].production;
                    let is_alone = all.len() == 1 && !rules.productions[own as usize].is_cyclic;
                    if is_alone { Choice::Reduce(own) } else { Choice::Conflict(own) }
                }
            };
            state.choices.push((all[0].0, choice));
            if let Choice::Conflict(_) = choice {
                let (ending, moving): (Vec<_>, Vec<_>) =
                    all.iter().partition(|it| rules.places[it.1 as usize].next.is_none());
                let reduce = |it: &(u32, Item, usize)| {
                    (it.0, Choice::Reduce(rules.places[it.1 as usize].production))
                };
                state.disputed.extend(ending.iter().map(reduce));
                if !moving.is_empty() {
                    state.disputed.push((all[0].0, Choice::Shift(self.state(advanced(&moving))?)));
                }
            }
        }
        Some(state)
    }

    /// The number of a state that holds `kernel`.
    fn state(&mut self, kernel: Kernel) -> Option<u32> {
        let width = self.rules.width;
        let candidates = self.by_items.get(&kernel.items).map_or(&[][..], Vec::as_slice);
        self.budget.spend(10 + (1 + candidates.len()) * kernel.follows.len())?;
        let follows = |number: &u32| &self.kernels[*number as usize].follows;
        let holds =
            |it: &&u32| follows(it).iter().zip(&kernel.follows).all(|(old, new)| new & !old == 0);
        if let Some(&number) = candidates.iter().find(holds) {
            return Some(number);
        }
        self.budget.spend(candidates.len() * kernel.follows.len() * kernel.items.len())?;
        let number = if let Some(&number) =
            candidates.iter().find(|it| is_compatible(follows(it), &kernel.follows, width))
        {
            unite(&mut self.kernels[number as usize].follows, &kernel.follows);
            number
        } else {
            self.by_items.entry(kernel.items.clone()).or_default().push(self.kernels.len() as u32);
            self.kernels.push(kernel);
            self.is_pending.push(false);
            self.kernels.len() as u32 - 1
        };
        if !std::mem::replace(&mut self.is_pending[number as usize], true) {
            self.pending.push_back(number);
        }
        Some(number)
    }
}

/// Pager's weak compatibility: merging lets no two items share a follower, unless they share one already.
fn is_compatible(old: &[u64], new: &[u64], width: usize) -> bool {
    let meet = |a: Set<'_>, b: Set<'_>| a.iter().zip(b).any(|(a, b)| a & b != 0);
    let items = || old.chunks(width).zip(new.chunks(width));
    items().enumerate().all(|(index, (old_a, new_a))| {
        items().take(index).all(|(old_b, new_b)| {
            !(meet(old_a, new_b) || meet(new_a, old_b)) || meet(old_a, old_b) || meet(new_a, new_b)
        })
    })
}

fn members(set: Set<'_>) -> impl Iterator<Item = u32> {
    set.iter().zip((0..).step_by(64)).flat_map(|(&word, base): (&u64, u32)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| base + rest.trailing_zeros())
    })
}
