//! Writes look-ahead out as ordinary rules.
//!
//! A *guard* is a `&X` or a `&!X`. A symbol that can end in guards gets a copy for each set of them
//! that the next input symbol can fail, and what follows it gets a copy for the input symbols that
//! do so. `Call -> F &!'('` and `Block -> Block Call` become
//!
//! ```text
//! Block -> Block Call[not beginning with '('] | Block[not ending in the guard] Call[beginning with '(']
//! ```
//!
//! Which copy a node belongs to follows from its first symbol and the symbol after it, as with
//! precedence, so the copies add no conflict where guards end their rules. The parses that remain
//! are those of the rules as written, one for one, and every engine sees only those.

mod copies;
mod kinds;
mod sets;
mod surroundings;

use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::Unit;

use crate::collections::Graph;
use crate::normal::{Atom, Plain, Sequence, Symbol};
use kinds::Kinds;
use surroundings::Surroundings;

/// Takes from `plain` the parses that its guards forbid, and returns the warnings.
pub(crate) fn write_out(plain: &mut Plain, unit: Unit) -> Result<Vec<Diagnostic>, Diagnostic> {
    if plain.guards.is_empty() {
        return Ok(Vec::new());
    }
    let kinds = Kinds::new(plain, unit)?;
    let mut surroundings = Surroundings::new(plain, &kinds);
    if shorten(plain, &surroundings) {
        surroundings = Surroundings::new(plain, &kinds);
    }
    let mut warnings = Vec::new();
    for guard in std::mem::take(&mut plain.guards) {
        let next = surroundings.near[guard.head];
        if next != 0 && next & !kinds.fail(surroundings.tail[guard.head]) == 0 {
            let message =
                "this look-ahead never holds: nothing that the rules let follow it passes";
            let help = "it takes nothing, so an `X` must still be written after `&X`";
            warnings.push(Diagnostic::warning(Lint::Unproductive, guard.span, message).help(help));
        }
    }
    copies::replace(plain, &kinds, &surroundings)?;
    Ok(warnings)
}

/// Each symbol that comes after a guard can double the copies of its sequence. So after a few of them the
/// rest goes to a helper, whose copies all share. Says whether any did.
fn shorten(plain: &mut Plain, around: &Surroundings) -> bool {
    const MOST: usize = 3;
    let (symbols, mut index) = (plain.origins.len(), 0);
    while let Some(Sequence { head, atoms, .. }) = plain.sequences.get_mut(index) {
        let (mut count, mut is_guarded) = (0, false);
        let cut = atoms.iter().position(|&atom| {
            let Atom::Symbol(symbol) = atom else {
                is_guarded = false;
                return false;
            };
            count += usize::from(is_guarded && !around.is_guard[symbol]);
            is_guarded = around.tail[symbol] != 0 || is_guarded && around.nullable[symbol];
            count > MOST
        });
        if let Some(cut) = cut {
            let (helper, rest) = (Symbol::helper(&mut plain.origins, *head), atoms.split_off(cut));
            atoms.push(Atom::Symbol(helper));
            plain.sequences.push(Sequence::helper(helper, rest));
        }
        index += 1;
    }
    plain.origins.len() > symbols
}

/// An error if a difference or a lazy rule holds a guard: their automata see no further than they take.
pub(crate) fn check_operations(plain: &Plain) -> Result<(), Diagnostic> {
    if plain.guards.is_empty() || plain.operations.is_empty() {
        return Ok(());
    }
    let (mut inside, mut uses) = (vec![0; plain.origins.len()], Vec::new());
    for operation in &plain.operations {
        inside[operation.kept] = 1;
        inside[operation.removed.unwrap_or(operation.kept)] = 1;
    }
    for sequence in &plain.sequences {
        for &atom in &sequence.atoms {
            if let Atom::Symbol(used) = atom {
                uses.push((sequence.head, used));
            }
        }
    }
    Graph::new(inside.len(), uses).spread(&mut inside);
    match plain.guards.iter().find(|guard| inside[guard.head] != 0) {
        Some(guard) => {
            let message = "look-ahead cannot stand inside a difference or a lazy rule";
            Err(Diagnostic::error(guard.span, message)
                .help("write it after that, where it is used"))
        }
        None => Ok(()),
    }
}
