//! Alternatives that stand for many: `0..9`, and the dots of `a | b | ... | z`.

use std::ops::RangeInclusive;

use super::draft::{Draft, Kind};
use crate::scan::literal::{DOTS, are_alike, quoted};
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::Spanned;

/// Puts one token in the place of each. Among punctuation, as in `P -> . | ...`, dots are a terminal.
pub(super) fn expand(text: &str, rules: &mut [Draft<'_>]) {
    for rule in rules {
        let (mut after_symbol, mut after_letter) = (false, false);
        for choice in &mut rule.alternatives {
            let Some(span) = choice.tokens.iter().map(|token| token.span).reduce(Span::to) else {
                continue;
            };
            let written = &text[span.start..span.end];
            let mut after = Scanner::new(written);
            if (after_letter || after_symbol && written != "..")
                && after.eat_any(DOTS).is_some()
                && (after.is_empty() || letter(&mut after).is_some() && after.is_empty())
            {
                let last =
                    letter(&mut Scanner::new(written.trim_start_matches(['.', '…', '⋯', ' '])));
                choice.tokens = vec![Spanned { value: Kind::Dots(last), span }];
            } else if let Some(range) = range(Scanner::new(written)) {
                choice.tokens = vec![Spanned { value: Kind::Range(range), span }];
            }
            after_symbol = written.contains(char::is_alphanumeric);
            let mut alone = Scanner::new(written);
            after_letter = letter(&mut alone).is_some() && alone.is_empty();
        }
    }
}

fn range(mut written: Scanner<'_>) -> Option<RangeInclusive<u32>> {
    let first = letter(&mut written)?;
    written.eat_any(DOTS)?;
    let last = letter(&mut written)?;
    (written.is_empty() && are_alike(first, last) && first < last)
        .then(|| first.into()..=last.into())
}

/// Takes a letter or a digit, bare or quoted, and the blanks around it.
fn letter(written: &mut Scanner<'_>) -> Option<char> {
    written.skip_blanks();
    let c = quoted(written).map_or_else(|| written.bump(), |text| text.parse().ok());
    written.skip_blanks();
    c.filter(|c| c.is_alphanumeric())
}
