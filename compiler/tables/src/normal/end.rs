//! Takes ANTLR's `EOF` out of the rules.
//!
//! It matches no text, and only more of itself may follow it. So each rule that leads to one is
//! copied for the words that end in it, and what follows there is copied for the words that hold
//! nothing else.

use std::collections::HashMap;

use cky_runtime::tables::Nature;

use super::{Atom, END, Origin, Plain, Sequence, Symbol, Terminal, TerminalId};
use crate::collections::Graph;

/// Which words of a symbol a copy derives. The symbol itself keeps those with no `EOF`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Words {
    Ended,
    Textless,
}

struct Copier<'a> {
    origins: &'a mut Vec<Origin>,
    end: Atom,
    copies: HashMap<(Symbol, Words), Symbol>,
    pending: Vec<(Symbol, Words, Symbol)>,
}

impl Plain {
    /// Leaves the same derivations of each input, with no terminal for the end in them.
    pub(crate) fn remove_ends(&mut self) {
        let is_end = |terminal: &Terminal| *terminal == Terminal::Ranges(vec![END..=END]);
        let Some(id) = self.terminals.iter().position(is_end) else { return };
        let (end, by_head) = (Atom::Terminal(TerminalId(id as u32)), self.by_head());
        let (mut ends, mut users) = (vec![0; self.origins.len()], Vec::new());
        for Sequence { head, atoms, .. } in &self.sequences {
            for &atom in atoms {
                match atom {
                    Atom::Symbol(used) => users.push((used, *head)),
                    Atom::Terminal(_) => ends[*head] |= u64::from(atom == end),
                }
            }
        }
        Graph::new(ends.len(), users).spread(&mut ends);
        let may_end = |atom: Atom| atom == end || matches!(atom, Atom::Symbol(s) if ends[s] != 0);

        let (start, old) =
            (Symbol::of_nature(&mut self.origins, self.start, Nature::Union), self.start);
        let (copies, pending) = (HashMap::new(), Vec::new());
        let mut copier = Copier { origins: &mut self.origins, end, copies, pending };
        let roots = [Atom::Symbol(old), copier.symbol(old, Words::Ended)];
        let mut added: Vec<Sequence> = roots.map(|root| Sequence::helper(start, vec![root])).into();
        while let Some((symbol, words, head)) = copier.pending.pop() {
            for sequence in by_head[symbol].iter().map(|&index| &self.sequences[index]) {
                let atoms = &sequence.atoms[..];
                let mut add = |atoms: Option<Vec<Atom>>| {
                    added.extend(atoms.map(|atoms| Sequence { head, atoms, ..*sequence }));
                };
                if words == Words::Textless {
                    add(copier.textless(Vec::new(), atoms));
                    continue;
                }
                let before =
                    atoms.iter().position(|&atom| atom == end).map_or(atoms.len(), |at| at + 1);
                for first in (0..before).filter(|&at| may_end(atoms[at])) {
                    let mut front = atoms[..first].to_vec();
                    if let Atom::Symbol(symbol) = atoms[first] {
                        front.push(copier.symbol(symbol, Words::Ended));
                    }
                    add(copier.textless(front, &atoms[first + 1..]));
                }
            }
        }
        self.sequences.retain(|sequence| !sequence.atoms.contains(&end));
        self.sequences.extend(added);
        self.start = start;
    }
}

impl Copier<'_> {
    fn symbol(&mut self, symbol: Symbol, words: Words) -> Atom {
        Atom::Symbol(*self.copies.entry((symbol, words)).or_insert_with(|| {
            let copy = Symbol(self.origins.len() as u32);
            self.origins.push(Origin { id: copy.0, ..self.origins[symbol] });
            self.pending.push((symbol, words, copy));
            copy
        }))
    }

    /// `front`, and then `rest` with no text in it.
    fn textless(&mut self, mut front: Vec<Atom>, rest: &[Atom]) -> Option<Vec<Atom>> {
        for &atom in rest {
            match atom {
                Atom::Symbol(symbol) => front.push(self.symbol(symbol, Words::Textless)),
                Atom::Terminal(_) if atom == self.end => {}
                Atom::Terminal(_) => return None,
            }
        }
        Some(front)
    }
}
