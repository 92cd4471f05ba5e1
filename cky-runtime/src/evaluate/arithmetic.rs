//! The values of a [`Semiring`](super::Semiring): how they add and multiply, and how they lie in rows.

use crate::simd::Vectors;
use crate::tables::{Derivations, Step};

/// A value as words. Rows keep each lane of their values together, so that loops over them
/// vectorise.
pub(crate) type Lanes = [u64; 3];

pub(crate) trait Arithmetic: Copy {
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
