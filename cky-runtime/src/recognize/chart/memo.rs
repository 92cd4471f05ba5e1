//! Remembers the steps that the chart has taken, as an LR automaton that is built while it runs.
//!
//! A step reads the next class and the top few columns, and puts one new column in the place of
//! some. With columns numbered as [`States`], the stack is a list of numbers, and a step that was
//! taken before is one look-up for each column that it read. For any other, the stack is laid out in
//! scratch and the chart takes it.
//!
//! It keeps an account, in units of work, of what it costs and saves. Where steps do not repeat the account
//! runs dry, and the chart goes on alone. Each input pays a little in, so the memo never costs more than that.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::column::Column;
use super::columns::Columns;
use super::states::{SPREAD, States};
use crate::ErrorKind;
use crate::lex::batch;
use crate::scratch::Scratch;
use crate::source::{Cursor, Source, Symbol};
use crate::stop::Stop;
use crate::tables::{Rules, Unit};
use crate::word::pack;

/// The most bytes of states and steps, of which vectors may reserve twice as many.
const CAPACITY: usize = 8 << 20;
/// The bytes of input that a parser must have been given before a memo is likely to pay.
const WARM_UP: usize = 2048;
/// With more classes than this, a state's row of steps is too large to be worth keeping.
const MOST_CLASSES: usize = 1024;
/// A step that reads or drops more columns than this is not remembered.
const MOST_COLUMNS: usize = 255;
/// What the account opens with, and the most that it carries from one input to the next.
const CAPITAL: u64 = 1 << 18;
/// What each byte of input pays in. A step of the chart takes about 100.
const STIPEND: u64 = 2;
/// The work of a step that was not remembered, beside the chart's; and of each word or look-up that it stores.
const MISS_WORK: usize = 60;
const STORE_WORK: usize = 8;

/// What is known of a step, given the columns that were looked at so far.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Answer {
    /// The row of the state to push; or if the step is `OPEN`, the number of the question.
    next: u32,
    /// The columns to drop first, or `OPEN`, or `UNKNOWN`.
    dropped: u32,
}

/// The step depends on the next column down.
const OPEN: u32 = u32::MAX;
/// The step was never taken.
const UNKNOWN: Answer = Answer { next: 0, dropped: 1 << 31 };

/// Small until it is first used, since most parsers see one short input.
pub(crate) struct Memo {
    /// The bytes of input that the chart has had so far, and that the steps have.
    seen: usize,
    offered: usize,
    balance: u64,
    store: Option<Box<Store>>,
}

#[derive(Default)]
struct Store {
    states: States,
    /// A state's *row* is its number times this, the classes of the grammar.
    classes: usize,
    /// By row of the top column plus class.
    first: Vec<Answer>,
    /// By question and row of the next column down, with linear probing; at most half full.
    deeper: Vec<(u64, Answer)>,
    answers: usize,
    /// The rows of the columns below `depth`, and room for more.
    stack: Vec<u32>,
    depth: usize,
    /// The columns of `stack` that are in scratch too.
    synced: usize,
    /// What the chart has lately taken for a step, and so what a remembered one saves.
    price: u64,
}

