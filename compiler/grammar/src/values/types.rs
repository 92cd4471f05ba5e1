//! The types of rules and of items.

use std::collections::{HashMap, HashSet};

use super::step::{Shape, Type};
use crate::diagnostic::Span;
use crate::model::typed::{Binding, Typed};
use crate::model::{Alternative, Expr, Item, Model};

pub(super) struct Types<'a> {
    /// Where a head is given several, the first counts.
    heads: HashMap<&'a str, Shape>,
    groups: &'a HashMap<Span, Vec<Binding>>,
    /// The arguments whose parameters a type names. They count as typed, even if their value is text.
    arguments: HashSet<Span>,
    /// The heads whose nodes have none inside them, and what to call each.
    pub(super) opaque: HashMap<&'a str, &'static str>,
}

impl<'a> Types<'a> {
    pub(super) fn new(model: &'a Model, typed: &'a Typed) -> Self {
        let (heads, arguments, opaque) = (HashMap::new(), HashSet::new(), HashMap::new());
        let mut this = Self { heads, groups: &typed.groups, arguments, opaque };
        // A rule comes after those that its arguments name.
        for (rule, typed) in model.rules.iter().zip(&typed.rules) {
            let head = rule.name.value.as_str();
            if rule.marks.lazy.is_some() {
                this.opaque.insert(head, "lazy rule");
            } else if rule.marks.token.is_some() {
                this.opaque.entry(head).or_insert("token");
            }
            if let Some(written) = typed.value.as_ref().filter(|_| this.of(head).is_none()) {
                let shape = this.substitute(&written.value, written.span, &typed.arguments);
                this.heads.insert(head, shape);
            }
        }
        this
    }

    /// The type that is `written`, with the types of the values of `given` for their parameters.
    fn substitute(&mut self, written: &str, span: Span, given: &[(String, Item)]) -> Shape {
        let (mut text, mut arguments) = (String::new(), Vec::new());
        let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
        for piece in written.split_inclusive(is_mark) {
            let word = piece.trim_end_matches(is_mark);
            let is_free = !text.ends_with("::") && !text.ends_with('\'');
            let Some((name, item)) = given.iter().find(|it| is_free && it.0 == word) else {
                text.push_str(piece);
                continue;
            };
            let shape = self.shape(item);
            self.arguments.insert(item.span);
            if word == written {
                return shape;
            }
            text = text + &spell(&shape) + &piece[word.len()..];
            arguments.push((name.clone(), shape));
        }
        Shape::Rule(Type { text, span, arguments })
    }

    pub(super) fn of(&self, head: &str) -> Option<&Shape> {
        self.heads.get(head)
    }

    /// The type of what `item` is bound to.
    pub(super) fn shape(&self, item: &Item) -> Shape {
        self.value(item).0
    }

    /// The same, and whether it counts as typed: whether it is more than text that nobody named.
    fn value(&self, item: &Item) -> (Shape, bool) {
        let around = |item: &Item, wrap: fn(Box<Shape>) -> Shape| {
            let (shape, is_typed) = self.value(item);
            Some((wrap(shape.into()), is_typed))
        };
        let value = match &item.value {
            Expr::Name(name) => self.of(name).map(|shape| (shape.clone(), true)),
            Expr::Repeat { item, min: 0, max: Some(1) } => around(item, Shape::Maybe),
            Expr::Repeat { item, .. } | Expr::Separated { item, .. } => around(item, Shape::List),
            Expr::Group(group) => self.group(group).map(|shape| (shape, true)),
            _ => None,
        };
        let (shape, is_typed) = value.unwrap_or((Shape::Text, false));
        (shape, is_typed || self.arguments.contains(&item.span))
    }

    /// The type that all alternatives of a `group` give, if they do.
    pub(super) fn group(&self, group: &[Alternative]) -> Option<Shape> {
        let mut shapes = group.iter().map(|it| self.chosen(it).map(|chosen| chosen.1));
        shapes.next()?.filter(|first| shapes.all(|other| other.as_ref() == Some(first)))
    }

    /// The names in an `alternative` of a group.
    pub(super) fn names(&self, alternative: &Alternative) -> &'a [Binding] {
        self.groups.get(&alternative.span).map_or(&[], Vec::as_slice)
    }

    /// Whether `item` is an argument that a type speaks of.
    pub(super) fn is_argument(&self, item: &Item) -> bool {
        self.arguments.contains(&item.span)
    }

    /// The positions of the items that an `alternative` with no action has its value from, and the type
    /// of that. They are those with names, or else its one typed item.
    pub(super) fn chosen(&self, alternative: &Alternative) -> Option<(Vec<usize>, Shape)> {
        let named = self.names(alternative).iter().filter(|it| it.1.value != "_");
        let mut all: Vec<(usize, Shape)> =
            named.map(|it| (it.0, self.shape(&alternative.items[it.0]))).collect();
        if all.is_empty() {
            all = Some(self.typed_items(alternative)).filter(|all| all.len() == 1)?;
        }
        let (positions, mut shapes): (_, Vec<_>) = all.into_iter().unzip();
        Some((positions, if shapes.len() == 1 { shapes.remove(0) } else { Shape::Tuple(shapes) }))
    }

    /// The position and type of each typed item of `alternative`.
    pub(super) fn typed_items(&self, alternative: &Alternative) -> Vec<(usize, Shape)> {
        let values = alternative.items.iter().map(|item| self.value(item)).enumerate();
        values.filter_map(|(at, (shape, is_typed))| is_typed.then_some((at, shape))).collect()
    }
}

/// `shape` as a user would write it, but for text.
pub(super) fn spell(shape: &Shape) -> String {
    match shape {
        Shape::Rule(written) => written.text.clone(),
        Shape::Text => "&text".to_owned(),
        Shape::Maybe(inner) => format!("Option<{}>", spell(inner)),
        Shape::List(inner) => format!("Vec<{}>", spell(inner)),
        Shape::Tuple(parts) => {
            format!("({})", parts.iter().map(spell).collect::<Vec<_>>().join(", "))
        }
    }
}
