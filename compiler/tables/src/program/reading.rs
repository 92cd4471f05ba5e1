//! A grammar compiled to be tried on an input, and a parse in terms of the rules as they are written.

use std::ops::Range;

use cky_grammar::model::{Expr, Form, Item, Model, Node, Unit};
use cky_grammar::syntax::spell;
use cky_runtime::{Event, Tree};

use crate::{Compiled, compile};

/// The most leaves of an input among which other inputs are tried.
pub(super) const LEAVES: usize = 24;

/// An alternative, as the index of its rule and its position there.
pub(super) type Place = (usize, usize);

/// A grammar that promises nothing, and in which each rule makes a node of its own name.
pub(super) struct Trial {
    pub(super) compiled: Compiled,
}

impl Trial {
    /// Each pattern becomes a word. Which patterns overlap is not known, so an ambiguity that needs them
    /// to is missed.
    pub(super) fn new(model: &Model) -> Option<Self> {
        let mut model = Model { examples: Vec::new(), allowed: Vec::new(), ..model.clone() };
        (model.regular, model.deterministic, model.unambiguous) = (None, None, None);
        model.form = Some(Form::Binary);
        if model.unit == Unit::Tokens {
            (model.unit, model.token_type, model.spans) = (Unit::Words, None, None);
        }
        let mut replace = |item: &mut Item| {
            if let Expr::Pattern(pattern) = &item.value {
                item.value = Expr::Text(word(pattern));
            }
        };
        for rule in &mut model.rules {
            rule.marks.node = Node::Own;
            rule.alternatives
                .iter_mut()
                .flat_map(|it| &mut it.items)
                .for_each(|it| it.walk_mut(&mut replace));
        }
        compile(&model).ok().map(|compiled| Self { compiled })
    }
}

/// The word that stands for a `pattern`.
pub(super) fn word(pattern: &str) -> String {
    pattern.split_whitespace().collect()
}

pub(super) struct Reading {
    /// In brackets.
    pub(super) text: String,
    /// Each before those inside it.
    pub(super) nodes: Vec<Part>,
    /// The bytes of each, and the index of its node.
    pub(super) leaves: Vec<(Range<usize>, usize)>,
}

/// A node.
pub(super) struct Part {
    pub(super) place: Place,
    /// The indices of its leaves.
    pub(super) leaves: Range<usize>,
    /// The index of the node around it.
    pub(super) parent: Option<usize>,
}

impl Reading {
    pub(super) fn new(model: &Model, tree: &Tree<'_, [u8]>) -> Self {
        let (mut nodes, mut leaves, mut open) = (Vec::<Part>::new(), Vec::new(), None);
        for event in tree.walk() {
            match event {
                Event::Enter(node) => {
                    let rules =
                        model.rules.iter().enumerate().filter(|it| it.1.name.value == node.name());
                    let mut places = rules.flat_map(|(index, it)| {
                        (0..it.alternatives.len()).map(move |at| (index, at))
                    });
                    let place = places.nth(node.alternative()).unwrap_or_default();
                    let parent = open.replace(nodes.len());
                    nodes.push(Part { place, leaves: leaves.len()..leaves.len(), parent });
                }
                Event::Leaf(leaf) => leaves.push((leaf.span(), open.unwrap_or(0))),
                Event::Leave(_) => {
                    let node = &mut nodes[open.unwrap_or(0)];
                    (node.leaves.end, open) = (leaves.len(), node.parent);
                }
            }
        }
        Self { text: bracketed(tree), nodes, leaves }
    }

    /// Its nodes that `other` lacks.
    pub(super) fn without<'a>(&'a self, other: &Self) -> Vec<&'a Part> {
        let is_shared = |own: &Part| {
            other.nodes.iter().any(|it| it.place == own.place && it.leaves == own.leaves)
        };
        self.nodes.iter().filter(|own| !is_shared(own)).collect()
    }
}

/// `tree` in brackets, with quotes around the leaves that could be taken for those or overlooked.
pub(super) fn bracketed(tree: &Tree<'_, [u8]>) -> String {
    let piece = |event| match event {
        Event::Enter(node) => format!(" ({}", node.name()),
        Event::Leave(_) => ")".to_owned(),
        Event::Leaf(leaf) => match str::from_utf8(leaf.text()) {
            Ok(text) if !text.starts_with(|c: char| "()".contains(c) || c <= ' ') => {
                format!(" {text}")
            }
            _ => format!(" {}", spell::input(leaf.text())),
        },
    };
    tree.walk().map(piece).collect::<String>().trim_start().to_owned()
}
