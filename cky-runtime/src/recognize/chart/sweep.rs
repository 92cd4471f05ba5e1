//! One step of left-to-right, bit-parallel CKY (Graham, Harrison and Ruzzo, 1980).
//!
//! For each symbol, a *row* holds the set of columns from which it derives the input up to here.
//! The sweep visits those columns from right to left, and each waiting entry whose right half it
//! finds there adds its own starts to its head's row. These all lie further left, so one pass is
//! enough. The rows then become the entries of the next column.
//!
//! Between steps the rows and the pending columns are all zero.

use super::column::{Entries, Entry, Past};
use crate::scratch::Full;
use crate::simd;
use crate::tables::{Filter, Rules};
use crate::word::{Stack, carve, contains, pack};

/// The work of a step, and of a word of a row that gains a start.
const STEP_WORK: usize = 20;
const ADD_WORK: usize = 4;

pub(super) struct Sweep<'a, S: 'static> {
    rules: &'a Rules<S>,
    /// Those of the rules, at hand.
    filters: &'a [Filter],
    has_units: bool,
    lookahead: u64,
    /// The words in a row, as a power of two.
    shift: u32,
    stack: Stack<'a>,
    predicted: &'a mut [u64],
    /// The columns that are worth a visit, and the lowest word that holds any.
    pending: &'a mut [u64],
    floor: usize,
    /// The words of `rows` that are not zero.
    touched: Stack<'a>,
    rows: &'a mut [u64],
    /// The lowest slot whose column the last step read.
    pub(super) lowest: usize,
    pub(super) work: usize,
}

/// A column that was written after the last one.
pub(super) struct Built {
    pub(super) len: usize,
    /// The lowest slot that it does not reach back to.
    pub(super) slot: usize,
    /// Whether it has any seed.
    pub(super) viable: bool,
}

#[allow(clippy::inline_always, reason = "a sparse step is short beside the calls")]
impl<'a, S> Sweep<'a, S> {
    /// The words that it takes, with `width` in each row.
    pub(super) const fn len(rules: &Rules<S>, width: usize) -> usize {
        (2 * rules.symbols() + 1)
            .saturating_mul(width)
            .saturating_add(rules.group_words() + rules.symbols())
    }

    /// Takes its words off the front of `words`. The first are the predicted groups.
    #[inline]
    pub(super) fn new(rules: &'a Rules<S>, mut words: &'a mut [u64], width: usize) -> Self {
        let symbols = rules.symbols();
        Self {
            rules,
            filters: &rules.filters,
            has_units: !rules.units.items.is_empty(),
            lookahead: 0,
            shift: width.ilog2(),
            predicted: carve(&mut words, rules.group_words()),
            stack: Stack::new(carve(&mut words, symbols)),
            pending: carve(&mut words, width),
            floor: 0,
            touched: Stack::new(carve(&mut words, symbols * width)),
            rows: words,
            lowest: 0,
            work: 0,
        }
    }

    /// Fills the rows from the seeds of the top column, as far as `lookahead` can follow them.
    #[inline(always)]
    pub(super) fn complete(&mut self, past: Past<'_>, lookahead: u64) {
        let top = past.top();
        let mut word = top / 64;
        (self.lookahead, self.floor, self.lowest) = (lookahead, word, top);
        self.work += STEP_WORK;
        for seed in past.column(top).seeds().iter().map(|&seed| seed as usize) {
            if self.filters[seed].follow & lookahead != 0 {
                self.add(seed, word, 1 << (top % 64));
            }
        }
        loop {
            if self.pending[word] != 0 {
                self.visit(past, word);
            }
            if word == self.floor {
                return;
            }
            (word, self.work) = (word - 1, self.work + 1);
        }
    }

    /// Fires, in each pending column of one `word`, the entries that wait for a symbol which starts
    /// there.
    #[inline(never)]
    fn visit(&mut self, past: Past<'_>, word: usize) {
        let header = 1 + self.predicted.len();
        let (mut pending, mut bit, mut work) = (self.pending[word], 0, 0);
        let mut entries = Entries::default();
        loop {
            let (rows, width) = (&*self.rows, self.pending.len());
            // Most entries add nothing, so this loop writes nothing and stays in registers.
            let (head, first, run) = loop {
                if let Some(Entry { right, head, starts: run, first }) = entries.next() {
                    let adds = || match *run {
                        [starts] => starts & !rows[head * width + first] != 0,
                        _ => !simd::is_subset(run, &rows[head * width + first..]),
                    };
                    if rows[right * width + word] >> bit & 1 != 0 && adds() {
                        break (head, first, run);
                    }
                } else if pending != 0 {
                    bit = pending.ilog2();
                    pending ^= 1 << bit;
                    entries = past.column(64 * word + bit as usize).entries(header);
                    work += entries.words();
                } else {
                    (self.pending[word], self.lowest) = (0, 64 * word + bit as usize);
                    self.work += work;
                    return;
                }
            };
            if self.filters[head].follow & self.lookahead != 0 {
                match *run {
                    [starts] => self.add(head, first, starts),
                    _ => self.add_run(head, first, run),
                }
                pending = self.pending[word] & ((1 << bit) - 1);
            }
        }
    }

    #[inline(never)]
    fn add_run(&mut self, symbol: usize, first: usize, run: &[u64]) {
        for (word, &starts) in (first..).zip(run) {
            self.add(symbol, word, starts);
        }
    }

