//! One step of the evaluation: all the items that end at one position.
//!
//! Cells are visited from right to left, and the symbols of a cell in the order of the unit
//! relation. So a value is complete, and is sealed, before anything is multiplied by it.

#![allow(
    clippy::inline_always,
    reason = "the inner loops, some with their caller's instruction set"
)]

mod build;

use core::hint::select_unpredictable;
use core::ops::Range;

use super::chosen::Chosen;
use super::column::{Columns, Entry, Values};
use super::kernel::{self, Operand};
use super::rows::{Rows, Run};
use super::{Item, Observer, Semiring};
use crate::ErrorKind;
use crate::scratch::Full;
use crate::simd::{self, Vectors};
use crate::tables::{Derivations, Step};
use crate::word::{Stack, carve, contains, insert, pack};

/// The work of a step, of an item, of an entry that fires, and of anything that is only looked at.
const STEP_WORK: usize = 30;
const ITEM_WORK: usize = 10;
const FIRE_WORK: usize = 8;
const LOOK_WORK: usize = 1;

/// The values at each end of a run that a sketch adds.
const SKETCHED: usize = 4;

pub(super) struct Sweep<'a, S> {
    grammar: &'a Derivations,
    lookahead: u64,
    rows: Rows<'a, S>,
    /// The symbols with rows that may fire an entry or a unit rule. Only they go cell by cell.
    active: Stack<'a>,
    stack: &'a mut [u64],
    /// The active symbols of the current cell. Between cells it is empty.
    present: &'a mut [u64],
    /// The words of `present` that may not be zero.
    occupied: Range<usize>,
    /// Of the slots left of the current cell, no active row reaches this one.
    reach: usize,
    columns: Columns<'a>,
    work: usize,
    /// How many values it has added to rows.
    pub(super) terms: usize,
    /// Whether it adds only the ends of each run. Then it finds some of the items, in quadratic time.
    pub(super) sketches: bool,
}

impl<'a, S: Semiring> Sweep<'a, S> {
    #[inline]
    pub(super) fn new(
        grammar: &'a Derivations,
        mut words: &'a mut [u64],
        slots: usize,
        depth: usize,
        logged: usize,
        lookahead: u64,
    ) -> Self {
        let symbols = grammar.rules.symbols();
        let (places, touched) = (carve(&mut words, 2 * symbols), carve(&mut words, symbols));
        let active = Stack::new(carve(&mut words, symbols));
        let stack = carve(&mut words, symbols);
        let present = carve(&mut words, symbols.div_ceil(64));
        let index = &carve(&mut words, slots + 1)[..=depth];
        let columns = Columns { index, words: carve(&mut words, index[depth] as usize) };
        let rows = Rows::new(places, touched, words, logged, depth);
        let (occupied, reach, work) = (present.len()..0, 0, STEP_WORK);
        Self {
            grammar,
            lookahead,
            rows,
            active,
            stack,
            present,
            occupied,
            reach,
            columns,
            work,
            terms: 0,
            sketches: false,
        }
    }

    #[inline]
    fn is_predicted(&self, group: u32, slot: usize) -> bool {
        contains(self.columns.predicted(slot), group as usize)
    }

    #[inline]
    fn is_active(&self, symbol: usize) -> bool {
        let rules = &self.grammar.rules;
        rules.filters[symbol].closes & self.lookahead != 0 || !rules.units.range(symbol).is_empty()
    }

    /// Notes that `symbol` is about to get a value, and says whether it is active.
    #[inline(always)]
    fn touch(&mut self, symbol: usize) -> bool {
        let active = self.is_active(symbol);
        if active && self.rows.row(symbol).high == 0 {
            self.active.push(symbol);
        }
        self.work += ITEM_WORK;
        active
    }

    #[inline]
    fn make_present(&mut self, symbol: usize) {
        insert(self.present, symbol);
        let word = symbol / 64;
        self.occupied = self.occupied.start.min(word)..self.occupied.end.max(word + 1);
    }

    /// Applies `head -> child` in the cell at `slot`, if it passes the filters.
    #[inline(always)]
    fn derive(&mut self, head: usize, step: Step, child: S, slot: usize) -> Result<(), Full> {
        let rules = &self.grammar.rules;
        self.work += LOOK_WORK;
        if rules.filters[head].follow & self.lookahead != 0
            && self.is_predicted(rules.groups[head], slot)
        {
            if self.touch(head) {
                self.make_present(head);
            }
            self.rows.add(head, slot, S::weight(self.grammar, step).times(child))?;
        }
        Ok(())
    }

