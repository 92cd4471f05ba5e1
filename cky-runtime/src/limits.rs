//! Bounds on what one input may cost.

/// The most memory and work that one operation of a [`Parser`](crate::Parser) may take.
///
/// CKY is cubic at worst, so input from strangers needs a bound. Passing one is an
/// [`Error`](crate::Error) that is no rejection.
///
/// ```
/// # use cky::{ErrorKind, Grammar, Limits, grammar};
/// static DENSE: Grammar = grammar! { S -> S S | '(' S ')' | a };
///
/// let mut parser = DENSE.parser().with_limits(Limits::new().work(100_000).memory(1 << 20));
/// assert!(parser.accepts("a(a)a"));
/// let error = parser.validate(&"a".repeat(5000)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::WorkLimit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) memory: usize,
    pub(crate) work: u64,
    pub(crate) work_per_symbol: u64,
}

impl Limits {
    /// The defaults: 3 GiB of memory and 10¹⁰ steps of work, however few the symbols.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            memory: 3_usize.saturating_mul(1 << 30),
            work: 10_000_000_000,
            work_per_symbol: u64::MAX,
        }
    }

    /// Sets the most bytes of scratch. More than 16 GiB is never used.
    #[must_use]
    pub const fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Sets the most steps of work. A step takes from one to a few nanoseconds on a desktop
    /// machine; how many an input takes may change from one release to the next.
    #[must_use]
    pub const fn work(self, steps: u64) -> Self {
        Self { work: steps, ..self }
    }

    /// Sets the most steps of work for each symbol read so far, with a head start of 64 symbols.
    ///
    /// Time is then linear in the input, and an input that costs more and more for each symbol is
    /// refused near its start. A thousand is ample for a data format.
    ///
    /// ```
    /// # use cky::{ErrorKind, Grammar, Limits, grammar};
    /// static DENSE: Grammar = grammar! { S -> S S | '(' S ')' | a };
    ///
    /// let mut parser = DENSE.parser().with_limits(Limits::new().work_per_symbol(1000));
    /// let error = parser.validate(&"a".repeat(1_000_000)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::WorkLimit);
    /// assert!(error.offset() < 2000);
    /// ```
    #[must_use]
    pub const fn work_per_symbol(self, steps: u64) -> Self {
        Self { work_per_symbol: steps, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
