//! A parse tree for the page.

use std::ops::Range;
use std::slice;

use cky_draw::tree::{self, Figure, Label};
use serde::Serialize;

use crate::limits::{DRAWN_NODES, NODES, Outcome};

/// The characters of a leaf that an outline shows.
const LEAF: usize = 80;

#[derive(Serialize)]
pub struct Tree {
    /// In preorder.
    pub nodes: Vec<Node>,
    /// Its picture, if it is small.
    svg: Option<String>,
}

#[derive(Serialize)]
pub struct Node {
    kind: &'static str,
    label: String,
    depth: usize,
    #[serde(flatten)]
    span: Range<usize>,
}

impl Tree {
    pub fn new(figure: &Figure<'_>) -> Outcome<Self> {
        if figure.nodes.len() > NODES {
            return Err(format!("the tree has over {NODES} nodes, which is too many to show"));
        }
        let node = |node: &tree::Node<'_>| {
            let mut label = node.label.drawn();
            if let Some((at, _)) = label.char_indices().nth(LEAF) {
                label.replace_range(at.., "…");
            }
            let kind = match node.label {
                Label::Rule(_) => "rule",
                Label::Symbol(_) => "symbol",
                Label::Empty | Label::Missing => "faint",
            };
            Node { kind, label, depth: node.depth, span: node.span.clone() }
        };
        Ok(Self {
            nodes: figure.nodes.iter().map(node).collect(),
            svg: (figure.nodes.len() <= DRAWN_NODES).then(|| tree::svg(slice::from_ref(figure))),
        })
    }
}
