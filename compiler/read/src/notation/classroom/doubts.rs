//! Terminals that their author may have meant as something else.

use std::collections::HashSet;

use super::draft::{Choice, Draft, Kind, Token};
use super::style::{Style, is_letter};
use crate::build::builder::Builder;
use crate::build::parsed::UNLIKELY;
use crate::notation::abnf;
use crate::scan::literal::{DOTS, is_kind_of_symbol, regular_expression};
use crate::scan::scanner::Scanner;
use cky_grammar::diagnostic::Span;

pub(super) fn raise(text: &str, rules: &[Draft<'_>], style: &Style<'_>, builder: &mut Builder) {
    let choices: Vec<&Choice<'_>> = rules.iter().flat_map(|rule| &rule.alternatives).collect();
    let tokens = || choices.iter().flat_map(|choice| &choice.tokens);
    let is_terminal =
        |text: &&str| text.parse().is_ok_and(char::is_alphanumeric) && !style.names.contains(text);
    let letters = tokens().filter_map(|token| token.value.bare()).filter(is_terminal).count();
    let quoted = tokens().filter(|token| matches!(token.value, Kind::Quoted(_))).count();
    // `R -> R '|' R | R* | a` quotes only what it must.
    let is_formal = style.ebnf_arrow && !style.letters && style.angled_names.is_empty();
    let quotes = quoted > letters || is_formal && quoted == letters && quoted > 0;
    builder.evidence.marks_terminals = quotes;

    operators(text, &choices, style, quotes, builder);
    separators(text, rules, &choices, style, builder);
    let is_run = |text: &str| style.is_run(text);
    let is_compact = style.letters && tokens().filter_map(|token| token.value.bare()).any(is_run);
    let warning = choices.iter().find_map(|choice| shorthand(text, choice, style, is_compact));
    if let Some((token, message, help)) = warning {
        builder.warn(token.span, message, help);
    } else if is_compact && style.words && builder.is_quiet() {
        let runs = tokens().filter_map(|token| Some((token.span, token.value.bare()?)));
        let mut words = runs.filter(|(_, run)| run.chars().all(is_letter) && is_run(run));
        if let Some((span, word)) = words.next() {
            let message = format!("`{word}` was read as one word, since other terminals are words");
            builder.warn(span, message, "put spaces between its symbols, or put it in quotes");
        }
    }
}

/// Weighs what other notations take for operators, and speaks of the first that is likely one.
fn operators(
    text: &str,
    choices: &[&Choice<'_>],
    style: &Style<'_>,
    quotes: bool,
    builder: &mut Builder,
) {
    let is_bnf = quotes || !style.angled_names.is_empty();
    let is_formal = !style.letters && style.ebnf_arrow;
    let mut first = None;
    for choice in choices {
        let mut depth = 0_isize;
        for (index, token) in choice.tokens.iter().enumerate() {
            let Some(bare) = token.value.bare().filter(|bare| !style.declared.contains(bare))
            else {
                continue;
            };
            let clings = index > 0 && choice.tokens[index - 1].span.end == token.span.start;
            let stem = bare.trim_end_matches([')', ']', '}', ',']);
            let stem = stem.strip_suffix(['*', '+', '?']).filter(|stem| {
                (clings || !stem.is_empty())
                    && text[token.span.end..].chars().next().is_none_or(char::is_whitespace)
            });
            let is_postfix = stem.is_some_and(|stem| {
                is_bnf
                    || !style.letters
                        && (style.names.contains(stem) && stem.len() > 1 || stem.ends_with(')'))
            });
            let is_unlikely = is_postfix && quotes
                || has_class(bare)
                || quotes && bare.starts_with(['"', '\'']) && !style.words
                || is_abnf(bare) && !style.names.contains(bare);
            let marks =
                if quotes { bare.matches(['(', '[', '{', ',', '-', '.']).count() } else { 0 };
            builder.evidence.oddities += if is_unlikely { UNLIKELY } else { marks };
            depth +=
                bare.matches('(').count().cast_signed() - bare.matches(')').count().cast_signed();
            if is_unlikely || is_postfix || (is_bnf || is_formal) && bare.starts_with(['{', '[']) {
                first = first.or(Some((token.span, bare)));
            }
        }
        // A bar inside parentheses leaves each alternative with half of them.
        builder.evidence.oddities += usize::from(quotes && depth != 0) * UNLIKELY;
        if depth > 0 && (is_bnf || !style.letters) && choice.tokens.len() > 1 {
            first = first.or(choice.tokens.iter().find_map(|token| {
                Some((token.span, token.value.bare().filter(|bare| bare.contains('('))?))
            }));
        }
    }
    let tokens =
        choices.iter().flat_map(|choice| &choice.tokens).filter(|_| is_bnf || !style.letters);
    let mut rests =
        tokens.map(|token| Scanner::over(text, Span::new(token.span.start, text.len())));
    if let Some(span) = rests.find_map(regular_expression) {
        let help = "write it as rules, with classes such as `[0-9]+`, and pass `--format ebnf`";
        builder.warn(span, "this was read as terminals, not as a regular expression", help);
    } else if let Some((span, bare)) = first {
        let help =
            "pass `--format ebnf` if brackets and `* + ?` are operators here, or put it in quotes";
        builder.warn(span, format!("`{bare}` was read as a terminal"), help);
    }
}

/// Whether text holds a class such as `[a-z]`, `[0-9_]` or `[^,]`, or a code point.
fn has_class(text: &str) -> bool {
    let is_class = |after: &str| {
        let inside = after.split(']').next().unwrap_or_default();
        after.contains(']') && (inside.len() > 1 && inside.starts_with('^') || is_range(inside))
    };
    text.split('[').skip(1).any(is_class) || has_code_point(text, "#x")
}

fn is_range(text: &str) -> bool {
    ["a-z", "A-Z", "0-9", "1-9", "a-f", "A-F", "0-7"].iter().any(|range| text.contains(range))
}

fn has_code_point(text: &str, mark: &str) -> bool {
    text.split(mark).skip(1).any(|after| {
        after.starts_with(|c: char| c.is_ascii_digit()) || after == "A" || after == "D"
    })
}

/// Whether text is such as `%x41`, `1*name` or `2DIGIT`.
fn is_abnf(text: &str) -> bool {
    let name = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '*');
    let counts = text.starts_with("1*") && name.len() > 2;
    ["%x", "%d", "%b"].iter().any(|mark| has_code_point(text, mark))
        || counts
        || name.len() < text.len() && abnf::is_core(name)
}

/// Speaks of commas and spaces where they may part alternatives, and of commas between symbols.
fn separators(
    text: &str,
    rules: &[Draft<'_>],
    choices: &[&Choice<'_>],
    style: &Style<'_>,
    builder: &mut Builder,
) {
    let has_choice = choices.len() > style.names.len() + style.angled_names.len();
    if let Some(comma) = comma_in_doubt(text, rules).filter(|_| !style.declared.contains(",")) {
        let help =
            "write `|` between alternatives and spaces between symbols, or `','` for the terminal";
        builder.warn(comma, "this comma was read as a terminal", help);
    } else if let Some((or, word)) =
        choices.iter().find_map(|choice| or(choice)).filter(|_| !has_choice)
    {
        builder.warn(
            or.span,
            format!("`{word}` was read as a terminal"),
            "write `|` between alternatives",
        );
    } else if !has_choice && style.letters && !style.words {
        let is_plain = |token: &Token<'_>| {
            token.value.bare().is_some_and(|bare| bare.chars().all(char::is_alphanumeric))
        };
        let is_run = |token: &Token<'_>| token.value.bare().is_some_and(|bare| style.is_run(bare));
        if let Some(choice) = choices.iter().find(|c| {
            c.tokens.len() > 1 && c.tokens.iter().any(is_run) && c.tokens.iter().all(is_plain)
        }) {
            let span = choice.tokens[0].span.to(choice.tokens[1].span);
            let message = "this space was read as nothing, so both sides of it are one alternative";
            builder.warn(span, message, "write `|` between alternatives");
        }
    }
}

/// The first word between symbols that says "or".
fn or<'a, 'b>(choice: &'b Choice<'a>) -> Option<(&'b Token<'a>, &'a str)> {
    let says_or = |word: &&str| matches!(*word, "or" | "OR" | "∪");
    choice
        .tokens
        .windows(3)
        .find_map(|near| Some((&near[1], near[1].value.bare().filter(says_or)?)))
}

/// The first comma that is not plainly that of a list, as the one of `L -> L,S | S` is.
fn comma_in_doubt(text: &str, rules: &[Draft<'_>]) -> Option<Span> {
    let written =
        |choice: &Choice<'_>| choice.span().map_or("", |span| &text[span.start..span.end]);
    let mut all = HashSet::new();
    for rule in rules {
        all.extend(rule.alternatives.iter().map(|choice| (rule.head.name.value, written(choice))));
    }
    for Draft { head, alternatives, .. } in rules {
        let (name, own) = (head.name.value, &text[head.name.span.start..head.name.span.end]);
        let is_list = |choice: &Choice<'_>| {
            let before =
                written(choice).strip_suffix(own).and_then(|it| it.trim_end().strip_suffix(','));
            let after = written(choice).strip_prefix(own).and_then(|it| it.strip_prefix(','));
            after.is_some_and(|item| !item.contains(','))
                || before.is_some_and(|item| all.contains(&(name, item.trim())))
        };
        if let Some(token) = alternatives.iter().filter(|choice| !is_list(choice)).find_map(comma) {
            return Some(token.span);
        }
    }
    None
}

/// The first token with a comma that clings to a symbol, outside any brackets.
fn comma<'a, 'b>(choice: &'b Choice<'a>) -> Option<&'b Token<'a>> {
    let (mut depth, mut end) = (0, 0);
    choice.tokens.iter().find(|token| {
        let clings = std::mem::replace(&mut end, token.span.end) == token.span.start;
        token.value.bare().unwrap_or_default().char_indices().any(|(at, c)| {
            depth += i32::from("([{<".contains(c)) - i32::from(")]}>".contains(c));
            c == ',' && depth == 0 && (at > 0 || clings)
        })
    })
}

/// Whether text is a word of a sentence, and not symbols.
fn is_plain_word(text: &str, style: &Style<'_>) -> bool {
    text.len() > 2 && style.is_word(text) && !style.is_glued(text)
}

/// Whether text is a remark or a number in parentheses, such as `(base case)` or `(2)`.
fn is_aside(text: &str, style: &Style<'_>) -> bool {
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    inside.is_some_and(|inside| {
        let is_number = inside.parse::<u8>().is_ok() && !style.terminals.contains(inside);
        let is_word = |word| is_plain_word(word, style);
        is_number || !inside.starts_with(' ') && inside.split(' ').any(is_word)
    })
}

/// The first token that looks like a range, an ellipsis, or the start of a comment or of prose.
fn shorthand<'a, 'b>(
    text: &str,
    choice: &'b Choice<'a>,
    style: &Style<'_>,
    is_compact: bool,
) -> Option<(&'b Token<'a>, String, &'static str)> {
    let is_word = |token: &Token<'_>| {
        token
            .value
            .bare()
            .is_some_and(|word| word.len() > 1 && word.starts_with(char::is_alphabetic))
    };
    choice.tokens.iter().enumerate().find_map(|(index, token)| {
        let bare = token.value.bare()?;
        let is_mark = matches!(bare, ";" | "--" | "%" | "!" | "(*" | "<-" | "←") && index > 0;
        // Two spaces set a remark apart, and so does one where symbols are run together.
        let gap = index
            .checked_sub(1)
            .map_or("", |at| &text[choice.tokens[at].span.end..token.span.start]);
        let is_apart = gap.len() > 1 || gap == "\t" || !gap.is_empty() && is_compact;
        let rest = &text[token.span.start..choice.tokens.last()?.span.end];
        let is_aside = is_apart && index + 8 > choice.tokens.len() && is_aside(rest, style);
        let describes = || {
            let mut words = choice.tokens[1..].iter().take(4).filter_map(|word| word.value.bare());
            matches!(bare, "any" | "Any" | "all" | "a" | "an" | "one")
                && words.any(|word| is_kind_of_symbol(word) && !style.names.contains(word))
        };
        let after = || choice.tokens[index + 1..].iter().take(3).take_while(|next| is_word(next));
        let is_prose = || {
            let is_lower = |word: &&Token<'_>| {
                let word = word.value.bare().unwrap_or_default();
                word.starts_with(char::is_lowercase) && (!is_apart || is_plain_word(word, style))
            };
            after().filter(is_lower).count() > usize::from(!is_apart)
        };
        let (what, help) = if is_aside
            || is_mark
                && is_prose()
                && choice.tokens[index..].iter().all(|t| t.value.bare().is_some())
        {
            ("the start of a comment", "start a comment with `#`, or put this in quotes")
        } else if index == 0 && describes() {
            (
                "the start of prose",
                "write out the characters that it describes, or put it in quotes",
            )
        } else if bare.len() == 3 && is_range(bare) {
            ("a range", "write a range as `a | b | ... | z`")
        } else if DOTS.iter().any(|dots| *dots != ".." && bare.contains(dots))
            || matches!(bare, "etc" | "etc.")
        {
            (
                "an ellipsis",
                "write a range as `a | b | ... | z`, and a repetition as a rule that recurs",
            )
        } else {
            return None;
        };
        Some((token, format!("`{bare}` was read as terminals, not as {what}"), help))
    })
}
