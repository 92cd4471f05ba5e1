//! Puts the copies into the grammar, with each right side that several have written once.
//!
//! The copies for twenty levels have some two hundred right sides between them. Shared, they are
//! the ladder that one writes by hand, `Sum -> Product | Sum '+' Product`, with helpers for its
//! unit rules so that those make no nodes.

use std::collections::{BTreeMap, HashMap, HashSet};

use cky_runtime::tables::Nature;

use super::copies::Copy;
use crate::normal::{Atom, Origin, Plain, Sequence, Symbol};

/// How many smaller copies are tried as the next rung below one.
const TRIES: usize = 64;

pub(super) fn replace(plain: &mut Plain, copies: Vec<Copy>) {
    let old = std::mem::take(&mut plain.sequences);
    let mut families: BTreeMap<Symbol, Vec<Copy>> = BTreeMap::new();
    let mut rewritten = HashSet::new();
    for copy in copies {
        if copy.symbol == copy.original {
            rewritten.insert(copy.symbol);
            write(plain, &old, copy.symbol, copy.sides);
        } else {
            add_copy(plain, copy.original);
            families.entry(copy.original).or_default().push(copy);
        }
    }
    for (original, family) in families {
        share(plain, &old, original, &family);
    }
    plain.sequences.splice(..0, old.into_iter().filter(|old| !rewritten.contains(&old.head)));
}

fn add_copy(plain: &mut Plain, original: Symbol) -> Symbol {
    let id = plain.origins.len() as u32;
    plain.origins.push(Origin { id, ..plain.origins[original] });
    Symbol(id)
}

fn write(plain: &mut Plain, old: &[Sequence], head: Symbol, sides: Vec<(usize, Vec<Atom>)>) {
    plain.sequences.extend(sides.into_iter().map(|(index, atoms)| Sequence {
        head,
        atoms,
        alternative: old[index].alternative,
        weight: old[index].weight,
    }));
}

/// Writes out the copies of one symbol.
fn share(plain: &mut Plain, old: &[Sequence], original: Symbol, family: &[Copy]) {
    // Right sides that belong to the same members stay together, in a block.
    let mut owners: HashMap<_, Vec<usize>> = HashMap::new();
    for (member, copy) in family.iter().enumerate() {
        copy.sides.iter().for_each(|side| owners.entry(side).or_default().push(member));
    }
    let mut blocks: BTreeMap<Vec<usize>, Vec<_>> = BTreeMap::new();
    for (side, owners) in owners {
        blocks.entry(owners).or_default().push(side.clone());
    }
    let mut held = vec![Vec::new(); family.len()];
    for (block, owners) in blocks.keys().enumerate() {
        for &member in owners {
            held[member].push(block);
        }
    }
    // A member that is just one block stands for that block.
    let mut symbols = Vec::new();
    for (owners, mut sides) in blocks {
        let alone = owners.into_iter().find(|&member| held[member].len() == 1);
        let symbol =
            alone.map_or_else(|| add_copy(plain, original), |member| family[member].symbol);
        sides.sort_by_cached_key(|(index, atoms)| {
            (*index, atoms.iter().copied().map(order).collect::<Vec<_>>())
        });
        write(plain, old, symbol, sides);
        symbols.push(symbol);
    }
    let mut members: Vec<usize> = (0..family.len()).collect();
    members.sort_by_key(|&member| held[member].len());
    for (place, &member) in members.iter().enumerate() {
        let (head, own) = (family[member].symbol, &held[member]);
        if own.iter().all(|&block| symbols[block] == head) {
            continue;
        }
        let within = |&&other: &&usize| {
            held[other].len() > 1
                && held[other].iter().all(|block| own.binary_search(block).is_ok())
        };
        let below = members[..place].iter().rev().take(TRIES).find(within);
        let is_below = |block| below.is_some_and(|&below| held[below].binary_search(block).is_ok());
        let rest = own.iter().filter(|block| !is_below(block)).map(|&block| symbols[block]);
        let parts = below.map(|&below| family[below].symbol).into_iter().chain(rest);
        plain.origins[head] =
            Origin { is_rule: false, nature: Nature::Union, ..plain.origins[head] };
        plain.sequences.extend(parts.map(|part| Sequence::helper(head, vec![Atom::Symbol(part)])));
    }
}

/// Any order will do that is the same in every build.
fn order(atom: Atom) -> (bool, u32) {
    match atom {
        Atom::Symbol(symbol) => (true, symbol.0),
        Atom::Terminal(terminal) => (false, terminal.0),
    }
}
