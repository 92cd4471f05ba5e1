//! Alternatives that stand for many: `0..9`, and the dots of `a | b | ... | z`.

use std::ops::RangeInclusive;

use super::draft::{Draft, Kind};
use crate::scan::literal::{DOTS, are_alike, quoted};
use crate::scan::scanner::Scanner;
use cky_grammar::model::Spanned;

/// Puts one token in the place of each. Among punctuation, as in `P -> . | ...`, dots are a terminal.
pub(super) fn expand(text: &str, rules: &mut [Draft<'_>]) {
    for rule in rules {
        let (mut after_symbol, mut after_letter) = (false, false);
        for choice in &mut rule.alternatives {
            let Some(span) = choice.span() else { continue };
            let written = &text[span.start..span.end];
            let mut after = Scanner::new(written);
            if (after_letter || after_symbol && written != "..")
                && after.eat_any(DOTS).is_some()
                && (after.is_empty() || only_letter(after).is_some())
            {
                choice.tokens = vec![Spanned { value: Kind::Dots(only_letter(after)), span }];
            } else if let Some(range) = range(Scanner::new(written)) {
                choice.tokens = vec![Spanned { value: Kind::Range(range), span }];
            }
            after_symbol = written.contains(char::is_alphanumeric);
            after_letter = only_letter(Scanner::new(written)).is_some();
        }
    }
}

fn range(mut written: Scanner<'_>) -> Option<RangeInclusive<u32>> {
    let first = letter(&mut written)?;
    written.eat_any(DOTS)?;
    let last = only_letter(written)?;
    (are_alike(first, last) && first < last).then(|| first.into()..=last.into())
}

fn only_letter(mut written: Scanner<'_>) -> Option<char> {
    letter(&mut written).filter(|_| written.is_empty())
}

/// Takes a letter or a digit, bare or quoted, and the blanks around it.
fn letter(written: &mut Scanner<'_>) -> Option<char> {
    written.skip_blanks();
    let c = quoted(written).map_or_else(|| written.bump(), |text| text.parse().ok());
    written.skip_blanks();
    c.filter(|c| c.is_alphanumeric())
}
