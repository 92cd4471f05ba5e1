//! Probabilities: after each alternative, before the rule, or as one list at the end of a line.
//!
//! Digits and brackets are terminals too, as in `S -> 0 S 1` and `F -> (1)`, so numbers count as
//! weights only if the file as a whole shows that it has some.

use super::draft::{Choice, Draft};
use crate::build::builder::Builder;
use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::Spanned;

/// What might be weights at the end of an alternative.
struct Tail {
    values: Vec<f64>,
    span: Span,
    /// The bracket or separator before them, or a space if they have none.
    mark: char,
    /// Whether one is written as a fraction.
    fractional: bool,
    /// Whether white space comes before them.
    spaced: bool,
}

/// Reads `0.25`, `.25`, `2.5e-1`, `1/4`, `25%` or `0,25`.
fn number(text: &str) -> Option<f64> {
    let plain = |text: &str| {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_number = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        is_number.then(|| text.replacen(',', ".", 1).parse::<f64>().ok()).flatten()
    };
    match (text.strip_suffix('%'), text.split_once('/')) {
        (Some(percent), _) => Some(plain(percent)? / 100.0),
        (_, Some((above, below))) => Some(plain(above)? / plain(below)?),
        _ => plain(text),
    }
}

/// Takes a number before a rule, bare or in brackets.
pub(super) fn leading(scanner: &mut Scanner<'_>) -> Option<Spanned<f64>> {
    let mut ahead = *scanner;
    let word = ahead.name(|c| !is_space(c))?;
    let value =
        number(word.value.trim_start_matches(['[', '(']).trim_end_matches([']', ')', ':']))?;
    *scanner = ahead;
    Some(Spanned { value, span: word.span })
}

fn tail(text: &str, choice: &Choice<'_>, alternatives: usize) -> Option<Tail> {
    let bare = choice.tokens.iter().rev().take_while(|token| token.value.bare().is_some());
    let region = bare.map(|token| token.span).reduce(Span::to)?;
    let written = &text[region.start..region.end];
    let bracket = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find(|b| written.ends_with(b.1));
    let (at, mark, inside) = if let Some((open, _)) = bracket {
        let at = written.rfind(open)?;
        (at, open, written[at + 1..written.len() - 1].trim().trim_start_matches("p="))
    } else {
        let last = written.rsplit(|c| is_space(c) || matches!(c, ';' | ':')).next()?;
        let before = written[..written.len() - last.len()].trim_end();
        match before.chars().next_back() {
            // In `Colon -> : 1.0` the mark is all that the alternative has.
            Some(mark @ (';' | ':' | ',')) => (before.len() - 1, mark, last),
            _ => (written.len() - last.len(), ' ', last),
        }
    };
    let is_list =
        |c| is_space(c) || c == ';' || c == ',' && (alternatives > 1 && inside.contains('.'));
    let parts =
        inside.split(is_list).map(|part| part.trim_end_matches(',')).filter(|p| !p.is_empty());
    let values: Vec<f64> = parts.map(number).collect::<Option<_>>()?;
    let span = Span::new(region.start + at, region.end);
    let spaced = text[..span.start].ends_with(is_space);
    let fractional = inside.contains(['.', '%'])
        || inside.contains("e-")
        || spaced && inside.contains(['/', ',']);
    (!values.is_empty()).then_some(Tail { values, span, mark, fractional, spaced })
}

/// Moves the weights of a weighted file out of its tokens.
pub(super) fn extract(text: &str, rules: &mut [Draft<'_>], builder: &mut Builder) {
    let counts_rules = |(rule, count): (&Draft<'_>, u32)| {
        rule.number.is_none_or(|number| number.value.total_cmp(&count.into()).is_eq())
    };
    if !rules.iter().zip(1..).all(counts_rules) && !rules.iter().zip(0..).all(counts_rules) {
        return before_rules(rules, builder);
    }
    let tails: Vec<Vec<Option<Tail>>> = (rules.iter().map(|rule| &rule.alternatives))
        .map(|all| all.iter().map(|choice| tail(text, choice, all.len())).collect())
        .collect();
    let total: usize = tails.iter().map(Vec::len).sum();
    let found = || tails.iter().flatten().flatten();
    let count =
        |mark| found().filter(|tail| tail.mark == mark).map(|t| t.values.len()).sum::<usize>();
    let usual = [' ', ',', ':', ';', '{', '(', '['].into_iter().max_by_key(|&mark| count(mark));
    let usual = usual.unwrap_or(' ');
    let is_bracket = |mark| matches!(mark, '[' | '(' | '{');
    let is_alone = |(tail, choice): (&Option<Tail>, &Choice<'_>)| {
        tail.as_ref().is_none_or(|tail| choice.tokens[0].span.start == tail.span.start)
    };
    let choices = rules.iter().flat_map(|rule| &rule.alternatives);
    let weighted = found().any(|tail| {
        is_bracket(tail.mark) && tail.fractional && (tail.spaced || count(tail.mark) * 2 > total)
    }) || !tails.iter().flatten().zip(choices).all(is_alone)
        && (count(usual) * 2 > total && found().any(|tail| tail.fractional)
            || count('[') == total && found().all(|tail| tail.spaced));
    if !weighted {
        return;
    }
    for (rule, tails) in rules.iter_mut().zip(tails) {
        for (index, tail) in tails.into_iter().enumerate() {
            let Some(mut tail) = tail else { continue };
            if usual == ' ' && !is_bracket(tail.mark) && tail.mark != ' ' {
                // In `Comma -> , 1.0` the mark is a terminal.
                tail.span.start += 1;
            } else if tail.mark != usual && !tail.fractional {
                continue;
            }
            assign(rule, index, &tail, builder);
        }
    }
}

fn assign(rule: &mut Draft<'_>, index: usize, tail: &Tail, builder: &mut Builder) {
    let (weights, alternatives) = (tail.values.len(), rule.alternatives.len());
    rule.alternatives[index].truncate(tail.span.start);
    if weights > 1 && weights != index + 1 {
        let message = format!("there are {weights} probabilities for {alternatives} alternatives");
        builder.error(Diagnostic::error(tail.span, message).help("give each alternative one"));
    }
    // Those that a list leaves out get a weight too, so that nothing else is blamed.
    let values = tail.values.iter().rev().cycle().take(if weights > 1 { index + 1 } else { 1 });
    for (choice, &value) in rule.alternatives[..=index].iter_mut().rev().zip(values) {
        choice.weight = Some(Spanned { value, span: tail.span });
    }
}

fn before_rules(rules: &mut [Draft<'_>], builder: &mut Builder) {
    for rule in rules {
        if let Some(number) = rule.number.filter(|_| rule.alternatives.len() > 1) {
            let message = "one probability stands before several alternatives";
            builder.error(Diagnostic::error(number.span, message).help("give each its own line"));
        }
        for choice in &mut rule.alternatives {
            choice.weight = rule.number;
        }
    }
}
