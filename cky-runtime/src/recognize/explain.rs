//! Turns a stop into an error for the user.

use super::{Recognizer, Stop};
use crate::error::Found;
use crate::source::{Source, Symbol};
use crate::tables::{Alphabet, Shared};
use crate::{Error, ErrorKind, Expected};

impl Recognizer<'_> {
    /// The error for having just stopped, but for what was found.
    #[cold]
    pub(crate) fn error(&mut self, Stop { kind, offset }: Stop) -> Error {
        let expected = if kind.is_rejection() { self.expected() } else { Err(kind) };
        let (kind, expected) = expected.map_or_else(|kind| (kind, self.nothing()), |it| (kind, it));
        Error::new(kind, offset, expected)
    }

    /// The error for having just stopped in `source`.
    #[cold]
    pub(crate) fn explain(&mut self, stop: Stop, source: &Source<'_>) -> Error {
        let kind = if source.is_exhausted() { ErrorKind::WorkLimit } else { stop.kind };
        let mut error = self.error(Stop { kind, ..stop });
        if error.is_rejection() {
            if let Some(lexing) = source.alphabet.reader.lexing {
                (lexing.explain)(source, &mut error);
            } else {
                let Symbol { start, end, .. } = source.symbol(stop.offset);
                error.found =
                    Found::of_len(source.text.get(start..end).unwrap_or_default(), end - start);
            }
        }
        error
    }
}

impl Stop {
    /// The error for a stop that is no rejection.
    pub(crate) fn unexplained(self, alphabet: &Shared<Alphabet>) -> Error {
        Error::new(self.kind, self.offset, Expected::new(alphabet))
    }
}
