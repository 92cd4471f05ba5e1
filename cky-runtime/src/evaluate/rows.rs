//! The values of one step: for each symbol, a row over the slots that it may start at.
//!
//! A row is laid out when it is first touched, and moves when it outgrows its place, so a step
//! costs what it finds and not symbols times slots. Between steps no row has a place.

use core::marker::PhantomData;
use core::ops::Range;

use super::arithmetic::Arithmetic;
use super::column::Values;
use super::kernel::{read, write};
use crate::scratch::Full;
use crate::word::{Stack, pack, unpack};

/// Values for the slots `low..high`, lane after lane from the word `at`.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(super) low: usize,
    pub(super) high: usize,
    pub(super) at: usize,
}

impl Run {
    /// The run at one of the [`Rows::places`].
    #[inline]
    pub(super) fn of([slots, at]: [u64; 2]) -> Self {
        let (low, high) = unpack(slots);
        Self { low, high, at: at as usize }
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        self.high - self.low
    }

    /// Those from `slot` on.
    #[inline]
    pub(super) fn values(self, slot: usize) -> Values {
        Values { at: self.at + slot - self.low, stride: self.len() }
    }

    #[inline]
    pub(super) fn get<S: Arithmetic>(self, words: &[u64], slot: usize) -> S {
        S::from_lanes(read::<S>(words, self.values(slot), 0))
    }

    #[inline]
    pub(super) fn set<S: Arithmetic>(self, words: &mut [u64], slot: usize, value: S) {
        write(words, self.values(slot), 0, value);
    }
}

pub(crate) struct Rows<'a, S> {
    /// By symbol, its packed slots, which are zero if it has no row, and its first word.
    pub(super) places: &'a mut [[u64; 2]],
    /// The symbols that have rows.
    pub(super) touched: Stack<'a>,
    /// Rows and the next column take `..front` of these, and the log takes `back..`.
    pub(super) words: &'a mut [u64],
    front: usize,
    back: usize,
    /// No row reaches this slot.
    depth: usize,
    /// Whether a value was sealed that its type cannot hold exactly.
    pub(super) is_inexact: bool,
    values: PhantomData<S>,
}

impl<'a, S: Arithmetic> Rows<'a, S> {
    #[inline]
    pub(super) fn new(
        places: &'a mut [u64],
        touched: &'a mut [u64],
        words: &'a mut [u64],
        logged: usize,
        depth: usize,
    ) -> Self {
        let (places, touched) = (places.as_chunks_mut().0, Stack::new(touched));
        let back = words.len() - logged;
        Self {
            places,
            touched,
            words,
            front: 0,
            back,
            depth,
            is_inexact: false,
            values: PhantomData,
        }
    }

    #[inline]
    pub(super) fn row(&self, symbol: usize) -> Run {
        Run::of(self.places[symbol])
    }

    /// The value of `symbol` at a slot that its row covers.
    #[inline]
    pub(super) fn get(&self, symbol: usize, slot: usize) -> S {
        self.row(symbol).get(self.words, slot)
    }

    #[inline]
    pub(super) fn set(&mut self, symbol: usize, slot: usize, value: S) {
        self.row(symbol).set(self.words, slot, value);
    }

    /// Takes `len` free words, and returns where they start.
    #[inline]
    pub(super) fn allocate(&mut self, len: usize) -> Result<usize, Full> {
        if len > self.back - self.front {
            return Err(Full);
        }
        self.front += len;
        Ok(self.front - len)
    }

    #[inline]
    pub(super) fn front(&self) -> usize {
        self.front
    }

    /// Appends `word` to the log, and returns its place there.
    #[inline]
    pub(super) fn log(&mut self, word: u64) -> Result<usize, Full> {
        if self.back == self.front {
            return Err(Full);
        }
        self.back -= 1;
        self.words[self.back] = word;
        Ok(self.logged() - 1)
    }

    #[inline]
    pub(super) fn logged(&self) -> usize {
        self.words.len() - self.back
    }

    /// Gives `symbol` a row for `slots` whose words are not yet written.
    #[inline]
    fn place(&mut self, symbol: usize, slots: Range<usize>) -> Result<Run, Full> {
        let at = self.allocate(slots.len() * S::LANES)?;
        if self.places[symbol][0] == 0 {
            self.touched.push(symbol);
        }
        self.places[symbol] = [pack(slots.start, slots.end), at as u64];
        Ok(Run { low: slots.start, high: slots.end, at })
    }

    /// The row of `symbol`, grown to cover `slots`.
    #[inline]
    pub(super) fn cover(&mut self, symbol: usize, slots: Range<usize>) -> Result<Run, Full> {
        let row = self.row(symbol);
        if row.low <= slots.start && slots.end <= row.high {
            Ok(row)
        } else {
            self.grow(symbol, slots)
        }
    }

    fn grow(&mut self, symbol: usize, slots: Range<usize>) -> Result<Run, Full> {
        let old = self.row(symbol);
        let Range { start: mut low, end: mut high } = slots;
        if old.high != 0 {
            // At least twice as long, and leftwards, which is where the sweep is going.
            high = high.max(old.high);
            let len = (high - low.min(old.low)).max(2 * old.len()).min(self.depth);
            low = high.saturating_sub(len);
            high = low + len;
        }
        let new = self.place(symbol, low..high)?;
        for (lane, &zero) in S::ZERO.to_lanes()[..S::LANES].iter().enumerate() {
            let (from, to) = (old.at + lane * old.len(), new.at + lane * new.len());
            self.words[to..to + new.len()].fill(zero);
            if old.high != 0 {
                self.words.copy_within(from..from + old.len(), to + old.low - low);
            }
        }
        Ok(new)
    }

    /// Adds `value` to `symbol` at `slot`.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "it is most of the work on a sparse chart")]
    pub(super) fn add(&mut self, symbol: usize, slot: usize, value: S) -> Result<(), Full> {
        if self.places[symbol][0] == 0 {
            self.place(symbol, slot..slot + 1)?.set(self.words, slot, value);
        } else {
            let row = self.cover(symbol, slot..slot + 1)?;
            row.set(self.words, slot, row.get::<S>(self.words, slot).plus(value));
        }
        Ok(())
    }

    /// Takes away every row's place.
    #[inline]
    pub(super) fn clear(&mut self) {
        for symbol in self.touched.iter() {
            self.places[symbol][0] = 0;
        }
    }
}
