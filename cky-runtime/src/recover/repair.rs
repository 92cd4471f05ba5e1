//! What recovery gives the user.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::found::Found;
use crate::tables::Unit;
use crate::{Error, Slice, Tree};

/// A tree of any input, and the repairs that it took. See [`Parser::recover`](crate::Parser::recover).
pub struct Recovered<'a, I: ?Sized = str> {
    pub(crate) tree: Tree<'a, I>,
    pub(crate) repairs: Vec<Repair>,
}

impl<'a, I: ?Sized> Recovered<'a, I> {
    /// The best parse of the repaired input, with its spans in the input as given.
    ///
    /// What was taken out is in no leaf, and each symbol that was put in is an empty leaf that
    /// [is missing](crate::Leaf::is_missing). A token that was only closed is a leaf of the text that it has.
    #[must_use]
    pub fn tree(&self) -> &Tree<'a, I> {
        &self.tree
    }

    /// One for each error, in order. They do not overlap, and with all of them applied the input is
    /// accepted; under `#![layout]`, its tokens are. A valid input has none.
    #[must_use]
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }
}

impl<I: Slice + ?Sized> fmt::Debug for Recovered<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovered")
            .field("tree", &self.tree)
            .field("repairs", &self.repairs)
            .finish()
    }
}

/// An error, and the edit by which the parser got past it.
///
/// It is displayed as `insert ";"`, `delete ")"` or `replace "adn" with "and"`.
#[derive(Clone, PartialEq, Eq)]
pub struct Repair {
    pub(crate) error: Error,
    pub(crate) span: Range<usize>,
    /// What is there.
    pub(super) old: Found,
    pub(super) text: String,
    /// The same, where it is not UTF-8.
    pub(super) bytes: Option<Vec<u8>>,
    /// The part of the text that is not just there to keep tokens apart.
    pub(super) core: Range<usize>,
}

impl Repair {
    /// What is wrong, once the repairs before this one are made. The first is what
    /// [`validate`](crate::Parser::validate) gives.
    #[must_use]
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The part of the input to write the [text](Self::text) in place of. It counts as the error's offset does,
    /// and may lie before that.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to write there, with any white space that keeps it apart from its neighbours. Under
    /// `#![tokens(T)]` it is the patterns of the tokens, with spaces between them.
    ///
    /// A byte that is not UTF-8 is U+FFFD here, and itself in [`bytes`](Self::bytes).
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same as bytes, for a grammar of those.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or(self.text.as_bytes())
    }
}

/// Writes the `start` of a text of `len` bytes in quotes.
fn quote(start: &[u8], len: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match Found::<28>::of_len(start, len).text() {
        (text, Some(rest)) if !text.is_empty() => write!(f, "{text:?}{rest}"),
        _ => write!(
            f,
            "b\"{}\"{}",
            start[..len.min(28)].escape_ascii(),
            if len > 28 { "…" } else { "" }
        ),
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (old, new) = (self.old.len(), &self.bytes()[self.core.clone()]);
        let is_text = self.error.expected().unit() != Unit::Tokens;
        if old > 0 {
            f.write_str(if new.is_empty() { "delete " } else { "replace " })?;
            match old {
                _ if is_text => quote(self.old.bytes(), old, f),
                1 => f.write_str("a token"),
                _ => write!(f, "{old} tokens"),
            }?;
        }
        if new.is_empty() {
            return Ok(());
        }
        f.write_str(if old > 0 { " with " } else { "insert " })?;
        if is_text { quote(new, new.len(), f) } else { f.write_str(&self.text) }
    }
}

impl fmt::Debug for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {:?} for {:?}", self.span, self.error)
    }
}
