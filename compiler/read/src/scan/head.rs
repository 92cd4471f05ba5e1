//! The start of a rule in the informal notations: a name, and any of the usual arrows.

use crate::scan::scanner::{Scanner, is_space};
use cky_grammar::model::Spanned;

/// Arrows that can only mean a rule. One that begins with another comes before it.
#[rustfmt::skip]
const ARROWS: &[&str] = &[
    "->", "→", "::==", "::=", ":=", "--->", "-->", "==>", "=>", "⟶", "⇒", "⟹", "➝", "➔", "➜", "↦",
    "⩴", "≔", "—>", "–>", "−>", "\u{f0e0}", "\\rightarrow", "\\to",
];

/// Arrows that also turn up in titles and declarations.
const WEAK_ARROWS: &[&str] = &["=", ":"];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Head<'a> {
    /// Without its angle brackets.
    pub name: Spanned<&'a str>,
    pub angled: bool,
    pub arrow: &'static str,
}

impl Head<'_> {
    pub fn is_weak(&self) -> bool {
        WEAK_ARROWS.contains(&self.arrow)
    }
}

/// Takes a name and its arrow, if they come next. The arrow may start the following line.
pub(crate) fn head<'a>(scanner: &mut Scanner<'a>) -> Option<Head<'a>> {
    let mut ahead = *scanner;
    let angled_name = angled(&mut ahead);
    let name = angled_name.or_else(|| bare(&mut ahead))?;
    ahead.skip_space();
    let arrow = arrow(&mut ahead)?;
    *scanner = ahead;
    Some(Head { name, angled: angled_name.is_some(), arrow })
}

/// Takes a name such as `<if statement>`, if one comes next.
pub(crate) fn angled<'a>(scanner: &mut Scanner<'a>) -> Option<Spanned<&'a str>> {
    let mut ahead = *scanner;
    let close = if ahead.eat_any(&["<", "⟨"])? == "<" { ">" } else { "⟩" };
    let value = ahead.take_while(|c| !matches!(c, '<' | '>' | '⟨' | '⟩' | '|' | '"' | '\n'));
    let is_name = value.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (is_name && ahead.eat(close)).then(|| {
        let span = ahead.since(scanner.at());
        *scanner = ahead;
        Spanned { value: value.trim_end(), span }
    })
}

/// Takes the longest name that has no arrow in it. Treebank tags such as `,` and `:` are names.
fn bare<'a>(scanner: &mut Scanner<'a>) -> Option<Spanned<&'a str>> {
    let mut ahead = *scanner;
    if ahead.eat_any(ARROWS).is_some() || ahead.bump().is_none_or(|c| is_space(c) || c == '|') {
        return None;
    }
    loop {
        ahead.take_while(char::is_alphanumeric);
        let ends = |c| is_space(c) || matches!(c, '|' | ';' | ',' | '"');
        if arrow(&mut { ahead }).is_some() || ahead.peek().is_none_or(ends) {
            let span = ahead.since(scanner.at());
            return Some(Spanned { value: scanner.advance(span.end - span.start), span });
        }
        ahead.bump();
    }
}

pub(crate) fn arrow(scanner: &mut Scanner<'_>) -> Option<&'static str> {
    scanner.eat_any(ARROWS).or_else(|| scanner.eat_any(WEAK_ARROWS))
}

/// Where the first arrow that can only mean a rule is.
pub(crate) fn find_arrow(line: &str) -> Option<usize> {
    ARROWS.iter().filter_map(|arrow| line.find(arrow)).min()
}
