//! Builds a tree by the steps made ahead, in one pass over the input.
//!
//! ```text
//! scratch  records … levels
//! level    a row of the steps' stack | a mark: start, the nodes before it
//! ```
//!
//! The two stacks grow down from the end, side by side, each to a depth of its own.

use core::ops::Range;

use super::{Built, Record};
use crate::recognize::Stop;
use crate::recognize::steps::{Refusal, sole_class};
use crate::scratch::Scratch;
use crate::source::Source;
use crate::tables::{Op, Steps, Verb, Wide};
use crate::word::{pack, unpack};
use crate::{ErrorKind, Probability};

/// The words of a level.
const LEVEL: usize = 2;

/// All that changes as the steps run, but for the state.
struct Progress {
    /// The target to go on with, if scratch was full in the middle of a step.
    pending: Option<usize>,
    depth: usize,
    marks: usize,
    nodes: usize,
    /// The most words that were wanted.
    peak: usize,
    weight: Wide,
}

/// The tree of `source`, not yet linked. A rejection stops it, and so does a step that is not in the table;
/// neither says why.
pub(crate) fn build(
    steps: &Steps,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Built, Stop> {
    let stop = |kind: ErrorKind, offset: usize| Stop { kind, offset };
    if u32::try_from(source.len).is_err() {
        return Err(stop(ErrorKind::MemoryLimit, 0));
    } else if scratch.pay_for(source.len) < source.len {
        return Err(stop(ErrorKind::WorkLimit, 0));
    }
    let cells = &*steps.cells;
    let mut progress =
        Progress { pending: None, depth: 0, marks: 0, nodes: 0, peak: 0, weight: Wide::ONE };
    let (mut state, mut end) = (steps.start as usize, 0);
    loop {
        let (words, mut refusal) = (scratch.words(), None);
        let mut step = |state: &mut usize, class: usize, gap: Range<usize>| {
            let mut target = Steps::target(cells, *state, class);
            if target >= cells.len() {
                match progress.follow(steps, words, target, class, gap) {
                    Ok(next) => target = next,
                    Err(it) => refusal = Some(it),
                }
            }
            *state = if target < cells.len() { target } else { return false };
            true
        };
        let symbol = loop {
            let symbol = source.take_while(end..source.len, |class, span| {
                step(&mut state, class, end..span.start).then(|| end = span.end).is_some()
            });
            let class = match symbol.class {
                Some(class) if symbol.is_edge() => class,
                Some(_) => break symbol,
                None => sole_class(steps, state, source, symbol)
                    .map_err(|_| Stop::at(symbol, ErrorKind::Unexpected))?,
            };
            if !step(&mut state, class, end..symbol.start) || symbol.is_edge() {
                break symbol;
            }
            end = symbol.end;
        };
        scratch.note(progress.peak);
        match refusal {
            None => {
                let (len, probability) =
                    (Record::LEN * progress.nodes, Probability::new(progress.weight));
                return Ok(Built { len, probability, ambiguous: None });
            }
            Some(Refusal::Full) => {
                scratch.grow(LEVEL * progress.levels()).map_err(|kind| Stop::at(symbol, kind))?;
            }
            Some(_) => return Err(Stop::at(symbol, ErrorKind::Unexpected)),
        }
    }
}

impl Progress {
    #[inline]
    fn levels(&self) -> usize {
        self.depth.max(self.marks)
    }

    /// Runs the actions from `target` on until a symbol of `class` is taken, and returns the state after it.
    /// The `gap` is from the end of the last symbol to the start of this one.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "a call would spill the loop's registers at each node")]
    fn follow(
        &mut self,
        steps: &Steps,
        words: &mut [u64],
        target: usize,
        class: usize,
        gap: Range<usize>,
    ) -> Result<usize, Refusal> {
        let (cells, top) = (&*steps.cells, words.len());
        let row = |level: usize| top - LEVEL * level;
        let mut target = self.pending.take().unwrap_or(target);
        while let Some(index) = target.checked_sub(cells.len()) {
            let action = steps.actions.get(index).ok_or(Refusal::Dead)?;
            let program = steps.programs.get(index);
            let wanted = Record::LEN * (self.nodes + program.len())
                + LEVEL * (self.levels() + program.len() + 1);
            self.peak = self.peak.max(wanted);
            if wanted > top {
                self.pending = Some(target);
                return Err(Refusal::Full);
            }
            program.iter().for_each(|&op| self.run(op, steps, words, gap.clone()));
            let next = action.next as usize;
            self.depth -= usize::from(action.pops);
            target = match action.verb {
                Verb::Shift => next,
                Verb::Push => {
                    self.depth += 1;
                    words[row(self.depth)] = action.pushed.into();
                    next
                }
                Verb::Ask => Steps::target(cells, words[row(self.depth)] as usize, next),
                Verb::Resume => Steps::target(cells, next, class),
                Verb::Undecided => return Err(Refusal::Undecided),
            };
        }
        Ok(target)
    }

    /// It writes a mark and a record whether or not they are wanted, which is cheaper than to ask.
    #[inline]
    fn run(&mut self, op: Op, steps: &Steps, words: &mut [u64], gap: Range<usize>) {
        let top = words.len();
        let mark = |level: usize| top + 1 - LEVEL * level;
        words[mark(self.marks + 1)] = pack(gap.end, self.nodes);
        self.marks = self.marks + usize::from(op.marks) - usize::from(op.drops);
        let (start, before) = unpack(words[mark(self.marks.max(1))]);
        let size = (self.nodes + 1).wrapping_sub(before);
        words.as_chunks_mut().0[self.nodes] =
            Record::words(start.min(gap.start)..gap.start, op.value as usize, size);
        self.nodes += usize::from(op.ends);
        if !steps.weights.is_empty() && !op.ends {
            self.weight = (self.weight * Wide::new(steps.weights[op.value as usize])).normal();
        }
    }
}
