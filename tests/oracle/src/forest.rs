//! All parses of an input as a graph, and their number and weights by iteration to a fixed point.
//!
//! Every node lies on some parse, so a cycle anywhere means that there are infinitely many.

use std::collections::HashMap;

use crate::earley::{Chart, Item};
use crate::rules::Symbol;

/// Rounds of iteration before giving up, as on `S -> S S [0.5] | [0.5]`, where it only crawls.
const ROUNDS: usize = 3000;

/// The parses of one input.
#[derive(Debug)]
pub struct Forest {
    /// For each node, the ways to make it: a weight and the nodes it is made of. The root is first.
    nodes: Vec<Vec<(f64, Vec<usize>)>>,
    /// The nodes by the length of their span, which makes iteration settle sooner.
    order: Vec<usize>,
}

/// A number of parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// This many.
    Exact(u128),
    /// Finitely many, but more than `u128` holds.
    Overflow,
    /// Infinitely many.
    Infinite,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Nonterminal { head: usize, origin: usize, end: usize },
    Prefix { item: Item, end: usize },
}

impl Node {
    fn length(self) -> usize {
        let (Self::Nonterminal { origin, end, .. }
        | Self::Prefix { item: Item { origin, .. }, end }) = self;
        end - origin
    }

    fn ways(self, chart: &Chart<'_>) -> Vec<(f64, Vec<Self>)> {
        let productions = &chart.oracle.productions;
        let found = |item, end: usize| {
            chart.sets[end].items.contains(&item).then_some(Self::Prefix { item, end })
        };
        match self {
            Self::Nonterminal { head, origin, end } => {
                let way = |&production: &usize| {
                    let item = Item { production, dot: productions[production].body.len(), origin };
                    Some((productions[production].weight, vec![found(item, end)?]))
                };
                chart.oracle.usable[head].iter().filter_map(way).collect()
            }
            Self::Prefix { item: Item { dot: 0, .. }, .. } => vec![(1.0, Vec::new())],
            Self::Prefix { item, end } => {
                let item = Item { dot: item.dot - 1, ..item };
                let head = match productions[item.production].body[item.dot] {
                    Symbol::Nonterminal(head) => head,
                    Symbol::Terminal(_) => {
                        return vec![(1.0, vec![Self::Prefix { item, end: end - 1 }])];
                    }
                    Symbol::Ahead(_) => return vec![(1.0, vec![Self::Prefix { item, end }])],
                };
                let way = |origin| {
                    Some((1.0, vec![found(item, origin)?, Self::Nonterminal { head, origin, end }]))
                };
                let splits = item.origin..=end;
                splits
                    .filter(|&k| chart.sets[end].complete.contains(&(head, k)))
                    .filter_map(way)
                    .collect()
            }
        }
    }
}

impl Forest {
    pub(crate) fn new(chart: &Chart<'_>) -> Self {
        let root = Node::Nonterminal { head: 0, origin: 0, end: chart.viable() };
        let (mut known, mut index, mut nodes) =
            (vec![root], HashMap::from([(root, 0)]), Vec::new());
        while let Some(node) = known.get(nodes.len()) {
            let ways = node.ways(chart).into_iter();
            let mut number = |part: Node| {
                *index.entry(part).or_insert_with(|| {
                    known.push(part);
                    known.len() - 1
                })
            };
            let numbered = |(weight, parts): (f64, Vec<Node>)| {
                (weight, parts.into_iter().map(&mut number).collect())
            };
            nodes.push(ways.map(numbered).collect());
        }
        let mut order: Vec<usize> = (0..nodes.len()).rev().collect();
        order.sort_by_key(|&node| known[node].length());
        Self { nodes, order }
    }

