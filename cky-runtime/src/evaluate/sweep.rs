//! One step of the evaluation: all the items that end at one position.
//!
//! Cells are visited from right to left, and the symbols of a cell in the order of the unit
//! relation. So a value is complete, and is sealed, before anything is multiplied by it.

use core::ops::Range;

use super::rows::{Rows, Run};
use super::{Item, Observer, Semiring};
use crate::ErrorKind;
use crate::scratch::Full;
use crate::tables::{Derivations, Rules, Step};
use crate::word::{Stack, carve, contains, insert, pack, unpack};

/// The work of a step, of an item or an entry that fires, and of anything that is only looked at.
const STEP_WORK: usize = 30;
const ITEM_WORK: usize = 10;
const LOOK_WORK: usize = 1;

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
    index: &'a [u64],
    columns: &'a [u64],
    work: usize,
}

/// A column that was written to the free words.
pub(super) struct Built {
    pub(super) column: Range<usize>,
    /// The lowest slot that it does not reach back to.
    pub(super) slot: usize,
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
        let columns = carve(&mut words, index[depth] as usize);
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
            index,
            columns,
            work,
        }
    }

    #[inline]
    fn is_predicted(&self, group: u32, slot: usize) -> bool {
        contains(&self.columns[self.index[slot] as usize + 1..], group as usize)
    }

    #[inline]
    fn is_active(&self, symbol: usize) -> bool {
        let rules = &self.grammar.rules;
        rules.filters[symbol].closes & self.lookahead != 0 || !rules.units.range(symbol).is_empty()
    }

    /// Notes that `symbol` is about to get a value, and says whether it is active.
    #[inline]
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
    #[inline]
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

    /// Fills the rows, given the `classes` of the input symbol after the top column.
    #[inline]
    pub(super) fn complete(&mut self, classes: impl Iterator<Item = usize>) -> Result<(), Full> {
        let mut slot = self.index.len() - 2;
        for class in classes {
            for link in self.grammar.rules.lexicon.get(class) {
                self.derive(link.head as usize, link.step, S::ONE, slot)?;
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

    #[inline]
    fn enter_cell(&mut self, slot: usize) {
        self.reach = 0;
        self.work += LOOK_WORK * 2 * self.active.len();
        for at in 0..self.active.len() {
            let symbol = self.active.get(at);
            let row = self.rows.row(symbol);
            if row.low < slot {
                self.reach = self.reach.max(row.high.min(slot));
            }
            if (row.low..row.high).contains(&slot) && !row.get::<S>(self.rows.words, slot).is_zero()
            {
                self.make_present(symbol);
            }
        }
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
                let value = self.rows.get(symbol, slot).seal(&mut self.rows)?;
                self.rows.set(symbol, slot, value);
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
        let rules = &self.grammar.rules;
        let column = &self.columns[self.index[slot] as usize..self.index[slot + 1] as usize];
        let mut next = 1 + rules.group_words();
        while let Some(&[rule, origin, values]) = column[next..].first_chunk() {
            let ((right, head), (step, low), (len, at)) =
                (unpack(rule), unpack(origin), unpack(values));
            next += 3;
            if at == next {
                next += len * S::LANES;
            }
            self.work += 2 * LOOK_WORK;
            if contains(self.present, right) && rules.filters[head].follow & self.lookahead != 0 {
                let weight = S::weight(self.grammar, Step(step as u32));
                let factor = weight.times(self.rows.get(right, slot)).seal(&mut self.rows)?;
                if self.touch(head) {
                    self.reach = self.reach.max(low + len);
                }
                self.work += len * S::RUN_WORK / 16;
                self.rows.add_run(head, Run { low, high: low + len, at }, column, factor)?;
            }
        }
        Ok(())
    }

    /// Seals the rows that the cells did not, and writes the column at `position`.
    #[inline]
    pub(super) fn build(&mut self, position: usize) -> Result<Built, Full> {
        let (rules, lookahead) = (&self.grammar.rules, self.lookahead);
        let start = self.rows.allocate(1 + rules.group_words())?;
        let predicted = start + 1..self.rows.front();
        self.rows.words[start] = position as u64;
        let everything = self.lookahead == Rules::ANYTHING;
        self.rows.words[predicted.clone()].fill(if everything { u64::MAX } else { 0 });

        let mut slot = 0;
        for at in 0..self.rows.touched.len() {
            let left = self.rows.touched.get(at);
            let row = self.rows.row(left);
            if !self.is_active(left) {
                self.seal_row(row)?;
            }
            // The values of the last entry, which the next shares if their heads are of one group.
            let (mut group, mut values) = (u32::MAX, None);
            self.work += LOOK_WORK * (rules.pairs.range(left).len() + 2 * row.len());
            for pair in rules.pairs.get(left).iter().filter(|pair| pair.first & lookahead != 0) {
                let own = rules.groups[pair.head as usize];
                let shared = core::mem::replace(&mut group, own) == own;
                let slots = if shared {
                    values.map(|run: Run| run.low..run.high)
                } else {
                    self.viable(row, group)
                };
                let Some(slots) = slots else {
                    values = None;
                    continue;
                };
                let entry = self.rows.allocate(3)?;
                let run = match values {
                    Some(run) if shared => run,
                    _ => self.copy(row, slots, group)?,
                };
                values = Some(run);
                self.rows.words[entry..entry + 3].copy_from_slice(&[
                    pack(pair.right as usize, pair.head as usize),
                    pack(pair.step.0 as usize, run.low),
                    pack(run.len(), run.at - start),
                ]);
                slot = slot.max(run.high);
                let (predicted, stack) =
                    (&mut self.rows.words[predicted.clone()], &mut Stack::new(self.stack));
                self.work += ITEM_WORK
                    + rules.predict(pair.right as usize, self.lookahead, predicted, stack);
            }
        }
        Ok(Built { column: start..self.rows.front(), slot })
    }

    #[inline]
    fn seal_row(&mut self, row: Run) -> Result<(), Full> {
        for slot in row.low..row.high {
            let value = row.get::<S>(self.rows.words, slot);
            if !value.is_zero() {
                let value = value.seal(&mut self.rows)?;
                row.set(self.rows.words, slot, value);
            }
        }
        Ok(())
    }

    /// The slots of `row` from the first to the last that has a value and predicts `group`.
    #[inline]
    fn viable(&self, row: Run, group: u32) -> Option<Range<usize>> {
        let mut slots = (row.low..row.high).filter(|&slot| {
            !row.get::<S>(self.rows.words, slot).is_zero() && self.is_predicted(group, slot)
        });
        let low = slots.next()?;
        Some(low..slots.next_back().unwrap_or(low) + 1)
    }

    /// Appends `slots` of `row` to the column, with zero where `group` is not predicted.
    #[inline]
    fn copy(&mut self, row: Run, slots: Range<usize>, group: u32) -> Result<Run, Full> {
        let at = self.rows.allocate(slots.len() * S::LANES)?;
        let run = Run { low: slots.start, high: slots.end, at };
        self.work += 3 * LOOK_WORK * slots.len();
        for slot in slots {
            let value = if self.is_predicted(group, slot) {
                row.get(self.rows.words, slot)
            } else {
                S::ZERO
            };
            run.set(self.rows.words, slot, value);
        }
        Ok(run)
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
                    let start = self.columns[self.index[slot] as usize] as u32;
                    observer(Item { symbol: symbol as u32, start, end: position as u32, value })?;
                }
            }
        }
        Ok(())
    }

    /// The value of all the input so far.
    pub(super) fn whole(&self) -> S {
        let row = self.rows.row(self.grammar.whole());
        if row.low == 0 && row.high > 0 { row.get(self.rows.words, 0) } else { S::ZERO }
    }

    /// Clears the rows. Returns the length of the log and the work that was done.
    #[inline]
    pub(super) fn finish(mut self) -> (usize, usize) {
        self.leave_cell();
        self.rows.clear();
        (self.rows.logged(), self.work)
    }
}
