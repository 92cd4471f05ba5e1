//! The rules below some symbols, as a small grammar of their own.

use std::collections::HashMap;

use cky_runtime::tables::Alphabet;

use super::{Automaton, Cap, Matches, Obstacle};
use crate::normal::{Atom, Origin, Plain, Sequence, Symbol, Terminal, TerminalId};
use crate::tables::Classes;
use cky_grammar::model::Unit;

/// The automaton of some symbols, over classes that only their own terminals tell apart.
pub(crate) struct Part {
    pub(crate) automaton: Automaton<Matches>,
    pub(crate) alphabet: Alphabet,
}

impl Part {
    /// `sequences` gives the indices of a head's sequences. No class has members both inside and
    /// outside one of the terminals `apart`.
    pub(crate) fn new(
        plain: &Plain,
        sequences: &[Vec<usize>],
        (roots, sets): (&[Symbol], &[Vec<u32>]),
        apart: &[Terminal],
        unit: Unit,
        cap: Cap,
    ) -> Result<Self, Obstacle> {
        let (mut symbols, mut terminals) = (Numbering::default(), Numbering::default());
        let roots: Vec<Symbol> = roots.iter().map(|root| Symbol(symbols.add(root.0))).collect();
        let mut part = Plain { start: Symbol(0), ..Plain::default() };
        while let Some(&old) = symbols.order.get(part.origins.len()) {
            let head = Symbol(part.origins.len() as u32);
            part.origins.push(Origin { id: head.0, ..plain.origins[Symbol(old)] });
            for &index in &sequences[old as usize] {
                let atoms = plain.sequences[index].atoms.iter().map(|atom| match *atom {
                    Atom::Symbol(symbol) => Atom::Symbol(Symbol(symbols.add(symbol.0))),
                    Atom::Terminal(id) => Atom::Terminal(TerminalId(terminals.add(id.0))),
                });
                part.sequences.push(Sequence::helper(head, atoms.collect()));
            }
        }
        let used = terminals.order.iter().map(|&id| &plain.terminals[id as usize]);
        part.terminals = used.chain(apart).cloned().collect();
        let reluctant = plain.reluctant.iter().filter_map(|symbol| symbols.numbers.get(&symbol.0));
        let reluctant: Vec<Symbol> = reluctant.copied().map(Symbol).collect();

        let (classes, alphabet) = Classes::new(&part.terminals, unit).ok_or(Obstacle::TooLarge)?;
        let grammar = part.binarize().productive();
        let automaton = super::automaton(&grammar, (&roots, sets), &reluctant, &classes, cap)?;
        Ok(Self { automaton, alphabet })
    }
}

/// New numbers for old ones, in the order in which they are met.
#[derive(Default)]
struct Numbering {
    order: Vec<u32>,
    numbers: HashMap<u32, u32>,
}

impl Numbering {
    fn add(&mut self, old: u32) -> u32 {
        *self.numbers.entry(old).or_insert_with(|| {
            self.order.push(old);
            self.order.len() as u32 - 1
        })
    }
}
