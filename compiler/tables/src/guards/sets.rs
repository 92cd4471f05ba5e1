//! Complements and intersections of terminals.

use cky_grammar::model::Unit;

use crate::normal::{Selection, Terminal};

/// Every symbol.
pub(super) fn any(unit: Unit) -> Terminal {
    match unit {
        Unit::Chars | Unit::Bytes => Terminal::of_ranges(Vec::new(), true, unit, false),
        Unit::Words | Unit::Tokens => Terminal::Named(Selection::new(Vec::new(), true)),
    }
}

/// All other symbols, unless `terminal` is an intersection of patterns.
pub(super) fn complement(terminal: &Terminal, unit: Unit) -> Option<Terminal> {
    match terminal {
        Terminal::Ranges(ranges) => Some(Terminal::of_ranges(ranges.clone(), true, unit, false)),
        Terminal::Named(Selection { names, negated, within }) => {
            within.is_empty().then(|| Terminal::Named(Selection::new(names.clone(), !negated)))
        }
    }
}

/// The symbols of both. It is only among patterns that there may be none though it is not empty.
pub(super) fn meet(one: &Terminal, other: &Terminal, unit: Unit) -> Terminal {
    match (one, other) {
        (Terminal::Ranges(one), Terminal::Ranges(other)) => {
            let (mut both, mut rest) = (Vec::new(), &other[..]);
            for range in one {
                rest = &rest[rest.partition_point(|it| it.end() < range.start())..];
                for part in rest.iter().take_while(|it| it.start() <= range.end()) {
                    both.push(*range.start().max(part.start())..=*range.end().min(part.end()));
                }
            }
            Terminal::Ranges(both)
        }
        (Terminal::Named(one), Terminal::Named(other)) => {
            Terminal::Named(other.parts().fold(one.clone(), |all, part| narrow(all, part, unit)))
        }
        _ => Terminal::Ranges(Vec::new()),
    }
}

/// What is in `all` and among the names of `part`, or outside them if it is negated.
fn narrow(mut all: Selection, part: &Selection, unit: Unit) -> Selection {
    let mut part = Selection::new(part.names.clone(), part.negated);
    if all.negated && part.negated {
        all.names.extend(part.names);
        all.names.sort_unstable();
        all.names.dedup();
        return all;
    } else if all.negated {
        std::mem::swap(&mut all, &mut part);
    }
    let mut is_open = false;
    all.names.retain(|name| {
        if part.names.binary_search(name).is_ok() {
            return !part.negated;
        }
        let may_meet = unit == Unit::Tokens && !part.names.iter().all(|it| are_apart(name, it));
        is_open |= may_meet;
        may_meet || part.negated
    });
    match all.within.iter().find(|it| it.names == part.names) {
        Some(same) if same.negated != part.negated => all.names.clear(),
        None if is_open => all.within.push(part),
        _ => {}
    }
    all
}

/// Whether two patterns plainly match no one value: where they first differ, they have different
/// variants or literals. A name in capitals alone may be a constant, which could be anything.
fn are_apart(one: &str, other: &str) -> bool {
    let (one, other) = (words(one), words(other));
    let Some(at) = one.iter().zip(&other).position(|(a, b)| a != b) else { return false };
    let is_plain = |words: &[&str]| {
        let (word, next) = (words[at], words.get(at + 1).copied());
        let is_variant = word.starts_with(char::is_uppercase)
            && (word.contains(char::is_lowercase) || next == Some("("));
        let is_literal = word.starts_with(['\'', '"']) && !word.contains('\\')
            || word.parse::<u128>().is_ok_and(|number| number.to_string() == word);
        // A choice or a range at the same depth, or further out, lets other values in.
        let mut depth = 0;
        let is_alone = words[at..].iter().all(|&it| {
            depth +=
                i32::from(matches!(it, "(" | "{" | "[")) - i32::from(matches!(it, ")" | "}" | "]"));
            depth > 0 || !matches!(it, "|" | "." | ":" | "@")
        });
        (is_variant || is_literal) && is_alone
    };
    let is_quoted = |words: &[&str]| words[at].starts_with(['\'', '"']);
    !one[..at].iter().any(|it| matches!(*it, "|" | "."))
        && is_plain(&one)
        && is_plain(&other)
        && is_quoted(&one) == is_quoted(&other)
}

/// The names, literals and signs of a pattern.
fn words(mut pattern: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = pattern.chars().next() {
        let is_word = |c: char| c == '_' || c.is_alphanumeric();
        let length = match first {
            '\'' | '"' => pattern[1..].find(first).map(|end| end + 2),
            _ if is_word(first) => pattern.find(|c| !is_word(c)),
            _ => Some(first.len_utf8()),
        };
        let (word, rest) = pattern.split_at(length.unwrap_or(pattern.len()));
        words.push(word);
        pattern = rest.trim_start();
    }
    words
}

#[test]
fn only_different_variants_and_literals_are_apart() {
    for (one, other, apart) in [
        ("Token::Open", "Token::Name(_)", true),
        ("Token::Open", "Token::Sign('+' | '-')", true),
        ("Sign('+')", "Sign('-')", true),
        ("1", "2", true),
        ("Sign('+')", "Sign(_)", false),
        ("Sign('+' | '-')", "Sign('-')", false),
        ("Sign('*' | '+')", "Sign('*' | '-')", false),
        ("'a'..='z'", "'b'", false),
        ("'a'..='y'", "'a'..='z'", false),
        ("Token::PLUS", "Token::Sign(_)", false),
        ("Token::Open", "Alias::Open", false),
        ("Name", "Token::Name", false),
        ("16", "0x10", false),
        ("'a'", r"'\x61'", false),
    ] {
        assert_eq!([are_apart(one, other), are_apart(other, one)], [apart; 2], "{one} {other}");
    }
}
