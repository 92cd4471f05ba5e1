//! One step of left-to-right, bit-parallel CKY (Graham, Harrison and Ruzzo, 1980).
//!
//! For each symbol, a *row* holds the set of columns from which it derives the input up to here.
//! The sweep visits those columns from right to left, and each waiting entry whose right half it
//! finds there adds its own starts to its head's row. These all lie further left, so one pass is
//! enough. The rows then become the entries of the next column.
//!
//! Between steps every row and every range is zero.

use crate::scratch::Full;
use crate::tables::{Pair, Rules};
use crate::word::{Stack, carve, contains, pack, unpack};

/// The work of a step, of an entry or rule that is looked at, and the words of a run that take one
/// unit of it.
const STEP_WORK: usize = 20;
const ENTRY_WORK: usize = 4;
const WORDS_PER_WORK: usize = 2;

pub(super) struct Sweep<'a> {
    rules: &'a Rules,
    lookahead: u64,
    width: usize,
    /// By symbol, the words of its row that may not be zero, as a packed range.
    ranges: &'a mut [u64],
    /// The symbols whose rows are not zero.
    touched: Stack<'a>,
    stack: Stack<'a>,
    predicted: &'a mut [u64],
    rows: &'a mut [u64],
    index: &'a [u64],
    columns: &'a [u64],
    work: usize,
}

/// A column that was written after the last one.
pub(super) struct Built {
    pub(super) len: usize,
    /// The lowest slot that it does not reach back to.
    pub(super) slot: usize,
    /// Whether it has any seed.
    pub(super) viable: bool,
}

impl<'a> Sweep<'a> {
    /// Fills the rows from the seeds of the top column. Also returns the scratch that is free.
    #[inline]
    pub(super) fn new(
        rules: &'a Rules,
        mut words: &'a mut [u64],
        width: usize,
        depth: usize,
        lookahead: u64,
    ) -> (Self, &'a mut [u64]) {
        let symbols = rules.symbols();
        let ranges = carve(&mut words, symbols);
        let touched = Stack::new(carve(&mut words, symbols));
        let stack = Stack::new(carve(&mut words, symbols));
        let predicted = carve(&mut words, rules.group_words());
        let rows = carve(&mut words, symbols * width);
        let index = &carve(&mut words, 64 * width)[..=depth];
        let columns = carve(&mut words, index[depth] as usize);
        predicted.fill(0);
        let work = STEP_WORK + predicted.len();
        let mut sweep = Self {
            rules,
            lookahead,
            width,
            ranges,
            touched,
            stack,
            predicted,
            rows,
            index,
            columns,
            work,
        };
        sweep.complete(depth - 1);
        (sweep, words)
    }

    #[inline]
    fn complete(&mut self, top: usize) {
        let column = &self.columns[self.index[top] as usize..];
        let (mut word, bit) = (top / 64, 1 << (top % 64));
        let mut pending = 0;
        for &seed in &column[column[0] as usize..] {
            if self.add(seed as usize, word, &[bit]) {
                pending = bit;
            }
        }
        loop {
            while pending != 0 {
                let bit = pending.ilog2() as usize;
                pending ^= 1 << bit;
                pending |= self.visit(word, bit);
            }
            let Some(next) = self.next_word(word) else { return };
            (word, pending) = next;
        }
    }

    /// Fires the entries of one column. Returns the columns of the same word that this makes worth
    /// a visit.
    #[inline]
    fn visit(&mut self, word: usize, bit: usize) -> u64 {
        let column = &self.columns[self.index[64 * word + bit] as usize..];
        let mut entries = &column[1 + self.predicted.len()..column[0] as usize];
        let mut pending = 0;
        while let [rule, place, rest @ ..] = entries {
            let ((right, head), (first, len)) = (unpack(*rule), unpack(*place));
            let run;
            (run, entries) = rest.split_at(len);
            self.work += ENTRY_WORK;
            if self.rows[right * self.width + word] >> bit & 1 != 0
                && self.add(head, first, run)
                && first + len > word
            {
                pending |= run[len - 1];
            }
        }
        pending
    }

    /// The highest word below `word` with columns that are worth a visit, and those columns.
    #[inline]
    fn next_word(&mut self, word: usize) -> Option<(usize, u64)> {
        if word == 0 {
            return None;
        }
        let (mut best, mut pending) = (0, 0);
        for symbol in self.touched.iter() {
            if self.rules.filters[symbol].closes & self.lookahead == 0 {
                continue;
            }
            let (low, high) = unpack(self.ranges[symbol]);
            for at in (low.max(best)..high.min(word)).rev() {
                let starts = self.rows[symbol * self.width + at];
                self.work += 1;
                if starts != 0 {
                    (best, pending) = (at, if at == best { pending | starts } else { starts });
                    break;
                }
            }
        }
        self.work += self.touched.len();
        (pending != 0).then_some((best, pending))
    }

    /// Adds a run of starts to `symbol` and to all that derive it by unit rules, as far as the
    /// look-ahead can follow them. Says whether that could fire an entry.
    #[inline]
    fn add(&mut self, symbol: usize, first: usize, run: &[u64]) -> bool {
        let filter = &self.rules.filters[symbol];
        if filter.follow & self.lookahead == 0 {
            return false;
        }
        if self.merge(symbol, first, run) && !self.rules.units.items.is_empty() {
            self.climb(symbol, first, run);
        }
        filter.closes & self.lookahead != 0
    }

