//! What the evaluation computes with (Goodman, *Semiring Parsing*, 1999), and the two semirings
//! that sum over parses.

use super::rows::Rows;
use crate::Count;
use crate::scratch::Full;
use crate::simd::Vectors;
use crate::tables::{Derivations, Step, Wide};

/// A value as words. Rows keep each lane of their values together, so that loops over them
/// vectorise.
pub(crate) type Lanes = [u64; 3];

pub(crate) trait Semiring: Copy {
    /// How many of the lanes are used.
    const LANES: usize;
    /// The work of adding 16 values to a row.
    const RUN_WORK: usize;
    const ZERO: Self;
    const ONE: Self;
    /// Whether it has only those two values.
    const IS_BOOLEAN: bool = false;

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

    /// A value in a column, as a factor. The last lane of the one for slot `s` is the word `origin + s`
    /// of the columns, so reading that can be left until a sum is [finished](Self::finished).
    #[inline]
    fn waiting(lanes: Lanes, _origin: usize) -> Self {
        Self::from_lanes(lanes)
    }

    /// A finished sum at `slot`, with what [`waiting`](Self::waiting) left in the `columns`.
    #[inline]
    fn finished(self, _columns: &[u64], _slot: usize) -> Self {
        self
    }

    /// Adds the `len` [waiting](Self::waiting) values whose first lane starts `from`, times this, to
    /// the row whose first lane and stride are `to`. Says whether `vectors` could do that.
    #[inline]
    fn spread(
        self,
        _: Vectors,
        _to: (&mut [u64], usize),
        _from: &[u64],
        _len: usize,
        _origin: usize,
    ) -> bool {
        false
    }

    /// What the next input symbol counts for, if this is the value of the longest item before it, and
    /// which power of two that is.
    #[inline]
    fn counterweight(self) -> (Self, i32) {
        (Self::ONE, 0)
    }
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
        eliminate(grammar, cycle, slot, rows, |value| value, |value| value)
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
