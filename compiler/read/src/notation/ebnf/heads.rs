//! A first look at the heads of a file's rules, on which its dialect and the meaning of names depend.

use std::collections::HashSet;

use crate::scan::head::{angled, arrow};
use crate::scan::scanner::Scanner;
use cky_grammar::model::Spanned;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `name ::= …`: `[…]` is a class, and a backslash is a backslash.
    W3c,
    /// `long name = a, b;`: `[…]` is an option, `/` is a bar, comments nest, and nothing escapes.
    Iso,
    /// `name = a b.`, and the many styles between it and the others: `[…]` is an option unless it
    /// is plainly a class, and text has the escapes of C.
    Wirth,
    /// `<name> ::= …`: as Wirth's, but whatever is bare is a terminal.
    Angled,
}

#[derive(Default)]
pub(crate) struct Heads {
    pub names: HashSet<String>,
    /// The arrow of most rules.
    pub arrow: &'static str,
    /// Whether most names are in angle brackets.
    pub angled: bool,
    /// Whether some name is several words, so that only a comma can part two names.
    pub long: bool,
    /// Whether the first rule has a number before it.
    pub numbered: bool,
}

impl Heads {
    pub fn of(text: &str) -> Self {
        let mut heads = Self::default();
        let (mut arrows, mut in_brackets) = (Vec::<(&str, usize)>::new(), 0);
        let (mut scanner, mut nests) = (Scanner::new(text), true);
        while !scanner.is_empty() {
            scanner.skip_space();
            // Comments nest until one shows that they do not.
            let mut nested = scanner;
            match nests.then(|| nested.skip_nested("(*", "*)")) {
                Some(Ok(true)) => {
                    scanner = nested;
                    continue;
                }
                Some(Err(_)) => nests = false,
                _ => {}
            }
            let mut skips = |open, close| scanner.skip_comment(open, close) != Ok(false);
            if skips("/*", "*/") || skips("(*", "*)") {
                continue;
            }
            let start = scanner.at();
            skip_number(&mut scanner, false);
            heads.numbered |= heads.names.is_empty() && scanner.at() > start;
            let is_angled = angled(&mut { scanner }).is_some();
            let is_comment = scanner.rest().starts_with(['#', '%', ';', '/']);
            if let Some((name, arrow)) = head(&mut scanner, Some(Dialect::Wirth)) {
                let is_long = !is_angled && name.value.contains(' ');
                let line = scanner.line().rest();
                heads.long |= is_long && arrow == "=" && line.contains([',', ';', '|']);
                in_brackets += usize::from(is_angled);
                if !is_long || arrow == "=" {
                    let known = arrows.iter().position(|&(known, _)| known == arrow);
                    let index = known.unwrap_or(arrows.len());
                    arrows.extend(known.is_none().then_some((arrow, 0)));
                    arrows[index].1 += 1;
                }
                heads.names.insert(name.value);
            }
            // Another rule may follow on the line.
            scanner.take_while(|c| c != '\n' && (c != ';' || is_comment || is_angled));
            if scanner.eat(";")
                && head(&mut scanner.line().trimmed(), None).is_none_or(|(_, a)| a == ":")
            {
                scanner.skip_line();
            }
        }
        heads.angled = in_brackets * 2 > arrows.iter().map(|(_, count)| count).sum();
        let usual = arrows.iter().max_by_key(|(arrow, count)| (*count, arrow.len()));
        heads.arrow = usual.map_or("", |(arrow, _)| arrow);
        heads
    }

    pub fn have_ebnf_arrow(&self) -> bool {
        !self.angled && matches!(self.arrow, "::=" | "=")
    }
}

/// Takes a name and its arrow, if they come next. The arrow may start the following line.
pub(super) fn head(
    scanner: &mut Scanner<'_>,
    long: Option<Dialect>,
) -> Option<(Spanned<String>, &'static str)> {
    let mut ahead = *scanner;
    let in_brackets =
        angled(&mut ahead).map(|name| Spanned { value: name.value.into(), span: name.span });
    let name = in_brackets.or_else(|| words(&mut ahead, long))?;
    ahead.skip_space();
    let arrow = arrow(&mut ahead)?;
    *scanner = ahead;
    Some((name, arrow))
}

/// Takes a name. A hyphen belongs to it only between letters. In a dialect with `long` names, so
/// does white space, which the name has as one space; only in ISO's may that end a line.
pub(super) fn words(scanner: &mut Scanner<'_>, long: Option<Dialect>) -> Option<Spanned<String>> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let start = scanner.at();
    let mut value = scanner.name(is_name)?.value.to_owned();
    loop {
        let mut ahead = *scanner;
        let joint = if ahead.eat("-") { '-' } else { ' ' };
        match long {
            Some(Dialect::Iso) if joint == ' ' => ahead.skip_space(),
            Some(_) if joint == ' ' => ahead.skip_blanks(),
            _ => {}
        }
        let Some(word) = ahead.name(is_name) else {
            return Some(Spanned { value, span: scanner.since(start) });
        };
        value.push(joint);
        value.push_str(word.value);
        *scanner = ahead;
    }
}

/// Takes the number before a head, such as `[4a]`, `[A1]`, `(4)` or `4.`, if both come next. The
/// head must be on the same line if `[4]` could be an item.
pub(super) fn skip_number(scanner: &mut Scanner<'_>, could_be_item: bool) {
    let mut ahead = *scanner;
    let open = ahead.eat_any(&["[", "("]);
    ahead.skip_blanks();
    let number = ahead.take_while(|c| {
        c.is_ascii_digit() || c == '.' || open.is_some() && c.is_ascii_alphabetic()
    });
    let closes = open.is_none_or(|_| {
        ahead.skip_blanks();
        ahead.eat_any(&["]", ")"]).is_some()
    });
    ahead.eat(")");
    let end = ahead.at();
    if open == Some("[") && !could_be_item {
        ahead.skip_space();
    } else {
        ahead.skip_blanks();
    }
    if closes
        && number.contains(|c: char| c.is_ascii_digit())
        && (open.is_some() || ahead.at() > end)
        && head(&mut { ahead }, Some(Dialect::Wirth)).is_some()
    {
        *scanner = ahead;
    }
}
