//! Rules, their alternatives and their weights.
//!
//! After a mistake the parser takes up again at the next alternative or rule.

use std::collections::HashSet;

use super::marks;
use super::token::{Cursor, Kind, Token};
use crate::check::suggest::is_bare_character;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::{Alternative, Expr, Item, Rule, Spanned, Unit};

/// The arrow, and what other notations write for it.
const ARROWS: [&str; 8] = ["->", "-->", "::=", "=>", ":=", "=", "→", ":"];

pub(super) fn rules(tokens: &[Token], unit: Unit, errors: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let mut parser = Parser::new(unit, heads(Cursor::new(tokens)), errors);
    let (mut rules, mut cursor) = (Vec::new(), Cursor::new(tokens));
    let mut passed_over = None;
    while !cursor.is_empty() {
        if cursor.eat(";") {
            continue;
        }
        if let Some(rule) = parser.rule(&mut cursor, rules.len() as u32) {
            rules.push(rule);
        } else {
            passed_over = Some(cursor.here());
            cursor.tree();
            skip(&mut cursor, false);
        }
    }
    if let (Some(span), Some(rule)) = (passed_over, rules.last_mut()) {
        rule.alternatives.push(Alternative { items: vec![invalid(span)], weight: None, span });
    }
    rules
}

/// The names that head a rule. They decide what a bare letter is, even before their rule.
fn heads(mut cursor: Cursor<'_>) -> HashSet<String> {
    let (mut heads, mut first) = (HashSet::new(), true);
    while !cursor.is_empty() {
        match cursor.name() {
            Some(name) if first || arrow(&mut cursor).is_some() => _ = heads.insert(name.value),
            Some(_) => {}
            None if cursor.at("#[") => {
                cursor.tree();
                cursor.tree();
                continue;
            }
            None => {
                first = cursor.at(";");
                cursor.tree();
                continue;
            }
        }
        first = false;
    }
    heads
}

pub(super) struct Parser<'e> {
    pub(super) unit: Unit,
    heads: HashSet<String>,
    pub(super) errors: &'e mut Vec<Diagnostic>,
    /// The deepest level of nesting within the item that is being read.
    pub(super) deepest: usize,
    /// Whether the lack of `#![bytes]` has been reported.
    pub(super) blamed_bytes: bool,
    /// Whether the limit on nesting has been reported.
    pub(super) blamed_nesting: bool,
}

impl<'e> Parser<'e> {
    pub(super) fn new(unit: Unit, heads: HashSet<String>, errors: &'e mut Vec<Diagnostic>) -> Self {
        Self { unit, heads, errors, deepest: 0, blamed_bytes: false, blamed_nesting: false }
    }

    /// Reads the rule that has `index` others before it.
    fn rule(&mut self, cursor: &mut Cursor<'_>, index: u32) -> Option<Rule> {
        let marks = marks::read(cursor, index, self.errors);
        let plain = !cursor.at("<");
        let Some(name) = cursor.name() else {
            let help = if cursor.at("|") {
                "remove the `;` before it, which ends the rule"
            } else if cursor.at("#") {
                "an attribute is written `#![…]` or `#[…]`, and a comment begins with `//`"
            } else {
                "write a rule as `Name -> A B | C;`"
            };
            self.report(cursor, cursor.expected("the name of a rule").help(help));
            return None;
        };
        if plain && name.value == "ε" {
            let error =
                Diagnostic::error(name.span, "`ε` is the empty string, and cannot head a rule");
            self.errors.push(error.help("choose another name, or write `<ε>`"));
        }
        let has_arrow = self.arrow(cursor, &name);
        let mut alternatives = self.alternatives(cursor, 0);
        if !has_arrow {
            for alternative in &mut alternatives {
                alternative.items.push(invalid(name.span));
            }
        }
        Some(Rule { name, alternatives, marks })
    }

    /// Reads the arrow after `head`, and says whether anything like one was there.
    fn arrow(&mut self, cursor: &mut Cursor<'_>, head: &Spanned<String>) -> bool {
        let start = cursor.here();
        let (error, found) = match arrow(cursor) {
            Some("->") => return true,
            Some(other) => {
                let message = format!("expected `->`, found `{other}`");
                (Diagnostic::error(start.to(cursor.last), message), true)
            }
            None if starts_rule(*cursor) => {
                cursor.name();
                let message = "the left side of a rule is a single name";
                let error = Diagnostic::error(head.span.to(cursor.last), message);
                self.errors.push(error.help("join the words, or put them in `<…>`"));
                arrow(cursor);
                return false;
            }
            None => {
                let message = format!("missing `->` after `{}`", head.value);
                (Diagnostic::error(head.span, message), false)
            }
        };
        self.report(cursor, error.help(format!("write `{} -> …;`", head.value)));
        found
    }

