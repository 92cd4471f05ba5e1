//! Which symbols derive which spans of one input, to be asked from either end.
//!
//! ```text
//! scratch  items by end | items by start | places
//! item     its other position, its symbol
//! place    its items by end | by start | the start and end of the input symbol after it | that one's class
//! ```

use core::ops::Range;

use crate::ErrorKind;
use crate::evaluate::{Listed, Scope, evaluate};
use crate::scratch::Scratch;
use crate::source::{Source, Symbol};
use crate::stop::Stop;
use crate::tables::{Body, Derivations, Label, Nature};
use crate::word::{pack, shift, unpack};

const PLACE: usize = 4;

/// How much of scratch the items take.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    items: usize,
    pub(super) positions: usize,
}

/// That `symbol` derives the positions `start..end`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Goal {
    pub(super) symbol: u32,
    pub(super) start: usize,
    pub(super) end: usize,
    /// The members of its ring that lie above it with the same span, and so may not come again. Equal groups
    /// share a helper, so inside another rule a helper is a new one.
    pub(super) above: u64,
}

/// One way to derive a [`Goal`]: what its production's right side must derive.
pub(super) type Way = [Option<Goal>; 2];

#[derive(Clone, Copy)]
pub(super) struct Items<'a> {
    pub(super) grammar: &'a Derivations,
    source: &'a Source<'a>,
    by_end: &'a [u64],
    by_start: &'a [u64],
    places: &'a [[u64; PLACE]],
}

impl Extent {
    /// Finds the items of `source`, and lays them out at the front of scratch.
    pub(super) fn find(
        grammar: &Derivations,
        source: &Source<'_>,
        scratch: &mut Scratch<'_>,
    ) -> Result<Self, Stop> {
        if (0..grammar.rings.count())
            .any(|ring| grammar.rings.get(ring).len() > Derivations::LONGEST_RING)
        {
            return Err(Stop { kind: ErrorKind::WorkLimit, offset: 0 });
        }
        let logged = evaluate::<Listed>(grammar, source, scratch, Scope::Viable, None)?.logged;
        let extent = Self { items: logged, positions: source.symbols() + 1 };
        let stop = |kind: ErrorKind| Stop { kind, offset: source.len };
        let words = scratch.words();
        shift(words, words.len() - logged..words.len(), 0);
        scratch.reserve(extent.len()).and_then(|()| scratch.spend(16 * logged)).map_err(stop)?;
        let (by_end, rest) = scratch.words()[..extent.len()].split_at_mut(logged);
        let (by_start, places) = rest.split_at_mut(logged);
        let places = places.as_chunks_mut::<PLACE>().0;

        let mut symbol = source.symbol(0);
        for place in &mut *places {
            let class = symbol.class.map_or(u64::MAX, |class| class as u64);
            *place = [0, 0, pack(symbol.start, symbol.end), class];
            symbol = source.symbol(symbol.end);
        }
        // The log has the last position first: its number of items, and then those.
        let mut at = 0;
        for end in (0..extent.positions).rev() {
            let own = at + 1..at + 1 + by_end[at] as usize;
            (places[end][0], at) = (pack(own.start, own.end), own.end);
            by_end[own.clone()].sort_unstable();
            for &item in &by_end[own] {
                places[unpack(item).0][1] += 1;
            }
        }
        let mut first = 0;
        for place in &mut *places {
            (place[1], first) = (pack(first, first), first + place[1] as usize);
        }
        for end in 0..extent.positions {
            for (start, symbol) in by_end[range(places[end][0])].iter().map(|&item| unpack(item)) {
                by_start[range(places[start][1]).end] = pack(end, symbol);
                places[start][1] += pack(0, 1);
            }
        }
        for place in places {
            by_start[range(place[1])].sort_unstable();
        }
        Ok(extent)
    }

    /// In words.
    pub(super) fn len(self) -> usize {
        2 * self.items + PLACE * self.positions
    }

    pub(super) fn items<'a>(
        self,
        grammar: &'a Derivations,
        source: &'a Source<'a>,
        words: &'a [u64],
    ) -> Items<'a> {
        let (by_end, rest) = words.split_at(self.items);
        let (by_start, places) = rest.split_at(self.items);
        Items { grammar, source, by_end, by_start, places: places.as_chunks().0 }
    }
}

impl Goal {
    /// The other positions of some `inner` items, and then its own ends.
    pub(super) fn splits(self, inner: &[u64]) -> impl Iterator<Item = usize> {
        inner.iter().map(|&item| unpack(item).0).chain([self.start, self.end])
    }
}

fn range(word: u64) -> Range<usize> {
    let (start, end) = unpack(word);
    start..end
}

/// Those of some sorted `items` that are of `symbol`, and whose other position is `within`.
fn select(items: &[u64], symbol: u32, within: Range<usize>) -> &[u64] {
    let below = |position: usize| items.partition_point(|&it| it < pack(position, symbol as usize));
    items.get(below(within.start)..below(within.end)).unwrap_or_default()
}

impl<'a> Items<'a> {
    /// What the positions `start..end` are in the input. An empty span lies at the end of the symbol before it.
    pub(super) fn span(self, start: usize, end: usize) -> Range<usize> {
        let last = end.checked_sub(1).map_or(0, |last| range(self.places[last][2]).end);
        if start < end { range(self.places[start][2]).start..last } else { last..last }
    }

