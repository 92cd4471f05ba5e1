//! Punctuation that belongs to the notation in some files and to the language in others.

use super::draft::{Choice, Draft, Kind, Token};
use super::header::Header;
use crate::build::builder::Builder;
use crate::options::Options;
use crate::scan::literal::is_empty_word;
use cky_grammar::diagnostic::Span;
use cky_grammar::model::Spanned;

/// The last character of a rule, if it is a bare `;`, `,` or `.`, and where it is.
fn ending(rule: &Draft<'_>) -> Option<Spanned<char>> {
    let token = rule.alternatives.last()?.tokens.last()?;
    let value = token.value.bare()?.chars().next_back().filter(|c| matches!(c, ';' | ',' | '.'))?;
    Some(Spanned { value, span: Span::new(token.span.end - 1, token.span.end) })
}

/// Removes the `;`, `,` or `.` that ends the rules, where it is not a terminal as in `S -> x = E ;`.
pub(super) fn strip_terminators(
    rules: &mut [Draft<'_>],
    header: &Header<'_>,
    builder: &mut Builder,
) {
    let endings: Vec<_> = rules.iter().map(ending).collect();
    let Some((last, others)) = endings.split_last() else { return };
    let ends_with = |ending: &Option<Spanned<char>>, c| ending.is_some_and(|end| end.value == c);
    for (c, text) in [(';', ";"), (',', ","), ('.', ".")] {
        let Some(first) = endings.iter().flatten().find(|ending| ending.value == c) else {
            continue;
        };
        let count = endings.iter().filter(|ending| ends_with(ending, c)).count();
        let all_others = others.iter().all(|ending| ends_with(ending, c));
        let terminates = match c {
            ';' => all_others || count * 3 > endings.len() * 2,
            ',' => all_others && !others.is_empty(),
            _ => all_others && !others.is_empty() && ends_with(last, c),
        };
        let is_declared = header.terminals.contains(text);
        if terminates && (!is_declared || count == endings.len() && count > 1) {
            for (rule, ending) in rules.iter_mut().zip(&endings) {
                // A list parted by commas may close with a full stop.
                if let Some(end) =
                    ending.filter(|end| end.value == c || c == ',' && end.value == '.')
                {
                    rule.last().truncate(end.span.start);
                }
            }
            if c == ';' && count < endings.len() && header.terminals.is_empty() {
                let message = "`;` was read as the end of a rule, though not every rule has one";
                builder.warn(first.span, message, "write `';'` where it is a terminal");
            }
            return;
        }
        if c == ';' && !is_declared {
            let message = "`;` was read as a terminal, since too few rules end with one";
            builder.warn(first.span, message, "write `';'`, or end every rule with `;`");
        }
    }
}

/// Reads `S -> aS / ε` as two alternatives. Without the empty word beside it, `/` may be division.
pub(super) fn split_at_slashes(rules: &mut [Draft<'_>], options: &Options, builder: &mut Builder) {
    if rules.iter().any(|rule| rule.alternatives.len() > 1) {
        return;
    }
    let tokens = || rules.iter().flat_map(|rule| &rule.alternatives[0].tokens);
    let has = |token: &Token<'_>, c| token.value.bare().is_some_and(|text| text.contains(c));
    let Some(slash) = tokens().find(|token| has(token, '/')).map(|token| token.span) else {
        return;
    };
    let beside_empty = rules.iter().map(|rule| &rule.alternatives[0].tokens).any(|tokens| {
        let mut parts =
            tokens.iter().filter_map(|token| token.value.bare()).flat_map(|text| text.split('/'));
        tokens.iter().any(|token| has(token, '/')) && parts.any(|part| is_empty_word(part, options))
    });
    if !beside_empty {
        if !tokens().any(|token| has(token, '*') || has(token, '+')) {
            let help = "write `|` between alternatives, or `'/'` for the terminal";
            builder.warn(slash, "`/` was read as a terminal", help);
        }
        return;
    }
    for rule in rules {
        for token in std::mem::take(&mut rule.last().tokens) {
            let Kind::Bare(text) = token.value else {
                rule.last().tokens.push(token);
                continue;
            };
            let mut start = token.span.start;
            for part in text.split('/') {
                if start > token.span.start {
                    rule.alternatives.push(Choice::new(Span::new(start - 1, start)));
                }
                let span = Span::new(start, start + part.len());
                rule.last().tokens.extend(
                    (!part.is_empty()).then_some(Spanned { value: Kind::Bare(part), span }),
                );
                start = span.end + 1;
            }
        }
    }
}
