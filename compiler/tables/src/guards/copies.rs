//! Makes a copy of a symbol for each way in which it may begin, and each thing that may follow it.

use std::collections::HashMap;

use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::limits::PRODUCTIONS;

use super::kinds::{END, KindSet, Kinds, TestSet};
use super::surroundings::Surroundings;
use crate::normal::{Atom, Origin, Plain, Sequence, Symbol, Terminal, TerminalId};

/// What a copy keeps of the words of its symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Begin {
    Anyhow,
    Empty,
    /// With a symbol of one of these kinds.
    With(KindSet),
}

/// An atom, and what is asked of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    atom: Atom,
    begin: Begin,
    /// Those of the tests that it can end in which the next input symbol fails.
    failed: TestSet,
}

/// The first atoms of a copy of a sequence.
#[derive(Clone)]
struct Draft {
    parts: Vec<Part>,
    /// What is asked of the other atoms together.
    begin: Begin,
    /// Where the parts start that have no input symbol after them yet.
    waiting: usize,
    /// The tests that those can end in.
    tests: TestSet,
}

struct Copier<'a> {
    plain: &'a mut Plain,
    kinds: &'a Kinds,
    around: &'a Surroundings,
    copies: HashMap<Part, Atom>,
    terminals: HashMap<Terminal, TerminalId>,
    /// Each symbol that has no sequences yet, its original, and what is asked of it.
    pending: Vec<(Symbol, Symbol, Part)>,
    /// Atoms written so far.
    work: usize,
}

/// Leaves in `plain` the copies that its start symbol leads to, with no guards in them.
pub(super) fn replace(
    plain: &mut Plain,
    kinds: &Kinds,
    around: &Surroundings,
) -> Result<(), Diagnostic> {
    let (by_head, old, start) =
        (plain.by_head(), std::mem::take(&mut plain.sequences), plain.start);
    let terminals = plain.terminals.iter().cloned().zip((0..).map(TerminalId)).collect();
    let (copies, pending) = (HashMap::new(), Vec::new());
    let mut copier = Copier { plain, kinds, around, copies, terminals, pending, work: 0 };
    let failed = kinds.split(END, around.tail[start])[0].1;
    copier.copy(Part { atom: Atom::Symbol(start), begin: Begin::Anyhow, failed });
    copier.plain.start = copier.pending[0].0;
    while let Some((head, original, part)) = copier.pending.pop() {
        for &index in &by_head[original] {
            copier.sequence(head, &old[index], part)?;
        }
    }
    Ok(())
}

impl Copier<'_> {
    /// Gives `head` those copies of a sequence that together do as is `asked`. No two share a parse.
    fn sequence(&mut self, head: Symbol, old: &Sequence, asked: Part) -> Result<(), Diagnostic> {
        let last_solid = old.atoms.iter().rposition(|&atom| !self.vanishes(atom));
        let mut drafts =
            vec![Draft { parts: Vec::new(), begin: asked.begin, waiting: 0, tests: 0 }];
        while let Some(mut draft) = drafts.pop() {
            self.work += 1;
            if self.work > 2 * PRODUCTIONS {
                let message = format!(
                    "here look-ahead takes the grammar past the limit of {PRODUCTIONS} productions"
                );
                return Err(Diagnostic::error(self.plain.origins[head].span, message)
                    .help("move some of its parts to rules of their own"));
            }
            let at = draft.parts.len();
            if let Some(&atom) = old.atoms.get(at) {
                self.extend(draft, atom, last_solid >= Some(at), &mut drafts);
            } else if !matches!(draft.begin, Begin::With(_))
                && self.settle(&mut draft, asked.failed)
            {
                draft.parts.retain(|part| !self.is_guard(part.atom));
                let atoms = draft.parts.into_iter().map(|part| self.copy(part)).collect();
                self.plain.sequences.push(Sequence { head, atoms, ..*old });
            }
        }
        Ok(())
    }

    /// Adds to `drafts` each way to go on with `atom`. It and the rest may be known to be `solid`.
    fn extend(&self, mut draft: Draft, atom: Atom, solid: bool, drafts: &mut Vec<Draft>) {
        let (first, near, tail) = match atom {
            Atom::Symbol(it) => (self.around.first[it], self.around.near[it], self.around.tail[it]),
            Atom::Terminal(id) => {
                let kinds = self.kinds.terminals[id.0 as usize];
                (kinds, kinds, 0)
            }
        };
        let mut go_on = |mut draft: Draft, begin: Begin, failed: TestSet| {
            if self.settle(&mut draft, failed) {
                (draft.begin, draft.waiting, draft.tests) =
                    (Begin::Anyhow, draft.parts.len(), tail);
                draft.parts.push(Part { atom, begin, failed: 0 });
                drafts.push(draft);
            }
        };
        let (allowed, is_met) = match draft.begin {
            Begin::Anyhow => (near, true),
            Begin::Empty => (0, false),
            Begin::With(kinds) => (near & kinds, solid && near & !kinds == 0),
        };
        let groups = self.kinds.split(allowed, draft.tests);
        if let ([(_, failed)], true) = (&groups[..], is_met) {
            return go_on(draft, Begin::Anyhow, *failed);
        }
        for (group, failed) in groups.into_iter().filter(|group| group.0 & first != 0) {
            go_on(draft.clone(), Begin::With(group), failed);
        }
        if self.vanishes(atom) {
            let begin = if first == 0 { Begin::Anyhow } else { Begin::Empty };
            draft.parts.push(Part { atom, begin, failed: 0 });
            draft.tests |= tail;
            drafts.push(draft);
        }
    }

    /// Tells the parts that wait which tests have `failed`, and says whether their guards hold.
    fn settle(&self, draft: &mut Draft, failed: TestSet) -> bool {
        draft.parts[draft.waiting..].iter_mut().all(|part| {
            if let Atom::Symbol(symbol) = part.atom {
                part.failed = failed & self.around.tail[symbol];
            }
            part.failed == 0 || !self.is_guard(part.atom)
        })
    }

    fn vanishes(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Symbol(symbol) if self.around.nullable[symbol])
    }

    fn is_guard(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Symbol(symbol) if self.around.is_guard[symbol])
    }

    /// What stands for `part`. Where nothing is asked of a symbol, it keeps its number.
    fn copy(&mut self, part: Part) -> Atom {
        let Plain { origins, terminals, .. } = self.plain;
        *self.copies.entry(part).or_insert_with(|| match (part.atom, part.begin) {
            (Atom::Terminal(TerminalId(id)), Begin::With(group)) => {
                let all = self.kinds.terminals[id as usize];
                let narrow = self.kinds.narrow(&terminals[id as usize], all, group);
                Atom::Terminal(*self.terminals.entry(narrow).or_insert_with_key(|narrow| {
                    terminals.push(narrow.clone());
                    TerminalId(terminals.len() as u32 - 1)
                }))
            }
            (Atom::Terminal(_), _) => part.atom,
            (Atom::Symbol(original), begin) => {
                let mut copy = original;
                if begin != Begin::Anyhow || part.failed != 0 {
                    copy = Symbol(origins.len() as u32);
                    origins.push(Origin { id: copy.0, ..origins[original] });
                }
                self.pending.push((copy, original, part));
                Atom::Symbol(copy)
            }
        })
    }
}