    /// The items of `symbol` that start at `start` and end before `end`.
    pub(super) fn starting(self, symbol: u32, start: usize, end: usize) -> &'a [u64] {
        select(&self.by_start[range(self.places[start][1])], symbol, start..end)
    }

    fn ending(self, symbol: u32, starts: Range<usize>, end: usize) -> &'a [u64] {
        select(&self.by_end[range(self.places[end][0])], symbol, starts)
    }

    /// Items at whose other position, strictly inside `goal`, the halves of a `body` may meet. They are those of the
    /// half that has fewer, since on a long list the other has one for each element.
    pub(super) fn inner_splits(self, Goal { start, end, .. }: Goal, body: Body) -> &'a [u64] {
        let Body::Pair(left, right) = body else { return &[] };
        let (lefts, rights) =
            (self.starting(left, start, end), self.ending(right, start + 1..end, end));
        if lefts.len() < rights.len() { lefts } else { rights }
    }

    /// What `production` might derive `goal` by.
    fn ways(self, goal: Goal, production: usize) -> impl Iterator<Item = Way> + use<'a> {
        let body = self.grammar.productions.items[production].body;
        goal.splits(self.inner_splits(goal, body)).map(move |split| self.way(goal, body, split))
    }

    /// What `goal` needs of a `body` whose halves meet at `split`.
    #[inline]
    pub(super) fn way(self, goal: Goal, body: Body, split: usize) -> Way {
        let part = |symbol: u32, start: usize, end: usize| {
            let [outer, inner] =
                [goal.symbol, symbol].map(|it| self.grammar.labels[it as usize].ring);
            let goes_round =
                inner != Label::NONE && inner == outer && (start, end) == (goal.start, goal.end);
            let above = if goes_round { self.below(goal) } else { 0 };
            Some(Goal { symbol, start, end, above })
        };
        match body {
            Body::Empty | Body::Terminal => [None, None],
            Body::Unit(child) => [part(child, goal.start, goal.end), None],
            Body::Pair(left, right) => {
                [part(left, goal.start, split), part(right, split, goal.end)]
            }
        }
    }

    /// Those members of the ring of `symbol` that pass a `test`, as bits.
    fn members(self, symbol: u32, test: impl Fn(u32, &Label) -> bool) -> u64 {
        let ring = self.grammar.ring(symbol).iter().rev();
        ring.fold(0, |bits, &it| bits << 1 | u64::from(test(it, &self.grammar.labels[it as usize])))
    }

    /// The members of its ring that may not come again below `goal`.
    #[cold]
    fn below(self, goal: Goal) -> u64 {
        let own = &self.grammar.labels[goal.symbol as usize];
        let kept = self.members(goal.symbol, |_, it| !is_rule(own) || is_rule(it));
        let is_copy = |it: &Label| {
            it.family == own.family && ![it.nature, own.nature].contains(&Nature::Union)
        };
        goal.above & kept | self.members(goal.symbol, |_, it| is_copy(it))
    }

    /// Whether `production` derives `goal` in this `way`, going round no cycle.
    pub(super) fn holds(self, goal: Goal, production: usize, way: Way) -> bool {
        self.admits(goal, production, way, |part| self.avoids(part))
    }

    /// Whether `production` derives `goal` in any way, going round no cycle.
    pub(super) fn applies(self, goal: Goal, production: usize) -> bool {
        self.ways(goal, production).any(|way| self.holds(goal, production, way))
    }

    /// Whether `production` derives `goal` in this `way`, by parts that `are_fit`.
    fn admits(
        self,
        goal: Goal,
        production: usize,
        way: Way,
        are_fit: impl Fn(Goal) -> bool,
    ) -> bool {
        let Goal { start, end, .. } = goal;
        match self.grammar.productions.items[production].body {
            Body::Empty => start == end,
            Body::Terminal => start + 1 == end && self.matches(production, start),
            _ => way.iter().flatten().all(|&part| self.derives(part) && are_fit(part)),
        }
    }

    fn derives(self, Goal { symbol, start, end, .. }: Goal) -> bool {
        if start == end {
            self.grammar.empty(symbol).is_some()
        } else {
            !self.ending(symbol, start..start + 1, end).is_empty()
        }
    }

    fn matches(self, production: usize, position: usize) -> bool {
        let [.., span, class] = self.places[position];
        let (start, end) = unpack(span);
        let symbol = Symbol { start, end, class: (class != u64::MAX).then_some(class as usize) };
        let mut links =
            self.source.classes(symbol).flat_map(|it| self.grammar.rules.lexicon.get(it));
        links.any(|link| link.step.production() == production)
    }

    /// Whether `goal` has a derivation in which none of those above it comes again.
    fn avoids(self, goal: Goal) -> bool {
        goal.above == 0 || {
            let rules = self.members(goal.symbol, |_, it| is_rule(it));
            let free = self.free(goal, 0, goal.above & rules) & rules;
            self.free(goal, free, goal.above) & self.members(goal.symbol, |it, _| it == goal.symbol)
                != 0
        }
    }

    /// Adds to the `free` members of the ring of `goal` all that derive its span by none that is `barred`.
    #[cold]
    fn free(self, goal: Goal, mut free: u64, barred: u64) -> u64 {
        let ring = self.grammar.ring(goal.symbol);
        loop {
            let is_free = |part: Goal| {
                let seat = ring.iter().position(|&it| it == part.symbol);
                (part.start, part.end) != (goal.start, goal.end)
                    || seat.is_none_or(|seat| free >> seat & 1 != 0)
            };
            let leads_out = |&seat: &usize| {
                let goal = Goal { symbol: ring[seat], ..goal };
                self.grammar.productions.range(goal.symbol as usize).any(|production| {
                    self.ways(goal, production)
                        .any(|way| self.admits(goal, production, way, is_free))
                })
            };
            let mut rest = (0..ring.len()).filter(|seat| (free | barred) >> seat & 1 == 0);
            let Some(seat) = rest.find(leads_out) else { return free };
            free |= 1 << seat;
        }
    }
}

fn is_rule(label: &Label) -> bool {
    label.rule != Label::NONE && label.nature == Nature::Choice
}