    /// Passes a run up the unit relation. A row that it adds nothing to has passed it up before.
    fn climb(&mut self, symbol: usize, first: usize, run: &[u64]) {
        self.stack.push(symbol);
        while let Some(child) = self.stack.pop() {
            for head in self.rules.units.get(child).iter().map(|link| link.head as usize) {
                self.work += ENTRY_WORK;
                if self.rules.filters[head].follow & self.lookahead != 0
                    && self.merge(head, first, run)
                {
                    self.stack.push(head);
                }
            }
        }
    }

    /// Adds a run of starts to one row, and says whether any is new.
    #[inline]
    fn merge(&mut self, symbol: usize, first: usize, run: &[u64]) -> bool {
        let end = first + run.len();
        self.ranges[symbol] = match unpack(self.ranges[symbol]) {
            (_, 0) => {
                self.touched.push(symbol);
                pack(first, end)
            }
            (low, high) => pack(low.min(first), high.max(end)),
        };
        self.work += run.len() / WORDS_PER_WORK;
        let mut new = 0;
        for (word, &starts) in self.rows[symbol * self.width..][first..end].iter_mut().zip(run) {
            new |= starts & !*word;
            *word |= starts;
        }
        new != 0
    }

    /// Those `starts` of one word at which `group` was predicted.
    #[inline]
    fn where_predicted(&mut self, group: u32, word: usize, starts: u64) -> u64 {
        let (index, mut rest, mut kept) = (&self.index[64 * word..], starts, 0);
        while rest != 0 {
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let predicted = &self.columns[index[bit] as usize + 1..];
            kept |= u64::from(contains(predicted, group as usize)) << bit;
            self.work += 1;
        }
        kept
    }

    /// Finds what is predicted next. For each rule that then waits, passes each word of its starts
    /// that is not zero to `wait`, with whether it begins a new run.
    #[inline]
    fn wait(
        &mut self,
        mut wait: impl FnMut(&Pair, usize, u64, bool) -> Result<(), Full>,
    ) -> Result<(), Full> {
        let rules = self.rules;
        for at in 0..self.touched.len() {
            let left = self.touched.get(at);
            let (low, high) = unpack(self.ranges[left]);
            let pairs = rules.pairs.get(left);
            self.work += ENTRY_WORK + pairs.len();
            for pair in pairs {
                if pair.first & self.lookahead == 0 {
                    continue;
                }
                let mut last = None;
                self.work += ENTRY_WORK + high - low;
                for word in low..high {
                    let starts = self.rows[left * self.width + word];
                    let starts = self.where_predicted(pair.group, word, starts);
                    if starts != 0 {
                        wait(pair, word, starts, last.is_none_or(|last| last + 1 != word))?;
                        last = Some(word);
                    }
                }
                if last.is_some() {
                    let right = pair.right as usize;
                    self.work +=
                        rules.predict(right, self.lookahead, self.predicted, &mut self.stack);
                }
            }
        }
        Ok(())
    }

    /// Finds what is predicted next, and stores nothing.
    pub(super) fn predict(&mut self) {
        _ = self.wait(|_, _, _, _| Ok(()));
    }

    /// Writes the next column, before an input symbol of these `classes`, to `column`.
    #[inline]
    pub(super) fn build(
        &mut self,
        column: &mut [u64],
        classes: impl Iterator<Item = usize>,
    ) -> Result<Built, Full> {
        let header = 1 + self.predicted.len();
        let (mut len, mut run, mut slot) = (header, 0, 0);
        self.wait(|pair, word, starts, new_run| {
            if new_run {
                let rule = pack(pair.right as usize, pair.head as usize);
                column.get_mut(len..len + 2).ok_or(Full)?.copy_from_slice(&[rule, pack(word, 0)]);
                (run, len) = (len + 1, len + 2);
            }
            *column.get_mut(len).ok_or(Full)? = starts;
            column[run] += pack(0, 1);
            len += 1;
            slot = slot.max(64 * word + starts.ilog2() as usize + 1);
            Ok(())
        })?;
        let seeds_at = len;
        column.get_mut(1..header).ok_or(Full)?.copy_from_slice(self.predicted);
        column[0] = seeds_at as u64;
        for class in classes {
            self.work += self.rules.lexicon.range(class).len();
            for seed in super::columns::seeds(self.rules, self.predicted, class) {
                *column.get_mut(len).ok_or(Full)? = seed.into();
                len += 1;
            }
        }
        Ok(Built { len, slot, viable: len > seeds_at })
    }

    /// Clears the rows, and returns the work that was done.
    #[inline]
    pub(super) fn finish(self) -> usize {
        for symbol in self.touched.iter() {
            let (low, high) = unpack(core::mem::take(&mut self.ranges[symbol]));
            match &mut self.rows[symbol * self.width..][low..high] {
                [word] => *word = 0,
                row => row.fill(0),
            }
        }
        self.work
    }
}
