//! What each of the user's rules makes in a tree.

use std::collections::HashMap;

use cky_runtime::tables::Label;

use crate::model::{Model, Node};

pub(crate) struct Nodes {
    /// The names of the rules, and then the other names of nodes.
    pub(crate) names: Vec<String>,
    /// By rule, the [`node`](Label::node) of its label.
    pub(crate) of: Vec<u32>,
}

impl Nodes {
    /// `rules` are the heads of `model`, in the order written.
    pub(crate) fn new(model: &Model, rules: &[String]) -> Self {
        let mut this = Self { names: rules.to_vec(), of: (0..rules.len() as u32).collect() };
        let mut numbers: HashMap<&str, u32> = HashMap::new();
        for rule in model.rules.iter().filter(|rule| rule.marks.node != Node::Own) {
            if numbers.is_empty() {
                numbers.extend(rules.iter().map(String::as_str).zip(0..));
            }
            let index = numbers[rule.name.value.as_str()] as usize;
            this.of[index] = match &rule.marks.node {
                Node::Named(name) => *numbers.entry(name).or_insert_with(|| {
                    this.names.push(name.clone());
                    this.names.len() as u32 - 1
                }),
                Node::Hidden => Label::HIDDEN,
                Node::Own | Node::Inline => Label::NONE,
            };
        }
        this
    }
}