    /// Fills the rows, given the `classes` of the input symbol after the top column, and its `value`.
    #[inline]
    pub(super) fn complete(
        &mut self,
        classes: impl Iterator<Item = usize>,
        value: S,
    ) -> Result<(), Full> {
        let mut slot = self.columns.top();
        for class in classes {
            for link in self.grammar.rules.lexicon.get(class) {
                self.derive(link.head as usize, link.step, value, slot)?;
            }
        }
        loop {
            if !self.occupied.is_empty() {
                self.close_cell(slot)?;
                self.fire(slot)?;
                self.leave_cell();
            }
            let Some(next) = self.reach.checked_sub(1) else { return Ok(()) };
            slot = next;
            self.enter_cell(slot);
        }
    }

    /// Makes present the active symbols that have a value at `slot`.
    #[inline]
    fn enter_cell(&mut self, slot: usize) {
        let (groups, predicted) = (&*self.grammar.rules.groups, self.columns.predicted(slot));
        let mut reach = 0;
        self.work += LOOK_WORK * self.active.len();
        for at in 0..self.active.len() {
            let symbol = self.active.get(at);
            let row = self.rows.row(symbol);
            reach = reach.max(select_unpredictable(row.low < slot, row.high.min(slot), 0));
            if (row.low..row.high).contains(&slot)
                && !row.get::<S>(self.rows.words, slot).is_zero()
                && self.finish_sum(row, slot, contains(predicted, groups[symbol] as usize))
            {
                self.make_present(symbol);
            }
        }
        self.reach = reach;
    }

    /// Finishes the sum of pairs at `slot` of `row`, or drops it unless it `is_predicted`. Returns that.
    #[inline(always)]
    fn finish_sum(&mut self, row: Run, slot: usize, is_predicted: bool) -> bool {
        let value = row.get::<S>(self.rows.words, slot).finished(self.columns.words, slot);
        row.set(self.rows.words, slot, if is_predicted { value } else { S::ZERO });
        is_predicted
    }

    /// Seals the value at `slot` of `row`, and returns it.
    #[inline]
    fn seal(&mut self, row: Run, slot: usize) -> Result<S, Full> {
        let value = row.get::<S>(self.rows.words, slot).seal(&mut self.rows)?;
        row.set(self.rows.words, slot, value);
        Ok(value)
    }

    #[inline]
    fn leave_cell(&mut self) {
        match core::mem::replace(&mut self.occupied, self.present.len()..0) {
            words if words.len() == 1 => self.present[words.start] = 0,
            words => words.for_each(|word| self.present[word] = 0),
        }
    }

