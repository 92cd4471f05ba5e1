//! What can stand at the edges of each symbol.

use super::Marked;
use crate::collections::{Buckets, Graph};
use crate::normal::{Atom, Plain, Sequence, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(super) fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// The positions in a sequence of this `length`, from this side inwards.
    pub(super) fn inwards(self, length: usize) -> impl Iterator<Item = usize> + Clone {
        (0..length).map(move |step| if self == Self::Left { step } else { length - 1 - step })
    }
}

pub(super) struct Edges<'a> {
    pub(super) plain: &'a Plain,
    /// By symbol, the indices of its sequences.
    pub(super) sequences: Buckets<usize>,
    /// By symbol, whether an edge can pass over it. None passes over an operand, even an empty one.
    vanishes: Vec<bool>,
    /// By side and symbol, which cycle along that edge it lies on.
    cycles: [Vec<Option<usize>>; 2],
}

impl<'a> Edges<'a> {
    /// If it `is_direct`, an edge leads back to a rule only where that stands first or last in itself.
    pub(super) fn new(plain: &'a Plain, marked: &Marked, is_direct: bool) -> Self {
        let count = plain.origins.len();
        let heads = plain.sequences.iter().map(|sequence| sequence.head.index());
        let sequences = Buckets::new(count, heads.zip(0..));
        let vanishes = if is_direct { vec![false; count] } else { vanishing(plain, marked) };
        let mut this = Self { plain, sequences, vanishes, cycles: [Vec::new(), Vec::new()] };
        this.cycles = Side::BOTH.map(|side| {
            let steps = plain
                .sequences
                .iter()
                .flat_map(|sequence| this.at(side, sequence).map(|child| (sequence.head, child)));
            let graph =
                Graph::new(count, steps.filter(|(head, child)| !is_direct || head == child));
            let found = graph.components();
            found.of.iter().map(|&of| graph.is_cycle(&found.members[of]).then_some(of)).collect()
        });
        this
    }

    pub(super) fn vanishes(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Symbol(symbol) if self.vanishes[symbol])
    }

    /// The children that can stand at one `side` of `sequence`.
    pub(super) fn at(&self, side: Side, sequence: &Sequence) -> impl Iterator<Item = Symbol> {
        let mut reached = true;
        let atoms = side.inwards(sequence.atoms.len()).map(|index| sequence.atoms[index]);
        let exposed = atoms.take_while(move |&a| std::mem::replace(&mut reached, self.vanishes(a)));
        exposed.filter_map(|atom| if let Atom::Symbol(child) = atom { Some(child) } else { None })
    }

    /// Whether `atom`, if it stands at that `side` of a `head`, can have another one at its own.
    pub(super) fn leads_back(&self, side: Side, head: Symbol, atom: Atom) -> bool {
        let cycles = &self.cycles[side as usize];
        matches!(atom, Atom::Symbol(child) if cycles[head].is_some() && cycles[child] == cycles[head])
    }

    /// Whether `sequence` can have an operand at that `side`.
    pub(super) fn can_be_open(&self, side: Side, sequence: &Sequence) -> bool {
        self.at(side, sequence)
            .any(|child| self.leads_back(side, sequence.head, Atom::Symbol(child)))
    }

    /// Whether it plainly always has. A miss costs some copies, and changes no answer.
    pub(super) fn is_open(&self, side: Side, sequence: &Sequence) -> bool {
        let outermost = |sequence: &Sequence| {
            side.inwards(sequence.atoms.len()).next().map(|index| sequence.atoms[index])
        };
        let edge = std::iter::successors(outermost(sequence), |&atom| match atom {
            Atom::Symbol(child) if self.sequences[child].len() == 1 => {
                outermost(&self.plain.sequences[self.sequences[child][0]])
            }
            _ => None,
        });
        edge.take(4).any(|atom| atom == Atom::Symbol(sequence.head))
    }
}

/// By symbol, whether it derives the empty string without a marked head.
fn vanishing(plain: &Plain, marked: &Marked) -> Vec<bool> {
    let uses = plain.sequences.iter().enumerate().flat_map(|(index, sequence)| {
        sequence.atoms.iter().filter_map(move |atom| match atom {
            Atom::Symbol(child) => Some((child.index(), index)),
            Atom::Terminal(_) => None,
        })
    });
    let uses = Buckets::new(plain.origins.len(), uses);
    let mut left: Vec<usize> = plain.sequences.iter().map(|s| s.atoms.len()).collect();
    let mut pending: Vec<usize> = (0..left.len()).filter(|&index| left[index] == 0).collect();
    let mut vanishes = vec![false; plain.origins.len()];
    while let Some(index) = pending.pop() {
        let head = plain.sequences[index].head;
        if !marked.heads[head] && !std::mem::replace(&mut vanishes[head], true) {
            for &user in &uses[head] {
                left[user] -= 1;
                pending.extend((left[user] == 0).then_some(user));
            }
        }
    }
    vanishes
}
