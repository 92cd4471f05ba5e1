//! Takes away the conflicts that come only of writing groups out as rules.
//!
//! In `"async"? "for" … | "async"? "with" … | "async" "def" …` the option must end before the word that tells the
//! alternatives apart. By hand one would write each with and without it, and so does this: a right side of a group that
//! has to end at a conflict takes the group's place in all that use it.

use cky_runtime::tables::{Fold, Nature};

use super::lr::{Automaton, Choice};
use super::rules::{Side, Source};
use crate::normal::{Atom, Symbol};

/// The most right sides that one may become, and the most atoms in each.
const MOST_SIDES: usize = 32;
const LONGEST: usize = 100;

/// The right sides of `automaton` with those put in place that end at a conflict, if there are any.
pub(super) fn inlined(automaton: &Automaton, source: &Source) -> Option<Vec<Side>> {
    let old = &automaton.rules.sides;
    let mut is_chosen = vec![false; old.len()];
    for (_, choice) in automaton.states.iter().flat_map(|state| &state.disputed) {
        if let Choice::Reduce(production) = *choice {
            is_chosen[production as usize] = is_group(&old[production as usize], source);
        }
    }
    // By head, its sides that are to go. None of them has another's head in it.
    let mut going: Vec<Vec<&Side>> = vec![Vec::new(); automaton.rules.starts.len()];
    let mut is_used = vec![false; going.len()];
    symbols(&old[0]).for_each(|start| is_used[start] = true);
    for (side, is_chosen) in old.iter().zip(&mut is_chosen) {
        *is_chosen &=
            !is_used[side.head] && symbols(side).all(|it| it != side.head && going[it].is_empty());
        if *is_chosen {
            symbols(side).for_each(|it| is_used[it] = true);
            going[side.head].push(side);
        }
    }
    let mut stays = vec![false; going.len()];
    old.iter().zip(&is_chosen).for_each(|(side, is_chosen)| stays[side.head] |= !is_chosen);
    for side in old {
        let ways = symbols(side)
            .map(|it| going[it].len() + usize::from(stays[it] || going[it].is_empty()));
        let longest =
            symbols(side).filter_map(|it| going[it].iter().map(|side| side.atoms.len()).max());
        if ways.fold(1, usize::saturating_mul) > MOST_SIDES
            || side.atoms.len() + longest.sum::<usize>() > LONGEST
        {
            symbols(side).for_each(|it| going[it].clear());
        }
    }
    let mut sides = Vec::new();
    for (side, is_chosen) in old.iter().zip(is_chosen) {
        if is_chosen && !going[side.head].is_empty() {
            continue;
        }
        let mut variants = vec![side.clone()];
        for (at, &atom) in side.atoms.iter().enumerate().rev() {
            let Atom::Symbol(group) = atom else { continue };
            if !going[group].is_empty() {
                let old = std::mem::take(&mut variants);
                for variant in old {
                    variants
                        .extend(going[group].iter().map(|inner| substitute(&variant, at, inner)));
                    variants.extend(stays[group].then_some(variant));
                }
            }
        }
        sides.extend(variants);
    }
    going.iter().any(|it| !it.is_empty()).then_some(sides)
}

fn symbols(side: &Side) -> impl Iterator<Item = Symbol> {
    side.atoms.iter().filter_map(|atom| if let Atom::Symbol(it) = *atom { Some(it) } else { None })
}

/// Whether `side` is one of a group, or the empty one of a repetition, and leaves no trace in a tree.
fn is_group(side: &Side, source: &Source) -> bool {
    source.origins.get(side.head.index()).is_some_and(|origin| {
        !origin.is_rule
            && (origin.nature == Nature::Choice
                || origin.nature == Nature::Repetition && side.atoms.is_empty())
    })
}

/// `outer` with the atom `at` an index replaced by the right side of `inner`.
fn substitute(outer: &Side, at: usize, inner: &Side) -> Side {
    let after = &outer.atoms[at + 1..];
    let deeper = inner.folds.iter().map(|&it| Fold { below: it.below + after.len() as u32, ..it });
    Side {
        atoms: [&outer.atoms[..at], &inner.atoms, after].concat(),
        weight: outer.weight * inner.weight,
        folds: deeper.chain(outer.folds.iter().copied()).collect(),
        ..*outer
    }
}
