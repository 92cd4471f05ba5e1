//! What the ways of a fork allocate: their stacks, which share what they have in common (Tomita, 1985), and for
//! trees their logs of the cells that they have passed. Nothing is freed until one way is left.
//!
//! ```text
//! a pushed row   row, the stack below
//! a junction     nothing, one stack | another | the log of the one, that of the other
//! a note         cell, the log before | the gap between two input symbols
//! a splice       nothing, the log before | a whole log that follows it, the splice to return to
//! ```
//!
//! A way's log goes back to the highest junction in its stack. Below that, each branch has its own.

use crate::scratch::Full;
use crate::word::{pack, unpack};

/// In the place of a row or a cell.
const NOTHING: usize = u32::MAX as usize;

/// The most rows of two stacks that are compared.
const SHARED: usize = 16;

/// The first `n` rows of the real stack, or what lies at an index of the heap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stack(pub(super) u32);

/// The index of the last entry, or 0 for none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Log(pub(super) u32);

/// What is on top of a [`Stack`].
pub(super) enum Top {
    /// The real stack, of this depth.
    Real(usize),
    Row(usize, Stack),
    Junction([(Stack, Log); 2]),
}

pub(super) struct Heap<'a> {
    pub(super) words: &'a mut [u64],
    /// The first word is never used.
    pub(super) len: usize,
    /// The greatest length that it has been cut back from.
    pub(super) peak: usize,
}

impl Stack {
    const IN_HEAP: u32 = 1 << 31;
    const BRANCHES: u32 = 1 << 30;

    #[inline]
    pub(super) fn has_junction(self) -> bool {
        self.0 & Self::BRANCHES != 0
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 % Self::BRANCHES) as usize
    }
}

impl Log {
    pub(super) const EMPTY: Self = Self(0);
}

