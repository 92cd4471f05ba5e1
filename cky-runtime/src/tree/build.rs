//! Turns a derivation in the binary form into a tree of the user's rules.

use super::LEAVE;
use crate::scratch::Scratch;
use crate::tables::{Body, Derivations, Unit, Wide};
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

/// The kinds of task, each with one index.
const SOLID: usize = 0;
const EMPTY: usize = 1;
const CLOSE: usize = 2;

/// The words that one task may add to the tree and the stack together.
const TASK_WORDS: usize = 5;
const TASK_WORK: usize = 5;

/// The tree grows from the front of scratch, and the stack of tasks down from the log.
pub(crate) struct Builder<'a> {
    pub(crate) grammar: &'a Derivations,
    pub(crate) unit: Unit,
    pub(crate) text: &'a [u8],
    /// The words at the end of scratch that must be kept.
    pub(crate) logged: usize,
}

impl Builder<'_> {
    /// Builds the tree of `root`, and returns its length in words and its probability.
    ///
    /// `expand` is given the log, and each part in preorder.
    #[inline]
    pub(crate) fn build(
        &self,
        root: Part,
        scratch: &mut Scratch<'_>,
        mut expand: impl FnMut(&[u64], Part) -> Expansion,
    ) -> Result<(usize, Probability), ErrorKind> {
        if u32::try_from(self.text.len()).is_err() {
            return Err(ErrorKind::MemoryLimit);
        }
        let task = |part: Part| match part {
            Part::Solid(place) => pack(SOLID, place as usize),
            Part::Empty(symbol) => pack(EMPTY, symbol as usize),
        };
        let (mut len, mut tasks, mut offset, mut weight) = (0, 0, 0, Wide::ONE);
        let mut next = Some(task(root));
        loop {
            let words = scratch.words();
            let (words, log) = words.split_at_mut(words.len() - self.logged);
            let (mut done, mut peak) = (0, 0);
            while let Some(current) = next.filter(|_| len + tasks + TASK_WORDS <= words.len()) {
                (done, peak, next) = (done + 1, peak.max(len + tasks), None);
                let mut push = |words: &mut [u64], task: u64| {
                    tasks += 1;
                    words[words.len() - tasks] = task;
                };
                match unpack(current) {
                    (CLOSE, enter) => {
                        words[enter] |= pack(0, len - enter);
                        words[enter + 1] |= pack(offset, 0);
                        words[len] = pack(0, LEAVE + len - enter);
                        len += 1;
                    }
                    (kind, index) => {
                        let index = index as u32;
                        let part =
                            if kind == SOLID { Part::Solid(index) } else { Part::Empty(index) };
                        let Expansion { production: id, parts } = expand(log, part);
                        let production = &self.grammar.productions.items[id];
                        if production.weight.to_bits() != 1_f64.to_bits() {
                            weight = (weight * Wide::new(production.weight)).normal();
                        }
                        if self.grammar.rule(production.head).is_some() {
                            if kind == SOLID && self.unit == Unit::Words {
                                offset = source::span(self.unit, self.text, offset).start;
                            }
                            (words[len], words[len + 1]) = (pack(offset, 0), pack(0, id));
                            push(words, pack(CLOSE, len));
                            len += 2;
                        }
                        if production.body == Body::Terminal {
                            offset = source::span(self.unit, self.text, offset).end;
                        }
                        if let Some(right) = parts[1] {
                            push(words, task(right));
                        }
                        next = parts[0].map(task);
                    }
                }
                if next.is_none() && tasks > 0 {
                    next = Some(words[words.len() - tasks]);
                    tasks -= 1;
                }
                // Helpers that derive the empty string can take any time and write nothing.
                if done == 1 << 20 {
                    break;
                }
            }
            let full = len + tasks + TASK_WORDS > words.len();
            scratch.note(peak + TASK_WORDS + self.logged);
            scratch.spend(done * TASK_WORK)?;
            match next {
                None => return Ok((len, Probability::new(weight))),
                Some(_) if full => scratch.grow(tasks + self.logged)?,
                Some(_) => {}
            }
        }
    }
}
