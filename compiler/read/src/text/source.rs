//! The texts that one grammar is read from, laid end to end so that a span tells which it is in.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cky_grammar::diagnostic::Span;
use cky_grammar::limits::FILE_BYTES;

/// A file, or the value of an option.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    /// What a message calls it.
    pub name: String,
    /// The file, if it is one.
    pub path: Option<PathBuf>,
    /// The decoded text, whose lines end in `\n`.
    pub text: String,
    /// What a span counts its first byte as.
    pub start: usize,
}

/// Every [`Source`] of a grammar. The first is the grammar's own file, which starts at 0.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    /// All of them, in order.
    #[must_use]
    pub fn all(&self) -> &[Arc<Source>] {
        &self.0
    }

    /// The one that `span` lies in, and the same span in its text.
    #[must_use]
    pub fn find(&self, span: Span) -> Option<(&Arc<Source>, Span)> {
        let source =
            self.0[..self.0.partition_point(|source| source.start <= span.start)].last()?;
        let (start, len) = (span.start - source.start, source.text.len());
        (start <= len).then(|| (source, Span::new(start, (span.end - source.start).min(len))))
    }

    /// What is written at `span`.
    pub(crate) fn written(&self, span: Span) -> &str {
        self.find(span).and_then(|(source, at)| source.text.get(at.start..at.end)).unwrap_or("")
    }

    pub(crate) fn add_file(&mut self, path: Option<&Path>, text: String) -> &Arc<Source> {
        let name = path.map_or("grammar".into(), Path::to_string_lossy).into_owned();
        self.add(name, path.map(Into::into), text)
    }

    pub(crate) fn add(
        &mut self,
        name: String,
        path: Option<PathBuf>,
        text: String,
    ) -> &Arc<Source> {
        let start = self.0.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.0.push_mut(Arc::new(Source { name, path, text, start }))
    }
}

/// The bytes of a file, or enough of them to show that it is past the limit.
pub(crate) fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
