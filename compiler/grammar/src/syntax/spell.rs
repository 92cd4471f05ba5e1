//! Writes grammars and their parts so that the parser reads them back as they were, in a file and in
//! the macro alike.
//!
//! Only what comes from ANTLR has no spelling, and gives `None`: [`Expr::Reluctant`], [`Expr::End`],
//! [`Ties::Order`] and the negation of a token.

use std::fmt::Write;
use std::ops::RangeInclusive;

use crate::model::{Alternative, Associativity, Expr, Item, Marks, Model, Node, Rule, Ties, Unit};

/// Whether `name` stands for its one character when it heads no rule.
pub(crate) fn is_bare_character(name: &str) -> bool {
    name.parse().is_ok_and(|c: char| c.is_lowercase() || c.is_ascii_digit())
}

/// The name of a rule: `Item`, `<valid semver>` or `<"PRP$">`.
#[must_use]
pub fn name(name: &str) -> String {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    if is_word(name) && name != "_" && !is_bare_character(name) {
        name.to_owned()
    } else if name.split([' ', '-']).all(is_word) {
        format!("<{name}>")
    } else {
        format!("<{name:?}>")
    }
}

/// Literal text: `'x'` or `"text"`, and `ε` for none.
#[must_use]
pub fn literal(text: &str) -> String {
    match text.parse::<char>() {
        Ok(c) => format!("{c:?}"),
        Err(_) if text.is_empty() => "ε".to_owned(),
        Err(_) => format!("{text:?}"),
    }
}

/// An input as an example is written: `"text"`, or `b"\xff"` if it is not UTF-8.
#[must_use]
pub fn input(input: &[u8]) -> String {
    match str::from_utf8(input) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", input.escape_ascii()),
    }
}

/// One symbol of `range`: `'a'..='z'`, `'a'`, or `0x80..=0xFF` for what is no character.
#[must_use]
pub fn range(range: &RangeInclusive<u32>, unit: Unit) -> String {
    let end = |code: u32| match char::from_u32(code) {
        Some(c) if unit != Unit::Bytes || c.is_ascii_graphic() => format!("{c:?}"),
        _ => format!("0x{code:02X}"),
    };
    let (low, high) = (*range.start(), *range.end());
    if low == high { end(low) } else { format!("{}..={}", end(low), end(high)) }
}

/// The `#![…]` lines that say how `model` reads its input: its unit, `skip`, `contextual`, `layout`, `ignore_case` and
/// `unknown`.
#[must_use]
pub fn input_attributes(model: &Model) -> Option<String> {
    let mut all = Vec::from_iter(match model.unit {
        _ if model.ties == Ties::Order => return None,
        Unit::Chars => None,
        Unit::Words => Some("words".to_owned()),
        Unit::Bytes => Some("bytes".to_owned()),
        Unit::Tokens => model.token_type.as_ref().map(|token| format!("tokens({})", token.value)),
    });
    if !model.skip.is_empty() {
        all.push(format!("skip({})", alternatives(&model.skip, model.unit)?));
    }
    all.extend(model.contextual.map(|_| "contextual".to_owned()));
    if let Some(layout) = &model.layout {
        let pair = |[open, close]: &[Item; 2]| {
            Some(item(open, model.unit)? + " " + &item(close, model.unit)?)
        };
        let pairs = layout.value.iter().map(pair).collect::<Option<Vec<_>>>()?.join(", ");
        all.push(if pairs.is_empty() { "layout".to_owned() } else { format!("layout({pairs})") });
    }
    all.extend(model.ignore_case.then(|| "ignore_case".to_owned()));
    for unknown in &model.unknown {
        let word = &unknown.word.value;
        all.push(match unknown.shape.as_slice() {
            [] => format!("unknown({word:?})"),
            shape => format!("unknown({word:?}, {})", alternatives(shape, Unit::Chars)?),
        });
    }
    Some(all.iter().flat_map(|attribute| ["#![", attribute, "]\n"]).collect())
}

/// A rule with its attributes and its `;`. Levels take their ranks from the order of the rules.
#[must_use]
pub fn rule(rule: &Rule, unit: Unit) -> Option<String> {
    let sides = alternatives(&rule.alternatives, unit)?;
    Some(format!("{}{} -> {sides};", marks(&rule.marks), name(&rule.name.value)))
}

/// The attributes of a rule, each with a space after it.
#[must_use]
pub fn marks(marks: &Marks) -> String {
    let token = marks.token.as_ref().map(|token| match &token.value {
        Some(label) => format!("token({label:?})"),
        None => "token".to_owned(),
    });
    let label = marks.label.as_ref().map(|label| format!("label({:?})", label.value));
    let node = match &marks.node {
        Node::Own => None,
        Node::Named(name) => Some(format!("node({name:?})")),
        Node::Inline | Node::Hidden => Some("inline".to_owned()),
    };
    let all = [
        token.as_deref(),
        label.as_deref(),
        marks.lazy.map(|_| "lazy"),
        marks.enclosure.map(|mark| mark.value.name()),
        marks.verbatim.map(|_| "verbatim"),
        marks.ignore_case.then_some("ignore_case"),
        marks.level.map(|level| associativity(level.value.associativity)),
        marks.ordered.then_some("ordered"),
        node.as_deref(),
    ];
    all.into_iter().flatten().flat_map(|mark| ["#[", mark, "] "]).collect()
}

