//! Finds the tokens of a grammar: its `#[token]` rules, and the literals and sets outside them.

use std::collections::{HashMap, HashSet};

use cky_runtime::tables::Spelling;

use super::items::each_leaf;
use crate::normal::Terminal;
use cky_grammar::model::{
    Alternative, Expr, Item, LAYOUT, Layers, Model, Rule, Spanned, Ties, Unit, unicode,
};
use cky_grammar::syntax::spell;

/// A token.
#[derive(Debug)]
pub struct Token {
    /// Where it is first written: a literal, a set, or the name that heads its rule.
    pub item: Item,
    /// Whether the letters of that literal or set match in either case.
    pub ignore_case: bool,
    /// The text of a literal, or what errors call any other.
    pub(super) name: String,
    pub(super) spelling: Spelling,
    pub(super) is_verbatim: bool,
    /// Whether it is taken in the place of another that matches its text, even where the parser cannot take it.
    pub(super) is_reserved: bool,
}

/// What makes two tokens one.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Rule(String),
    Layout(String),
    Text(Vec<Terminal>),
}

pub(super) struct Inventory {
    pub(super) tokens: Vec<Token>,
    numbers: HashMap<Identity, usize>,
}

impl Inventory {
    pub(super) fn new(model: &Model, layers: &Layers<'_>) -> Self {
        let mut this = Self { tokens: Vec::new(), numbers: HashMap::new() };
        let skipped: HashSet<&str> = match model.ties {
            Ties::Order => model.skip.iter().filter_map(only_name).collect(),
            Ties::Parser => HashSet::new(),
        };
        let labels = model.rules.iter().filter_map(|rule| {
            Some((rule.name.value.as_str(), rule.marks.token.as_ref()?.value.as_ref()?))
        });
        let labels: HashMap<&str, &String> = labels.collect();
        for rule in &model.rules {
            let name = rule.name.value.as_str();
            if layers.outside.contains(name) {
                let caseless = model.ignore_case || rule.marks.ignore_case;
                each_leaf(&mut rule.alternatives.clone(), &mut |item| match &item.value {
                    Expr::Name(_) | Expr::Layout(_) => {}
                    Expr::Not(items) if model.ties == Ties::Order => {
                        let literals = items.iter().filter(|it| !matches!(it.value, Expr::Name(_)));
                        literals.for_each(|item| this.add(item, model.unit, caseless, None));
                    }
                    _ => this.add(item, model.unit, caseless, None),
                });
            } else if layers.tokens.contains(name) && !skipped.contains(name) {
                let item = Item { value: Expr::Name(name.to_owned()), span: rule.name.span };
                this.add(&item, model.unit, false, labels.get(name).copied());
            }
        }
        let ends = ["the end of the line", "an indented line", "a line that is indented less"];
        for (mark, (name, label)) in model.layout.iter().cycle().zip(LAYOUT.into_iter().zip(ends)) {
            let item = Item { value: Expr::Layout(name.to_owned()), span: mark.span };
            this.add(&item, model.unit, false, Some(&label.to_owned()));
        }
        for rule in &model.rules {
            let Some(&token) = this.numbers.get(&Identity::Rule(rule.name.value.clone())) else {
                continue;
            };
            let token = &mut this.tokens[token];
            token.is_verbatim |= rule.marks.verbatim.is_some();
            // In ANTLR a keyword has a rule.
            if let ([Alternative { items, .. }], Ties::Order) = (&rule.alternatives[..], model.ties)
                && let [only] = &items[..]
            {
                token.is_reserved =
                    literal(&only.value, model.unit).is_some_and(|it| is_keyword(&it));
            }
        }
        this
    }

    fn add(&mut self, item: &Item, unit: Unit, ignore_case: bool, label: Option<&String>) {
        let Some(identity) = identity(item, unit, ignore_case) else { return };
        self.numbers.entry(identity).or_insert_with(|| {
            let (name, spelling) = match (literal(&item.value, unit), label) {
                (Some(text), _) if ignore_case || matches!(item.value, Expr::Caseless(_)) => {
                    (text, Spelling::Caseless)
                }
                (Some(text), _) => (text, Spelling::Exact),
                (None, Some(label)) => (label.clone(), Spelling::Various),
                (None, None) => (describe(&item.value, unit), Spelling::Various),
            };
            let (item, is_reserved) =
                (item.clone(), spelling != Spelling::Various && is_keyword(&name));
            self.tokens.push(Token {
                item,
                ignore_case,
                name,
                spelling,
                is_verbatim: false,
                is_reserved,
            });
            self.tokens.len() - 1
        });
    }

