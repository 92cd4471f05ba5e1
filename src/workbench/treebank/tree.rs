//! A tree of a treebank, flat so that nothing about it recurses, and the Penn Treebank's conventions.

use std::string::String;
use std::vec::Vec;

/// The label of a root that has none, and of the rule that joins roots that differ.
pub(super) const ROOT: &str = "ROOT";

/// The tag of a word that was not spoken.
const TRACE: &str = "-NONE-";

/// Its nodes in the order in which they end, so each comes after its children and the root is last.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree(pub(super) Vec<Node>);

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) label: String,
    pub(super) children: Vec<Child>,
}

#[derive(Clone, Debug)]
pub(super) enum Child {
    Word(String),
    /// Its index in the tree.
    Node(usize),
}

impl Node {
    /// The word that it is the tag of, if it is one.
    pub(super) fn word(&self) -> Option<&str> {
        match &self.children[..] {
            [Child::Word(word)] => Some(word),
            _ => None,
        }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = usize> {
        self.children.iter().filter_map(|child| match child {
            Child::Word(_) => None,
            Child::Node(index) => Some(*index),
        })
    }
}

impl Tree {
    /// Without the traces, and the nodes that hold nothing else. It may have no node left.
    pub(super) fn without_traces(&self) -> Self {
        let (mut kept, mut places) = (Vec::new(), Vec::<Option<usize>>::new());
        for node in &self.0 {
            let children = node.children.iter().filter_map(|child| match child {
                Child::Word(_) => (node.label != TRACE).then(|| child.clone()),
                Child::Node(index) => places[*index].map(Child::Node),
            });
            let children: Vec<Child> = children.collect();
            places.push((!children.is_empty()).then_some(kept.len()));
            if !children.is_empty() {
                kept.push(Node { label: node.label.clone(), children });
            }
        }
        Self(kept)
    }

    /// Makes `NP` of `NP-SBJ-1` and `NP=2`. Tags such as `NN-TL`, and labels such as `-X-`, stay whole.
    pub(super) fn cut_function_tags(&mut self) {
        let is_cut = |node: &&mut Node| node.word().is_none() && !node.label.ends_with('-');
        for Node { label, .. } in self.0.iter_mut().filter(is_cut) {
            label.truncate(label.find(['-', '=']).filter(|&at| at > 0).unwrap_or(label.len()));
        }
    }

    /// By node, its parent.
    pub(super) fn parents(&self) -> Vec<Option<usize>> {
        let mut parents = std::vec![None; self.0.len()];
        for (index, node) in self.0.iter().enumerate() {
            node.nodes().for_each(|child| parents[child] = Some(index));
        }
        parents
    }
}

/// Makes a [`Tree`] from the events of a walk.
#[derive(Default)]
pub(super) struct Builder {
    open: Vec<Node>,
    closed: Vec<Node>,
}

impl Builder {
    pub(super) fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn enter(&mut self, label: String) {
        self.open.push(Node { label, children: Vec::new() });
    }

    pub(super) fn word(&mut self, word: String) {
        self.add(Child::Word(word));
    }

    /// Gives the tree, if it was the root that was left.
    pub(super) fn leave(&mut self) -> Option<Tree> {
        self.closed.push(self.open.pop()?);
        self.add(Child::Node(self.closed.len() - 1));
        (!self.is_inside()).then(|| Tree(std::mem::take(&mut self.closed)))
    }

    fn add(&mut self, child: Child) {
        if let Some(parent) = self.open.last_mut() {
            parent.children.push(child);
        }
    }
}
