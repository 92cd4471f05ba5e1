//! Spellings from other tools that are valid here, and mean something else.

use super::spell;
use super::token::{Kind, Token};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::model::typed::TypedAlternative;
use crate::model::{Alternative, Expr, Item, Spanned, Unit};

fn habit(span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Lint::Habit, span, message).help(help)
}

/// For a `|` with nothing before it.
pub(super) fn leading_bar(span: Span) -> Diagnostic {
    let help = "remove it, or write `\"\" |` if the empty string is meant";
    habit(span, "a leading `|` adds an empty alternative", help)
}

/// For `b Expr` in an alternative of `parser!`, where `b:Expr` was probably meant. It is an error if the
/// action plainly wants a `b`, which Rust would report with no word of the cause.
pub(super) fn missing_colon(
    tokens: &[Token],
    alternative: &Alternative,
    typed: &TypedAlternative,
) -> Option<Diagnostic> {
    let block = typed.action.map_or(usize::MAX, |action| action.block.start);
    let (side, action) = tokens.split_at(tokens.partition_point(|it| it.span.start < block));
    let is_bound = |position: usize| typed.bindings.iter().any(|binding| binding.0 == position);
    // A textbook's `a S b` has neither.
    let is_plain = typed.bindings.is_empty() && side.iter().all(|it| it.kind != Kind::Literal);
    alternative.items.windows(2).enumerate().find_map(|(position, pair)| {
        let Expr::Text(letter) = &pair[0].value else { return None };
        let mut names_rule = false;
        pair[1].walk(&mut |part| names_rule |= matches!(part.value, Expr::Name(_)));
        let is_bare = |it: &Token| it.span == pair[0].span && it.kind == Kind::Identifier;
        if !names_rule || is_bound(position) || is_bound(position + 1) || !side.iter().any(is_bare)
        {
            return None;
        }
        let may_bind = |it: &Token| ["let", "for", "match", "|", "fn"].contains(&it.text.as_str());
        let is_use = |near: &[Token]| {
            near[1].text == *letter
                && near[0].text != "."
                && !["(", ":", "!"].contains(&&*near[2].text)
        };
        let is_wanted = action.windows(3).any(is_use)
            && !action.iter().any(may_bind)
            && side.iter().filter(|it| it.text == *letter).count() == 1;
        let message = format!("this `{letter}` matches the letter, and names nothing");
        let help =
            format!("write `{letter}:` to name the next item, or `'{letter}'` for the letter");
        let warning = habit(pair[0].span, message, help);
        if is_wanted {
            Some(Diagnostic { lint: None, ..warning })
        } else {
            (!is_plain).then_some(warning)
        }
    })
}

/// The warnings for the `items` of one alternative, but not for their parts.
pub(super) fn sequence(items: &[Item], unit: Unit, found: &mut Vec<Diagnostic>) {
    if let [first, second] = items
        && matches!((&first.value, &second.value), (Expr::Not(some), Expr::Not(none))
            if none.is_empty() && !some.is_empty() && some.iter().all(|it| is_single(it, unit)))
        && let Some(not) = spell::item(first, unit)
    {
        let message = format!("`{not}` takes a symbol itself, so this matches two");
        let help = format!("write just `{not}`, or `({not}) _` if two are meant");
        found.push(habit(first.span.to(second.span), message, help));
    }
    for (index, item) in items.iter().enumerate() {
        found.extend(repeated_twice(item, items.get(index + 1), unit));
        found.extend(repeated_letters(item).filter(|_| unit == Unit::Words));
    }
}

/// Whether it can be negated. If not, there is an error about that.
fn is_single(item: &Item, unit: Unit) -> bool {
    match &item.value {
        Expr::Text(text) => unit == Unit::Words || text.parse::<char>().is_ok(),
        other => matches!(other, Expr::Set(_) | Expr::Property(_) | Expr::Pattern(_)),
    }
}

/// `B ** ','` and `'a'+?`.
fn repeated_twice(outer: &Item, next: Option<&Item>, unit: Unit) -> Option<Diagnostic> {
    fn sign(item: &Item) -> Option<(&Item, char)> {
        match &item.value {
            Expr::Repeat { item, min: 0, max: Some(1) } => Some((item, '?')),
            Expr::Repeat { item, min: 0, max: None } => Some((item, '*')),
            Expr::Repeat { item, min: 1, max: None } => Some((item, '+')),
            _ => None,
        }
    }
    let (inner, second) = sign(outer)?;
    let (first, once) = (sign(inner)?.1, spell::item(inner, unit)?);
    let twice = format!("`({once}){second}`");
    Some(match next.and_then(|next| spell::item(next, unit)) {
        Some(separator) if first == second && first != '?' => habit(
            outer.span,
            format!("`{first}{second}` repeats twice over, and takes no separator"),
            format!("write `{once} % {separator}`"),
        ),
        _ if second == '?' => habit(
            outer.span,
            format!("`{first}?` is not lazy: it means {twice}"),
            format!("write `{once}`, and mark the rule `#[lazy]` to stop at its shortest match"),
        ),
        _ => habit(
            outer.span,
            format!("`{first}{second}` is not possessive: it means {twice}"),
            format!("write `{once}`; a `#[token]` rule always takes its longest match"),
        ),
    })
}

