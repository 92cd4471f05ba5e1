//! Parse trees, written out. A tree can be as deep as its input is long, so nothing here recurses.

mod dot;
mod json;
mod svg;
mod text;

use cky::{Event, Tree};
pub use dot::dot;
pub use svg::svg;
pub use text::text;

use crate::visible::{drawn, visible};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// A drawing for the terminal
    Text,
    /// One line, as NLTK and the Penn Treebank have it
    Brackets,
    /// Nested objects
    Json,
    /// A graph for Graphviz
    Dot,
    /// A picture
    Svg,
}

impl Notation {
    /// One tree, with no caption and no colour.
    pub fn write(self, tree: &Tree<'_, [u8]>) -> String {
        let figure = || Figure::new(tree, String::new());
        match self {
            Self::Text => text(&figure(), None),
            Self::Brackets => tree.to_string(),
            Self::Json => json::json(tree),
            Self::Dot => dot(&[figure()]),
            Self::Svg => svg(&[figure()]),
        }
    }
}

/// A tree to be drawn.
pub struct Figure<'a> {
    /// What stands above it; may be empty.
    pub caption: String,
    /// In preorder, so a first child directly follows its parent. Every rule has one.
    nodes: Vec<Node<'a>>,
}

struct Node<'a> {
    label: Label<'a>,
    parent: Option<usize>,
    depth: usize,
    is_last_child: bool,
}

#[derive(Clone, Copy)]
enum Label<'a> {
    Rule(&'a str),
    Symbol(&'a [u8]),
    /// The child of a rule that derives the empty word.
    Empty,
}

impl<'a> Figure<'a> {
    pub fn new(tree: &'a Tree<'a, [u8]>, caption: String) -> Self {
        let mut nodes: Vec<Node<'a>> = Vec::new();
        // The nodes entered and not left, and the last one to be finished.
        let (mut open, mut finished) = (Vec::new(), 0);
        for event in tree.walk() {
            let (at, parent, depth) = (nodes.len(), open.last().copied(), open.len());
            let mut add = |label| nodes.push(Node { label, parent, depth, is_last_child: false });
            match event {
                Event::Enter(node) => {
                    add(Label::Rule(node.name()));
                    open.push(at);
                }
                Event::Leaf(leaf) => {
                    add(Label::Symbol(leaf.text()));
                    finished = at;
                }
                Event::Leave(_) => {
                    if parent == Some(at - 1) {
                        add(Label::Empty);
                        finished = at;
                    }
                    nodes[finished].is_last_child = true;
                    finished = open.pop().unwrap_or(0);
                }
            }
        }
        Self { caption, nodes }
    }
}

impl Label<'_> {
    /// As a picture shows it.
    fn drawn(self) -> String {
        match self {
            Self::Rule(name) => visible(name),
            Self::Symbol(text) => drawn(text),
            Self::Empty => "ε".to_owned(),
        }
    }
}
