//! Bounds the scratch that the evaluation takes, by counting what it can write for each symbol and
//! each pair. The sizes here are those of the runtime's `evaluate` and of its tree builder.

mod extent;
mod order;

use cky_runtime::tables::{Bound, Census};

use super::Classes;
use crate::normal::{Body, Symbol};
use crate::weights::Weighed;
use extent::{Extent, MANY, extents};

/// The words of an entry, of a node of a tree, of a count, and of a best parse's value.
const ENTRY: u64 = 3;
const NODE: u64 = 3;
const COUNT: u64 = 3;
const BEST: u64 = 2;

/// The bounds for evaluating `weighed`.
pub(crate) fn census(weighed: &Weighed, classes: &Classes) -> Census {
    let extents = extents(&weighed.solid, classes);
    let (chain, walk) = if weighed.is_ordered() {
        (
            longest_chain(weighed, &order::empty_sizes(weighed)),
            Some(order::stack(weighed, &extents)),
        )
    } else {
        (longest_chain(weighed, &weighed.empty_sizes), None)
    };
    let bound = |positions: u64| bound(weighed, &extents, (chain, walk), positions);
    Census { short: bound(16), medium: bound(80), long: bound(4096) }
}

/// A bound for any input that is tightest for one of about so many `positions`. With order, the stack of its
/// `walk` has a bound of its own.
fn bound(
    weighed: &Weighed,
    extents: &[Extent],
    (chain, walk): (u64, Option<Bound>),
    positions: u64,
) -> Bound {
    let grammar = &weighed.solid;
    let [mut entries, mut values, mut log] = [(); 3].map(|()| Tally::new(positions));
    let mut is_left = vec![false; grammar.symbols()];
    for production in grammar.productions.iter().filter(|it| extents[it.head].starts > 0) {
        let Body::Pair(left, right) = production.body else { continue };
        is_left[left] = true;
        let (head, left, right) = (extents[production.head], extents[left], extents[right]);
        let waits = head.starts.min(left.starts).saturating_mul(left.ends);
        entries.add(left.last, &[fixed(waits), each(1)]);
        let fires = waits.min(right.starts);
        log.add(
            right.last,
            &[fixed(fires.saturating_mul(right.ends)), each(fires.min(right.width)), SPANS],
        );
    }
    for it in Symbol::all(grammar.symbols()).filter(|&it| extents[it].starts > 0) {
        let Extent { starts, width, ends, last } = extents[it];
        let items = starts.saturating_mul(ends);
        log.add(last, &[fixed(items), each(starts.min(width)), SPANS]);
        // A row is at least doubled each time that it grows, and never longer than the stack.
        let grown = if width < 32 { (width << width) / 2 } else { MANY };
        values.add_to_step(last, &[fixed(grown), each(3)]);
        if is_left[it] {
            values.add(last, &[fixed(items.saturating_mul(width)), each(width), SPANS]);
        }
    }
    let (entries, values, log) = (entries.most(), values.most(), log.most());
    let symbols = grammar.symbols() as u64;
    // The lists by symbol, and then the index and each column's header.
    let frame = Bound {
        fixed: 5 * symbols + symbols.div_ceil(64) + 1,
        each: 3 + symbols.div_ceil(64),
        spans: 0,
    };
    let chart = |lanes: u64| plus(plus(frame, times(entries, ENTRY)), times(values, lanes));
    // A tree has at most two spans for each position. It takes the place of all but the log.
    let tree = Bound { fixed: NODE, ..each((2 * NODE).saturating_mul(chain + 1)) };
    let unordered = zip(chart(COUNT), plus(zip(chart(BEST), tree, u64::max), log), u64::max);
    // The items are listed twice, beside a few words for each position, and two parses are compared.
    let ordered = walk
        .map(|walk| plus(plus(times(plus(log, tree), 2), each(7)), zip(walk, chart(1), u64::max)));
    zip(unordered, ordered.unwrap_or(unordered), u64::max)
}

const SPANS: Bound = Bound { fixed: 0, each: 0, spans: 1 };

fn fixed(fixed: u64) -> Bound {
    Bound { fixed, each: 0, spans: 0 }
}

fn each(each: u64) -> Bound {
    Bound { fixed: 0, each, spans: 0 }
}

fn zip(a: Bound, b: Bound, join: impl Fn(u64, u64) -> u64) -> Bound {
    Bound {
        fixed: join(a.fixed, b.fixed),
        each: join(a.each, b.each),
        spans: join(a.spans, b.spans),
    }
}

fn plus(a: Bound, b: Bound) -> Bound {
    zip(a, b, u64::saturating_add)
}

fn times(a: Bound, factor: u64) -> Bound {
    zip(a, a, |count, _| count.saturating_mul(factor))
}

/// A sum of bounds. What a step writes for a symbol that ends in one class, it does not write for those
/// that end in others, so there is a sum for each bit of a mask of classes.
struct Tally {
    positions: u64,
    /// Of all steps, if each is of that class.
    sums: [Bound; 64],
    /// Of what one step takes and gives back.
    steps: [Bound; 64],
}

impl Tally {
    fn new(positions: u64) -> Self {
        Self { positions, sums: [fixed(0); 64], steps: [fixed(0); 64] }
    }

    fn least(&self, bounds: &[Bound]) -> Bound {
        bounds.iter().copied().min_by_key(|bound| bound.at(self.positions)).unwrap_or(fixed(0))
    }

    /// Adds the least of some `bounds` on what the steps for `classes` write in all.
    fn add(&mut self, classes: u64, bounds: &[Bound]) {
        let least = self.least(bounds);
        // A number that is fixed is not spread over the steps.
        Self::spread(&mut self.sums, if least.fixed > 0 { u64::MAX } else { classes }, least);
    }

    /// Adds the least of some `bounds` on what one step for `classes` needs.
    fn add_to_step(&mut self, classes: u64, bounds: &[Bound]) {
        let least = self.least(bounds);
        Self::spread(&mut self.steps, classes, least);
    }

    fn spread(sums: &mut [Bound; 64], classes: u64, bound: Bound) {
        let chosen = sums.iter_mut().enumerate().filter(|(bit, _)| classes >> bit & 1 != 0);
        chosen.for_each(|(_, sum)| *sum = plus(*sum, bound));
    }

    fn most(self) -> Bound {
        let most = |sums: [Bound; 64]| sums.into_iter().fold(fixed(0), |a, b| zip(a, b, u64::max));
        plus(most(self.sums), most(self.steps))
    }
}

/// The most productions that a parse spends on one span: its unit steps, with the `empty_sizes` of all that they
/// leave out. No fewer than it spends on the empty input.
fn longest_chain(weighed: &Weighed, empty_sizes: &[u32]) -> u64 {
    let solid = &weighed.solid;
    let mut chains = vec![0_u32; solid.symbols()];
    for members in solid.units().components().members.iter() {
        let (mut within, mut below) = (0_u32, 0);
        for &member in members {
            let mut step = 1;
            for production in solid.of(member) {
                if let Body::Unit(child) = production.body {
                    let size = weighed.skipped(production.step).map_or(0, |half| empty_sizes[half]);
                    (step, below) = (size.saturating_add(1).max(step), chains[child].max(below));
                }
            }
            within = within.saturating_add(step);
        }
        // Inside each rule of a cycle, order may meet the same helpers again.
        within = within.saturating_mul(if weighed.is_ordered() && members.len() > 1 {
            members.len() as u32
        } else {
            1
        });
        for &member in members {
            chains[member] = within.saturating_add(below);
        }
    }
    chains.into_iter().max().unwrap_or(0).into()
}
