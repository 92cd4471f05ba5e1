//! Builds a tree by the steps made ahead, in one pass over the input.
//!
//! The steps only note the programs of the cells that they pass, and those are run some dozens at a time.
//! So neither loop has a branch that depends on where nodes begin and end.
//!
//! ```text
//! scratch  records … levels
//! level    a row of the steps' stack | a mark: start, the nodes before it
//! ```
//!
//! The two stacks grow down from the end, side by side, each to a depth of its own.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::{Built, Record};
use crate::forks::{Preference, Reply, Request, Ways};
use crate::recognize::steps::{Machine, Track};
use crate::scratch::Scratch;
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Forks, Steps, Wide};
use crate::word::{SPECULATES, pack, unpack};
use crate::{ErrorKind, Probability};

/// The words of a level.
const LEVEL: usize = 2;
/// A power of two.
const NOTES: usize = if SPECULATES { 32 } else { 4 };

/// A program to run, between a symbol that ends at `end` and one from `start` to `stop`.
#[derive(Clone, Copy, Default)]
struct Note {
    program: u32,
    end: u32,
    start: u32,
    stop: u32,
}

/// The little that each step touches.
struct Scribe<'a, 'b, 's> {
    programs: &'a [[u8; 2]],
    len: usize,
    builder: &'b mut Builder<'a, 's>,
}

struct Builder<'a, 's> {
    steps: &'a Steps,
    scratch: &'a mut Scratch<'s>,
    /// The last is only ever read, as what comes after the others.
    notes: [Note; NOTES + 1],
    marks: usize,
    /// The most that either stack has had.
    levels: usize,
    nodes: usize,
    weight: Wide,
    preference: Preference,
    /// Once scratch has run out, notes are ignored.
    stop: Option<Stop>,
}

/// The tree of `source`, not yet linked. A rejection stops it, and so do readings of which it has no `preference`;
/// neither says why.
pub(crate) fn build(
    steps: &Steps,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
    preference: Preference,
) -> Result<Built, Stop> {
    if u32::try_from(source.len).is_err() {
        return Err(Stop { kind: ErrorKind::MemoryLimit, offset: 0 });
    } else if scratch.pay_for(source.len) < source.len {
        return Err(Stop { kind: ErrorKind::WorkLimit, offset: 0 });
    }
    scratch.expect(source.len);
    let (notes, weight) = ([Note::default(); NOTES + 1], Wide::ONE);
    let mut builder = Builder {
        steps,
        scratch,
        notes,
        marks: 0,
        levels: 0,
        nodes: 0,
        weight,
        preference,
        stop: None,
    };
    let mut scribe = Scribe { programs: &steps.programs, len: 0, builder: &mut builder };
    let mut machine = Machine::new(steps);
    let end = machine.take::<_, true>(&mut scribe, source, 0..source.len)?;
    if !machine.ends(&mut scribe, source.alphabet.edge(), end..source.len) {
        return Err(Stop { kind: ErrorKind::Unexpected, offset: source.len });
    }
    let len = scribe.len;
    builder.run(len);
    let Builder { nodes, weight, stop, .. } = builder;
    stop.map_or(
        Ok(Built {
            len: Record::LEN * nodes,
            probability: Probability::new(weight),
            ambiguous: None,
        }),
        Err,
    )
}

impl Track for Scribe<'_, '_, '_> {
    #[inline]
    fn row(&mut self, index: usize) -> usize {
        let words = self.builder.scratch.words();
        words[words.len() - LEVEL * (index + 1)] as usize
    }

    #[inline]
    fn set_row(&mut self, index: usize, row: u32) -> Result<(), ErrorKind> {
        if index >= self.builder.levels {
            self.builder.make_room()?;
            self.builder.levels = index + 1;
        }
        let words = self.builder.scratch.words();
        words[words.len() - LEVEL * (index + 1)] = row.into();
        Ok(())
    }

    #[inline(always)]
    #[allow(clippy::inline_always)]
    fn pass(&mut self, cell: usize, gap: Range<usize>, stop: usize) {
        let program = self.programs.get(cell).map_or(0, |&it| u16::from_le_bytes(it)).into();
        self.builder.notes[self.len % NOTES] =
            Note { program, end: gap.start as u32, start: gap.end as u32, stop: stop as u32 };
        self.len += usize::from(program != 0);
        if self.len == NOTES {
            self.builder.run(core::mem::take(&mut self.len));
        }
    }

    #[inline(always)]
    #[allow(clippy::inline_always)]
    fn fork(
        &mut self,
        steps: &Steps,
        forks: &Forks,
        ways: &mut Ways,
        request: &mut Request<'_>,
    ) -> Reply {
        let builder = &mut *self.builder;
        if self.len > 0 {
            builder.run(core::mem::take(&mut self.len));
        }
        (request.base, request.levels, request.preference) =
            (Record::LEN * builder.nodes, builder.levels, builder.preference);
        let reply = (forks.follow.code)(steps, forks, ways, builder.scratch, request);
        if let Reply::Settled { depth, notes, .. } = &reply {
            builder.catch_up(*depth, notes.clone());
        }
        reply
    }
}

