//! Earley's recognizer (1970).
//!
//! Only productions that derive a word are predicted, so a set is not empty exactly when the input
//! before it can be continued to a word of the language. With `&X` that takes
//! [`Oracle::begins_word`].

use std::collections::{HashMap, HashSet};

use crate::forest::Forest;
use crate::grammar::Terminal;
use crate::rules::{Oracle, Symbol};

/// The first `dot` symbols of a production derive the input from `origin` to the item's set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub(crate) production: usize,
    pub(crate) dot: usize,
    pub(crate) origin: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Set<'o> {
    pub(crate) items: HashSet<Item>,
    /// The nonterminals that end here, with their origins.
    pub(crate) complete: HashSet<(usize, usize)>,
    /// The items that each nonterminal would make, were it to begin here.
    waiting: HashMap<usize, Vec<Item>>,
    /// The same for terminals.
    scanning: Vec<(&'o Terminal, Item)>,
}

/// What the oracle found out about one input.
#[derive(Debug)]
pub struct Chart<'o> {
    pub(crate) oracle: &'o Oracle,
    /// One for each viable prefix, and for the empty one in any case.
    pub(crate) sets: Vec<Set<'o>>,
    length: usize,
}

/// What may follow a prefix of the input.
#[derive(Clone, Debug)]
pub struct Continuation {
    /// Any character of any of these.
    pub terminals: Vec<Terminal>,
    /// Whether the prefix is itself a word of the language.
    pub end: bool,
}

impl<'o> Chart<'o> {
    /// Each symbol of `input` is all the letters that it may be taken for.
    pub(crate) fn new(oracle: &'o Oracle, input: &[Vec<char>]) -> Self {
        let mut chart = Self { oracle, sets: Vec::new(), length: input.len() };
        let next = |at: usize| input.get(at).map_or(&[][..], Vec::as_slice);
        chart.close(chart.predict(0).collect(), next(0));
        for (at, letters) in input.iter().enumerate() {
            let scanning = chart.sets[chart.viable()].scanning.iter();
            let scanned: Vec<Item> = scanning
                .filter(|(set, _)| letters.iter().any(|&c| set.matches(c)))
                .map(|&(_, item)| item)
                .collect();
            if scanned.is_empty() {
                break;
            }
            chart.close(scanned, next(at + 1));
        }
        chart
    }

    fn predict(&self, head: usize) -> impl Iterator<Item = Item> {
        let origin = self.sets.len();
        self.oracle.usable[head].iter().map(move |&production| Item { production, dot: 0, origin })
    }

    /// Adds the next set: `agenda` and all that follows from it before the `ahead` letters.
    fn close(&mut self, mut agenda: Vec<Item>, ahead: &[char]) {
        let (mut set, here) = (Set::default(), self.sets.len());
        while let Some(item) = agenda.pop() {
            if !set.items.insert(item) {
                continue;
            }
            let production = &self.oracle.productions[item.production];
            let advanced = Item { dot: item.dot + 1, ..item };
            match production.body.get(item.dot) {
                Some(Symbol::Terminal(terminal)) => set.scanning.push((terminal, advanced)),
                Some(Symbol::Ahead(guard)) => agenda.extend(guard.holds(ahead).then_some(advanced)),
                Some(&Symbol::Nonterminal(next)) => {
                    set.waiting.entry(next).or_default().push(advanced);
                    agenda.extend(self.predict(next));
                    agenda.extend(set.complete.contains(&(next, here)).then_some(advanced));
                }
                None if set.complete.insert((production.head, item.origin)) => {
                    let origin = self.sets.get(item.origin).unwrap_or(&set);
                    agenda.extend(origin.waiting.get(&production.head).into_iter().flatten());
                }
                None => {}
            }
        }
        self.sets.push(set);
    }

    /// Whether the input is a word of the language.
    #[must_use]
    pub fn accepts(&self) -> bool {
        self.viable() == self.length && self.after(self.length).end
    }

    /// The characters in the longest prefix of the input that some word begins with.
    #[must_use]
    pub fn viable(&self) -> usize {
        self.sets.len() - 1
    }

    /// What may follow the first `length` characters, which must be [viable](Self::viable).
    #[must_use]
    pub fn after(&self, length: usize) -> Continuation {
        let set = &self.sets[length];
        let mut terminals: Vec<Terminal> = Vec::new();
        for &(terminal, _) in &set.scanning {
            if !terminals.contains(terminal) {
                terminals.push(terminal.clone());
            }
        }
        Continuation { terminals, end: set.complete.contains(&(0, 0)) }
    }

    /// Every parse, if the input is accepted.
    #[must_use]
    pub fn forest(&self) -> Option<Forest> {
        self.accepts().then(|| Forest::new(self))
    }
}
