//! The text that a grammar was read from.

use std::fmt;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use cky_read::Sources;

use super::{Encoding, Format};

/// The text that a grammar was read from, and how it was read.
///
/// ```
/// # use cky::compile::{Encoding, Format, Loader};
/// let loaded = Loader::new().bytes(b"word = 1*ALPHA ; caf\xe9\r\n")?;
/// let document = loaded.document().unwrap();
/// assert_eq!((document.format(), document.encoding()), (Format::Abnf, Encoding::Latin1));
/// assert_eq!(document.text(), "word = 1*ALPHA ; café\n");
/// # Ok::<(), cky::compile::LoadError>(())
/// ```
#[derive(Clone)]
pub struct Document {
    /// Its own text comes first.
    pub(super) sources: Sources,
    pub(super) format: Format,
    pub(super) encoding: Encoding,
    pub(super) sentences: Vec<String>,
}

impl Document {
    /// The file, if it came from one.
    #[must_use]
    pub fn path(&self) -> Option<&Path> {
        self.sources.all()[0].path.as_deref()
    }

    /// The decoded text, whose lines end in `\n`. The span of a
    /// [`Diagnostic`](super::Diagnostic) is a range of it.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.sources.all()[0].text
    }

    /// The notation that it was read as.
    #[must_use]
    pub fn format(&self) -> Format {
        self.format
    }

    /// How it was stored.
    #[must_use]
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The inputs that a batch file lists between `ENTRADAS` and `FIM`.
    #[must_use]
    pub fn sentences(&self) -> &[String] {
        &self.sentences
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("path", &self.path())
            .field("format", &self.format)
            .field("encoding", &self.encoding)
            .finish_non_exhaustive()
    }
}
