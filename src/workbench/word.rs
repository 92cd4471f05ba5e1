//! Input that a tool has made.

use std::fmt;
use std::string::String;
use std::vec::Vec;

use cky_grammar::syntax::spell;

/// An input for a grammar. It is UTF-8 unless the grammar reads bytes, and `Display` replaces what
/// is not.
///
/// ```
/// static GREETING: cky::Grammar = cky::grammar! { #![words] S -> "good" "day"; };
///
/// let words = cky::workbench::shortest(&GREETING, 0..=9, 1)?;
/// assert_eq!(words[0].to_string(), "good day");
/// assert!(GREETING.accepts(words[0].as_bytes()));
/// # Ok::<(), cky::workbench::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(pub(super) Vec<u8>);

impl Word {
    /// The input, exactly.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&spell::input(&self.0))
    }
}
