//! Lets a repetition choose among several beginnings, and among several ways to go on.
//!
//! To ANTLR, `e : e '*' e | e '!' | '-' e | N` is `('-' e | N) ('*' e | '!')*` with a node after each step. So its
//! first choice is that of the innermost node, and not of the outermost. A repetition makes no choice but whether
//! to go on, so each of those alternatives moves to a helper, and the helpers of one group are one family.

use std::collections::BTreeMap;

use cky_runtime::tables::Nature;

use super::{Atom, Plain, Sequence, Symbol};

impl Plain {
    /// Leaves the same parses, and no repetition with two alternatives that begin it or two that go on.
    pub(crate) fn group_repetitions(&mut self) {
        let origins = &self.origins;
        let is_own = |sequence: &Sequence, atom: Option<&Atom>| matches!(atom, Some(&Atom::Symbol(it)) if origins[it].family == origins[sequence.head].family);
        // By repetition and whether they go on, the sequences of all its copies, each with its turn.
        let mut groups: BTreeMap<(u32, bool), Vec<(usize, u32)>> = BTreeMap::new();
        for (index, sequence) in self.sequences.iter().enumerate() {
            let origin = origins[sequence.head];
            if origin.nature == Nature::Repetition {
                let again = is_own(sequence, sequence.atoms.first());
                // ANTLR tries all infix operators before any postfix one.
                let is_postfix = again && !is_own(sequence, sequence.atoms.last());
                let turn = u32::from(is_postfix) << 31 | sequence.alternative;
                groups.entry((origin.family, again)).or_default().push((index, turn));
            }
        }
        groups.retain(|_, members| members.iter().any(|member| member.1 != members[0].1));
        for ((_, again), members) in groups {
            let family = self.origins.len() as u32;
            for (index, alternative) in members {
                let Sequence { head: owner, atoms, .. } = &mut self.sequences[index];
                let head = Symbol::helper(&mut self.origins, *owner);
                self.origins[head].family = family;
                let moved = atoms.splice(usize::from(again).., [Atom::Symbol(head)]).collect();
                self.sequences.push(Sequence { alternative, ..Sequence::helper(head, moved) });
            }
        }
    }
}