/// The attribute that gives a level this associativity, without its `#[…]`.
#[must_use]
pub fn associativity(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Neither => "nonassoc",
    }
}

/// What matches nothing.
const NOTHING: &str = "(_ - _)";

/// Alternatives with their weights, and `|` between them.
#[must_use]
pub fn alternatives(alternatives: &[Alternative], unit: Unit) -> Option<String> {
    let one = |alternative: &Alternative| {
        let items = alternative.items.iter().map(|part| item(part, unit));
        let mut text = items.collect::<Option<Vec<_>>>()?.join(" ");
        if text.is_empty() {
            text.push('ε');
        }
        if let Some(weight) = alternative.weight {
            _ = write!(text, " [{:?}]", weight.value);
        }
        Some(text)
    };
    let all = alternatives.iter().map(one).collect::<Option<Vec<_>>>()?;
    Some(if all.is_empty() { NOTHING.to_owned() } else { all.join(" | ") })
}

/// One item, as it may stand in a sequence. [`Expr::Caseless`] is spelt letter by letter, which is
/// not the same above the tokens.
#[must_use]
pub fn item(item: &Item, unit: Unit) -> Option<String> {
    Some(match &item.value {
        Expr::Name(rule) => name(rule),
        Expr::Text(text) => literal(text),
        Expr::Caseless(text) => {
            let letter = |c: char| match [c.to_ascii_lowercase(), c.to_ascii_uppercase()] {
                [lower, upper] if lower == upper => format!("{c:?}"),
                [lower, upper] => format!("({lower:?} | {upper:?})"),
            };
            format!("({})", text.chars().map(letter).collect::<Vec<_>>().join(" "))
        }
        Expr::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Expr::Set(ranges) => match ranges.as_slice() {
            [] => NOTHING.to_owned(),
            [only] => range(only, unit),
            _ => format!(
                "({})",
                ranges.iter().map(|r| range(r, unit)).collect::<Vec<_>>().join(" | ")
            ),
        },
        Expr::Pattern(pattern) => pattern.clone(),
        Expr::Property(name) => format!("unicode::{name}"),
        Expr::Named(name, item) => format!("{name}:{}", operand(item, unit)?),
        Expr::Echo(name) => name.clone(),
        Expr::Layout(name) => format!("layout::{name}"),
        Expr::Not(items) => match items.as_slice() {
            [] => "_".to_owned(),
            _ if items.iter().any(|item| matches!(item.value, Expr::Name(_))) => return None,
            [only] => format!("!{}", operand(only, unit)?),
            _ => {
                let all = items.iter().map(|excluded| self::item(excluded, unit));
                format!("!({})", all.collect::<Option<Vec<_>>>()?.join(" | "))
            }
        },
        Expr::Group(group) => format!("({})", alternatives(group, unit)?),
        Expr::Repeat { item, min, max } => {
            let counts = match (min, max) {
                (0, Some(1)) => "?".to_owned(),
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) if min == max => format!("{{{min}}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            operand(item, unit)? + &counts
        }
        Expr::Separated { item, separator, min } => {
            let sign = if *min == 0 { '*' } else { '+' };
            format!("{}{sign} % {}", operand(item, unit)?, operand(separator, unit)?)
        }
        Expr::Difference(kept, removed) => {
            let side = |side: &Item| match side.value {
                Expr::Repeat { .. } => self::item(side, unit),
                _ => operand(side, unit),
            };
            // Two bare literals would be taken for a range.
            let literal =
                |side: &Item| matches!(side.value, Expr::Text(_) | Expr::Bytes(_) | Expr::Set(_));
            if literal(kept) && literal(removed) {
                format!("({}) - {}", self::item(kept, unit)?, side(removed)?)
            } else {
                format!("{} - {}", side(kept)?, side(removed)?)
            }
        }
        Expr::Ahead { item, negated } => {
            format!("&{}{}", if *negated { "!" } else { "" }, operand(item, unit)?)
        }
        Expr::Prose(_) | Expr::Invalid => NOTHING.to_owned(),
        Expr::Reluctant(_) | Expr::End => return None,
    })
}

/// An item as it may stand beside an operator.
fn operand(operand: &Item, unit: Unit) -> Option<String> {
    let compound = match &operand.value {
        Expr::Set(ranges) => matches!(&ranges[..], [only] if only.start() != only.end()),
        Expr::Not(items) => !items.is_empty(),
        Expr::Ahead { .. } => true,
        other => {
            matches!(other, Expr::Repeat { .. } | Expr::Separated { .. } | Expr::Difference(..))
        }
    };
    item(operand, unit).map(|text| if compound { format!("({text})") } else { text })
}
