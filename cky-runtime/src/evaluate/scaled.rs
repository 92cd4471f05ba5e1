//! The inside probability in a plain `f64`, which is several times faster than a [`Wide`] and gives the
//! same bits, as long as every value stays within a range.
//!
//! To keep them there, each input symbol counts for a power of two that offsets what the longest item
//! before it has lost, as in Rabiner's scaling of hidden Markov models (1989). All parses of a span have
//! the same symbols, so that changes no sum but by a known factor.

use super::arithmetic::{Arithmetic, Lanes};
use super::rows::Rows;
use super::semiring::{Semiring, eliminate};
use crate::scratch::Full;
use crate::simd::Vectors;
use crate::tables::{Derivations, Step, Wide};

/// No sum of products of two values within `2^±RANGE` can leave the range of an `f64`.
const RANGE: i32 = 480;

/// The greatest power of two that one symbol counts for.
const MOST_SCALE: i32 = 64;

/// It is not a number if it has left the range.
#[derive(Clone, Copy)]
pub(crate) struct Scaled(pub(super) f64);

impl Scaled {
    #[inline]
    fn exponent(self) -> i32 {
        i32::from((self.0.to_bits() >> 52) as u16) - 1023
    }

    #[inline]
    fn is_in_range(self) -> bool {
        (-RANGE..=RANGE).contains(&self.exponent())
    }

    #[inline]
    fn checked(self) -> Self {
        if self.is_in_range() { self } else { Self(f64::NAN) }
    }

    fn narrow(value: Wide) -> Self {
        if value.is_zero() { Self::ZERO } else { Self(value.to_f64()).checked() }
    }
}

impl Arithmetic for Scaled {
    const LANES: usize = 1;
    const RUN_WORK: usize = 3;
    const ZERO: Self = Self(0.0);
    const ONE: Self = Self(1.0);

    #[inline]
    fn from_lanes([value, ..]: Lanes) -> Self {
        Self(f64::from_bits(value))
    }

    #[inline]
    fn to_lanes(self) -> Lanes {
        [self.0.to_bits(), 0, 0]
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.0.to_bits() == 0
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline]
    fn weight(grammar: &Derivations, step: Step) -> Self {
        match grammar.resolve(step) {
            (production, None) => Self(production.weight).checked(),
            _ => Self::narrow(Wide::weight(grammar, step)),
        }
    }

    #[inline(always)]
    #[allow(
        clippy::inline_always,
        reason = "it must be compiled with its caller's instruction set"
    )]
    fn spread(
        self,
        vectors: Vectors,
        to: (&mut [u64], usize),
        from: &[u64],
        len: usize,
        _: usize,
    ) -> bool {
        vectors.multiply_add(to.0, from, len, self.0)
    }

    #[inline]
    fn counterweight(self) -> (Self, i32) {
        let power = (-self.exponent()).clamp(-MOST_SCALE, MOST_SCALE);
        (Self(f64::from_bits(u64::from((1023 + power).cast_unsigned()) << 52)), power)
    }
}

impl Semiring for Scaled {
    #[inline]
    fn seal(self, rows: &mut Rows<'_, Self>) -> Result<Self, Full> {
        rows.is_inexact |= !self.is_in_range();
        Ok(self)
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        eliminate(grammar, cycle, slot, rows, |value| Wide::new(value.0), Self::narrow)
    }
}
