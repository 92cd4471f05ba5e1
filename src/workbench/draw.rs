//! Random choices that are the same on every platform.

use std::vec::Vec;

use cky_tables::language::Letters;
use fastrand::Rng;

/// An index below `end`, drawn alike whatever the width of `usize`.
pub(super) fn below(random: &mut Rng, end: usize) -> usize {
    random.u64(..end as u64) as usize
}

/// Mostly printable ASCII, where the class has any: it is a tiny part of a negation.
pub(super) fn letter(letters: &Letters<'_>, class: usize, random: &mut Rng) -> u32 {
    let printable: Vec<u32> = letters.printable(class).collect();
    if !printable.is_empty() && random.u8(..8) > 0 {
        return printable[below(random, printable.len())];
    }
    let ranges = letters.of(class);
    let range = ranges[below(random, ranges.len())].clone();
    random.u32(range)
}