    /// Adds one word of `starts` to `symbol` and to all that derive it by unit rules.
    #[inline(always)]
    fn add(&mut self, symbol: usize, word: usize, starts: u64) {
        let new = self.merge(symbol, word, starts);
        if self.filters[symbol].closes & self.lookahead != 0 {
            self.pending[word] |= new;
            self.floor = self.floor.min(word);
        }
        if self.has_units {
            self.climb(symbol, word, new);
        }
    }

    /// Passes starts up the unit relation. A row that they add nothing to has passed them up before.
    fn climb(&mut self, symbol: usize, word: usize, starts: u64) {
        self.stack.push(symbol);
        while let Some(child) = self.stack.pop() {
            for head in self.rules.units.get(child).iter().map(|link| link.head as usize) {
                self.work += 1;
                if self.filters[head].follow & self.lookahead != 0
                    && self.merge(head, word, starts) != 0
                {
                    self.stack.push(head);
                }
            }
        }
    }

    /// Adds `starts` to one word of a row, and returns those that are new.
    #[inline(always)]
    fn merge(&mut self, symbol: usize, word: usize, starts: u64) -> u64 {
        let at = (symbol << self.shift) + word;
        let old = self.rows[at];
        if old == 0 && starts != 0 {
            self.touched.push(at);
        }
        self.rows[at] = old | starts;
        self.work += ADD_WORK;
        starts & !old
    }

    /// Those `starts` of one word at which `group` was predicted.
    #[inline(always)]
    fn where_predicted(&mut self, past: Past<'_>, group: u32, word: usize, starts: u64) -> u64 {
        self.lowest = self.lowest.min(64 * word + starts.trailing_zeros() as usize);
        let (mut rest, mut kept) = (starts, 0);
        while rest != 0 {
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let predicted = past.column(64 * word + bit).predicted();
            kept |= u64::from(contains(predicted, group as usize)) << bit;
            self.work += 2;
        }
        kept
    }

    /// Turns the rows into the entries of the next column, and clears them. What does not fit in
    /// `column` is counted and not written. Returns its length, and the lowest slot that it does not
    /// reach back to.
    #[inline(always)]
    pub(super) fn wait(&mut self, past: Past<'_>, column: &mut [u64]) -> (usize, usize) {
        let (mut len, mut slot) = (1 + self.predicted.len(), 0);
        let (rules, lookahead, last_word) = (self.rules, self.lookahead, (1 << self.shift) - 1);
        match &mut *self.predicted {
            [only] => *only = 0,
            words => words.fill(0),
        }
        for place in 0..self.touched.len() {
            let first = self.touched.get(place);
            if first & last_word != 0 && self.rows[first - 1] != 0 {
                continue;
            }
            let left = first >> self.shift;
            let pairs = rules.pairs.get(left);
            self.work += pairs.len();
            for pair in pairs.iter().filter(|pair| pair.first & lookahead != 0) {
                // Only a unit rule can put a start into a row where its symbol was not predicted.
                let group = rules.groups[pair.head as usize];
                let sure = group == rules.groups[left] && !self.has_units;
                let (before, mut at, mut run) = (len, first, 0);
                loop {
                    let (word, mut starts) = (at & last_word, self.rows[at]);
                    if !sure {
                        starts = self.where_predicted(past, group, word, starts);
                    }
                    if starts == 0 {
                        run = 0;
                    } else {
                        if run == 0 {
                            write(column, len, pack(pair.right as usize, pair.head as usize));
                            len += 2;
                        }
                        write(column, len - run - 1, pack(word - run, run + 1));
                        write(column, len, starts);
                        (len, run) = (len + 1, run + 1);
                        slot = slot.max(64 * word + starts.ilog2() as usize + 1);
                    }
                    at += 1;
                    if word == last_word || self.rows[at] == 0 {
                        break;
                    }
                }
                self.work += 2 * (at - first);
                if len > before {
                    let right = pair.right as usize;
                    self.work += rules.predict(right, lookahead, self.predicted, &mut self.stack);
                }
            }
        }
        while let Some(at) = self.touched.pop() {
            self.rows[at] = 0;
        }
        (len, slot)
    }

    /// Writes the next column, before an input symbol of these `classes`, and clears the rows.
    #[inline(always)]
    pub(super) fn build(
        &mut self,
        past: Past<'_>,
        column: &mut [u64],
        classes: impl Iterator<Item = usize>,
    ) -> Result<Built, Full> {
        let (seeds_at, slot) = self.wait(past, column);
        write(column, 0, seeds_at as u64);
        for (at, &groups) in (1..).zip(&*self.predicted) {
            write(column, at, groups);
        }
        let mut len = seeds_at;
        for class in classes {
            let links = self.rules.lexicon.get(class);
            self.work += links.len();
            for seed in self.rules.seeds(links, self.predicted) {
                write(column, len, seed.into());
                len += 1;
            }
        }
        self.work += self.predicted.len();
        if len > column.len() { Err(Full) } else { Ok(Built { len, slot, viable: len > seeds_at }) }
    }
}

#[inline]
fn write(column: &mut [u64], at: usize, word: u64) {
    if let Some(place) = column.get_mut(at) {
        *place = word;
    }
}