/// The words that suffice for one more record and one more level.
#[inline]
fn wanted(nodes: usize, levels: usize) -> usize {
    Record::LEN * (nodes + 1) + LEVEL * (levels + 1)
}

impl Builder<'_, '_> {
    #[inline]
    fn make_room(&mut self) -> Result<(), ErrorKind> {
        let wanted = wanted(self.nodes, self.levels);
        while self.scratch.words().len() < wanted {
            self.scratch.grow(LEVEL * self.levels)?;
        }
        self.scratch.note(wanted);
        Ok(())
    }

    /// Runs the `notes` that a fork has left in scratch, beside a stack of some `depth`.
    fn catch_up(&mut self, depth: usize, mut notes: Range<usize>) {
        self.levels = self.levels.max(depth);
        while !notes.is_empty() {
            let words = self.scratch.words()[notes.clone()].as_chunks().0.iter().rev();
            let len = words.len().min(NOTES);
            for (note, &[program, gap]) in self.notes[..NOTES].iter_mut().zip(words) {
                let (end, start) = (gap as u32, (gap >> 32) as u32);
                *note = Note { program: program as u32, end, start, stop: (program >> 32) as u32 };
            }
            self.run(len);
            notes.end -= 2 * len;
        }
    }

    /// Runs the programs of the first `len` notes.
    #[inline(never)]
    fn run(&mut self, len: usize) {
        if !self.steps.weights.is_empty() {
            self.weigh(len);
        }
        let (mut at, mut line) = (0, self.notes[0].program as usize);
        while self.stop.is_none() {
            (at, line) = self.run_while_room(at..len, line);
            if let Err(kind) = self.make_room() {
                self.stop = Some(Stop { kind, offset: self.notes[at].start as usize });
            } else if at == len {
                return;
            }
        }
    }

    fn weigh(&mut self, len: usize) {
        let programs =
            self.notes[..len].iter().map(|note| &self.steps.ops[note.program as usize..]);
        let lines = programs.filter_map(|lines| lines.split_inclusive(|op| op.last).next());
        for op in lines.flatten().filter(|op| !op.ends) {
            self.weight = (self.weight * Wide::new(self.steps.weights[op.value as usize])).normal();
        }
    }

    /// Starts at `line` of the first note's program, and returns the note and the line that it got to. It
    /// writes a mark and a record whether or not they are wanted, which is cheaper than to ask.
    #[inline(never)]
    fn run_while_room(
        &mut self,
        Range { start: mut at, end: len }: Range<usize>,
        mut line: usize,
    ) -> (usize, usize) {
        let (words, ops) = (self.scratch.words(), &*self.steps.ops);
        let Self { mut marks, mut levels, mut nodes, .. } = *self;
        while at < len.min(NOTES) && wanted(nodes, levels) <= words.len() {
            let (op, note, last) = (ops[line], self.notes[at], words.len() - 1);
            let end = select_unpredictable(op.late, note.stop, note.end) as usize;
            let start = note.start as usize;
            words[last - LEVEL * marks] = pack(start, nodes);
            marks += usize::from(op.marks);
            levels = levels.max(marks);
            marks -= usize::from(op.drops);
            let (start, before) = unpack(words[last - LEVEL * marks.saturating_sub(1)]);
            let record = Record::words(
                start.min(end)..end,
                op.value as usize,
                (nodes + 1).wrapping_sub(before),
            );
            words[Record::LEN * nodes..][..Record::LEN].copy_from_slice(&record);
            nodes += usize::from(op.ends);
            line = select_unpredictable(op.last, self.notes[at + 1].program as usize, line + 1);
            at += usize::from(op.last);
        }
        (self.marks, self.levels, self.nodes) = (marks, levels, nodes);
        (at, line)
    }
}
