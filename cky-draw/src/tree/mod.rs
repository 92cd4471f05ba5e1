//! A parse tree as a list of nodes. A tree can be as deep as its input is long, so nothing here recurses.

mod svg;

use std::ops::Range;

use cky::{Event, Tree};
pub use svg::svg;

use crate::visible::{drawn, visible};

/// A tree to be drawn.
#[derive(Debug)]
pub struct Figure<'a> {
    /// What stands above it; may be empty.
    pub caption: String,
    /// In preorder, so a first child directly follows its parent. Every rule has one.
    pub nodes: Vec<Node<'a>>,
}

/// A node or a leaf of a [`Figure`].
#[derive(Debug)]
pub struct Node<'a> {
    /// What it is.
    pub label: Label<'a>,
    /// Its bytes of the input.
    pub span: Range<usize>,
    /// The index of the node above it.
    pub parent: Option<usize>,
    /// How many nodes are above it.
    pub depth: usize,
    /// Whether it has no sibling to its right.
    pub is_last_child: bool,
}

/// What stands at a [`Node`].
#[derive(Clone, Copy, Debug)]
pub enum Label<'a> {
    /// The name of a rule.
    Rule(&'a str),
    /// The text of a leaf.
    Symbol(&'a [u8]),
    /// A leaf that a repair has put in.
    Missing,
    /// The child of a rule that derives the empty word.
    Empty,
}

impl<'a> Figure<'a> {
    /// Lists the nodes of `tree`.
    pub fn new(tree: &'a Tree<'a, [u8]>, caption: String) -> Self {
        let mut nodes: Vec<Node<'a>> = Vec::new();
        // The nodes entered and not left, and the last one to be finished.
        let (mut open, mut finished) = (Vec::new(), 0);
        for event in tree.walk() {
            let (at, parent, depth) = (nodes.len(), open.last().copied(), open.len());
            let mut add = |label, span| {
                nodes.push(Node { label, span, parent, depth, is_last_child: false });
            };
            match event {
                Event::Enter(node) => {
                    add(Label::Rule(node.name()), node.span());
                    open.push(at);
                }
                Event::Leaf(leaf) => {
                    let label =
                        if leaf.is_missing() { Label::Missing } else { Label::Symbol(leaf.text()) };
                    add(label, leaf.span());
                    finished = at;
                }
                Event::Leave(node) => {
                    if parent == Some(at - 1) {
                        add(Label::Empty, node.span());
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
    pub fn drawn(self) -> String {
        match self {
            Self::Rule(name) => visible(name),
            Self::Symbol(text) => drawn(text),
            Self::Missing => "missing".to_owned(),
            Self::Empty => "ε".to_owned(),
        }
    }
}