    /// Reads to the end of a rule, or of a group that lies `depth` deep.
    pub(super) fn alternatives(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(cursor, depth)];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor, depth));
        }
        if depth == 0 && !cursor.is_empty() && !cursor.at(";") {
            // Whatever was passed over after a mistake may have held the `;`.
            let last = alternatives.last().and_then(|alternative| alternative.items.last());
            if !last.is_some_and(|item| matches!(item.value, Expr::Invalid)) {
                let mut ahead = *cursor;
                marks::read(&mut ahead, 0, &mut Vec::new());
                let next = ahead.name().map(|name| name.value).unwrap_or_default();
                let error = Diagnostic::error(cursor.last, "missing `;` at the end of this rule");
                self.errors.push(error.help(format!("add one before the rule for `{next}`")));
            }
        }
        alternatives
    }

    fn alternative(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Alternative {
        let (start, mut items, mut weight) = (*cursor, Vec::new(), None);
        let ends = |cursor: &Cursor<'_>| {
            cursor.is_empty() || cursor.at("|") || (depth == 0 && ends_rule(*cursor))
        };
        while !ends(cursor) {
            let (before, from) = (*cursor, cursor.here());
            let outcome = if let Some(inside) = cursor.enter("[") {
                self::weight(inside, from.to(cursor.last), ends(cursor)).map(|w| weight = Some(w))
            } else {
                self.item(cursor, depth).map(|item| items.extend(item))
            };
            if let Err(error) = outcome {
                let lexed = !cursor.since(before).iter().any(|token| token.kind == Kind::Invalid);
                let lexed = lexed && self.report(cursor, error);
                if depth == 0 {
                    skip(cursor, lexed);
                }
                while !ends(cursor) {
                    cursor.tree();
                }
                items.push(invalid(from));
            }
        }
        // An empty alternative is shown by the `->` or `|` before it.
        let first = cursor.since(start).first().map_or(cursor.last, |token| token.span);
        Alternative { items, weight, span: first.to(cursor.last) }
    }

    /// Reports `error` and says so, unless the lexer has already reported the next token.
    fn report(&mut self, cursor: &Cursor<'_>, error: Diagnostic) -> bool {
        let fresh = cursor.rest.iter().take(3).all(|token| token.kind != Kind::Invalid);
        self.errors.extend(fresh.then_some(error));
        fresh
    }

    /// What a name without `<…>` stands for.
    pub(super) fn resolve(&self, name: String) -> Expr {
        match self.unit {
            _ if self.heads.contains(&name) => Expr::Name(name),
            Unit::Tokens if name == "true" || name == "false" => Expr::Pattern(name),
            Unit::Chars | Unit::Words | Unit::Bytes if is_bare_character(&name) => Expr::Text(name),
            _ => Expr::Name(name),
        }
    }
}

pub(super) fn invalid(span: Span) -> Item {
    Spanned { value: Expr::Invalid, span }
}

fn arrow(cursor: &mut Cursor<'_>) -> Option<&'static str> {
    let path = cursor.at("::") && !cursor.at("::=");
    ARROWS.into_iter().find(|arrow| !path && cursor.eat(arrow))
}

fn starts_rule(mut cursor: Cursor<'_>) -> bool {
    cursor.name().is_some() && arrow(&mut cursor).is_some()
}

fn ends_rule(cursor: Cursor<'_>) -> bool {
    cursor.is_empty() || cursor.at(";") || cursor.at("#[") || starts_rule(cursor)
}

/// Passes over the rest of a rule, or only of an `alternative`.
fn skip(cursor: &mut Cursor<'_>, alternative: bool) {
    while !(ends_rule(*cursor) || (alternative && cursor.at("|"))) {
        cursor.tree();
    }
}

/// The inside of `[0.25]`, `[1e-3]` or `[1/3]`, which must come `last` in its alternative.
fn weight(inside: Cursor<'_>, span: Span, last: bool) -> Result<Spanned<f64>, Diagnostic> {
    let text: String = inside.rest.iter().flat_map(|token| token.text.split('_')).collect();
    let apart = inside.rest.windows(2).any(|pair| pair.iter().all(Token::is_number));
    let value = match text.split_once('/') {
        _ if apart => None,
        Some((above, below)) => {
            above.parse().ok().zip(below.parse().ok()).map(|(a, b): (f64, f64)| a / b)
        }
        None => text.parse().ok(),
    };
    let (message, help) = match value {
        Some(value) if last => return Ok(Spanned { value, span }),
        Some(_) => {
            ("a probability comes last in its alternative", "move it, or add `|` or `;` after it")
        }
        None => (
            "square brackets hold a probability, such as `[0.25]`",
            "for an optional part write `(…)?`, and for a set of characters `('a'..='z' | '_')`",
        ),
    };
    Err(Diagnostic::error(span, message).help(help))
}
