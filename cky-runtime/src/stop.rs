//! Why an engine did not get to the end of its input, before that is explained to the user.

use crate::symbol::Symbol;
use crate::tables::{Alphabet, Shared};
use crate::{Error, ErrorKind, Expected};

/// Where and why an operation stopped.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: usize,
}

impl Stop {
    #[inline]
    pub(crate) fn at(symbol: Symbol, kind: ErrorKind) -> Self {
        Self { kind, offset: symbol.start }
    }

    /// The error for a stop that is no rejection.
    pub(crate) fn unexplained(self, alphabet: &Shared<Alphabet>) -> Error {
        Error::new(self.kind, self.offset, Expected::new(alphabet))
    }
}
