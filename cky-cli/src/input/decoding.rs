//! The code page of input files.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use encoding_rs::Encoding;

use crate::diagnostics;
use crate::grammar::GrammarArgs;

/// How the bytes of a file become text.
pub(super) struct Decoding {
    /// The encoding that was named.
    pub(super) encoding: Option<&'static Encoding>,
    /// Whether the grammar reads bytes, so that no code page applies.
    pub(super) raw: bool,
    pub(super) quiet: bool,
}

impl Decoding {
    pub(super) fn new(grammar: &GrammarArgs, raw: bool) -> Self {
        Self { encoding: grammar.encoding, raw, quiet: grammar.quiet }
    }

    /// One warning serves the whole run.
    pub(super) fn warn_of_guess(&self, name: &str, line: usize) {
        static WARNED: AtomicBool = AtomicBool::new(false);
        if !self.quiet && !WARNED.swap(true, Ordering::Relaxed) {
            let message = format!("{name}:{line} is not UTF-8, and was read as Latin-1");
            let help = "name its encoding, as in `--encoding windows-1251` or `--encoding latin1`";
            diagnostics::warn(&message, help);
        }
    }

    /// A whole file, which stays as it is unless an encoding was named.
    pub(super) fn whole(&self, bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        let Some(named) = self.encoding.filter(|_| !self.raw) else { return Ok(bytes) };
        match named.decode(&bytes) {
            (text, _, false) => Ok(text.into_owned().into_bytes()),
            (_, used, true) => Err(io::Error::other(format!("it is not in {}", used.name()))),
        }
    }
}
