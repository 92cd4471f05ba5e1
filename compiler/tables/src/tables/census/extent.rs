//! Where the items of each symbol can start and end, whatever the input.
//!
//! A symbol may have an item for every span, but most have far fewer. In `'/' Segment`, where a segment
//! holds no `/`, an item's end tells its start. A symbol of at most three characters has three starts
//! for each end. One that follows the first `?` of the input has one start in all.

use crate::collections::Graph;
use crate::normal::{Binary, Body, Production, Symbol};
use crate::tables::Classes;

/// A count that nothing bounds but the input. Arithmetic saturates at it.
pub(super) const MANY: u64 = u64::MAX;

/// With more productions than this, classes are not told apart. The bound would not fit a stack anyway.
const MOST_PRODUCTIONS: usize = 20_000;

/// Upper bounds on the items of one symbol that a sweep finds.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// How many positions they start at.
    pub(super) starts: u64,
    /// Of those with one end, how many positions lie from the first start to the last.
    pub(super) width: u64,
    /// Of those with one start, how many there are.
    pub(super) ends: u64,
    /// The classes that they end in, where class `c` is bit `c % 64`.
    pub(super) last: u64,
}

/// By symbol, sets of classes as in [`Extent::last`].
struct Masks {
    first: Vec<u64>,
    last: Vec<u64>,
    /// Those that can stand in its words after the first symbol, and before the last.
    later: Vec<u64>,
    earlier: Vec<u64>,
    /// Those that can stand directly before it.
    before: Vec<u64>,
}

/// By symbol of `grammar`, which has no empty rules.
pub(super) fn extents(grammar: &Binary, classes: &Classes) -> Vec<Extent> {
    let (children, masks) = (grammar.graph(Body::children), Masks::new(grammar, classes));
    let components = children.components();
    let lengths = lengths(grammar, components.members.iter());
    let unless = |is_one: bool, count: u64| if is_one { 1 } else { count };
    let extent = |it: Symbol| Extent {
        starts: u64::from(it == grammar.start),
        // Of two items with one end, the longer holds the start of the shorter, and what is before that.
        width: unless(
            masks.later[it] & masks.first[it] == 0 || masks.earlier[it] & masks.before[it] == 0,
            lengths[it],
        ),
        ends: unless(masks.earlier[it] & masks.last[it] == 0, lengths[it]),
        last: masks.last[it],
    };
    let mut extents: Vec<Extent> = Symbol::all(grammar.symbols()).map(extent).collect();

    // A symbol starts where a head that it begins does, and where a left half before it ends.
    for (index, members) in components.members.iter().enumerate().rev() {
        let productions = || members.iter().flat_map(|&member| grammar.of(member));
        let repeats = |it: &Production| matches!(it.body, Body::Pair(_, right) if components.of[right] == index);
        let starts = members.iter().fold(0, |sum: u64, &it| sum.saturating_add(extents[it].starts));
        let starts = if starts > 0 && productions().any(repeats) { MANY } else { starts };
        for &member in members {
            extents[member].starts = starts;
            extents[member].width = unless(starts <= 1, extents[member].width);
        }
        // Its heads have the same starts, so each left corner and each pair counts once.
        let mut uses: Vec<(Symbol, Option<Symbol>)> = Vec::new();
        for production in productions() {
            uses.extend(production.body.children().next().map(|corner| (corner, None)));
            if let Body::Pair(left, right) = production.body {
                uses.push((right, Some(left)));
            }
        }
        uses.sort_unstable();
        uses.dedup();
        for (child, left) in uses.into_iter().filter(|it| components.of[it.0] != index) {
            let ends = left.map_or(1, |left| {
                unless(masks.later[left] & masks.first[child] == 0, extents[left].ends)
            });
            extents[child].starts =
                extents[child].starts.saturating_add(starts.saturating_mul(ends));
        }
    }
    extents
}

/// By symbol, how many lengths lie from that of its shortest word to that of its longest. Each of the
/// `components` comes after those that it uses.
fn lengths<'a>(grammar: &Binary, components: impl Iterator<Item = &'a [Symbol]>) -> Vec<u64> {
    // One that is used before it is known is recursive.
    let mut ranges = vec![(1, MANY); grammar.symbols()];
    for &symbol in components.flatten() {
        let range = |production: &Production| {
            let own = u64::from(matches!(production.body, Body::Terminal(_)));
            production.body.children().fold((own, own), |(least, most), child| {
                (least.saturating_add(ranges[child].0), most.saturating_add(ranges[child].1))
            })
        };
        let ranges_of = grammar.of(symbol).iter().map(range);
        ranges[symbol] = ranges_of.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1, 1));
    }
    ranges
        .into_iter()
        .map(|(least, most)| if most == MANY { MANY } else { most - least + 1 })
        .collect()
}

impl Masks {
    fn new(grammar: &Binary, classes: &Classes) -> Self {
        let symbols = grammar.symbols();
        if classes.overlap || grammar.productions.len() > MOST_PRODUCTIONS {
            let [first, last, later, earlier, before] = [(); 5].map(|()| vec![u64::MAX; symbols]);
            return Self { first, last, later, earlier, before };
        }
        let upwards = |pick: fn(Body) -> Option<Symbol>| {
            grammar.productions.iter().filter_map(move |it| Some((pick(it.body)?, it.head)))
        };
        let begins = || upwards(|body| body.children().next());
        let ends = || upwards(|body| body.children().last());
        let holds = Graph::new(symbols, begins().chain(ends()));
        let (begins, ends) = (Graph::new(symbols, begins()), Graph::new(symbols, ends()));

        let mut own = vec![0; symbols];
        for &Production { head, body, .. } in &grammar.productions {
            if let Body::Terminal(terminal) = body {
                classes.of(terminal).iter().for_each(|class| own[head] |= 1 << (class % 64));
            }
        }
        let [first, last, all] = [&begins, &ends, &holds].map(|graph| {
            let mut masks = own.clone();
            graph.spread(&mut masks);
            masks
        });
        let [mut later, mut earlier, mut before] = [(); 3].map(|()| vec![0; symbols]);
        for &Production { head, body, .. } in &grammar.productions {
            if let Body::Pair(left, right) = body {
                later[head] |= all[right];
                earlier[head] |= all[left];
                before[right] |= last[left];
            }
        }
        begins.spread(&mut later);
        ends.spread(&mut earlier);
        grammar.graph(|body| body.children().next()).spread(&mut before);
        Self { first, last, later, earlier, before }
    }
}
