//! Files each rule under the first symbol of its right side, with the filters that go with it.

use cky_runtime::tables::{Filter, Link, Pair, Rules, Step};

use super::Classes;
use super::groups::Groups;
use super::lookahead::Lookahead;
use crate::normal::{Binary, Body, Production, Symbol};

/// Indexes a productive grammar that has no empty rules and puts its words between edges.
/// `keep` picks what to keep of each production's step.
pub(crate) fn index<S: Copy>(grammar: &Binary, classes: &Classes, keep: fn(Step) -> S) -> Rules<S> {
    let symbols = grammar.symbols();
    let (mut units, mut lexicon) = (vec![Vec::new(); symbols], vec![Vec::new(); classes.count + 2]);
    for &Production { head, body, step, .. } in &grammar.productions {
        let link = Link { head: head.0, step: keep(step) };
        match body {
            Body::Unit(child) => units[child].push(link),
            Body::Terminal(terminal) => {
                classes.of(terminal).iter().for_each(|&class| lexicon[class as usize].push(link));
            }
            Body::Empty | Body::Pair(..) => {}
        }
    }
    let reachable = grammar.graph(Body::children).reachable(grammar.start);
    let groups = Groups::new(grammar, &reachable);
    let Lookahead { masks, first, follow, closes } = Lookahead::new(grammar, &reachable, &lexicon);

    let mut pairs = vec![Vec::new(); symbols];
    for &Production { head, body, step, .. } in &grammar.productions {
        if let Body::Pair(left, right) = body {
            pairs[left].push(Pair {
                first: first[right],
                right: right.0,
                head: head.0,
                step: keep(step),
            });
        }
    }
    for pairs in &mut pairs {
        pairs.sort_by_key(|pair| groups.of[pair.head as usize]);
    }

    let all_pairs = pairs.iter().map(Vec::len).sum();
    let seeds = lexicon.iter().map(Vec::len);
    let (most_waiting, most_seeds) = if classes.overlap {
        (all_pairs, seeds.sum())
    } else {
        (most_waiting(&pairs, &masks).min(all_pairs), seeds.max().unwrap_or(0))
    };
    let filter = |symbol: Symbol| Filter { follow: follow[symbol], closes: closes[symbol] };
    Rules {
        filters: Symbol::all(symbols).map(filter).collect(),
        pairs: pairs.into_iter().collect(),
        units: units.into_iter().collect(),
        lexicon: lexicon.into_iter().collect(),
        lookahead: masks.into_iter().collect(),
        first: groups.unite(&first).into_iter().skip(64).collect(),
        closures: groups.closures().into_iter().collect(),
        corners: groups.corners.into_iter().skip(64).collect(),
        groups: groups.of.into_iter().collect(),
        most_waiting: most_waiting as u32,
        most_seeds: most_seeds as u32,
    }
}

/// An upper bound on the pairs whose right half one of the `masks` can begin.
fn most_waiting<S>(pairs: &[Vec<Pair<S>>], masks: &[u64]) -> usize {
    let bits = |mask: u64| {
        let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    };
    let mut by_bit = [0; 64];
    pairs.iter().flatten().flat_map(|pair| bits(pair.first)).for_each(|bit| by_bit[bit] += 1);
    masks.iter().map(|&mask| bits(mask).map(|bit| by_bit[bit]).sum()).max().unwrap_or(0)
}
