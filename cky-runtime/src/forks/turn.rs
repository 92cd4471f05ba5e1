//! Takes every way of a fork over one input symbol.

#![allow(clippy::inline_always, reason = "the state of a turn must stay in registers")]

use core::cmp::Ordering;

use super::compare::{Preference, compare};
use super::heap::{Heap, Log, Stack, Top};
use crate::scratch::Full;
use crate::tables::{Action, Cell, Forks, Steps, Verb};
use crate::word::{pack, unpack};

/// The most entries of each list of ways.
pub(super) const WAYS: usize = 48;

/// After this many cells in one turn, ways that meet are looked for before they take the symbol too. That keeps
/// nested ambiguity polynomial.
const CROWDED: usize = 48;

/// In the place of a row: whichever is on top of the stack.
const ASKED: usize = u32::MAX as usize;

pub(super) type List = [[u64; 2]; WAYS];

/// One reading of the input so far, or all those that have come to one state.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) row: usize,
    pub(super) stack: Stack,
    pub(super) log: Log,
    /// In the middle of a turn, where to look in the row.
    pub(super) column: usize,
}

/// Why a turn did not end.
pub(super) enum Halt {
    NoRoom,
    /// The ways multiply, or one has met a step that is not in the table.
    TooMany,
}

pub(super) struct Turn<'a, const TREES: bool> {
    pub(super) cells: &'a [Cell],
    pub(super) actions: &'a [Action],
    pub(super) forks: &'a Forks,
    pub(super) preference: Preference,
    pub(super) gap: u64,
    /// The real stack: a row in each word, or for trees in every other one from the end.
    pub(super) real: &'a [u64],
    pub(super) heap: Heap<'a>,
    /// The ways that have taken the symbol, those that are yet to be followed, and those that have been resumed.
    pub(super) lists: &'a mut [List; 3],
    pub(super) taken: usize,
    pub(super) pending: usize,
    pub(super) resumed: usize,
    pub(super) work: usize,
    pub(super) allowed: usize,
}

const TAKEN: usize = 0;
const PENDING: usize = 1;
const RESUMED: usize = 2;

impl From<Full> for Halt {
    fn from(_: Full) -> Self {
        Self::NoRoom
    }
}

impl Way {
    #[inline(always)]
    pub(super) fn read([place, rest]: [u64; 2]) -> Self {
        let ((row, stack), (log, column)) = (unpack(place), unpack(rest));
        Self { row, stack: Stack(stack as u32), log: Log(log as u32), column }
    }

    #[inline(always)]
    pub(super) fn words(self) -> [u64; 2] {
        [pack(self.row, self.stack.0 as usize), pack(self.log.0 as usize, self.column)]
    }
}

#[inline(always)]
fn row<const TREES: bool>(real: &[u64], index: usize) -> usize {
    real[if TREES { real.len() - 2 * (index + 1) } else { index }] as usize
}

