//! What can begin and follow each symbol, as masks of 64 bits.
//!
//! One bit is [`Rules::ANYTHING`] and one is the edge. The rest stand for groups of classes that
//! the same symbols derive or, if those are too many, for the symbols that derive classes. Either
//! way the filters are exact. Failing both, groups or symbols share bits.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use cky_runtime::tables::{Link, Rules};

use crate::collections::{Buckets, Graph};
use crate::normal::{Binary, Body, Production, Symbol};

const BITS: usize = 62;
const EDGE: u64 = 1 << BITS;
/// With more groups than this, as in a lexicon, it is the symbols that share bits.
const MOST_TO_SORT: usize = 8 * BITS;

pub(super) struct Lookahead {
    /// By class.
    pub(super) masks: Vec<u64>,
    /// By symbol, as are the rest.
    pub(super) first: Vec<u64>,
    pub(super) follow: Vec<u64>,
    pub(super) closes: Vec<u64>,
}

struct Relations<'a> {
    grammar: &'a Binary,
    reachable: &'a [bool],
    /// From a symbol to those that it can begin.
    begins: Graph,
    /// From a symbol to those that can end it.
    ends: Graph,
}

impl Lookahead {
    /// `lexicon` is by class, and ends with the edge and the invalid class.
    pub(super) fn new<S>(grammar: &Binary, reachable: &[bool], lexicon: &[Vec<Link<S>>]) -> Self {
        let begins = grammar
            .productions
            .iter()
            .filter_map(|production| Some((production.body.children().next()?, production.head)));
        let begins = Graph::new(grammar.symbols(), begins);
        let ends = grammar.graph(|body| body.children().last());
        let relations = Relations { grammar, reachable, begins, ends };

        let (classes, edge) = lexicon.split_at(lexicon.len() - 2);
        let heads = |links: &[Link<S>]| -> Vec<Symbol> {
            let heads = links.iter().map(|link| Symbol(link.head));
            heads.filter(|&head| reachable[head]).collect()
        };
        let (mut masks, mut first) = relations.assign(classes.iter().map(|links| heads(links)));
        masks.extend([EDGE, 0]);
        for head in heads(&edge[0]) {
            first[head] |= EDGE;
        }
        for mask in &mut first {
            *mask |= Rules::ANYTHING;
        }

        let mut follow = relations.close(&mut first);
        for mask in &mut follow {
            *mask |= Rules::ANYTHING;
        }
        let mut closes = vec![0; grammar.symbols()];
        for production in &grammar.productions {
            if let Body::Pair(_, right) = production.body {
                closes[right] |= follow[production.head];
            }
        }
        grammar.units().spread(&mut closes);
        Self { masks, first, follow, closes }
    }
}

