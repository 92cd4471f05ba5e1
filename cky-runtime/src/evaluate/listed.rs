//! The Boolean semiring, for when the items themselves are wanted.

use super::arithmetic::{Arithmetic, Lanes};
use super::rows::Rows;
use super::semiring::{Semiring, flood};
use crate::scratch::Full;
use crate::tables::{Derivations, Step};

/// Whether an item is there. After each step the log gets the start and the symbol of all that are, and then their
/// number.
#[derive(Clone, Copy)]
pub(crate) struct Listed(u64);

impl Arithmetic for Listed {
    const LANES: usize = 1;
    const RUN_WORK: usize = 3;
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);
    const IS_BOOLEAN: bool = true;

    #[inline]
    fn from_lanes([value, ..]: Lanes) -> Self {
        Self(value)
    }

    #[inline]
    fn to_lanes(self) -> Lanes {
        [self.0, 0, 0]
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    fn weight(_: &Derivations, _: Step) -> Self {
        Self::ONE
    }
}

impl Semiring for Listed {
    #[inline]
    fn seal(self, _: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(self)
    }

    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        flood(Self::ONE, grammar, cycle, slot, rows)
    }
}