    /// For each token, and then each alternative of `skip`, the rule that it is the name of.
    pub(super) fn rules<'a>(&self, model: &'a Model) -> Vec<Option<&'a Rule>> {
        let rules: HashMap<&str, &Rule> =
            model.rules.iter().rev().map(|it| (&*it.name.value, it)).collect();
        names(&self.tokens, model).map(|name| rules.get(name?).copied()).collect()
    }

    /// The token that `item` is, in a rule that is `caseless` or not.
    pub(super) fn find(&self, item: &Item, unit: Unit, caseless: bool) -> Option<usize> {
        self.numbers.get(&identity(item, unit, caseless)?).copied()
    }
}

impl Token {
    pub(super) fn is_keyword(&self) -> bool {
        self.spelling != Spelling::Various && self.is_reserved
    }

    /// How a message about the grammar refers to it.
    pub(super) fn subject(&self) -> String {
        match (&self.item.value, self.spelling) {
            (Expr::Name(name), _) => format!("`{name}`"),
            (Expr::Layout(name), _) => format!("`layout::{name}`"),
            (_, Spelling::Various) => format!("`{}`", self.name),
            _ => format!("`{}`", spell::literal(&self.name)),
        }
    }
}

/// Whether `text` has two or more characters, and is shaped like an identifier.
fn is_keyword(text: &str) -> bool {
    let mut chars = text.chars();
    chars.next().is_some_and(|c| c == '_' || unicode::is("XID_Start", c))
        && !chars.as_str().is_empty()
        && chars.all(|c| unicode::is("XID_Continue", c))
}

/// For each of the `tokens`, and then each alternative of `skip`, the name that it is.
pub(super) fn names<'a>(
    tokens: &'a [Token],
    model: &'a Model,
) -> impl Iterator<Item = Option<&'a str>> {
    let tokens = tokens.iter().map(|token| match &token.item.value {
        Expr::Name(name) => Some(name.as_str()),
        _ => None,
    });
    tokens.chain(model.skip.iter().map(only_name))
}

/// The rule that `alternative` is the name of and no more.
pub(super) fn only_name(alternative: &Alternative) -> Option<&str> {
    match &alternative.items[..] {
        [Spanned { value: Expr::Name(name), .. }] => Some(name),
        _ => None,
    }
}

fn identity(item: &Item, unit: Unit, caseless: bool) -> Option<Identity> {
    if let Expr::Name(name) = &item.value {
        return Some(Identity::Rule(name.clone()));
    } else if let Expr::Layout(name) = &item.value {
        return Some(Identity::Layout(name.clone()));
    }
    let terminals: Vec<Terminal> = Terminal::spelling(item, unit, caseless)?.collect();
    (!terminals.is_empty()).then_some(Identity::Text(terminals))
}

/// The text that `expr` spells, if it spells just one.
fn literal(expr: &Expr, unit: Unit) -> Option<String> {
    match expr {
        Expr::Text(text) | Expr::Caseless(text) => Some(text.clone()),
        Expr::Bytes(bytes) => String::from_utf8(bytes.clone()).ok(),
        Expr::Set(ranges) => match &ranges[..] {
            [only] if only.start() == only.end() => char::from_u32(*only.start())
                .filter(|c| unit == Unit::Chars || c.is_ascii())
                .map(String::from),
            _ => None,
        },
        _ => None,
    }
}

/// What errors call a token that has no label.
fn describe(expr: &Expr, unit: Unit) -> String {
    let symbol = if unit == Unit::Bytes { "byte" } else { "character" };
    match expr {
        Expr::Name(name) => name.clone(),
        Expr::Text(text) => spell::literal(text),
        Expr::Bytes(bytes) => spell::input(bytes),
        Expr::Property(name) => format!("unicode::{name}"),
        Expr::Set(ranges) => {
            ranges.iter().map(|range| spell::range(range, unit)).collect::<Vec<_>>().join(", ")
        }
        Expr::Not(items) if !items.is_empty() => {
            let excluded: Vec<_> = items.iter().map(|item| describe(&item.value, unit)).collect();
            format!("any {symbol} but {}", excluded.join(" and "))
        }
        _ => format!("any {symbol}"),
    }
}
