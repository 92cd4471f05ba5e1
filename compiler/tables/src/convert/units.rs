//! Removes unit rules and keeps the weight of every chain and cycle of them.

use std::collections::BTreeMap;

use cky_runtime::tables::Wide;

use crate::normal::{Body, Symbol};
use crate::weights::Weighed;
use cky_grammar::limits::PRODUCTIONS;

/// The right sides of one head.
pub(super) type Bodies = BTreeMap<Body, Wide>;

pub(super) fn add(bodies: &mut Bodies, body: Body, weight: Wide) {
    let sum = bodies.entry(body).or_insert(Wide::ZERO);
    *sum = (*sum + weight).normal();
}

/// `rules`, which are those of `weighed.solid` by head, with no unit rule. `None` if that takes
/// more than twice [`PRODUCTIONS`] copies.
pub(super) fn close(weighed: &Weighed, rules: &[Bodies], weighted: bool) -> Option<Vec<Bodies>> {
    let mut closed = vec![Bodies::new(); rules.len()];
    let mut work = 2 * PRODUCTIONS;
    let mut copy = |closed: &mut [Bodies], to: usize, from: usize, factor: Wide| {
        work = work.checked_sub(closed[from].len())?;
        let source =
            if to == from { std::mem::take(&mut closed[from]) } else { closed[from].clone() };
        for (body, weight) in source {
            add(&mut closed[to], body, if weighted { weight * factor } else { Wide::ONE });
        }
        Some(())
    };
    let (mut cycles, mut first) = (weighed.cycles.iter().peekable(), 0);
    while first < rules.len() {
        let cycle = cycles.next_if(|(cycle, _)| cycle.first as usize == first);
        let end = cycle.map_or(first + 1, |(cycle, _)| cycle.end as usize);
        for (head, bodies) in (first..).zip(&rules[first..end]) {
            for (&body, &weight) in bodies {
                match body {
                    Body::Unit(Symbol(child)) if child as usize >= first => {}
                    Body::Unit(child) => copy(&mut closed, head, child.index(), weight)?,
                    _ => add(&mut closed[head], body, weight),
                }
            }
        }
        if weighted {
            for line in cycle.into_iter().flat_map(|(_, program)| program) {
                copy(
                    &mut closed,
                    first + line.to as usize,
                    first + line.from as usize,
                    line.factor,
                )?;
            }
        } else {
            (first + 1..end).try_for_each(|other| copy(&mut closed, first, other, Wide::ONE))?;
            (first + 1..end).try_for_each(|other| copy(&mut closed, other, first, Wide::ONE))?;
        }
        first = end;
    }
    Some(closed)
}
