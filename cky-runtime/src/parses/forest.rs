//! Every item of an input with its best score, and from them every way to derive each.

use alloc::vec::Vec;

use crate::ErrorKind;
use crate::evaluate::{Best, Item, Log, Outcome, Scope, evaluate};
use crate::scratch::{Allowance, Scratch};
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Body, Derivations};
use crate::tree::{Expansion, Part};

/// The work of finding one item.
const LOOKUP_WORK: usize = 100;

pub(crate) struct Forest {
    pub(super) root: Part,
    log: Vec<u64>,
    pub(super) input_len: usize,
    /// The words of the input's tape, if it has one.
    pub(super) tape: Vec<u64>,
    /// What is left for the parses.
    pub(super) allowance: Allowance,
    /// Once indexed, by end, symbol and start.
    items: Vec<Item<Best>>,
    /// Indices of `items` by start, symbol and end, and by their place in the log.
    by_start: Vec<u32>,
    by_place: Vec<u32>,
    /// The position of each input symbol with each of its classes.
    classes: Vec<(u32, u32)>,
}

/// A way to derive a part other than the best, and how much score it loses against that.
#[derive(Clone, Copy)]
pub(super) struct Detour {
    pub(super) loss: f64,
    pub(super) expansion: Expansion,
}

impl Forest {
    pub(crate) fn new(
        grammar: &Derivations,
        source: &Source<'_>,
        scratch: &mut Scratch<'_>,
    ) -> Result<Self, Stop> {
        let (mut allowance, mut items, mut classes) = (scratch.halve(), Vec::new(), Vec::new());
        let mut record = |item| allowance.push(&mut items, item);
        let Outcome { value, logged, .. } =
            evaluate(grammar, source, scratch, Scope::Viable, Some(&mut record))?;
        for (position, span) in (0..).zip(source.spans()) {
            let symbol = source.symbol(span.start);
            for class in source.classes(symbol) {
                let pushed = allowance.push(&mut classes, (position, class as u32));
                pushed.map_err(|kind| Stop::at(symbol, kind))?;
            }
        }
        let (words, input_len) = (scratch.words(), source.len);
        let tape = source.tape.0.to_vec();
        allowance
            .spend(8 * (logged + tape.len()))
            .map_err(|kind| Stop { kind, offset: input_len })?;
        let log = words[words.len() - logged..].to_vec();
        let root = Log(&log).root(grammar, value);
        let (by_start, by_place) = (Vec::new(), Vec::new());
        Ok(Self { root, log, input_len, tape, allowance, items, by_start, by_place, classes })
    }

