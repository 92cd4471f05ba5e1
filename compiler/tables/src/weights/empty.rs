//! How each symbol derives the empty string: the best way, the number of ways and their total
//! weight.

use std::collections::VecDeque;

use cky_runtime::Count;
use cky_runtime::tables::{Empty, Skip, Step, Wide};

use super::{Budget, Failure, newton};
use crate::collections::Buckets;
use crate::collections::Graph;
use crate::normal::{Binary, Body, Production, Symbol};

/// Scores stay within this, so that no sum of them is infinite.
const EXTREME: f64 = 1e150;

/// By symbol, its ways if it has any, and the number of productions in the best.
type Ways = (Vec<Option<Empty>>, Vec<u32>);

/// `scores` are by production. A failure comes with the symbols of its cycle.
pub(super) fn solve(
    grammar: &Binary,
    scores: &[f64],
    weighted: bool,
    budget: &mut Budget,
) -> Result<Ways, (Failure, Vec<Symbol>)> {
    let nullable = grammar.nullable();
    let vanishing = grammar.productions.iter().enumerate().filter_map(|(index, &production)| {
        let vanishes = !matches!(production.body, Body::Terminal(_))
            && production.body.children().all(|child| nullable[child]);
        vanishes.then_some(Production { step: Step::new(index, Skip::Neither), ..production })
    });
    let vanishing = grammar.with(vanishing);
    let graph = vanishing.graph(Body::children);
    let components = graph.components();
    let uses = vanishing.productions.iter().flat_map(|production| {
        production.body.children().map(move |child| (child.index(), production))
    });
    let uses = Buckets::new(grammar.symbols(), uses);

    let mut masses = vec![Wide::ZERO; grammar.symbols()];
    let mut empties: Vec<Option<Empty>> = vec![None; grammar.symbols()];
    for members in components.members.iter().filter(|members| nullable[members[0]]) {
        let fail = |failure: Failure| (failure, members.to_vec());
        let cyclic = graph.is_cycle(members);
        if cyclic && !weighted {
            for &member in members {
                masses[member] = Wide::INFINITY;
            }
        } else {
            newton::solve(&vanishing, members, &mut masses, budget).map_err(fail)?;
        }
        let count =
            if cyclic { Count::Infinite } else { count(vanishing.of(members[0]), &empties) };

        // The sums converge, so no way round a cycle improves a score, and relaxing comes to an end.
        let mut pending: VecDeque<_> = members.iter().flat_map(|&m| vanishing.of(m)).collect();
        while let Some(&Production { head, body, step, .. }) = pending.pop_front() {
            let below: Option<f64> = body.children().map(|c| Some(empties[c]?.score)).sum();
            let Some(below) = below else { continue };
            let score = (scores[step.production()] + below).clamp(-EXTREME, EXTREME);
            if empties[head].is_none_or(|best| score > best.score) {
                let production = step.production() as u32;
                empties[head] = Some(Empty { production, score, mass: masses[head], count });
                budget.spend(uses[head].len()).map_err(fail)?;
                let affected = uses[head].iter().copied();
                pending.extend(
                    affected.filter(|user| components.of[user.head] == components.of[head]),
                );
            }
        }
    }
    let sizes = sizes(grammar, &empties);
    Ok((empties, sizes))
}

/// The ways of `productions`, whose children's are known.
fn count(productions: &[Production], empties: &[Option<Empty>]) -> Count {
    productions.iter().fold(Count::Exact(0), |sum, production| {
        let children = production.body.children().filter_map(|child| empties[child]);
        sum + children.fold(Count::Exact(1), |product, child| product * child.count)
    })
}

fn sizes(grammar: &Binary, empties: &[Option<Empty>]) -> Vec<u32> {
    let best = empties.iter().flatten().map(|empty| grammar.productions[empty.production as usize]);
    let edges = best.flat_map(|best| best.body.children().map(move |child| (best.head, child)));
    let graph = Graph::new(grammar.symbols(), edges);
    let mut sizes = vec![0; grammar.symbols()];
    for &symbol in graph.components().members.items().iter().filter(|&&s| empties[s].is_some()) {
        let children = graph.successors(symbol).iter();
        sizes[symbol] = children.fold(1, |size: u32, &child| size.saturating_add(sizes[child]));
    }
    sizes
}
