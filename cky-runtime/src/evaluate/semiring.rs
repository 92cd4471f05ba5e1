//! What the evaluation computes with (Goodman, *Semiring Parsing*, 1999), and the two semirings
//! that sum over parses.

use super::arithmetic::{Arithmetic, Lanes};
use super::rows::Rows;
use crate::Count;
use crate::scratch::Full;
use crate::tables::{Derivations, Step, Wide};

/// An arithmetic with what it takes to finish a sum, and to go round a cycle.
pub(crate) trait Semiring: Arithmetic {
    /// Makes a finished sum fit to be a factor.
    fn seal(self, rows: &mut Rows<'_, Self>) -> Result<Self, Full>;

    /// Adds, to each member of a cycle at `slot`, every way of going round it from the others.
    /// Sealing the members in order is the next thing that happens. Returns the work done.
    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize;
}

/// Sets each member of a cycle to `value`.
pub(super) fn flood<S: Semiring>(
    value: S,
    grammar: &Derivations,
    cycle: usize,
    slot: usize,
    rows: &mut Rows<'_, S>,
) -> usize {
    let members = grammar.members(cycle);
    members.clone().for_each(|member| rows.set(member, slot, value));
    members.len()
}

/// Runs the program that sums the weights of a cycle, on values that `widen` and `narrow` convert.
pub(super) fn eliminate<S: Semiring>(
    grammar: &Derivations,
    cycle: usize,
    slot: usize,
    rows: &mut Rows<'_, S>,
    widen: impl Fn(S) -> Wide,
    narrow: impl Fn(Wide) -> S,
) -> usize {
    let program = grammar.eliminations.get(cycle);
    if program.is_empty() {
        return flood(narrow(Wide::INFINITY), grammar, cycle, slot, rows);
    }
    let first = grammar.members(cycle).start;
    for line in program {
        let (to, from) = (first + line.to as usize, first + line.from as usize);
        let value = line.apply(widen(rows.get(to, slot)), widen(rows.get(from, slot)));
        rows.set(to, slot, narrow(value));
    }
    8 * program.len()
}

/// The inside probability.
impl Arithmetic for Wide {
    const LANES: usize = 2;
    const RUN_WORK: usize = 12;
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    #[inline]
    fn from_lanes([mantissa, exponent, _]: Lanes) -> Self {
        Self { mantissa: f64::from_bits(mantissa), exponent: f64::from_bits(exponent) }
    }

    #[inline]
    fn to_lanes(self) -> Lanes {
        [self.mantissa.to_bits(), self.exponent.to_bits(), 0]
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline]
    fn weight(grammar: &Derivations, step: Step) -> Self {
        let (production, skipped) = grammar.resolve(step);
        Self::new(production.weight) * skipped.map_or(Self::ONE, |empty| empty.mass)
    }
}

impl Semiring for Wide {
    #[inline]
    fn seal(self, _: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(self.normal())
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        eliminate(grammar, cycle, slot, rows, |value| value, |value| value)
    }
}

impl Arithmetic for Count {
    const LANES: usize = 3;
    const RUN_WORK: usize = 12;
    const ZERO: Self = Self::Exact(0);
    const ONE: Self = Self::Exact(1);

    #[inline]
    fn from_lanes([low, high, kind]: Lanes) -> Self {
        match kind {
            0 => Self::Exact(u128::from(high) << 64 | u128::from(low)),
            1 => Self::Overflow,
            _ => Self::Infinite,
        }
    }

    #[inline]
    fn to_lanes(self) -> Lanes {
        match self {
            Self::Exact(count) => [count as u64, (count >> 64) as u64, 0],
            Self::Overflow => [0, 0, 1],
            Self::Infinite => [0, 0, 2],
        }
    }

    #[inline]
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline]
    fn weight(grammar: &Derivations, step: Step) -> Self {
        grammar.resolve(step).1.map_or(Self::ONE, |empty| empty.count)
    }
}

impl Semiring for Count {
    #[inline]
    fn seal(self, _: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(self)
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        flood(Self::Infinite, grammar, cycle, slot, rows)
    }
}