    /// The root's value once `update` changes no node's, starting from `bottom` everywhere.
    fn settle<T: Clone + PartialEq>(
        &self,
        bottom: T,
        update: impl Fn(&[(f64, Vec<usize>)], &[T]) -> T,
    ) -> Option<T> {
        let mut values = vec![bottom; self.nodes.len()];
        for _ in 0..ROUNDS {
            let mut changed = false;
            for &node in &self.order {
                let value = update(&self.nodes[node], &values);
                changed |= value != values[node];
                values[node] = value;
            }
            if !changed {
                return Some(values.swap_remove(0));
            }
        }
        None
    }

    /// The number of parses.
    #[must_use]
    pub fn count(&self) -> Option<Count> {
        // A node gets a finite count once all of its parts have one, which a cycle prevents.
        self.settle(Count::Infinite, |ways, counts| {
            let mut sum = Some(0_u128);
            for (_, parts) in ways {
                let mut product = Some(1_u128);
                for &part in parts {
                    product = match counts[part] {
                        Count::Exact(count) => product.and_then(|p| p.checked_mul(count)),
                        Count::Overflow => None,
                        Count::Infinite => return Count::Infinite,
                    };
                }
                sum = sum.zip(product).and_then(|(sum, product)| sum.checked_add(product));
            }
            sum.map_or(Count::Overflow, Count::Exact)
        })
    }

    /// The sum of the weights of all parses, unless iteration does not reach it. Long inputs can
    /// underflow.
    #[must_use]
    pub fn inside(&self) -> Option<f64> {
        self.settle(0.0, |ways, sums| {
            let product = |(weight, parts): &(f64, Vec<usize>)| {
                parts.iter().fold(*weight, |product, &part| product * sums[part])
            };
            ways.iter().map(product).sum()
        })
    }

    /// The natural logarithms of the weights of the `top` best parses, best first. No weight may
    /// be above 1.
    #[must_use]
    pub fn ranked(&self, top: usize) -> Option<Vec<f64>> {
        self.settle(Vec::new(), |ways, ranks: &[Vec<f64>]| {
            let mut all = Vec::new();
            for (weight, parts) in ways {
                all.extend(parts.iter().fold(vec![weight.ln()], |so_far, &part| {
                    so_far.iter().flat_map(|a| ranks[part].iter().map(move |b| a + b)).collect()
                }));
            }
            all.sort_by(|a, b| b.total_cmp(a));
            all.truncate(top);
            all
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Alternative, Count, Forest, Grammar, Item, Oracle, Terminal};

    /// The parses of `length` letters under `S -> S S [0.25] | last [0.75]`.
    fn forest(last: &[Item], length: usize) -> Forest {
        let alternative =
            |items: &[Item], w| Alternative { items: items.to_vec(), weight: Some(w) };
        let rule =
            vec![alternative(&[Item::Rule(0), Item::Rule(0)], 0.25), alternative(last, 0.75)];
        Oracle::new(&Grammar { rules: vec![rule] }).chart(&"a".repeat(length)).forest().unwrap()
    }

    #[test]
    fn agrees_with_the_catalan_numbers() {
        let letter = [Item::Terminal(Terminal::Any)];
        let (six, each) = (forest(&letter, 6), 0.25_f64.powi(5) * 0.75_f64.powi(6));
        assert_eq!(six.count(), Some(Count::Exact(42)));
        assert!((six.inside().unwrap() / each - 42.0).abs() < 1e-9);
        assert_eq!(
            six.ranked(50).unwrap().iter().filter(|ln| (*ln - each.ln()).abs() < 1e-9).count(),
            42
        );
        assert_eq!(forest(&letter, 72).count(), Some(Count::Overflow));
    }

    #[test]
    fn sums_a_cycle() {
        // The least root of x = x² / 4 + 3 / 4 is 1.
        let empty = forest(&[], 0);
        assert_eq!(empty.count(), Some(Count::Infinite));
        assert!((empty.inside().unwrap() - 1.0).abs() < 1e-12);
        assert!((empty.ranked(2).unwrap()[1].exp() - 0.25 * 0.75 * 0.75).abs() < 1e-12);
    }
}