    /// Seals the symbols of a cell, and applies the unit rules to each in turn.
    #[inline]
    fn close_cell(&mut self, slot: usize) -> Result<(), Full> {
        let mut next = 64 * self.occupied.start;
        while next / 64 < self.occupied.end {
            let ahead = self.present[next / 64] >> (next % 64);
            if ahead == 0 {
                next = (next / 64 + 1) * 64;
                continue;
            }
            let symbol = next + ahead.trailing_zeros() as usize;
            let symbols = match self.grammar.cycle(symbol) {
                Some(cycle) => self.close_cycle(cycle, slot)?,
                None => symbol..symbol + 1,
            };
            next = symbols.end;
            for symbol in symbols {
                let value = self.seal(self.rows.row(symbol), slot)?;
                for unit in self.grammar.rules.units.get(symbol) {
                    if unit.head as usize >= next {
                        self.derive(unit.head as usize, unit.step, value, slot)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn close_cycle(&mut self, cycle: usize, slot: usize) -> Result<Range<usize>, Full> {
        let members = self.grammar.members(cycle);
        for member in members.clone() {
            self.touch(member);
            self.make_present(member);
            self.rows.cover(member, slot..slot + 1)?;
        }
        self.work += S::close(self.grammar, cycle, slot, &mut self.rows);
        Ok(members)
    }

    /// Fires the entries of the column at `slot` that wait for a symbol of its cell.
    #[inline]
    fn fire(&mut self, slot: usize) -> Result<(), Full> {
        let (entries, values) =
            self.columns.entries(slot, self.grammar.rules.group_words(), S::LANES);
        self.work += LOOK_WORK * entries.len();
        // A sparse chart has a few values in a column, and its branches are easy to predict.
        if !simd::HAS_WIDER || values.stride < simd::BLOCK {
            for entry in entries.iter().map(|&words| Entry::read(words)) {
                if contains(self.present, entry.right) {
                    self.apply(Vectors::PORTABLE, entry, values, slot)?;
                }
            }
            return Ok(());
        }
        let present = core::mem::take(&mut self.present);
        let is_awaited = |&words: &[u64; Entry::LEN]| contains(present, Entry::read(words).right);
        let outcome = simd::widest(
            #[inline(always)]
            |vectors| {
                for index in Chosen::new(entries, is_awaited) {
                    self.apply(vectors, Entry::read(entries[index]), values, slot)?;
                }
                Ok(())
            },
        );
        self.present = present;
        outcome
    }

    /// Joins the left halves of `entry`, which are among `values`, to its right half at `slot`.
    #[inline(always)]
    fn apply(
        &mut self,
        vectors: Vectors,
        entry: Entry,
        values: Values,
        slot: usize,
    ) -> Result<(), Full> {
        let Entry { right, head, step, low, len, at } = entry;
        if self.grammar.rules.filters[head].follow & self.lookahead == 0 {
            return Ok(());
        }
        let factor = S::weight(self.grammar, step).times(self.rows.get(right, slot));
        let (factor, values) =
            (factor.seal(&mut self.rows)?, Values { at: values.at + at, ..values });
        let left = Operand { words: self.columns.words, values, slot: low, len };
        self.work += FIRE_WORK + len * S::RUN_WORK / 16;
        self.terms += len;
        let mut row = self.rows.row(head);
        if row.low > low || row.high < low + len {
            if self.touch(head) {
                self.reach = self.reach.max(low + len);
            }
            if len == 1 {
                return self.rows.add(head, low, left.get::<S>(0).times(factor));
            }
            row = self.rows.cover(head, entry.slots())?;
        } else {
            self.reach = self.reach.max(low + len);
        }
        if S::IS_BOOLEAN && self.sketches {
            for at in (0..len.min(SKETCHED)).chain(len.saturating_sub(SKETCHED)..len) {
                let sum =
                    row.get::<S>(self.rows.words, low + at).plus(left.get::<S>(at).times(factor));
                row.set(self.rows.words, low + at, sum);
            }
        } else {
            kernel::multiply_add(vectors, self.rows.words, row.values(low), left, factor);
        }
        Ok(())
    }

    /// Passes the items of the grammar's own symbols, which end at `position`, to `observer`.
    pub(super) fn report(
        &self,
        position: usize,
        observer: &mut Observer<'_, S>,
    ) -> Result<(), ErrorKind> {
        for symbol in self.rows.touched.iter().filter(|&symbol| symbol < self.grammar.symbols()) {
            let row = self.rows.row(symbol);
            for slot in row.low..row.high {
                let value = row.get::<S>(self.rows.words, slot);
                if !value.is_zero() {
                    let start = self.columns.position(slot);
                    observer(Item { symbol: symbol as u32, start, end: position as u32, value })?;
                }
            }
        }
        Ok(())
    }

    /// Writes the items of the grammar's own symbols to the log, and then their number.
    pub(super) fn list(&mut self) -> Result<(), Full> {
        let before = self.rows.logged();
        for at in 0..self.rows.touched.len() {
            let symbol = self.rows.touched.get(at);
            let row = self.rows.row(symbol);
            for slot in (row.low..row.high).filter(|_| symbol < self.grammar.symbols()) {
                if !row.get::<S>(self.rows.words, slot).is_zero() {
                    self.rows.log(pack(self.columns.position(slot) as usize, symbol))?;
                }
            }
        }
        self.rows.log((self.rows.logged() - before) as u64).map(drop)
    }

    /// The value of all the input so far.
    pub(super) fn whole(&self) -> S {
        let row = self.rows.row(self.grammar.whole());
        if row.low == 0 && row.high > 0 { row.get(self.rows.words, 0) } else { S::ZERO }
    }

    /// Whether some value was too large or too small for its type.
    #[inline]
    pub(super) fn is_inexact(&self) -> bool {
        self.rows.is_inexact
    }

    /// Clears the rows. Returns the length of the log and the work that was done.
    #[inline]
    pub(super) fn finish(mut self) -> (usize, usize) {
        self.leave_cell();
        self.rows.clear();
        (self.rows.logged(), self.work)
    }
}
