//! Rules, their alternatives and their weights.
//!
//! After a mistake the parser takes up again at the next alternative or rule.

use std::collections::HashMap;

use super::token::{Cursor, Kind, Token};
use super::uses::{self, Template, Uses};
use super::{context, habits, marks, pattern, spell, typed};
use crate::diagnostic::{Diagnostic, Span};
use crate::model::typed::{Binding, TypedAlternative, TypedRule};
use crate::model::{Alternative, Expr, Item, Rule, Spanned, Unit};

/// The arrow, and what other notations write for it.
const ARROWS: [&str; 8] = ["->", "-->", "::=", "=>", ":=", "=", "→", ":"];

pub(super) struct Parser<'e> {
    pub(super) unit: Unit,
    /// The names that head a rule, and how many parameters each has.
    pub(super) heads: HashMap<String, usize>,
    pub(super) uses: Uses,
    /// The names within groups.
    pub(super) groups: HashMap<Span, Vec<Binding>>,
    /// Whether this is `parser!`.
    pub(super) values: bool,
    pub(super) errors: &'e mut Vec<Diagnostic>,
    /// The head of the rule that is being read.
    pub(super) head: String,
    /// If that is nested or fenced, the names in its alternative so far.
    fences: Option<Vec<String>>,
    /// The deepest level of nesting within the item that is being read.
    pub(super) deepest: usize,
    /// Whether the lack of `#![bytes]` has been reported.
    pub(super) blamed_bytes: bool,
    /// Whether the limit on nesting has been reported.
    pub(super) blamed_nesting: bool,
}

