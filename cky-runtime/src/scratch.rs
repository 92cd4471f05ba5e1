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

/// A parser's memory, which outlives any one operation.
pub(crate) enum Buffer<'a> {
    Borrowed(&'a mut [u64]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u64>),
}

impl Buffer<'_> {
    pub(crate) fn words(&self) -> &[u64] {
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
            used: 0,
            work: limits.work,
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
    used: usize,
    work: u64,
}

impl Scratch<'_> {
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(clippy::infallible_destructuring_match))]
    pub(crate) fn words(&mut self) -> &mut [u64] {
        let words: &mut [u64] = match &mut self.lent {
            Lent::Fixed(words) => words,
            #[cfg(feature = "alloc")]
            Lent::Heap(words) => words,
        };
        let len = words.len().min(self.limit);
        &mut words[..len]
    }

    /// Notes that a buffer of `len` words was needed.
    #[inline]
    pub(crate) fn note(&mut self, len: usize) {
        self.used = len.max(self.used);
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

    /// Makes more room, and keeps the last `back` words at the end.
    #[cold]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn grow(&mut self, back: usize) -> Result<(), ErrorKind> {
        let old = self.words().len();
        match &mut self.lent {
            _ if old == self.limit => Err(ErrorKind::MemoryLimit),
            Lent::Fixed(_) => Err(ErrorKind::BufferFull),
            #[cfg(feature = "alloc")]
            Lent::Heap(words) => {
                let new = (old + old / 2).max(1024).min(self.limit);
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

    /// Takes `bytes` off the limit for the operation to allocate by itself, unless they would be
    /// missed. Says whether they are set aside, by this call or an earlier one.
    #[cfg(feature = "alloc")]
    pub(crate) fn set_aside(&mut self, bytes: usize) -> bool {
        if self.aside < bytes && (self.limit - self.words().len()) * 8 / 4 >= bytes {
            self.limit -= (bytes - self.aside).div_ceil(8);
            self.aside = bytes;
        }
        self.aside >= bytes
    }

    /// The work that is left, or as much of it as is safe to count up to.
    #[inline]
    pub(crate) fn work(&self) -> usize {
        self.work.min(usize::MAX as u64 / 2) as usize
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), ErrorKind> {
        self.work = self.work.checked_sub(work as u64).ok_or(ErrorKind::WorkLimit)?;
        Ok(())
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

    #[inline]
    pub(crate) fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), ErrorKind> {
        if items.len() == items.capacity() {
            let more = (items.len() / 2).max(16);
            self.spend(more * size_of::<T>())?;
            items.try_reserve_exact(more).map_err(|_| ErrorKind::MemoryLimit)?;
        }
        items.push(item);
        Ok(())
    }
}