impl Memo {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { seen: 0, offered: 0, balance: CAPITAL, store: None }
    }

    /// Notes that the steps get `len` bytes of `source`. Returns all bytes so far, if the memo is likely to serve for
    /// these in case the steps give way.
    pub(crate) fn prospect(
        &mut self,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        len: usize,
    ) -> Option<usize> {
        // A tape comes in pieces that are too short.
        if len < source.len || !source.tape.0.is_empty() {
            return None;
        }
        self.offered = self.offered.saturating_add(len);
        let pays = self.offered >= 2 * WARM_UP && self.balance >= CAPITAL / 4;
        (pays && suits(source) && scratch.can_spare(2 * CAPACITY)).then_some(self.offered)
    }

    /// Takes symbols of `source` for as long as that pays, and returns the offset that it reached.
    /// On return, whether or not it stopped, `columns` is the stack at that offset.
    pub(super) fn run(
        &mut self,
        rules: &Rules,
        columns: &mut Columns,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        span: Range<usize>,
    ) -> Result<usize, Stop> {
        self.seen = self.seen.saturating_add(span.len());
        self.balance = self.balance.min(CAPITAL) + STIPEND * span.len().min(1 << 30) as u64;
        let classes = rules.lookahead.len();
        // Spent in small change, the balance would only ever learn the first steps of an input.
        if self.seen < WARM_UP
            || self.balance < CAPITAL / 4
            || !suits(source)
            // Numbering a deep stack would cost more than a short piece does.
            || columns.depth() > span.len()
            || !scratch.set_aside(2 * CAPACITY)
        {
            return Ok(span.start);
        }
        self.store.take_if(|store| store.is_full());
        let new =
            || Box::new(Store { classes, deeper: vec![(0, UNKNOWN); 256], ..Store::default() });
        self.store.get_or_insert_with(new).run(
            rules,
            columns,
            scratch,
            source,
            span,
            &mut self.balance,
        )
    }
}

fn suits(source: &Source<'_>) -> bool {
    source.alphabet.invalid() < MOST_CLASSES && source.alphabet.unit != Unit::Tokens
}

impl Store {
    /// As [`Memo::run`], while the `balance` lasts.
    fn run(
        &mut self,
        rules: &Rules,
        columns: &mut Columns,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        span: Range<usize>,
        balance: &mut u64,
    ) -> Result<usize, Stop> {
        self.depth = 0;
        while self.depth < columns.depth() && !self.is_full() {
            charge(balance, STORE_WORK * self.push(rules, columns, scratch));
        }
        let (mut batch, mut buffer) = (batch::EMPTY, Vec::new());
        let mut cursor = source.cursor(span.clone(), &mut batch);
        while *balance > 0 && !self.is_full() {
            let (symbol, hits, work) = self.replay(&mut cursor, span.end);
            let before = scratch.work_left();
            scratch.earn(hits);
            let restored = self.restore(rules, columns, scratch, &mut buffer);
            restored.and_then(|()| scratch.spend(work)).map_err(|kind| Stop::at(symbol, kind))?;
            let replayed = scratch.work_left();
            *balance = (*balance + hits as u64 * self.price).saturating_sub(before - replayed);
            let Some(class) = symbol.class.filter(|_| symbol.start < span.end) else {
                return Ok(span.end);
            };
            let lowest = columns.take(rules, scratch, source, symbol, symbol.end)?;
            self.price = (7 * self.price + (replayed - scratch.work_left()).min(1 << 20)) / 8;
            charge(
                balance,
                MISS_WORK + STORE_WORK * self.learn(rules, columns, scratch, class, lowest),
            );
        }
        Ok(cursor.offset)
    }

    /// Takes remembered steps. Returns the first symbol for which there is none or that starts at `end` or
    /// later, the number of steps, and their work.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the cursor must stay in registers")]
    fn replay(&mut self, cursor: &mut Cursor<'_>, end: usize) -> (Symbol, usize, usize) {
        let (first, deeper, stack) = (&*self.first, &*self.deeper, &mut *self.stack);
        let (mut depth, mut synced, mut hits, mut probes) = (self.depth, self.synced, 0, 0);
        let mut top = stack[depth - 1];
        let symbol = loop {
            let symbol = cursor.next();
            let Some(class) = symbol.class.filter(|_| symbol.start < end) else { break symbol };
            let (mut answer, mut slot) = (first[top as usize + class], depth - 1);
            while answer.dropped == OPEN {
                (slot, probes) = (slot - 1, probes + 1);
                answer = deeper[probe(deeper, key(answer, stack[slot]))].1;
            }
            // An unknown step drops more columns than there are.
            let slot = depth.wrapping_sub(answer.dropped as usize);
            let Some(place) = stack.get_mut(slot) else { break symbol };
            (*place, top, depth, synced) = (answer.next, answer.next, slot + 1, synced.min(slot));
            hits += 1;
        };
        (self.depth, self.synced) = (depth, synced);
        (symbol, hits, 2 * hits + 4 * probes)
    }

