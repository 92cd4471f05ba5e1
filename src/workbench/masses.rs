//! The total weight of each symbol's words of each length, which is what it takes to draw a word of
//! an exact length with no retries (Hickey and Cohen, 1983).

use std::vec;
use std::vec::Vec;

use cky_tables::language::{Language, Side};

use crate::tables::Wide;

/// Products that the table may take.
const WORK: usize = 300_000_000;

/// Symbols times lengths in the table.
const CELLS: usize = 16_000_000;

/// A rule, the length of its left half if it is a pair, and the weight of all that it then derives.
pub(super) type Way = (Side, usize, Wide);

#[derive(Debug)]
pub(super) struct Masses {
    /// By symbol and length. Length 0 holds nothing.
    table: Vec<Vec<Wide>>,
    /// By symbol, the lengths at which it has words.
    lengths: Vec<Vec<usize>>,
    /// The greatest length in the table.
    pub(super) reach: usize,
    /// Whether the table stops short of what was asked for, though there may be longer words.
    pub(super) is_cut: bool,
}

impl Masses {
    pub(super) fn new(language: &Language<'_>, weighted: bool, max: usize) -> Self {
        let (symbols, tables) = (language.rules.len(), language.tables);
        let (table, lengths) = (vec![vec![Wide::ZERO]; symbols], vec![Vec::new(); symbols]);
        let mut this = Self { table, lengths, reach: 0, is_cut: false };
        let contexts = language.contexts();
        let (mut work, mut longest) = (0, 1);
        // Past twice the longest word of any symbol, no pair has halves.
        while this.reach < max && this.reach < 2 * longest {
            if work > WORK || symbols * this.reach > CELLS {
                this.is_cut = true;
                break;
            }
            let length = this.reach + 1;
            this.table.iter_mut().for_each(|row| row.push(Wide::ZERO));
            let mut first = 0;
            while first < symbols {
                let cycle = tables.cycle(first).filter(|_| weighted);
                let members = cycle.map_or(first..first + 1, |cycle| tables.members(cycle));
                let mut sums = vec![Wide::ZERO; members.len()];
                for (symbol, sum) in members.clone().zip(&mut sums) {
                    if contexts[symbol].is_some() {
                        let add = |way: Way| *sum = (*sum + way.2).normal();
                        work += this.ways(language, symbol, length, add);
                    }
                }
                for line in cycle.into_iter().flat_map(|cycle| tables.eliminations.get(cycle)) {
                    let (to, from) = (line.to as usize, line.from as usize);
                    sums[to] = line.apply(sums[to], sums[from]);
                    work += 1;
                }
                first = members.end;
                for (symbol, sum) in members.zip(sums).filter(|(_, sum)| !sum.is_zero()) {
                    this.table[symbol][length] = sum;
                    this.lengths[symbol].push(length);
                    longest = length;
                }
            }
            this.reach = length;
        }
        this
    }

    pub(super) fn get(&self, symbol: usize, length: usize) -> Wide {
        self.table[symbol][length]
    }

    /// Visits each way in which `symbol` derives words of `length`. Returns the work done.
    pub(super) fn ways(
        &self,
        language: &Language<'_>,
        symbol: usize,
        length: usize,
        mut visit: impl FnMut(Way),
    ) -> usize {
        let mut work = language.rules[symbol].len();
        for &(side, weight) in &language.rules[symbol] {
            let mut offer = |split: usize, a: Wide, b: Wide| {
                if !a.is_zero() && !b.is_zero() {
                    visit((side, split, ((a * b).normal() * weight).normal()));
                }
            };
            match side {
                Side::Class(_) if length == 1 => offer(0, Wide::ONE, Wide::ONE),
                Side::Class(_) => {}
                Side::Unit(child) => offer(0, self.get(child, length), Wide::ONE),
                Side::Pair(left, right) => {
                    let by_left = self.lengths[left].len() <= self.lengths[right].len();
                    let parts = self.lengths[if by_left { left } else { right }].iter();
                    for &part in parts.take_while(|&&part| part < length) {
                        let split = if by_left { part } else { length - part };
                        offer(split, self.get(left, split), self.get(right, length - split));
                        work += 1;
                    }
                }
            }
        }
        work
    }
}
