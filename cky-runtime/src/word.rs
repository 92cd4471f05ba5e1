//! The two things that a word of scratch holds: a pair of indices, or 64 members of a set.

use core::cell::Cell;
use core::ops::Range;

/// Two indices below 2³² in one word.
#[inline]
pub(crate) const fn pack(low: usize, high: usize) -> u64 {
    low as u64 | (high as u64) << 32
}

/// The inverse of [`pack`].
#[inline]
pub(crate) const fn unpack(word: u64) -> (usize, usize) {
    (word as u32 as usize, (word >> 32) as usize)
}

#[inline]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 != 0
}

/// Adds `member` to `set`, and says whether it is new there.
#[inline]
pub(crate) fn insert(set: &mut [u64], member: usize) -> bool {
    let new = !contains(set, member);
    set[member / 64] |= 1 << (member % 64);
    new
}

/// Takes the first `len` words off `words`.
#[inline]
#[allow(clippy::mut_mut, reason = "it shortens the caller's slice")]
pub(crate) fn carve<'a>(words: &mut &'a mut [u64], len: usize) -> &'a mut [u64] {
    let (front, rest) = core::mem::take(words).split_at_mut(len);
    *words = rest;
    front
}

/// Moves the words `from` to `to`. [`copy_within`](slice::copy_within) would add 1.5 KB of `memmove`
/// to firmware.
#[inline]
pub(crate) fn shift(words: &mut [u64], from: Range<usize>, to: usize) {
    let words = Cell::from_mut(words).as_slice_of_cells();
    let pairs = words[to..to + from.len()].iter().zip(&words[from.clone()]);
    let copy = |(to, from): (&Cell<u64>, &Cell<u64>)| to.set(from.get());
    if to < from.start { pairs.for_each(copy) } else { pairs.rev().for_each(copy) }
}

/// A stack of indices in words that are known to be enough for it.
pub(crate) struct Stack<'a> {
    words: &'a mut [u64],
    len: usize,
}

impl<'a> Stack<'a> {
    #[inline]
    pub(crate) fn new(words: &'a mut [u64]) -> Self {
        Self { words, len: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, index: usize) {
        self.words[self.len] = index as u64;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        self.len = self.len.checked_sub(1)?;
        Some(self.words[self.len] as usize)
    }

    /// Pushes two indices as one, for [`pairs`](Self::pairs) to read.
    #[inline]
    pub(crate) fn push_pair(&mut self, first: usize, second: usize) {
        self.words[self.len] = pack(first, second);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.words[..self.len].iter().map(|&pair| unpack(pair))
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn get(&self, at: usize) -> usize {
        self.words[at] as usize
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.words[..self.len].iter().map(|&index| index as usize)
    }
}

/// Whether the processor is likely to guess at branches, and to have stack to spare for batches that avoid them.
pub(crate) const SPECULATES: bool = cfg!(target_pointer_width = "64");