/// `('0'..='9')+`, which among words is no number.
fn repeated_letters(repeat: &Item) -> Option<Diagnostic> {
    let Expr::Repeat { item, max: None | Some(2..), .. } = &repeat.value else { return None };
    let (mut has_range, mut all_letters) = (false, true);
    item.walk(&mut |Spanned { value, .. }| match value {
        Expr::Set(ranges) => has_range |= ranges.iter().any(|range| range.start() < range.end()),
        Expr::Text(text) => all_letters &= text.parse::<char>().is_ok(),
        other => all_letters &= matches!(other, Expr::Group(_)),
    });
    let spelt = spell::item(repeat, Unit::Words).filter(|_| has_range && all_letters)?;
    let help = format!(
        "for one longer word, write `#![skip(' ')]` in place of `#![words]`, \
         and a rule `#[token] Name -> {spelt};`"
    );
    Some(habit(repeat.span, "among words, each of these characters is a word of its own", help))
}

/// For a string that looks like a regular expression.
pub(super) fn literal(token: &Token, text: &str) -> Option<Diagnostic> {
    let chars: Vec<char> = text.chars().collect();
    let is_range = |part: &[char]| {
        let kinds = [char::is_ascii_lowercase, char::is_ascii_uppercase, char::is_ascii_digit];
        part[1] == '-' && part[0] < part[2] && kinds.iter().any(|is| is(&part[0]) && is(&part[2]))
    };
    let has_class = text.contains('[') && text.contains(']') && chars.windows(3).any(is_range);
    let has_repeat = |part| ["*", "+"].iter().any(|sign| text.contains(&format!("{part}{sign}")));
    let raw = token.text.starts_with('r') && [r"\d", r"\w", r"\s", "]"].into_iter().any(has_repeat);
    (has_class || raw).then(|| {
        let help = match translate(&chars) {
            Some(spelt) => format!("write `{spelt}`"),
            None => {
                "write it out with ranges, groups and repetition, as in `('a'..='z')+`".to_owned()
            }
        };
        habit(token.span, "a string matches its own text, and is no regular expression", help)
    })
}

/// A simple regular expression in this syntax.
fn translate(mut rest: &[char]) -> Option<String> {
    let (mut spelt, mut open, mut choice) = (String::new(), 0_usize, false);
    while let [first, after @ ..] = rest {
        rest = after;
        let piece = match first {
            '*' | '+' | '?' if spelt.is_empty() || spelt.ends_with(['(', '|', '*', '+']) => {
                return None;
            }
            '*' | '+' | '?' => {
                spelt.push(*first);
                continue;
            }
            ')' => {
                open = open.checked_sub(1)?;
                spelt.push(')');
                continue;
            }
            '^' | '$' | '{' | '}' | ']' => return None,
            '(' | '|' => {
                choice |= *first == '|' && open == 0;
                open += usize::from(*first == '(');
                first.to_string()
            }
            '.' => r"(!'\n')".to_owned(),
            '[' => {
                let (inside, after) = rest.split_at(rest.iter().position(|&c| c == ']')?);
                rest = &after[1..];
                class(inside)?
            }
            '\\' => match escape(*rest.split_off_first()?)? {
                several if several.len() > 4 => format!("({several})"),
                one => one,
            },
            other => format!("{other:?}"),
        };
        spelt.extend((!spelt.is_empty() && !spelt.ends_with('(')).then_some(' '));
        spelt.push_str(&piece);
    }
    (open == 0).then(|| if choice { format!("({spelt})") } else { spelt })
}

/// What stands between `[` and `]`.
fn class(inside: &[char]) -> Option<String> {
    let (mut rest, mut members) = (inside.strip_prefix(&['^']).unwrap_or(inside), Vec::new());
    let negated = rest.len() < inside.len();
    while !rest.is_empty() {
        let (member, length) = match *rest {
            ['\\'] | ['[', ..] => return None,
            ['\\', c, ..] => (escape(c)?, 2),
            [low, '-', high, ..] if low <= high && high != '\\' => {
                (format!("{low:?}..={high:?}"), 3)
            }
            _ => (format!("{:?}", rest[0]), 1),
        };
        members.push(member);
        rest = &rest[length..];
    }
    let members = Some(members.join(" | ")).filter(|members| !members.is_empty())?;
    Some(if negated { format!("(!({members}))") } else { format!("({members})") })
}

/// What `\` and `c` match, as alternatives.
fn escape(c: char) -> Option<String> {
    Some(match c {
        'd' => "'0'..='9'".to_owned(),
        'w' => "'a'..='z' | 'A'..='Z' | '0'..='9' | '_'".to_owned(),
        's' => r"' ' | '\t' | '\r' | '\n'".to_owned(),
        'n' | 'r' | 't' => format!(r"'\{c}'"),
        _ if c.is_ascii_punctuation() => format!("{c:?}"),
        _ => return None,
    })
}
