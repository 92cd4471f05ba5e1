//! The memory and the work that one operation has to spend.
//!
//! Every algorithm runs on a plain slice of words and reports [`Full`] without having changed its
//! state. So the same code serves the caller's buffer, where that is the end, and the heap, where
//! the slice grows and the step is tried again.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{ErrorKind, Limits};

/// The slice was too short.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full;

/// Offsets into scratch, and links between the nodes in it, are 31 bits wide.
const MOST_WORDS: usize = (1 << 31) - 1;

/// The symbols whose work an operation may do before it has read any.
const HEAD_START: u64 = 64;

/// A parser's memory, which outlives any one operation.
pub(crate) enum Buffer<'a> {
    Borrowed(&'a mut [u64]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u64>),
}

impl Buffer<'_> {
    #[inline]
    pub(crate) fn words(&mut self) -> &mut [u64] {
        match self {
            Self::Borrowed(words) => words,
            #[cfg(feature = "alloc")]
            Self::Owned(words) => words,
        }
    }

    /// Lends the memory to a new operation.
    #[inline]
    pub(crate) fn lend(&mut self, limits: Limits) -> Scratch<'_> {
        let lent = match self {
            Self::Borrowed(words) => Lent::Fixed(words),
            #[cfg(feature = "alloc")]
            Self::Owned(words) => Lent::Heap(words),
        };
        Scratch {
            lent,
            limit: (limits.memory / 8).min(MOST_WORDS),
            #[cfg(feature = "alloc")]
            aside: 0,
            tail: 0,
            used: 0,
            work: limits.work,
            wage: limits.work_per_symbol,
            credit: limits.work_per_symbol.saturating_mul(HEAD_START),
        }
    }
}

enum Lent<'a> {
    Fixed(&'a mut [u64]),
    #[cfg(feature = "alloc")]
    Heap(&'a mut Vec<u64>),
}

/// What is left to one operation.
pub(crate) struct Scratch<'a> {
    lent: Lent<'a>,
    /// The most words that it may use.
    limit: usize,
    /// The bytes that were taken off `limit`.
    #[cfg(feature = "alloc")]
    aside: usize,
    /// The words at the very end, which a lexer keeps for itself.
    tail: usize,
    used: usize,
    work: u64,
    /// What each symbol adds to `credit`. Work is taken off both that and `work`.
    wage: u64,
    credit: u64,
}