impl<const TREES: bool> Turn<'_, TREES> {
    #[inline(always)]
    fn real(&self, index: usize) -> usize {
        row::<TREES>(self.real, index)
    }

    #[inline(always)]
    fn are_same(&self, a: Stack, b: Stack) -> bool {
        let (a, b) = self.heap.part(a, b, |index| self.real(index), |_| {});
        a == b
    }

    #[inline(always)]
    fn defer(&mut self, way: Way) -> Result<(), Halt> {
        *self.lists[PENDING].get_mut(self.pending).ok_or(Halt::TooMany)? = way.words();
        self.pending += 1;
        Ok(())
    }

    /// Follows `way`, and all that branch off it, over a symbol of `class`.
    #[inline(always)]
    pub(super) fn follow(&mut self, mut way: Way, class: usize) -> Result<(), Halt> {
        loop {
            self.step(way, class)?;
            let Some(last) = self.pending.checked_sub(1) else { return Ok(()) };
            if self.work > self.allowed {
                return Err(Halt::TooMany);
            }
            (way, self.pending) = (Way::read(self.lists[PENDING][last]), last);
        }
    }

    #[inline(always)]
    fn step(&mut self, mut way: Way, class: usize) -> Result<(), Halt> {
        loop {
            while way.row == ASKED {
                match self.heap.top(way.stack) {
                    Top::Real(0) => return Ok(()),
                    Top::Real(depth) => way.row = self.real(depth - 1),
                    Top::Row(row, _) => way.row = row,
                    Top::Junction([first, second]) => {
                        let other = self.branch(way, second)?;
                        self.defer(other)?;
                        way = self.branch(way, first)?;
                    }
                }
            }
            let mut target = Steps::target(self.cells, way.row, way.column);
            self.work += 1;
            let Some(mut action) = self.actions.get(target.wrapping_sub(Steps::ACTIONS)) else {
                if target == Steps::VACANT {
                    return Ok(());
                }
                return self.take(way, target);
            };
            let operand = action.operand as usize;
            if action.pops {
                way.stack = match self.heap.top(way.stack) {
                    Top::Row(_, below) => below,
                    _ => Stack(way.stack.0 - 1),
                };
            }
            match action.verb {
                Verb::Push => loop {
                    (way.stack, target) =
                        (self.heap.push(action.operand as usize, way.stack)?, action.next as usize);
                    let Some(next) = self.actions.get(target.wrapping_sub(Steps::ACTIONS)) else {
                        return self.take(way, target);
                    };
                    action = next;
                },
                Verb::Ask => way = Way { row: ASKED, column: operand, log: self.pass(way)?, ..way },
                Verb::Resume => {
                    way = Way { row: operand, column: class, log: self.pass(way)?, ..way };
                    if self.work > CROWDED && !self.is_news(way)? {
                        return Ok(());
                    }
                }
                Verb::Fork => {
                    for column in 1..action.next as usize {
                        self.defer(Way { row: operand, column, ..way })?;
                    }
                    (way.row, way.column) = (operand, 0);
                }
                Verb::Undecided => return Err(Halt::TooMany),
            }
        }
    }

    /// `way`, down one branch of the junction that is on top of its stack.
    #[inline(always)]
    fn branch(&mut self, way: Way, (stack, log): (Stack, Log)) -> Result<Way, Full> {
        Ok(Way { stack, log: if TREES { self.heap.splice(log, way.log)? } else { log }, ..way })
    }

    /// The log of `way` once it has passed the cell that it is at.
    #[inline(always)]
    fn pass(&mut self, way: Way) -> Result<Log, Full> {
        if TREES { self.heap.note(way.log, way.row + way.column, self.gap) } else { Ok(way.log) }
    }

    /// Lets `way` take the symbol by the cell that it is at, and go to `state`.
    #[inline(always)]
    fn take(&mut self, way: Way, state: usize) -> Result<(), Halt> {
        let way = Way { row: state, log: self.pass(way)?, ..way };
        if !self.lists[TAKEN].iter().take(self.taken).any(|other| unpack(other[0]).0 == state)
            || self.meets(TAKEN, self.taken, way)?.is_none()
        {
            *self.lists[TAKEN].get_mut(self.taken).ok_or(Halt::TooMany)? = way.words();
            self.taken += 1;
        }
        Ok(())
    }

    /// Whether `way` is worth following from where it has been resumed: it is the first there, or the best so far.
    #[inline(never)]
    fn is_news(&mut self, way: Way) -> Result<bool, Halt> {
        let met = self.meets(RESUMED, self.resumed, way)?;
        if let (None, Some(free)) = (met, self.lists[RESUMED].get_mut(self.resumed)) {
            (*free, self.resumed) = (way.words(), self.resumed + 1);
        }
        Ok(met.unwrap_or(true))
    }

    /// If one of the first `len` ways of a `list` is where `way` is, and one of the two will do for both, keeps that
    /// one in the list and says whether it is `way`.
    #[inline(never)]
    fn meets(&mut self, list: usize, len: usize, way: Way) -> Result<Option<bool>, Full> {
        for at in 0..len {
            let other = Way::read(self.lists[list][at]);
            let is_there = other.row == way.row && (list == TAKEN || other.column == way.column);
            if !is_there || !self.are_same(other.stack, way.stack) {
                continue;
            }
            if !TREES {
                return Ok(Some(false));
            }
            match compare(
                self.forks,
                &mut self.heap,
                [way.log, other.log],
                self.preference,
                &mut self.work,
            )? {
                Some(Ordering::Less) => {
                    self.lists[list][at] = way.words();
                    return Ok(Some(true));
                }
                Some(_) => return Ok(Some(false)),
                None => {}
            }
        }
        Ok(None)
    }

    /// Makes one way of those that have taken the symbol to one state on different stacks.
    #[inline(always)]
    pub(super) fn unite(&mut self) -> Result<(), Full> {
        if self.taken > 2 {
            self.unite_twins(true)?;
        }
        self.unite_twins(false)
    }

    /// The same, but if it `is_choosy` only where the stacks have one row on top.
    #[inline]
    fn unite_twins(&mut self, is_choosy: bool) -> Result<(), Full> {
        let (mut at, real) = (1, self.real);
        let real = |index: usize| row::<TREES>(real, index);
        while at < self.taken {
            let way = Way::read(self.lists[TAKEN][at]);
            let top = |way: Way| self.heap.split(way.stack, real).map(|top| top.0);
            // Two readings that nothing tells apart yet stay side by side, to be compared again.
            let is_twin = |other: Way| {
                other.row == way.row
                    && (!is_choosy || top(other) == top(way))
                    && !(TREES && self.are_same(other.stack, way.stack))
            };
            let ways = self.lists[TAKEN][..at].iter().map(|&words| Way::read(words));
            let Some((twin, other)) = ways.enumerate().find(|&(_, other)| is_twin(other)) else {
                at += 1;
                continue;
            };
            let stack = self.heap.join((other.stack, other.log), (way.stack, way.log), real)?;
            self.taken -= 1;
            self.lists[TAKEN][twin] = Way { stack, log: Log::EMPTY, ..way }.words();
            self.lists[TAKEN][at] = self.lists[TAKEN][self.taken];
        }
        Ok(())
    }
}