    pub(super) fn log(&self) -> Log<'_> {
        Log(&self.log)
    }

    /// Sorts the items, which the first parse does not need.
    pub(super) fn index(&mut self) -> Result<(), ErrorKind> {
        if self.by_start.len() < self.items.len() {
            self.allowance.spend(2 * size_of::<u32>() * self.items.len())?;
            self.items.sort_unstable_by_key(|item| (item.end, item.symbol, item.start));
            let items = &self.items;
            self.by_start.extend(0..items.len() as u32);
            self.by_place.clone_from(&self.by_start);
            self.by_start.sort_unstable_by_key(|&at| start_key(&items[at as usize]));
            self.by_place.sort_unstable_by_key(|&at| items[at as usize].value.link);
        }
        Ok(())
    }

    fn item(&self, place: u32) -> &Item<Best> {
        let before = |&at: &u32| self.items[at as usize].value.link < place.into();
        &self.items[self.by_place[self.by_place.partition_point(before)] as usize]
    }

    /// The part by which `symbol` derives `start..end`, if it does, and its best score.
    fn find(
        &self,
        grammar: &Derivations,
        symbol: u32,
        start: u32,
        end: u32,
    ) -> Option<(Part, f64)> {
        if start == end {
            return grammar.empty(symbol).map(|empty| (Part::Empty(symbol), empty.score));
        }
        let at = self.items.binary_search_by_key(&(end, symbol, start), |item| {
            (item.end, item.symbol, item.start)
        });
        let Best { score, link } = self.items[at.ok()?].value;
        Some((Part::Solid(link as u32), score))
    }

    /// The positions strictly inside `start..end` at which `left` may end and `right` start. It
    /// lists whichever of the two has fewer, since on a long list one of them has one for each
    /// element.
    fn splits(&self, left: u32, right: u32, start: u32, end: u32) -> impl Iterator<Item = u32> {
        let ending = |from: u32| {
            self.items
                .partition_point(|item| (item.end, item.symbol, item.start) < (end, right, from))
        };
        let starting = |to: u32| {
            self.by_start
                .partition_point(|&at| start_key(&self.items[at as usize]) < (start, left, to))
        };
        let (mut rights, mut lefts) =
            (ending(start + 1)..ending(end), starting(start + 1)..starting(end));
        *(if rights.len() < lefts.len() { &mut lefts } else { &mut rights }) = 0..0;
        let ends = lefts.map(|at| self.items[self.by_start[at] as usize].end);
        ends.chain(rights.map(|at| self.items[at].start))
    }

    /// Whether `production` derives the input symbol at `position`.
    fn matches(&self, grammar: &Derivations, production: usize, position: u32) -> bool {
        let from = self.classes.partition_point(|&(at, _)| at < position);
        let classes = self.classes[from..].iter().take_while(|&&(at, _)| at == position);
        let mut links = classes.flat_map(|&(_, class)| grammar.rules.lexicon.get(class as usize));
        links.any(|link| link.step.production() == production)
    }

    /// Every way to derive `part` but the one in the log, least loss first, and the work done.
    pub(super) fn detours(&self, grammar: &Derivations, part: Part) -> (Vec<Detour>, usize) {
        let (symbol, start, end) = match part {
            Part::Solid(place) => {
                let item = self.item(place);
                (item.symbol, item.start, item.end)
            }
            Part::Empty(symbol) => (symbol, 0, 0),
        };
        let mut lookups = 0;
        let mut find = |symbol, start, end| {
            lookups += 1;
            self.find(grammar, symbol, start, end)
        };
        let best = (
            self.log().expand(grammar, part),
            find(symbol, start, end).map_or(0.0, |(_, score)| score),
        );
        let mut detours = Vec::new();
        for production in grammar.productions.range(symbol as usize) {
            let mut offer = |halves: [Option<(Part, f64)>; 2]| {
                let expansion =
                    Expansion { production, parts: halves.map(|half| half.map(|(part, _)| part)) };
                let score: f64 = halves.iter().flatten().map(|(_, score)| score).sum();
                let loss = (best.1 - score - grammar.productions.items[production].score).max(0.0);
                if expansion != best.0 {
                    detours.push(Detour { loss, expansion });
                }
            };
            match grammar.productions.items[production].body {
                Body::Empty if start == end => offer([None, None]),
                Body::Terminal if start + 1 == end && self.matches(grammar, production, start) => {
                    offer([None, None]);
                }
                Body::Empty | Body::Terminal => {}
                Body::Unit(child) => {
                    if let Some(child) = find(child, start, end) {
                        offer([Some(child), None]);
                    }
                }
                Body::Pair(left, right) => {
                    let ends = [start, end].into_iter().take(if start == end { 1 } else { 2 });
                    for split in ends.chain(self.splits(left, right, start, end)) {
                        if let Some(left) = find(left, start, split)
                            && let Some(right) = find(right, split, end)
                        {
                            offer([Some(left), Some(right)]);
                        }
                    }
                }
            }
        }
        detours.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        (detours, lookups * LOOKUP_WORK)
    }
}

fn start_key(item: &Item<Best>) -> (u32, u32, u32) {
    (item.start, item.symbol, item.end)
}