    /// Lays out in scratch the columns that are not there yet.
    fn restore(
        &mut self,
        rules: &Rules,
        columns: &mut Columns,
        scratch: &mut Scratch<'_>,
        buffer: &mut Vec<u64>,
    ) -> Result<(), ErrorKind> {
        for slot in self.synced..self.depth {
            let state = self.stack[slot] as usize / self.classes;
            self.states.place(state, Column::header(rules), slot, buffer);
            scratch.spend(4 * buffer.len())?;
            columns.set(rules, scratch, slot, buffer)?;
        }
        self.synced = self.depth;
        Ok(())
    }

    /// Pushes the column that scratch has above the stack, and returns its length.
    fn push(&mut self, rules: &Rules, columns: &Columns, scratch: &mut Scratch<'_>) -> usize {
        let column = columns.get(rules, scratch.words(), self.depth);
        let state = self.states.intern(column, Column::header(rules), self.depth);
        self.first.resize(self.states.len() * self.classes, UNKNOWN);
        // It grows only as scratch does, which has a limit.
        self.stack.resize(self.stack.len().max(2 * self.depth + 64), 0);
        self.stack[self.depth] = (state * self.classes) as u32;
        (self.depth, self.synced) = (self.depth + 1, self.depth + 1);
        column.0.len()
    }

    /// Follows the step that the chart has taken over `class`, reading down to the slot `lowest`.
    /// Returns the words and look-ups that it stored.
    fn learn(
        &mut self,
        rules: &Rules,
        columns: &Columns,
        scratch: &mut Scratch<'_>,
        class: usize,
        lowest: usize,
    ) -> usize {
        let (top, slot) = (self.depth - 1, columns.depth() - 1);
        if top - lowest.min(slot - 1) > MOST_COLUMNS {
            self.depth = slot;
            return self.push(rules, columns, scratch);
        }
        while 2 * (self.answers + top - lowest) >= self.deeper.len() {
            let larger = vec![(0, UNKNOWN); 2 * self.deeper.len()];
            for entry in core::mem::replace(&mut self.deeper, larger) {
                if entry.0 != 0 {
                    let at = probe(&self.deeper, entry.0);
                    self.deeper[at] = entry;
                }
            }
        }
        let (first, mut last) = (self.stack[top] as usize + class, None);
        for below in (lowest..top).rev() {
            let question = Answer { next: self.answers as u32 + 1, dropped: OPEN };
            let known = self.answer(first, last);
            if *known == UNKNOWN {
                *known = question;
            }
            let key = key(*known, self.stack[below]);
            let at = probe(&self.deeper, key);
            self.answers += usize::from(self.deeper[at].0 == 0);
            (self.deeper[at].0, last) = (key, Some(at));
        }
        self.depth = slot;
        let len = self.push(rules, columns, scratch);
        *self.answer(first, last) =
            Answer { next: self.stack[slot], dropped: (top + 1 - slot) as u32 };
        len + top - lowest
    }

    /// The answer at a place in `deeper`, or else at one in `first`.
    fn answer(&mut self, first: usize, deeper: Option<usize>) -> &mut Answer {
        match deeper {
            Some(at) => &mut self.deeper[at].1,
            None => &mut self.first[first],
        }
    }

    fn is_full(&self) -> bool {
        self.states.bytes() + size_of_val(&*self.first) + size_of_val(&*self.deeper) > CAPACITY
    }
}

fn charge(balance: &mut u64, work: usize) {
    *balance = balance.saturating_sub(work as u64);
}

/// Never 0, since questions are numbered from 1.
#[inline]
fn key(question: Answer, row: u32) -> u64 {
    pack(question.next as usize, row as usize)
}

/// The place of `key` in `table`, or else where it belongs.
#[inline]
fn probe(table: &[(u64, Answer)], key: u64) -> usize {
    let mask = table.len() - 1;
    let mut at = (key.wrapping_mul(SPREAD) >> 40) as usize & mask;
    while table[at].0 != key && table[at].0 != 0 {
        at = (at + 1) & mask;
    }
    at
}
