//! Turns a derivation in the binary form into a tree of the user's rules.

use super::Entry;
use crate::lex::Trail;
use crate::scratch::Scratch;
use crate::tables::{Alphabet, Body, Derivations, Label, Wide};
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
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) text: &'a [u8],
    /// The words at the end of scratch that must be kept.
    pub(crate) logged: usize,
}

/// A tree at the front of scratch.
#[derive(Clone, Copy)]
pub(crate) struct Built {
    /// In words.
    pub(crate) len: usize,
    pub(crate) probability: Probability,
    /// The node that holds the first part with another expansion.
    pub(crate) ambiguous: Option<Entry>,
}

impl Builder<'_> {
    /// Builds the tree of `root`.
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
        if u32::try_from(self.text.len()).is_err() {
            return Err(ErrorKind::MemoryLimit);
        }
        let task = |part: Part| match part {
            Part::Solid(place) => pack(SOLID, place as usize),
            Part::Empty(symbol) => pack(EMPTY, symbol as usize),
        };
        let (mut len, mut tasks, mut offset, mut weight) = (0, 0, 0, Wide::ONE);
        let (mut next, mut ambiguous) = (Some(task(root)), None);
        let mut trail = Trail::new(u64::MAX);
        // The symbol at or after `offset`, once it has been cut.
        let mut ahead = 0..0;
        let mut symbol = |offset: usize| {
            if ahead.end <= offset {
                ahead = source::span(self.alphabet, self.text, offset, &mut trail);
            }
            ahead.clone()
        };
        loop {
            let words = scratch.words();
            let (words, log) = words.split_at_mut(words.len() - self.logged);
            let (mut done, mut peak) = (0, 0);
            while let Some(current) = next.filter(|_| len + tasks + TASK_WORDS <= words.len()) {
                (done, peak, next) = (done + 1, peak.max(len + tasks), None);
                match unpack(current) {
                    (CLOSE, enter) => {
                        let entry = Entry(enter);
                        let (start, production) =
                            (entry.span(words).start, entry.production(words));
                        entry.write(words, len, start..offset, production);
                        len += 1;
                    }
                    (kind, index) => {
                        let index = index as u32;
                        let part =
                            if kind == SOLID { Part::Solid(index) } else { Part::Empty(index) };
                        let (Expansion { production: id, parts }, several) = expand(log, part);
                        let production = &self.grammar.productions.items[id];
                        if production.weight.to_bits() != 1_f64.to_bits() {
                            weight = (weight * Wide::new(production.weight)).normal();
                        }
                        let node = self.grammar.labels[production.head as usize].node;
                        if node != Label::NONE {
                            if kind == SOLID && self.alphabet.has_gaps() {
                                offset = symbol(offset).start;
                            }
                            (words[len], words[len + 1]) = (pack(offset, 0), pack(0, id));
                            push(words, &mut tasks, pack(CLOSE, len));
                            len += Entry::LEN;
                        }
                        if several && ambiguous.is_none() {
                            ambiguous = Some(self.innermost(words, tasks));
                        }
                        if production.body == Body::Terminal {
                            offset = symbol(offset).end;
                        }
                        if let Some(right) = parts[1] {
                            push(words, &mut tasks, task(right));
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
                None => return Ok(Built { len, probability: Probability::new(weight), ambiguous }),
                Some(_) if full => scratch.grow(tasks + self.logged)?,
                Some(_) => {}
            }
        }
    }

    /// The last node that is open and not hidden; before any is, the root.
    #[cold]
    fn innermost(&self, words: &[u64], tasks: usize) -> Entry {
        let tasks = words[words.len() - tasks..].iter().map(|&task| unpack(task));
        let mut open = tasks.filter(|task| task.0 == CLOSE).map(|task| Entry(task.1));
        open.find(|it| self.grammar.label(it.production(words)).node != Label::HIDDEN)
            .unwrap_or(Entry(0))
    }
}

#[inline]
fn push(words: &mut [u64], tasks: &mut usize, task: u64) {
    *tasks += 1;
    words[words.len() - *tasks] = task;
}
