//! How a grammar reads its input, before any rule is tried.

use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use cky_grammar::diagnostic::nearest;

use crate::Grammar;
use crate::tables::Unit;

/// The place of each symbol of `input`: its characters, bytes, words or tokens. Those of `#![layout]` are empty.
///
/// ```
/// static SET: cky::Grammar = cky::grammar! { #![skip(' ')] S -> "set" '=' '1'; };
/// assert_eq!(cky::workbench::symbols(&SET, "set =1"), [0..3, 4..5, 5..6]);
/// ```
pub fn symbols(grammar: &Grammar, input: impl AsRef<[u8]>) -> Vec<Range<usize>> {
    grammar.parser().__symbols(input.as_ref()).into_iter().map(|(span, _)| span).collect()
}

/// A word that a grammar does not have, from [`unknown_word`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnknownWord {
    /// The grammar's word that is most like it, if one is within an edit for every three characters.
    pub suggestion: Option<String>,
}

/// `None` unless `grammar` reads words, and neither names `word` nor lets it stand for another.
///
/// ```
/// static HUNT: cky::Grammar = cky::grammar! { #![words] S -> "owls" "hunt"; };
///
/// let unknown = cky::workbench::unknown_word(&HUNT, "hnut").unwrap();
/// assert_eq!(unknown.suggestion.as_deref(), Some("hunt"));
/// assert!(cky::workbench::unknown_word(&HUNT, "owls").is_none());
/// ```
#[must_use]
pub fn unknown_word(grammar: &Grammar, word: &str) -> Option<UnknownWord> {
    let alphabet = &*grammar.__tables.alphabet;
    let (_, class) = alphabet.cut(word.as_bytes()).next()?;
    (alphabet.unit == Unit::Words && class == alphabet.other_words()).then(|| {
        let name = |class: usize| alphabet.names.get(class).trim_end();
        let nearest = nearest(word, (0..alphabet.names.count()).map(name));
        UnknownWord { suggestion: nearest.map(|class| name(class).into()) }
    })
}
