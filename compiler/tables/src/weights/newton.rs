//! The total weight of a symbol's derivations: the least solution of a quadratic system, by
//! Newton's method (Etessami and Yannakakis, 2009).
//!
//! After a step `d`, what a quadratic system still lacks is exactly its quadratic terms at `d`. So
//! the residual is found with no subtraction, and stays accurate where the solution is a double
//! root, as for `S -> S S [0.5] | [0.5]`.

use std::collections::HashMap;

use cky_runtime::tables::{Elimination, Wide};

use super::{Budget, Failure, linear};
use crate::normal::{Binary, Symbol};

/// `x[head] += factor * x[first] * x[second]`, with those of the unknowns that are there.
struct Term {
    head: usize,
    factor: Wide,
    unknowns: Vec<usize>,
}

/// Finds the `masses` of the `members` of a component, given those of all that it reaches.
pub(super) fn solve(
    grammar: &Binary,
    members: &[Symbol],
    masses: &mut [Wide],
    budget: &mut Budget,
) -> Result<(), Failure> {
    let places: HashMap<Symbol, usize> = members.iter().copied().zip(0..).collect();
    let mut terms = Vec::new();
    for (head, &member) in members.iter().enumerate() {
        for production in grammar.of(member) {
            let mut term =
                Term { head, factor: Wide::new(production.weight), unknowns: Vec::new() };
            for child in production.body.children() {
                match places.get(&child) {
                    Some(&place) => term.unknowns.push(place),
                    None => term.factor = (term.factor * masses[child]).normal(),
                }
            }
            terms.push(term);
        }
    }
    let mut values = sum(&terms, 0, &vec![Wide::ZERO; members.len()]);
    if terms.iter().any(|term| !term.unknowns.is_empty()) {
        values = iterate(&terms, values, budget)?;
    }
    for (&member, value) in members.iter().zip(values) {
        masses[member] = value;
    }
    Ok(())
}

/// By head, the sum of the terms of one `degree` at `point`.
fn sum(terms: &[Term], degree: usize, point: &[Wide]) -> Vec<Wide> {
    let mut sums = vec![Wide::ZERO; point.len()];
    for term in terms.iter().filter(|term| term.unknowns.len() == degree) {
        let value = term.unknowns.iter().fold(term.factor, |product, &at| product * point[at]);
        sums[term.head] = (sums[term.head] + value).normal();
    }
    sums
}

fn iterate(terms: &[Term], mut step: Vec<Wide>, budget: &mut Budget) -> Result<Vec<Wide>, Failure> {
    let mut values = vec![Wide::ZERO; step.len()];
    // The largest part of any value that the last step made up.
    let mut progress = 1.0;
    while progress > f64::EPSILON {
        budget.spend(terms.len())?;
        let jacobian = terms.iter().flat_map(|term| {
            let values = &values;
            term.unknowns.iter().enumerate().map(move |(index, &from)| {
                let other = term.unknowns.get(1 - index).map_or(Wide::ONE, |&at| values[at]);
                Elimination { to: term.head as u32, from: from as u32, factor: term.factor * other }
            })
        });
        match linear::factor(values.len(), jacobian, 1e-13, budget) {
            Ok(program) => linear::run(&program, &mut step),
            // At a double root, rounding can carry the last steps just past it.
            Err(Failure::Diverges) if progress < 1e-6 => break,
            Err(failure) => return Err(failure),
        }
        progress = 0.0;
        for (value, step) in values.iter_mut().zip(&step).filter(|(_, step)| !step.is_zero()) {
            *value = (*value + *step).normal();
            let part = Wide {
                mantissa: step.mantissa / value.mantissa,
                exponent: step.exponent - value.exponent,
            };
            progress = part.to_f64().max(progress);
        }
        step = sum(terms, 2, &step);
    }
    Ok(values)
}
