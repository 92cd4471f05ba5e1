//! What the evaluation computes with (Goodman, *Semiring Parsing*, 1999), and the two semirings
//! that sum over parses.

use super::rows::Rows;
use crate::Count;
use crate::scratch::Full;
use crate::tables::{Derivations, Step, Wide};

/// A value as words. Rows keep each lane of their values together, so that loops over them
/// vectorise.
pub(crate) type Lanes = [u64; 3];

pub(crate) trait Semiring: Copy {
    /// How many of the lanes are used: two or three.
    const LANES: usize;
    /// The work of adding 16 values to a row.
    const RUN_WORK: usize;
    const ZERO: Self;
    const ONE: Self;

    fn from_lanes(lanes: Lanes) -> Self;
    fn to_lanes(self) -> Lanes;
    fn is_zero(self) -> bool;
    fn plus(self, other: Self) -> Self;
    /// The product of two values, each a weight or sealed.
    fn times(self, other: Self) -> Self;
    fn weight(grammar: &Derivations, step: Step) -> Self;

    /// Makes a finished sum fit to be a factor.
    fn seal(self, rows: &mut Rows<'_, Self>) -> Result<Self, Full>;

    /// Adds, to each member of a cycle at `slot`, every way of going round it from the others.
    /// Sealing the members in order is the next thing that happens. Returns the work done.
    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize;
}

/// Sets each member of a cycle to `value`.
fn flood<S: Semiring>(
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

/// The inside probability.
impl Semiring for Wide {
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

    #[inline]
    fn seal(self, _: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(self.normal())
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        let program = grammar.eliminations.get(cycle);
        if program.is_empty() {
            return flood(Self::INFINITY, grammar, cycle, slot, rows);
        }
        let first = grammar.members(cycle).start;
        for line in program {
            let (to, from) = (first + line.to as usize, first + line.from as usize);
            rows.set(to, slot, line.apply(rows.get(to, slot), rows.get(from, slot)));
        }
        8 * program.len()
    }
}

impl Semiring for Count {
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

    #[inline]
    fn seal(self, _: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(self)
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        flood(Self::Infinite, grammar, cycle, slot, rows)
    }
}
