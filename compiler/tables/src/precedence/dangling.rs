//! Alternatives that may end after an operand or go on, as `if` does with `else`.
//!
//! What goes on belongs to the innermost node that could take it. Moving it there always gives
//! another parse of the same word, so no word is lost. The levels have no say: the other choice, as
//! yacc makes it, would leave the longer alternative with no use.

use std::collections::{HashMap, HashSet};

use super::Marked;
use super::edges::{Edges, Side};
use crate::normal::{Atom, Sequence, Symbol};

/// What comes directly after a node, and so what nothing on its right edge could have gone on with.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Next {
    /// The rest of a longer alternative, by its number.
    pub(super) rest: Option<usize>,
    pub(super) part: Option<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// An optional part, which must not have been left out just before.
    Optional(Symbol),
    /// More of a repetition, which must not have ended just before.
    Repeated(Symbol),
}

/// An operand at which its sequence could have ended.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) position: usize,
    /// What comes next if anything does, where that is the same however the sequence goes on.
    next: Next,
    /// Whether all that follows is optional.
    optional: bool,
}

#[derive(Default)]
pub(super) struct Dangling {
    /// By sequence.
    stops: HashMap<usize, Vec<Stop>>,
    /// Pairs of a sequence and a rest that makes another sequence of it.
    longer: HashSet<(usize, usize)>,
}

impl Dangling {
    /// Also notes the rules whose mark `decides` something.
    pub(super) fn new(marked: &Marked, edges: &Edges<'_>, decides: &mut [bool]) -> Self {
        let all = &edges.plain.sequences;
        let (governed, parts) = governed(marked, edges);
        let by_atoms: HashMap<(Symbol, &[Atom]), usize> = governed
            .iter()
            .map(|&index| ((all[index].head, &all[index].atoms[..]), index))
            .collect();
        let lengths: HashSet<_> =
            by_atoms.keys().map(|(head, atoms)| (*head, atoms.len())).collect();
        let (mut this, mut rests) = (Self::default(), HashMap::new());
        let (mut deciding, mut pending) = (HashSet::new(), Vec::new());
        for &index in &governed {
            let Sequence { head, ref atoms, .. } = all[index];
            let last_solid = atoms.iter().rposition(|&atom| !edges.vanishes(atom));
            for length in 1..atoms.len() {
                let position = length - 1;
                if !edges.leads_back(Side::Right, head, atoms[position]) {
                    continue;
                }
                let (before, after) = atoms.split_at(length);
                let shorter =
                    lengths.contains(&(head, length)).then(|| by_atoms.get(&(head, before)));
                let rest = shorter.flatten().map(|&shorter| {
                    let count = rests.len();
                    let rest = *rests.entry(after).or_insert(count);
                    this.longer.insert((shorter, rest));
                    pending.push(shorter);
                    rest
                });
                let repeats = before == [Atom::Symbol(head)] && !marked.heads[head];
                let next = Next { rest, part: repeats.then_some(Part::Repeated(head)) };
                let optional = last_solid <= Some(position);
                if optional || next != Next::default() {
                    this.stops.entry(index).or_default().push(Stop { position, next, optional });
                    pending.push(index);
                }
            }
        }
        while let Some(index) = pending.pop() {
            if let Some(rule) = marked.rules[index] {
                decides[rule] = true;
            } else if deciding.insert(all[index].head) {
                pending.extend(parts.get(&all[index].head).into_iter().flatten());
            }
        }
        this
    }

    /// The operands at which a sequence could have ended.
    pub(super) fn stops(&self, sequence: usize) -> &[Stop] {
        self.stops.get(&sequence).map_or(&[], Vec::as_slice)
    }

    /// Whether a sequence could go on with the `rest` of that number.
    pub(super) fn goes_on(&self, sequence: usize, rest: usize) -> bool {
        self.longer.contains(&(sequence, rest))
    }
}

impl Stop {
    /// What comes next where `following` is the first atom after the operand that is not empty.
    pub(super) fn next(self, following: Atom, edges: &Edges<'_>) -> Next {
        let (Atom::Symbol(part), true, None) = (following, self.optional, self.next.part) else {
            return self.next;
        };
        let is_star = edges.sequences[part].iter().all(|&index| {
            edges.plain.sequences[index].atoms.first().is_none_or(|&first| first == following)
        });
        let part = if is_star { Part::Repeated(part) } else { Part::Optional(part) };
        Next { part: Some(part), ..self.next }
    }
}

/// The sequences that marks speak for: their own, and those of the parts that end them. A part is a
/// group, a repetition, or a rule that is a whole alternative. With each part come its users.
fn governed(marked: &Marked, edges: &Edges<'_>) -> (Vec<usize>, HashMap<Symbol, Vec<usize>>) {
    let all = &edges.plain.sequences;
    let mut governed: Vec<usize> = (0..all.len()).filter(|&i| marked.rules[i].is_some()).collect();
    let mut parts: HashMap<Symbol, Vec<usize>> = HashMap::new();
    let mut done = 0;
    while let Some(&index) = governed.get(done) {
        done += 1;
        let sequence = &all[index];
        for child in edges.at(Side::Right, sequence) {
            let is_part = !marked.written[child] || sequence.atoms.len() == 1;
            if is_part
                && !marked.heads[child]
                && edges.leads_back(Side::Right, sequence.head, Atom::Symbol(child))
            {
                let users = parts.entry(child).or_default();
                if users.is_empty() {
                    governed.extend(&edges.sequences[child]);
                }
                users.push(index);
            }
        }
    }
    (governed, parts)
}
