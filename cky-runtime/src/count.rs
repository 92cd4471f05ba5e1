//! Numbers of parses.

use core::fmt;
use core::ops::{Add, Mul};

/// How many parses an input has. Counts are ordered by size, and add and multiply without wrapping.
///
/// ```
/// # use cky::{Count, Grammar, grammar};
/// static CATALAN: Grammar = grammar! { S -> S S | a };
///
/// assert_eq!(CATALAN.parser().count("aaaa")?, Count::Exact(5));
/// assert_eq!(CATALAN.parser().count(&"a".repeat(100))?, Count::Overflow);
/// # Ok::<(), cky::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly this many.
    Exact(u128),
    /// Finitely many, but more than `u128::MAX`.
    Overflow,
    /// A cycle of unit or empty rules lies on some parse.
    Infinite,
}

impl Add for Count {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => {
                a.checked_add(b).map_or(Self::Overflow, Self::Exact)
            }
            _ => self.max(other),
        }
    }
}

impl Mul for Count {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => {
                a.checked_mul(b).map_or(Self::Overflow, Self::Exact)
            }
            (Self::Exact(0), _) | (_, Self::Exact(0)) => Self::Exact(0),
            _ => self.max(other),
        }
    }
}

/// The number, `overflow` or `infinite`.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(count) => count.fmt(f),
            Self::Overflow => f.pad("overflow"),
            Self::Infinite => f.pad("infinite"),
        }
    }
}
