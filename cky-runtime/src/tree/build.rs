//! Turns a derivation in the binary form into a tree of the user's rules.

use super::{Ambiguity, Built, Record};
use crate::lex::Trail;
use crate::scratch::Scratch;
use crate::source::Tape;
use crate::tables::{Alphabet, Body, Derivations, Kind, Label, Wide};
use crate::word::{pack, unpack};
use crate::{ErrorKind, Probability, source};

/// A node of a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// The item at this place in the log.
    Solid(u32),
    /// This symbol, deriving the empty string.
    Empty(u32),
}

/// One way to derive a [`Part`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Expansion {
    pub(crate) production: usize,
    pub(crate) parts: [Option<Part>; 2],
}

impl Expansion {
    /// A production, all of whose right side derives the empty string.
    #[inline]
    pub(crate) fn of_empty(grammar: &Derivations, production: usize) -> Self {
        let parts = match grammar.productions.items[production].body {
            Body::Pair(left, right) => [Some(left), Some(right)],
            Body::Unit(child) => [Some(child), None],
            Body::Empty | Body::Terminal => [None, None],
        };
        Self { production, parts: parts.map(|symbol| symbol.map(Part::Empty)) }
    }
}

/// The kinds of task, each with one index. `CLOSE` has a kind of node, and a second word with the start of
/// the node and the number of nodes before it. `BLAME` closes a node that is ambiguous.
const SOLID: usize = 0;
const EMPTY: usize = 1;
const CLOSE: usize = 2;
const BLAME: usize = 3;

/// The words that one task may add to the tree and the stack together.
const TASK_WORDS: usize = 3;
const TASK_WORK: usize = 5;

/// The tree grows from the front of scratch, and the stack of tasks down from the log.
pub(crate) struct Builder<'a> {
    pub(crate) grammar: &'a Derivations,
    pub(crate) kinds: &'a [Kind],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) text: &'a [u8],
    pub(crate) tape: Tape<'a>,
    /// The words at the end of scratch that must be kept.
    pub(crate) logged: usize,
}

/// A stack at the end of some words.
struct Tasks<'a> {
    words: &'a mut [u64],
    len: usize,
}

impl Tasks<'_> {
    #[inline]
    fn push(&mut self, word: u64) {
        self.len += 1;
        self.words[self.words.len() - self.len] = word;
    }

    #[inline]
    fn pop(&mut self) -> Option<u64> {
        self.len = self.len.checked_sub(1)?;
        Some(self.words[self.words.len() - 1 - self.len])
    }

    /// Blames the last node that is open and not hidden.
    #[cold]
    fn blame(&mut self, kinds: &[Kind]) {
        let mut at = self.words.len() - self.len;
        while let Some(task) = self.words.get_mut(at) {
            match unpack(*task) {
                (CLOSE, kind) if kinds[kind].node != Label::HIDDEN => {
                    return *task = pack(BLAME, kind);
                }
                (CLOSE, _) => at += 2,
                _ => at += 1,
            }
        }
    }
}

impl Builder<'_> {
    /// Builds the tree of `root`, not yet linked.
    ///
    /// `expand` is given the log, and each part in preorder. It also says whether the part has another
    /// expansion.
    #[inline]
    pub(crate) fn build(
        &self,
        root: Part,
        scratch: &mut Scratch<'_>,
        mut expand: impl FnMut(&[u64], Part) -> (Expansion, bool),
    ) -> Result<Built, ErrorKind> {
        if u32::try_from(self.text.len().max(self.tape.0.len())).is_err() {
            return Err(ErrorKind::MemoryLimit);
        }
        let task = |part: Part| match part {
            Part::Solid(place) => pack(SOLID, place as usize),
            Part::Empty(symbol) => pack(EMPTY, symbol as usize),
        };
        let (mut nodes, mut waiting, mut offset, mut weight) = (0, 0, 0, Wide::ONE);
        let (mut next, mut is_ambiguous, mut blamed) = (Some(task(root)), false, None);
        // The symbol at or after `offset`, once it has been cut.
        let (mut ahead, mut trail) = (0..0, Trail::new(u64::MAX));
        let mut symbol = |offset: usize| {
            if ahead.end <= offset {
                ahead = source::span(self.alphabet, self.text, self.tape, offset, &mut trail);
            }
            ahead.clone()
        };
        loop {
            let words = scratch.words();
            let room = words.len() - self.logged;
            let (words, log) = words.split_at_mut(room);
            let (mut tasks, mut done, mut peak) = (Tasks { words, len: waiting }, 0, 0);
            // Helpers that derive the empty string can take any time and write nothing.
            while let Some(current) = next.filter(|_| done < 1 << 20) {
                peak = peak.max(Record::LEN * nodes + tasks.len + TASK_WORDS);
                if peak > room {
                    break;
                }
                (done, next) = (done + 1, None);
                match unpack(current) {
                    (tag @ (CLOSE | BLAME), kind) => {
                        let (start, before) = tasks.pop().map_or((0, 0), unpack);
                        tasks.words.as_chunks_mut().0[nodes] =
                            Record::words(start..offset, kind, nodes + 1 - before);
                        blamed = blamed.or((tag == BLAME).then_some(nodes));
                        nodes += 1;
                    }
                    (tag, index) => {
                        let part =
                            if tag == SOLID { Part::Solid } else { Part::Empty }(index as u32);
                        let (Expansion { production, parts }, several) = expand(log, part);
                        let production = &self.grammar.productions.items[production];
                        if production.weight.to_bits() != 1_f64.to_bits() {
                            weight = (weight * Wide::new(production.weight)).normal();
                        }
                        let label = &self.grammar.labels[production.head as usize];
                        if label.node != Label::NONE {
                            tasks.push(pack(
                                if tag == SOLID { symbol(offset).start } else { offset },
                                nodes,
                            ));
                            tasks
                                .push(pack(CLOSE, (label.kinds + production.alternative) as usize));
                        }
                        if several && !core::mem::replace(&mut is_ambiguous, true) {
                            tasks.blame(self.kinds);
                        }
                        if production.body == Body::Terminal {
                            offset = symbol(offset).end;
                        }
                        parts[1].into_iter().for_each(|right| tasks.push(task(right)));
                        next = parts[0].map(task);
                    }
                }
                next = next.or_else(|| tasks.pop());
            }
            waiting = tasks.len;
            scratch.note(peak + self.logged);
            scratch.spend(done * TASK_WORK)?;
            if next.is_none() {
                let ambiguous = is_ambiguous.then(|| {
                    let node = Record::at(scratch.words(), blamed.unwrap_or(nodes - 1));
                    Ambiguity::new(node.span(), node, self.kinds)
                });
                return Ok(Built {
                    len: Record::LEN * nodes,
                    probability: Probability::new(weight),
                    ambiguous,
                });
            } else if peak > room {
                scratch.grow(waiting + self.logged)?;
            }
        }
    }
}
