//! The shortest way to end an input, which closes all that is open.
//!
//! The steps do not say which rules are open, so a chart of the grammar as written is filled for this, and only if
//! it is needed. Dijkstra's algorithm then goes from its last column to its first.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::token::Words;
use crate::recognize::chart::Open;
use crate::scratch::{Allowance, Buffer};
use crate::source::{Source, Tape};
use crate::tables::Derivations;
use crate::{ErrorKind, Limits};

/// No way, or no symbol.
const NONE: u32 = u32::MAX;

/// What the cheapest word of a symbol is made of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Made {
    Class(u32),
    Unit(u32),
    Pair(u32, u32),
}

/// A way to the end of a symbol: its cost, the index of the way before it, and the symbol that it adds, if any.
type Way = (u64, u32, u32);

pub(super) struct Closer<'a> {
    grammar: &'a Derivations,
    /// By symbol, the cost of its cheapest word that is not empty, and that word.
    words: Vec<Option<(u64, Made)>>,
    /// The chart of the first `len` tokens, which no repair will change.
    settled: (Open, Vec<u64>),
    len: usize,
    limits: Limits,
}

impl<'a> Closer<'a> {
    /// It puts in the classes that have a cost, and spends no more than `limits` over all of its answers.
    pub(super) fn new(grammar: &'a Derivations, costs: &[Option<u64>], limits: Limits) -> Self {
        Self {
            grammar,
            words: cheapest(grammar, costs),
            settled: (Open::new(), Vec::new()),
            len: 0,
            limits,
        }
    }

    /// The classes that end the input after the tokens of `tape`, of which the first `settled` are there for good.
    /// Only the first `most` are given. The other number is the work that it took beside reading those tokens.
    pub(super) fn close(
        &mut self,
        source: &Source<'_>,
        (tape, settled): (&[Words], usize),
        most: usize,
    ) -> Result<(Option<Vec<usize>>, usize), ErrorKind> {
        let (rules, mut buffer) =
            (&self.grammar.rules, Buffer::Owned(core::mem::take(&mut self.settled.1)));
        let mut scratch = buffer.lend(self.limits);
        let mut allowance = scratch.halve();
        let part = |tokens| source.with_tape(Tape(<[Words]>::as_flattened(tokens)));
        self.settled.0.take(rules, &mut scratch, &part(&tape[self.len..settled]))?;
        let mut open = self.settled.0;
        let len = open.len(rules, scratch.words());
        (self.settled.1, self.len) = (scratch.words()[..len].to_vec(), settled);
        open.take(rules, &mut scratch, &part(&tape[settled..]))?;
        let (symbols, work) = self.search(open, scratch.words(), &mut allowance)?;
        scratch.spend(work)?;
        self.limits.work = scratch.work_left();
        let classes = symbols.map(|symbols| self.spell(symbols, most, &mut allowance));
        Ok((classes.transpose()?, work + len / 8))
    }

