//! Remembers the steps that the chart has taken, as a DFA that is built while it runs.
//!
//! A step depends on nothing but the stack of columns and the next class, and since the stack
//! grows only with nesting, real inputs meet the same stacks again and again. Each distinct stack
//! becomes a *state*: its top column, over the state of the rest. A step that was taken before is
//! then one look-up. For any other, the state is laid out in scratch and the chart takes it.
//!
//! Where stacks do not repeat, the memo soon leaves the input to the chart alone.

use alloc::vec::Vec;

use super::Stop;
use super::columns::Columns;
use crate::ErrorKind;
use crate::scratch::Scratch;
use crate::source::{Source, Symbol};
use crate::tables::{Rules, Unit};

/// The most bytes of states and steps, of which vectors may reserve twice as many.
const CAPACITY: usize = 8 << 20;
/// The bytes of input that a parser must have been given before a memo is likely to pay.
const WARM_UP: usize = 2048;
/// With more classes than this, a state's row of steps is too large to be worth keeping.
const MOST_CLASSES: usize = 1024;
/// The steps that may be new in any input, and the bytes of input that allow one more.
const FREE_MISSES: usize = 512;
const BYTES_PER_FREE_MISS: usize = 16;
/// The remembered steps that pay for a new one.
const HITS_PER_MISS: usize = 2;

/// The state of the empty stack, which also marks a step that was never taken.
const NONE: u32 = 0;

#[derive(Clone, Copy, Default)]
struct State {
    below: u32,
    depth: u32,
    /// Where its top column lies in `columns`.
    start: u32,
    end: u32,
    hash: u32,
}

#[derive(Default)]
pub(crate) struct Memo {
    states: Vec<State>,
    columns: Vec<u64>,
    /// The step from each state over each class, at `(state << shift) + class`, as the next state
    /// `<< shift`.
    next: Vec<u32>,
    shift: u32,
    /// The states by hash, with linear probing; at most half full.
    table: Vec<u32>,
    /// By slot, the state of the stack in scratch up to that slot.
    path: Vec<u32>,
    /// The bytes of input so far.
    seen: usize,
}

impl Memo {
    /// Takes symbols of `source` for as long as that pays, and returns the offset that it reached.
    /// On return, whether or not it stopped, `columns` is the stack at that offset.
    pub(super) fn run(
        &mut self,
        rules: &Rules,
        columns: &mut Columns,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
    ) -> Result<usize, Stop> {
        self.seen = self.seen.saturating_add(source.len);
        let classes = rules.lookahead.len();
        if self.seen < WARM_UP
            || classes > MOST_CLASSES
            || source.alphabet.unit == Unit::Tokens
            // Finding the state of a deep stack would cost more than a short piece does.
            || columns.depth() > source.len
            || !scratch.set_aside(2 * CAPACITY)
        {
            return Ok(0);
        }
        self.shift = classes.next_power_of_two().ilog2();
        self.path.clear();

        let (mut offset, mut misses) = (0, 0);
        let free_misses = FREE_MISSES + source.len / BYTES_PER_FREE_MISS;
        // The step that the chart has just taken, as its place in `next`.
        let mut taken = None;
        while misses <= free_misses + (offset - misses.min(offset)) / HITS_PER_MISS {
            if self.states.is_empty() || self.bytes() > CAPACITY {
                self.clear();
                taken = None;
            }
            self.path.truncate(columns.depth() - 1);
            while self.path.len() < columns.depth() {
                self.intern(columns.get(rules, scratch.words(), self.path.len()));
                misses += 1;
                if self.bytes() > CAPACITY && self.path.len() < columns.depth() {
                    return Ok(offset);
                }
            }
            let mut row = self.path[columns.depth() - 1] << self.shift;
            if let Some(step) = taken {
                self.next[step] = row;
            }

            let symbol = self.replay(&mut row, source, offset);
            self.restore(row >> self.shift, rules, columns, scratch)
                .map_err(|kind| Stop::at(symbol, kind))?;
            if symbol.is_edge() {
                return Ok(source.len);
            }
            columns.take(rules, scratch, source, symbol)?;
            (taken, offset) = (symbol.class.map(|class| row as usize + class), symbol.end);
        }
        Ok(offset)
    }

    /// Takes remembered steps, and returns the first symbol for which there is none.
    fn replay(&self, row: &mut u32, source: &Source<'_>, mut offset: usize) -> Symbol {
        let mut current = *row;
        loop {
            let symbol = source.symbol(offset);
            match symbol.class.map_or(NONE, |class| self.next[current as usize + class]) {
                NONE => {
                    *row = current;
                    return symbol;
                }
                next => (current, offset) = (next, symbol.end),
            }
        }
    }

    /// Lays out the stack of `state` in scratch, but for the columns that are there already.
    fn restore(
        &mut self,
        mut state: u32,
        rules: &Rules,
        columns: &mut Columns,
        scratch: &mut Scratch<'_>,
    ) -> Result<(), ErrorKind> {
        let depth = self.states[state as usize].depth as usize;
        let kept = self.path.len();
        self.path.resize(depth, NONE);
        let mut slot = depth;
        while slot > 0 && self.path[slot - 1] != state {
            slot -= 1;
            self.path[slot] = state;
            state = self.states[state as usize].below;
        }
        // A stack that only got shorter must still learn its new top.
        for slot in slot.min(if kept > depth { depth - 1 } else { depth })..depth {
            let State { start, end, .. } = self.states[self.path[slot] as usize];
            scratch.spend((end - start) as usize)?;
            columns.set(rules, scratch, slot, &self.columns[start as usize..end as usize])?;
        }
        Ok(())
    }

    /// Extends the path by the state that has `column` on top of it.
    fn intern(&mut self, column: &[u64]) {
        let below = self.path.last().copied().unwrap_or(NONE);
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(26) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let hash = (column.iter().fold(mix(0, &below.into()), mix) >> 32) as u32;
        let at = self.probe(hash, |state| {
            (state.hash, state.below) == (hash, below)
                && self.columns[state.start as usize..state.end as usize] == *column
        });
        if self.table[at] != NONE {
            return self.path.push(self.table[at]);
        }
        self.table[at] = self.states.len() as u32;
        self.path.push(self.table[at]);
        let start = self.columns.len() as u32;
        self.columns.extend_from_slice(column);
        let (depth, end) = (self.path.len() as u32, self.columns.len() as u32);
        self.states.push(State { below, depth, start, end, hash });
        self.next.resize(self.states.len() << self.shift, NONE);
        if 2 * self.states.len() > self.table.len() {
            self.table = alloc::vec![NONE; 2 * self.table.len()];
            for id in 1..self.states.len() {
                let at = self.probe(self.states[id].hash, |_| false);
                self.table[at] = id as u32;
            }
        }
    }

    /// The place in `table` of the `wanted` state, or else where it belongs.
    fn probe(&self, hash: u32, wanted: impl Fn(&State) -> bool) -> usize {
        let mask = self.table.len() - 1;
        let mut at = hash as usize & mask;
        while self.table[at] != NONE && !wanted(&self.states[self.table[at] as usize]) {
            at = (at + 1) & mask;
        }
        at
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.states)
            + size_of_val(&*self.columns)
            + size_of_val(&*self.next)
            + size_of_val(&*self.table)
    }

    fn clear(&mut self) {
        self.states.clear();
        self.states.push(State::default());
        self.columns.clear();
        self.next.clear();
        self.table = alloc::vec![NONE; 1024];
        self.path.clear();
    }
}