impl<'e> Parser<'e> {
    pub(super) fn new(
        unit: Unit,
        heads: HashMap<String, usize>,
        values: bool,
        errors: &'e mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            unit,
            heads,
            uses: Uses::default(),
            groups: HashMap::new(),
            values,
            errors,
            head: String::new(),
            fences: None,
            deepest: 0,
            blamed_bytes: false,
            blamed_nesting: false,
        }
    }

    /// Reads all rules. Those with parameters are only checked, and are read again for each use.
    pub(super) fn rules<'t>(
        &mut self,
        mut cursor: Cursor<'t>,
    ) -> (Vec<(Rule, TypedRule)>, Vec<Template<'t>>) {
        self.find_heads(cursor);
        let (mut rules, mut templates, mut passed_over) = (Vec::new(), Vec::new(), None);
        while !cursor.is_empty() {
            if cursor.eat(";") {
                continue;
            }
            let (start, rank) = (cursor, (rules.len() + templates.len()) as u32);
            match self.rule(&mut cursor, rank) {
                Some((rule, typed)) if typed.arguments.is_empty() => rules.push((rule, typed)),
                Some((rule, _)) => templates.push(Template { name: rule.name, start, rank }),
                None => {
                    passed_over = Some(cursor.here());
                    cursor.tree();
                    self.skip(&mut cursor, false);
                }
            }
        }
        if let (Some(span), Some((rule, _))) = (passed_over, rules.last_mut()) {
            rule.alternatives.push(broken(span));
        }
        (rules, templates)
    }

    /// Notes the names that head a rule. They decide what a bare letter is, even before their rule.
    fn find_heads(&mut self, mut cursor: Cursor<'_>) {
        let mut first = true;
        while !cursor.is_empty() {
            let is_head = first || self.starts_rule(cursor);
            if let Some(name) = cursor.name() {
                if is_head {
                    self.heads.entry(name.value).or_insert(uses::declared(&mut cursor).len());
                }
                typed::rule_type(&mut cursor, |rest| rest.at("->"));
                first = false;
            } else if cursor.at("#[") {
                cursor.tree();
                cursor.tree();
            } else {
                first = cursor.at(";");
                cursor.tree();
            }
        }
    }

    /// Reads the rule that has `index` others before it.
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor<'_>,
        index: u32,
    ) -> Option<(Rule, TypedRule)> {
        let (marks, fallback) = marks::read(cursor, index, self.errors);
        let misplaced = fallback.filter(|_| !self.values);
        self.errors.extend(misplaced.map(|it| typed::misplaced(it.span, "a fallback")));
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
        self.head = spell::name(&name.value);
        let arguments = self.declare(&name, uses::declared(cursor), marks.ignore_case);
        self.fences = marks.enclosure.map(|_| Vec::new());
        let values = self.values;
        let value = typed::rule_type(cursor, |rest| rest.at("->") || (values && rest.at("=")));
        let (alternatives, typed) = if self.arrow(cursor, &name, value.as_ref()) {
            self.alternatives(cursor, 0).into_iter().unzip()
        } else {
            // What follows is no right side, but the rules that it names may be in use.
            self.skip(cursor, false);
            (vec![broken(name.span)], Vec::new())
        };
        self.uses.leave_rule();
        self.fences = None;
        Some((
            Rule { name, alternatives, marks },
            TypedRule { value, arguments, alternatives: typed, fallback },
        ))
    }

    /// Reads the arrow after `head` and its type, and says whether anything like one was there.
    fn arrow(
        &mut self,
        cursor: &mut Cursor<'_>,
        head: &Spanned<String>,
        value: Option<&Spanned<String>>,
    ) -> bool {
        let start = cursor.here();
        let (error, found) = match arrow(cursor) {
            Some("->") => return true,
            Some(":") if self.values => {
                let error = Diagnostic::error(start, "expected a type and `->` after this `:`");
                self.report(cursor, error.help(format!("write `{}: Type -> …;`", self.head)));
                return false;
            }
            Some(other) => {
                let message = format!("expected `->`, found `{other}`");
                (Diagnostic::error(start.to(cursor.last), message), true)
            }
            None if self.starts_rule(*cursor) => {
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
        let value = value.map(|value| format!(": {}", value.value)).unwrap_or_default();
        self.report(cursor, error.help(format!("write `{}{value} -> …;`", self.head)));
        found
    }

    /// Reads the inside of a group that lies `depth` deep.
    pub(super) fn group(&mut self, cursor: &mut Cursor<'_>, depth: usize) -> Vec<Alternative> {
        let (mut group, mut error) = (Vec::new(), None);
        for (alternative, typed) in self.alternatives(cursor, depth) {
            error = error.or(match (typed.action, typed.bindings.first()) {
                (Some(action), _) if self.values => {
                    let message = format!("a group in `{}` cannot have an action", self.head);
                    let help = "name its items for a tuple, as in `pair:(a:Key '=' b:Value)`, \
                                or make it a typed rule";
                    Some(Diagnostic::error(action.arrow, message).help(help))
                }
                (Some(action), _) => Some(typed::misplaced(action.arrow, "an action")),
                (None, Some((_, name))) if !self.values => {
                    Some(typed::misplaced(name.span, "a name for an item"))
                }
                (None, _) => None,
            });
            if !typed.bindings.is_empty() {
                self.groups.insert(alternative.span, typed.bindings);
            }
            group.push(alternative);
        }
        self.errors.extend(error);
        group
    }

    /// Reads to the end of a rule, or of a group that lies `depth` deep.
    fn alternatives(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> Vec<(Alternative, TypedAlternative)> {
        self.errors.extend(cursor.at("|").then(|| habits::leading_bar(cursor.here())));
        let mut alternatives = vec![self.alternative(cursor, depth)];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor, depth));
        }
        if depth == 0 && !cursor.is_empty() && !cursor.at(";") {
            // Whatever was passed over after a mistake may have held the `;`.
            let last = alternatives.last().and_then(|(alternative, _)| alternative.items.last());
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

    fn alternative(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> (Alternative, TypedAlternative) {
        let (start, mut typed) = (*cursor, TypedAlternative::default());
        let mut alternative = Alternative { items: Vec::new(), weight: None, span: cursor.last };
        while !self.ends_alternative(*cursor, depth) {
            let (before, from) = (*cursor, cursor.here());
            if let Err(error) = self.element(cursor, depth, &mut alternative, &mut typed) {
                let lexed = !cursor.since(before).iter().any(|token| token.kind == Kind::Invalid);
                let lexed = lexed && self.report(cursor, error);
                if depth == 0 {
                    self.skip(cursor, lexed);
                }
                while !self.ends_alternative(*cursor, depth) {
                    cursor.tree();
                }
                alternative.items.push(invalid(from));
            }
        }
        if depth == 0 {
            self.fences.iter_mut().for_each(Vec::clear);
            let is_rule = |name: &str| self.heads.contains_key(name);
            self.errors.extend(context::unmarked_fence(&mut alternative, &mut typed, &is_rule));
        }
        habits::sequence(&alternative.items, self.unit, self.errors);
        if self.values && depth == 0 {
            self.errors.extend(habits::missing_colon(cursor.since(start), &alternative, &typed));
        }
        // An empty alternative is shown by the `->` or `|` before it.
        if let Some(first) = cursor.since(start).first() {
            alternative.span = first.span.to(cursor.last);
        }
        (alternative, typed)
    }

    /// Reads the next item, weight or action of an alternative.
    fn element(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
        alternative: &mut Alternative,
        typed: &mut TypedAlternative,
    ) -> Result<(), Diagnostic> {
        let from = cursor.here();
        if let Some(inside) = cursor.enter("[") {
            let last = self.ends_alternative(*cursor, depth) || cursor.at("=>");
            alternative.weight = Some(weight(inside, from.to(cursor.last), last)?);
        } else if typed.action.is_some() {
            let error = cursor.expected("`|` or `;` after the action");
            return Err(error.help("write `|` between alternatives, and `;` after the last"));
        } else if typed::at_action(*cursor) || (self.values && cursor.at("=>")) {
            typed.action = Some(typed::action(cursor)?);
        } else {
            let name = typed::binding(cursor);
            let (start, position) = (*cursor, alternative.items.len());
            let ended = self.ends_alternative(*cursor, depth) || cursor.at("=>");
            let item = if name.is_some() && ended { None } else { self.item(cursor, depth)? };
            if let (Some(name), None) = (&name, &item) {
                let message =
                    format!("`{}` has no value: it names nothing in `{}`", name.value, self.head);
                let help = format!("put an item after it, as in `{}:Item`", name.value);
                return Err(Diagnostic::error(name.span, message).help(help));
            }
            if let Some(Spanned { value: Expr::Pattern(_), .. }) = item {
                typed
                    .patterns
                    .extend(pattern::has_variables(cursor.since(start)).then_some(position));
            }
            if let (Some(fences), Some(name), Some(item)) = (&mut self.fences, &name, &item) {
                fences.push(name.value.clone());
                let value = Expr::Named(name.value.clone(), Box::new(item.clone()));
                alternative.items.push(Spanned { value, span: name.span.to(item.span) });
                return Ok(());
            }
            typed.bindings.extend(name.map(|name| (position, name)));
            alternative.items.extend(item);
        }
        Ok(())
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
            _ if self.fences.as_ref().is_some_and(|fences| fences.contains(&name)) => {
                Expr::Echo(name)
            }
            _ if self.heads.contains_key(&name) => Expr::Name(name),
            Unit::Tokens if name == "true" || name == "false" => Expr::Pattern(name),
            Unit::Chars | Unit::Words | Unit::Bytes if spell::is_bare_character(&name) => {
                Expr::Text(name)
            }
            _ => Expr::Name(name),
        }
    }

    fn starts_rule(&self, mut cursor: Cursor<'_>) -> bool {
        if cursor.name().is_none() {
            return false;
        }
        uses::declared(&mut cursor);
        if typed::at_action(cursor) {
            return false;
        }
        typed::rule_type(&mut cursor, |rest| rest.at("->"));
        arrow(&mut cursor).is_some_and(|arrow| arrow != ":" && !(self.values && arrow == "=>"))
    }

    fn ends_rule(&self, cursor: Cursor<'_>) -> bool {
        cursor.is_empty() || cursor.at(";") || cursor.at("#[") || self.starts_rule(cursor)
    }

    fn ends_alternative(&self, cursor: Cursor<'_>, depth: usize) -> bool {
        cursor.is_empty() || cursor.at("|") || (depth == 0 && self.ends_rule(cursor))
    }

    /// Passes over the rest of a rule, or only of an `alternative`.
    fn skip(&self, cursor: &mut Cursor<'_>, alternative: bool) {
        while !(self.ends_rule(*cursor) || (alternative && cursor.at("|"))) {
            cursor.tree();
        }
    }
}

pub(super) fn invalid(span: Span) -> Item {
    Spanned { value: Expr::Invalid, span }
}

/// Stands for text that was passed over.
fn broken(span: Span) -> Alternative {
    Alternative { items: vec![invalid(span)], weight: None, span }
}

fn arrow(cursor: &mut Cursor<'_>) -> Option<&'static str> {
    let other = (cursor.at("::") && !cursor.at("::=")) || cursor.at(":=>");
    ARROWS.into_iter().find(|arrow| !other && cursor.eat(arrow))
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
