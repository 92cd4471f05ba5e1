//! Files each rule under the first symbol of its right side, with the filters that go with it.

use cky_runtime::tables::{Filter, Link, Pair, Rules, Step};

use super::Classes;
use super::groups::Groups;
use super::lookahead::Lookahead;
use crate::collections::Buckets;
use crate::normal::{Binary, Body, Production, Symbol};

/// Indexes a productive grammar that has no empty rules and puts its words between edges.
/// `keep` picks what to keep of each production's step.
pub(crate) fn index<S: Copy>(grammar: &Binary, classes: &Classes, keep: fn(Step) -> S) -> Rules<S> {
    let symbols = grammar.symbols();
    let (mut units, mut lexicon) = (Vec::new(), vec![Vec::new(); classes.count + 2]);
    for &Production { head, body, step, .. } in &grammar.productions {
        let link = Link { head: head.0, step: keep(step) };
        match body {
            Body::Unit(child) => units.push((child.index(), link)),
            Body::Terminal(terminal) => {
                classes.of(terminal).iter().for_each(|&class| lexicon[class as usize].push(link));
            }
            Body::Empty | Body::Pair(..) => {}
        }
    }
    let reachable = grammar.graph(Body::children).reachable(grammar.start);
    let groups = Groups::new(grammar, &reachable);
    let Lookahead { masks, first, follow, closes } = Lookahead::new(grammar, &reachable, &lexicon);

    let mut pairs = Vec::new();
    for &Production { head, body, step, .. } in &grammar.productions {
        if let Body::Pair(left, right) = body {
            let (first, step) = (first[right], keep(step));
            pairs.push((left.index(), Pair { first, right: right.0, head: head.0, step }));
        }
    }
    pairs.sort_by_key(|(_, pair)| groups.of[pair.head as usize]);
    let pairs = Buckets::new(symbols, pairs);

    let all_pairs = pairs.items().len();
    let seeds = lexicon.iter().map(Vec::len);
    let (most_waiting, most_seeds) = if classes.overlap {
        (all_pairs, seeds.sum())
    } else {
        (most_waiting(pairs.items(), &masks).min(all_pairs), seeds.max().unwrap_or(0))
    };
    let filter = |symbol: Symbol| Filter { follow: follow[symbol], closes: closes[symbol] };
    Rules {
        filters: Symbol::all(symbols).map(filter).collect(),
        pairs: pairs.into(),
        units: Buckets::new(symbols, units).into(),
        lexicon: lexicon.into_iter().collect(),
        lookahead: masks.into_iter().collect(),
        first: groups.unite(&first).into_iter().skip(64).collect(),
        closures: groups.closures().into_iter().collect(),
        corners: groups.corners.iter().skip(64).map(<[u32]>::to_vec).collect(),
        groups: groups.of.into_iter().collect(),
        most_waiting: most_waiting as u32,
        most_seeds: most_seeds as u32,
    }
}

/// An upper bound on the pairs whose right half one of the `masks` can begin.
fn most_waiting<S>(pairs: &[Pair<S>], masks: &[u64]) -> usize {
    let bits = |mask: u64| {
        let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    };
    let mut by_bit = [0; 64];
    pairs.iter().flat_map(|pair| bits(pair.first)).for_each(|bit| by_bit[bit] += 1);
    masks.iter().map(|&mask| bits(mask).map(|bit| by_bit[bit]).sum()).max().unwrap_or(0)
}
