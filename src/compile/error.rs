//! Why a grammar could not be loaded.

use std::boxed::Box;
use std::path::{Path, PathBuf};
use std::vec::Vec;
use std::{error, fmt, io};

use super::{Diagnostic, Document, Severity};

/// A grammar with errors in it, or a file that could not be read.
///
/// It displays one error a line. If a file could not be read, the [`io::Error`] is its
/// [`source`](error::Error::source).
///
/// ```
/// # use cky::compile::Loader;
/// let error = Loader::new().text("list = 1*itme\nitem = DIGIT").unwrap_err();
/// assert_eq!(error.to_string(), "1:10: error: no rule defines `itme` (help: did you mean `item`?)");
/// assert_eq!(error.diagnostics()[0].span(), Some(9..13));
/// ```
pub struct LoadError(Box<Cause>);

enum Cause {
    Unreadable { path: PathBuf, error: io::Error },
    Invalid { diagnostics: Vec<Diagnostic>, document: Option<Document> },
}

impl LoadError {
    pub(super) fn unreadable(path: &Path, error: io::Error) -> Self {
        Self(Box::new(Cause::Unreadable { path: path.into(), error }))
    }

    pub(super) fn invalid(diagnostics: Vec<Diagnostic>, document: Option<Document>) -> Self {
        Self(Box::new(Cause::Invalid { diagnostics, document }))
    }

    /// The errors and the warnings, in the order of the text. There are none just if the file could
    /// not be read.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &*self.0 {
            Cause::Unreadable { .. } => &[],
            Cause::Invalid { diagnostics, .. } => diagnostics,
        }
    }

    /// The text that they are about, if there is one.
    #[must_use]
    pub fn document(&self) -> Option<&Document> {
        match &*self.0 {
            Cause::Unreadable { .. } => None,
            Cause::Invalid { document, .. } => document.as_ref(),
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        if let Cause::Unreadable { path, .. } = &*self.0 {
            return write!(f, "cannot read {}", path.display());
        }
        let mut errors = self.diagnostics().iter().filter(|d| d.severity() == Severity::Error);
        for (index, error) in errors.by_ref().take(SHOWN).enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            let is_own = error.span().is_some() || error.location().is_none();
            if let Some(path) = self.document().and_then(Document::path).filter(|_| is_own) {
                let gap = if error.span().is_some() { "" } else { " " };
                write!(f, "{}:{gap}", path.display())?;
            }
            write!(f, "{error}")?;
        }
        match errors.count() {
            0 => Ok(()),
            more => write!(f, "\nand {more} more"),
        }
    }
}

/// Readable, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match error::Error::source(self) {
            Some(cause) => write!(f, "LoadError({self}: {cause})"),
            None => write!(f, "LoadError({self})"),
        }
    }
}

impl error::Error for LoadError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match &*self.0 {
            Cause::Unreadable { error, .. } => Some(error),
            Cause::Invalid { .. } => None,
        }
    }
}