impl Relations<'_> {
    /// Extends the masks of what each symbol derives by itself to all that can begin it, and
    /// returns those of what can follow it.
    fn close(&self, first: &mut [u64]) -> Vec<u64> {
        self.begins.spread(first);
        let mut follow = vec![0; first.len()];
        for &Production { head, body, .. } in &self.grammar.productions {
            if let (Body::Pair(left, right), true) = (body, self.reachable[head]) {
                follow[left] |= first[right];
            }
        }
        self.ends.spread(&mut follow);
        follow
    }

    /// Given the heads of each class, the mask of each class and of what each symbol derives.
    fn assign(&self, classes: impl Iterator<Item = Vec<Symbol>>) -> (Vec<u64>, Vec<u64>) {
        let (mut groups, mut numbers) = (Vec::new(), HashMap::new());
        let number = |heads: Vec<Symbol>| {
            *numbers.entry(heads).or_insert_with_key(|heads| {
                groups.push(heads.clone());
                groups.len() - 1
            })
        };
        let group_of: Vec<usize> = classes.map(number).collect();
        let mut lexical = groups.concat();
        lexical.sort_unstable();
        lexical.dedup();

        let (masks, first) = if groups.len() > BITS && lexical.len() <= BITS {
            let mut first = vec![0; self.grammar.symbols()];
            lexical.iter().enumerate().for_each(|(bit, &head)| first[head] = 1 << bit);
            let mask = |heads: &Vec<Symbol>| heads.iter().fold(0, |mask, &head| mask | first[head]);
            (groups.iter().map(mask).collect(), first)
        } else if groups.len() > MOST_TO_SORT {
            self.cluster(&groups)
        } else {
            let own = || (0..groups.len()).map(|group| 1 << group).collect();
            let masks = if groups.len() > BITS { self.share(&groups) } else { own() };
            let first = self.derived(&groups, masks.iter().copied());
            (masks, first)
        };
        (group_of.into_iter().map(|group| masks[group]).collect(), first)
    }

    /// By symbol, the union of the `masks` of those `groups` that it derives by itself.
    fn derived(&self, groups: &[Vec<Symbol>], masks: impl Iterator<Item = u64>) -> Vec<u64> {
        let mut first = vec![0; self.grammar.symbols()];
        for (heads, mask) in groups.iter().zip(masks) {
            for &head in heads {
                first[head] |= mask;
            }
        }
        first
    }

    /// The masks of very many `groups`, and of what each symbol derives. A symbol shares the bit of a
    /// larger one that derives all that it does, as each kind of noun would with "any noun".
    fn cluster(&self, groups: &[Vec<Symbol>]) -> (Vec<u64>, Vec<u64>) {
        let symbols = self.grammar.symbols();
        let links = groups
            .iter()
            .enumerate()
            .flat_map(|(group, heads)| heads.iter().map(move |head| (head.index(), group)));
        let derived = Buckets::new(symbols, links);
        let mut order: Vec<Symbol> =
            Symbol::all(symbols).filter(|&it| !derived[it].is_empty()).collect();
        order.sort_by_key(|&symbol| Reverse(derived[symbol].len()));
        let (mut masks, mut first, mut sizes) =
            (vec![0; groups.len()], vec![0; symbols], [0; BITS]);
        for symbol in order {
            let shared = derived[symbol].iter().fold(u64::MAX, |all, &group| all & masks[group]);
            let bit =
                (0..BITS).min_by_key(|&bit| (shared >> bit & 1 == 0, sizes[bit])).unwrap_or(0);
            first[symbol] = 1 << bit;
            for &group in &derived[symbol] {
                sizes[bit] += usize::from(masks[group] & first[symbol] == 0);
                masks[group] |= first[symbol];
            }
        }
        (masks, first)
    }

    /// Masks for more groups than there are bits. Right recursion is linear only while what can
    /// follow it is known exactly, so as far as possible groups share a bit only if they follow the
    /// same right-recursive symbols.
    fn share(&self, groups: &[Vec<Symbol>]) -> Vec<u64> {
        let cycles = self.ends.components().members;
        let recursive = cycles.iter().filter(|members| self.ends.is_cycle(members));
        let recursive: Vec<Symbol> = recursive.map(|members| members[0]).collect();
        let mut kinds: BTreeMap<Vec<bool>, Vec<usize>> = BTreeMap::new();
        for (chunk, some) in groups.chunks(64).enumerate() {
            let follow = self.close(&mut self.derived(some, (0..64).map(|bit| 1 << bit)));
            for bit in 0..some.len() {
                let kind = recursive.iter().map(|&symbol| follow[symbol] >> bit & 1 != 0);
                kinds.entry(kind.collect()).or_default().push(64 * chunk + bit);
            }
        }
        let (mut masks, mut next) = (vec![0; groups.len()], 0);
        for members in kinds.values() {
            let bits = 1 + BITS.saturating_sub(kinds.len()) * members.len() / groups.len();
            for (index, &group) in members.iter().enumerate() {
                masks[group] = 1 << ((next + index % bits) % BITS);
            }
            next += bits;
        }
        masks
    }
}
