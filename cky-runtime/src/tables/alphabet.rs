//! Input symbols, grouped into classes that no rule tells apart.

use core::cmp::Ordering;

use super::{Held, Names};

/// What one symbol of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Chars,
    Bytes,
    Words,
    Tokens,
}

/// The characters or bytes from `first` up to the next range's `first` are of one class.
#[derive(Clone, Copy, Debug)]
pub struct ClassRange {
    pub first: u32,
    pub class: u32,
}

/// The classes of input symbols: `0..classes`, then [`edge`](Self::edge) and
/// [`invalid`](Self::invalid).
#[derive(Debug)]
pub struct Alphabet {
    pub unit: Unit,
    pub classes: u32,
    /// The class of each byte that is a whole symbol: all of them, the ASCII ones, or none.
    pub direct: Held<[u8]>,
    /// For characters and bytes: ascending from 0, and none starts at a surrogate.
    pub ranges: Held<[ClassRange]>,
    /// For words, in byte order, the word of each class but the last, which takes all others. For
    /// tokens, the pattern of each class.
    pub names: Names,
}

impl Alphabet {
    /// The class of either end of the input.
    #[inline]
    pub fn edge(&self) -> usize {
        self.classes as usize
    }

    /// The class of bytes that are not UTF-8. Nothing derives it.
    #[inline]
    pub fn invalid(&self) -> usize {
        self.edge() + 1
    }

    /// The class of a code point or a byte.
    pub fn class_of(&self, value: u32) -> usize {
        self.ranges[self.ranges.partition_point(|range| range.first <= value) - 1].class as usize
    }

    /// The class of a word that the grammar names.
    pub fn class_of_word(&self, word: &[u8]) -> Option<usize> {
        let (bounds, text) = (&*self.names.bounds, self.names.text.as_bytes());
        let (mut low, mut high) = (0, self.names.count());
        while low < high {
            let middle = usize::midpoint(low, high);
            match text[bounds[middle] as usize..bounds[middle + 1] as usize].cmp(word) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// Each range of characters or bytes, as its first and last value and its class.
    pub fn spans(&self) -> impl Iterator<Item = (u32, u32, usize)> {
        let last = if self.unit == Unit::Bytes { 0xFF } else { char::MAX as u32 };
        self.ranges.iter().enumerate().map(move |(index, range)| {
            let end = match self.ranges.get(index + 1).map(|next| next.first) {
                Some(0xE000) => 0xD7FF,
                Some(next) => next - 1,
                None => last,
            };
            (range.first, end, range.class as usize)
        })
    }
}
