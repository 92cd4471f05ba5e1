//! The symbols of a generalized grammar, and what each makes in a tree.

use std::collections::{HashMap, HashSet};
use std::string::String;

use cky_grammar::model::Node;

use super::counts::fresh;

/// Keeps apart two symbols that want one name, as they may if a label holds a `^`.
#[derive(Default)]
pub(super) struct Symbols {
    /// By the name that was wanted, and the label of its nodes.
    names: HashMap<(String, Option<String>), String>,
    taken: HashSet<String>,
}

impl Symbols {
    /// The symbol, called `name` if it can be, whose nodes are called `label`.
    pub(super) fn labelled(&mut self, name: String, label: &str) -> String {
        self.get(name, Some(label.into()))
    }

    /// The symbol, called `name` if it can be, that makes no nodes.
    pub(super) fn inline(&mut self, name: String) -> String {
        self.get(name, None)
    }

    fn get(&mut self, name: String, label: Option<String>) -> String {
        let entry = self.names.entry((name, label));
        entry.or_insert_with_key(|(name, _)| fresh(name, &mut self.taken)).clone()
    }

    /// By symbol, its node.
    pub(super) fn nodes(self) -> HashMap<String, Node> {
        let node = |((_, label), name): ((String, Option<String>), String)| match label {
            None => (name, Node::Inline),
            Some(label) if label == name => (name, Node::Own),
            Some(label) => (name, Node::Named(label)),
        };
        self.names.into_iter().map(node).collect()
    }
}