#[allow(clippy::inline_always, reason = "each is a few instructions in the loop of a step")]
impl Heap<'_> {
    /// The most words of a heap, and the most rows of the real stack below it.
    pub(super) const MOST: usize = Stack::BRANCHES as usize;

    #[inline(always)]
    pub(super) fn add<const N: usize>(&mut self, entry: [u64; N]) -> Result<usize, Full> {
        *self.words.get_mut(self.len..).and_then(|free| free.first_chunk_mut()).ok_or(Full)? =
            entry;
        self.len += N;
        Ok(self.len - N)
    }

    /// Frees all but the first `len` words.
    #[inline(always)]
    pub(super) fn release(&mut self, len: usize) {
        (self.peak, self.len) = (self.peak.max(self.len), len);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, row: usize, below: Stack) -> Result<Stack, Full> {
        let at = self.add([pack(row, below.0 as usize)])?;
        Ok(Stack(at as u32 | Stack::IN_HEAP | below.0 & Stack::BRANCHES))
    }

    /// One stack for two. The rows that both have on top lie above the junction, so that what is nested in an
    /// ambiguity is parsed once.
    #[inline]
    pub(super) fn join(
        &mut self,
        (a, one): (Stack, Log),
        (b, other): (Stack, Log),
        real: impl Fn(usize) -> usize,
    ) -> Result<Stack, Full> {
        let (mut rows, mut len) = ([0; SHARED], 0);
        let (a, b) = self.part(a, b, real, |row| (rows[len], len) = (row as u32, len + 1));
        let at = self.add([
            pack(NOTHING, a.0 as usize),
            b.0.into(),
            pack(one.0 as usize, other.0 as usize),
        ])?;
        let junction = Stack(at as u32 | Stack::IN_HEAP | Stack::BRANCHES);
        rows[..len].iter().try_rfold(junction, |below, &row| self.push(row as usize, below))
    }

    #[inline(always)]
    pub(super) fn top(&self, stack: Stack) -> Top {
        if stack.0 & Stack::IN_HEAP == 0 {
            return Top::Real(stack.0 as usize);
        }
        match unpack(self.words[stack.index()]) {
            (NOTHING, first) => {
                let (second, logs) = (self.words[stack.index() + 1], self.words[stack.index() + 2]);
                Top::Junction([
                    (Stack(first as u32), Log(logs as u32)),
                    (Stack(second as u32), Log((logs >> 32) as u32)),
                ])
            }
            (row, below) => Top::Row(row, Stack(below as u32)),
        }
    }

    /// The top row of `stack`, and the rest. `real` gives those of the real stack.
    #[inline(always)]
    pub(super) fn split(
        &self,
        stack: Stack,
        real: impl Fn(usize) -> usize,
    ) -> Option<(usize, Stack)> {
        match self.top(stack) {
            Top::Real(depth) => Some((real(depth.checked_sub(1)?), Stack(stack.0 - 1))),
            Top::Row(row, below) => Some((row, below)),
            Top::Junction(_) => None,
        }
    }

    /// What is left of two stacks below the rows that they share, each of which is `passed`. Those are equal if
    /// the stacks are, as far as a short look tells.
    #[inline(always)]
    pub(super) fn part(
        &self,
        mut a: Stack,
        mut b: Stack,
        real: impl Fn(usize) -> usize,
        mut passed: impl FnMut(usize),
    ) -> (Stack, Stack) {
        for _ in 0..SHARED {
            // Two parts of the real stack are the same only if they are as deep.
            if a == b || (a.0 | b.0) & Stack::IN_HEAP == 0 {
                break;
            }
            match (self.split(a, &real), self.split(b, &real)) {
                (Some(one), Some(other)) if one.0 == other.0 => {
                    passed(one.0);
                    (a, b) = (one.1, other.1);
                }
                _ => break,
            }
        }
        (a, b)
    }

    /// Turns the rows that `stack`, which has no junction, has in the heap into a list from the bottom up. Returns
    /// the depth of the real stack below them, and the first. Each is then the row and the index of the next.
    pub(super) fn invert(&mut self, mut stack: Stack) -> (usize, usize) {
        let mut next = 0;
        while let Top::Row(row, below) = self.top(stack) {
            self.words[stack.index()] = pack(row, next);
            (next, stack) = (stack.index(), below);
        }
        (stack.0 as usize, next)
    }

    #[inline(always)]
    pub(super) fn note(&mut self, before: Log, cell: usize, gap: u64) -> Result<Log, Full> {
        Ok(Log(self.add([pack(cell, before.0 as usize), gap])? as u32))
    }

    #[inline]
    pub(super) fn splice(&mut self, before: Log, after: Log) -> Result<Log, Full> {
        if after == Log::EMPTY { Ok(before) } else { self.note(before, NOTHING, after.0.into()) }
    }

    /// The longest log that both begin with.
    #[inline]
    pub(super) fn common(&self, mut a: Log, mut b: Log) -> Log {
        while a != b {
            (a, b) = (a.min(b), Log((self.words[a.max(b).0 as usize] >> 32) as u32));
        }
        a
    }

    /// Gives `visit` the cell and the gap of each note that `log` has beyond its beginning `stop`, last first.
    #[inline(always)]
    pub(super) fn unwind(
        &mut self,
        log: Log,
        stop: Log,
        mut visit: impl FnMut(&mut Self, usize, u64) -> Result<(), Full>,
    ) -> Result<(), Full> {
        let (mut at, mut splice) = (log.0 as usize, 0);
        while splice != 0 || at != stop.0 as usize {
            if at == 0 {
                (at, splice) = (unpack(self.words[splice]).1, unpack(self.words[splice + 1]).1);
                continue;
            }
            match (unpack(self.words[at]), self.words[at + 1]) {
                ((NOTHING, _), links) => {
                    self.words[at + 1] = pack(unpack(links).0, splice);
                    (at, splice) = (unpack(links).0, at);
                }
                ((cell, before), gap) => {
                    visit(self, cell, gap)?;
                    at = before;
                }
            }
        }
        Ok(())
    }
}