    /// The symbols that are yet to come, last first, and the work of finding them.
    fn search(
        &self,
        open: Open,
        words: &[u64],
        allowance: &mut Allowance,
    ) -> Result<(Option<Vec<u32>>, usize), ErrorKind> {
        let (rules, mut work) = (&self.grammar.rules, 0);
        // By slot and symbol, the best way so far to end a symbol that began in that slot.
        let seeds =
            open.seeds(rules, words).map(|seed| ((open.top(), seed as u32), (0, NONE, NONE)));
        let mut pending: BTreeMap<(usize, u32), Way> = seeds.collect();
        // By symbol, the slot in which it was last ended, at which cost, and by which of the `ways`.
        let mut ended = vec![(usize::MAX, 0, NONE); rules.symbols()];
        let (mut ways, mut heap) = (Vec::<(u32, u32)>::new(), BinaryHeap::new());
        while let Some((&(slot, _), _)) = pending.last_key_value() {
            while let Some(entry) = pending.last_entry().filter(|entry| entry.key().0 == slot) {
                heap.push(Reverse((*entry.get(), entry.remove_entry().0.1)));
            }
            let is_predicted = open.predicted(rules, words, slot);
            while let Some(Reverse(((cost, mut way, added), symbol))) = heap.pop() {
                let symbol = symbol as usize;
                if ended[symbol].0 == slot {
                    continue;
                }
                if added != NONE {
                    allowance.push(&mut ways, (way, added))?;
                    way = ways.len() as u32 - 1;
                }
                if symbol == self.grammar.whole() {
                    let all = core::iter::successors(ways.get(way as usize), |it| {
                        ways.get(it.0 as usize)
                    });
                    return Ok((Some(all.map(|it| it.1).collect()), work));
                }
                ended[symbol] = (slot, cost, way);
                let is_open = |head: u32| ended[head as usize].0 != slot && is_predicted(head);
                let (units, pairs) = (rules.units.get(symbol), rules.pairs.get(symbol));
                work += 1 + units.len() + pairs.len();
                heap.extend(
                    units
                        .iter()
                        .filter(|it| is_open(it.head))
                        .map(|it| Reverse(((cost, way, NONE), it.head))),
                );
                for pair in pairs.iter().filter(|pair| is_open(pair.head)) {
                    if let Some((more, _)) = self.words[pair.right as usize] {
                        heap.push(Reverse((
                            (cost.saturating_add(more), way, pair.right),
                            pair.head,
                        )));
                    }
                }
            }
            for (right, head, start) in open.waiting(rules, words, slot) {
                work += 1;
                if let (at, cost, way) = ended[right]
                    && at == slot
                {
                    let best = pending.entry((start, head as u32)).or_insert((cost, way, NONE));
                    *best = (cost, way, NONE).min(*best);
                }
            }
        }
        Ok((None, work))
    }

    /// The first `most` classes of the cheapest words of the `symbols`, which are given last first.
    fn spell(
        &self,
        mut symbols: Vec<u32>,
        most: usize,
        allowance: &mut Allowance,
    ) -> Result<Vec<usize>, ErrorKind> {
        let mut classes = Vec::new();
        while let Some(symbol) = symbols.pop().filter(|_| classes.len() < most) {
            match self.words[symbol as usize].map(|word| word.1) {
                Some(Made::Class(class)) => {
                    // Each becomes a token and some text, and then a leaf.
                    allowance.spend(64)?;
                    classes.push(class as usize);
                }
                Some(Made::Unit(child)) => symbols.push(child),
                Some(Made::Pair(left, right)) => symbols.extend([right, left]),
                None => unreachable!("a way adds only symbols that have a word"),
            }
        }
        Ok(classes)
    }
}

/// The cheapest word of each symbol, by Knuth's *A Generalization of Dijkstra's Algorithm* (1977).
fn cheapest(grammar: &Derivations, costs: &[Option<u64>]) -> Vec<Option<(u64, Made)>> {
    let rules = &grammar.rules;
    let mut words: Vec<Option<(u64, Made)>> = vec![None; rules.symbols()];
    // By right half, the left halves that are done and their heads.
    let mut waiting: Vec<Vec<(u32, u32)>> = vec![Vec::new(); rules.symbols()];
    let mut heap = BinaryHeap::new();
    for (class, cost) in (0..).zip(costs).filter_map(|(class, &cost)| Some((class, cost?))) {
        let links = rules.lexicon.get(class as usize).iter();
        heap.extend(links.map(|link| Reverse((cost, Made::Class(class), link.head))));
    }
    while let Some(Reverse((cost, made, symbol))) = heap.pop() {
        if words[symbol as usize].is_some() {
            continue;
        }
        words[symbol as usize] = Some((cost, made));
        let units = rules.units.get(symbol as usize).iter();
        heap.extend(units.map(|link| Reverse((cost, Made::Unit(symbol), link.head))));
        let ours =
            rules.pairs.get(symbol as usize).iter().map(|pair| (symbol, pair.right, pair.head));
        let theirs = core::mem::take(&mut waiting[symbol as usize]).into_iter();
        for (left, right, head) in ours.chain(theirs.map(|(left, head)| (left, symbol, head))) {
            match words[left as usize].zip(words[right as usize]) {
                Some((a, b)) => {
                    heap.push(Reverse((a.0.saturating_add(b.0), Made::Pair(left, right), head)));
                }
                None => waiting[right as usize].push((left, head)),
            }
        }
    }
    words
}
