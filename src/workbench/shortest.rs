//! The first words of a language.

use std::format;
use std::ops::RangeInclusive;
use std::vec::Vec;

use cky_tables::language::{Language, Levels};

use super::generate::no_word;
use super::{Error, Word};
use crate::Grammar;

/// The letters that may be made on the way.
const WORK: usize = 200_000_000;

/// The first `count` words of these `lengths`: the shortest first, and then in the order of their
/// symbols. One word stands for all those that a grammar of words matches without naming them, and
/// a shortest text for all those of a token.
///
/// ```
/// static PAIRS: cky::Grammar = cky::grammar! { S -> '(' S ')' S | ""; };
///
/// let words = cky::workbench::shortest(&PAIRS, 1..=usize::MAX, 3)?;
/// assert_eq!(format!("{words:?}"), r#"["()", "(())", "()()"]"#);
/// # Ok::<(), cky::workbench::Error>(())
/// ```
///
/// # Errors
///
/// If no word has such a length, or listing them takes more than 200 million steps.
pub fn shortest(
    grammar: &Grammar,
    lengths: RangeInclusive<usize>,
    count: usize,
) -> Result<Vec<Word>, Error> {
    let language = Language::new(grammar, false);
    let mut keep = count;
    loop {
        if let Some(words) = list(&language, &lengths, count, keep)? {
            return if words.is_empty() && count > 0 { Err(no_word(&lengths)) } else { Ok(words) };
        }
        keep = keep.saturating_mul(4);
    }
}

/// Looks at `keep` words of each length. `None` if that was too few, since the tokens of some ran
/// together.
fn list(
    language: &Language<'_>,
    lengths: &RangeInclusive<usize>,
    count: usize,
    keep: usize,
) -> Result<Option<Vec<Word>>, Error> {
    let letters = &language.letters;
    let first = |class| letters.of(class).iter().cloned().flatten().take(keep).collect();
    let levels = Levels::new(language, (0..letters.classes()).map(first).collect(), keep, WORK);
    let spell = |word: &Vec<u32>| {
        Some(letters.spell(word)).filter(|text| letters.reads_back(text, word)).map(Word)
    };
    let mut words = Vec::new();
    for (length, level) in (0..=*lengths.end()).zip(levels) {
        let level = level.map_err(|_| {
            Error::Limit(format!(
                "listing passed the limit of {WORK} steps at length {length}; ask for fewer or shorter words"
            ))
        })?;
        let level = if lengths.contains(&length) { &level[..] } else { &[] };
        words.extend(level.iter().filter_map(spell).take(count - words.len()));
        if words.len() == count {
            break;
        } else if level.len() == keep {
            return Ok(None);
        }
    }
    Ok(Some(words))
}
