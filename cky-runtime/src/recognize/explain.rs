//! Turns a stop into an error for the user.

use super::Recognizer;
use crate::Error;
use crate::found::Found;
use crate::source::{Source, Symbol};
use crate::stop::Stop;

// An error is built in its final place, since moving one would add `memcpy` to firmware.
impl Recognizer<'_> {
    /// The error for having just stopped at what was `found`.
    #[cold]
    pub(crate) fn error(&mut self, Stop { mut kind, offset }: Stop, found: &Found) -> Error {
        let mut expected = self.nothing();
        if kind.is_rejection() {
            kind = self.expect(&mut expected).err().unwrap_or(kind);
        }
        Error::new(kind, offset, expected).with(if kind.is_rejection() {
            found
        } else {
            &Found::NOTHING
        })
    }

    /// The error for having just stopped in `source`.
    #[cold]
    pub(crate) fn explain(&mut self, stop: Stop, source: &Source<'_>) -> Error {
        if let Some(lexing) = source.alphabet.reader.lexing {
            return (lexing.explain)(self, stop, source);
        }
        let Symbol { start, end, .. } = source.symbol(stop.offset);
        self.error(
            stop,
            &Found::of_len(source.text.get(start..end).unwrap_or_default(), end - start),
        )
    }
}