impl Scratch<'_> {
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(clippy::infallible_destructuring_match))]
    fn all(&mut self) -> &mut [u64] {
        let words: &mut [u64] = match &mut self.lent {
            Lent::Fixed(words) => words,
            #[cfg(feature = "alloc")]
            Lent::Heap(words) => words,
        };
        let len = words.len().min(self.limit);
        &mut words[..len]
    }

    #[inline]
    pub(crate) fn words(&mut self) -> &mut [u64] {
        let tail = self.tail;
        let words = self.all();
        let len = words.len().saturating_sub(tail);
        &mut words[..len]
    }

    /// Makes the tail `len` words long, and keeps the first `front` words out of it.
    pub(crate) fn set_tail(&mut self, len: usize, front: usize) -> Result<(), ErrorKind> {
        self.reserve(front + len.saturating_sub(self.tail))?;
        self.tail = len;
        Ok(())
    }

    /// The length of the tail.
    pub(crate) fn tail_len(&self) -> usize {
        self.tail
    }

    /// A word of the tail, counting from the very end.
    pub(crate) fn tail(&mut self, index: usize) -> &mut u64 {
        let words = self.all();
        &mut words[words.len() - 1 - index]
    }

    /// The words of the tail, from its top to the very end.
    pub(crate) fn tail_words(&mut self) -> &mut [u64] {
        let (tail, words) = (self.tail, self.all());
        let start = words.len() - tail;
        &mut words[start..]
    }

    /// Notes that a buffer of `len` words was needed.
    #[inline]
    pub(crate) fn note(&mut self, len: usize) {
        self.used = (len + self.tail).max(self.used);
    }

    /// The most words that were needed so far.
    #[inline]
    pub(crate) fn used(&self) -> usize {
        self.used
    }

    /// Makes sure of `len` words.
    #[inline]
    pub(crate) fn reserve(&mut self, len: usize) -> Result<(), ErrorKind> {
        while self.words().len() < len {
            self.grow(0)?;
        }
        self.note(len);
        Ok(())
    }

    /// On the heap, starts with room for about what `len` symbols commonly take, to spare some growing.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables, clippy::unused_self))]
    pub(crate) fn expect(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        if let Lent::Heap(words) = &mut self.lent
            && words.is_empty()
        {
            words.resize(len.saturating_add(16).min(1 << 16).min(self.limit), 0);
        }
    }

    /// Makes more room, and keeps the last `back` words at the end.
    #[cold]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn grow(&mut self, back: usize) -> Result<(), ErrorKind> {
        let (old, back) = (self.all().len(), back + self.tail);
        match &mut self.lent {
            _ if old == self.limit => Err(ErrorKind::MemoryLimit),
            Lent::Fixed(_) => Err(ErrorKind::BufferFull),
            #[cfg(feature = "alloc")]
            Lent::Heap(words) => {
                // Doubling is quicker, until the memory that it may waste matters.
                let more = if old == 0 { 16 } else { old.clamp(128, 1 << 16).max(old / 2) };
                let new = (old + more).min(self.limit);
                words.try_reserve_exact(new - old).map_err(|_| ErrorKind::MemoryLimit)?;
                words.resize(new, 0);
                words.copy_within(old - back..old, new - back);
                Ok(())
            }
        }
    }

    /// Gives half the limit to the operation to allocate by itself. Call it before any other use.
    #[cfg(feature = "alloc")]
    pub(crate) fn halve(&mut self) -> Allowance {
        self.limit /= 2;
        Allowance(self.limit * 8)
    }

    /// Whether so many `bytes` of the limit would not be missed.
    #[cfg(feature = "alloc")]
    pub(crate) fn can_spare(&mut self, bytes: usize) -> bool {
        (self.limit - self.all().len()) * 8 / 4 >= bytes
    }

    /// Takes `bytes` off the limit for the operation to allocate by itself, unless they would be
    /// missed. Says whether they are set aside, by this call or an earlier one.
    #[cfg(feature = "alloc")]
    pub(crate) fn set_aside(&mut self, bytes: usize) -> bool {
        if self.aside < bytes && self.can_spare(bytes) {
            self.limit -= (bytes - self.aside).div_ceil(8);
            self.aside = bytes;
        }
        self.aside >= bytes
    }

    /// The work that is left in all.
    #[cfg(feature = "alloc")]
    pub(crate) fn work_left(&self) -> u64 {
        self.work
    }

    /// The work that is left, or as much of it as is safe to count up to.
    #[inline]
    pub(crate) fn work(&self) -> usize {
        self.work.min(self.credit).min(usize::MAX as u64 / 2) as usize
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), ErrorKind> {
        self.work = self.work.checked_sub(work as u64).ok_or(ErrorKind::WorkLimit)?;
        self.credit = self.credit.checked_sub(work as u64).ok_or(ErrorKind::WorkLimit)?;
        Ok(())
    }

    /// Spends a step for each of `len` bytes, or for as many as it can, and returns for how many.
    #[inline]
    pub(crate) fn pay_for(&mut self, len: usize) -> usize {
        let paid = self.work.min(len as u64);
        self.work -= paid;
        paid as usize
    }

    /// The work that is left, to [`restore`](Self::restore) after an attempt that is not to count.
    #[cfg(feature = "std")]
    pub(crate) fn account(&self) -> [u64; 2] {
        [self.work, self.credit]
    }

    #[cfg(feature = "std")]
    pub(crate) fn restore(&mut self, account: [u64; 2]) {
        [self.work, self.credit] = account;
    }

    /// Allows the work of `symbols` more symbols.
    #[inline]
    pub(crate) fn earn(&mut self, symbols: usize) {
        self.credit = self.credit.saturating_add(self.wage.saturating_mul(symbols as u64));
    }
}

/// The bytes that an operation may still allocate beside its scratch.
#[cfg(feature = "alloc")]
pub(crate) struct Allowance(usize);

#[cfg(feature = "alloc")]
impl Allowance {
    pub(crate) fn bytes(&self) -> usize {
        self.0
    }

    pub(crate) fn spend(&mut self, bytes: usize) -> Result<(), ErrorKind> {
        self.0 = self.0.checked_sub(bytes).ok_or(ErrorKind::MemoryLimit)?;
        Ok(())
    }

    /// Takes back what was spent on something that is dropped.
    pub(crate) fn refund(&mut self, bytes: usize) {
        self.0 += bytes;
    }

    /// Makes sure of room for `more` items.
    #[inline]
    pub(crate) fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), ErrorKind> {
        if items.capacity() - items.len() < more {
            let more = (items.len() / 2).max(more).max(16);
            self.spend((items.len() + more - items.capacity()) * size_of::<T>())?;
            items.try_reserve_exact(more).map_err(|_| ErrorKind::MemoryLimit)?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), ErrorKind> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }
}
