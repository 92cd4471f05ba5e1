//! What each of the user's rules makes in a tree.

use std::collections::HashMap;

use cky_runtime::tables::{Kind, Label};

use cky_grammar::model::{Model, Node};

#[derive(Debug)]
pub(crate) struct Nodes {
    /// The names of the rules, and then the other names of nodes.
    pub(crate) names: Vec<String>,
    /// By rule, the [`node`](Label::node) of its label.
    pub(crate) of: Vec<u32>,
    /// By rule, the index of the kind of its first alternative; and last the number of kinds.
    pub(crate) first: Vec<u32>,
    /// By rule, whether the actions of `parser!` must be told of its nodes.
    pub(crate) valued: Vec<bool>,
}

impl Nodes {
    /// `rules` are the heads of `model`, in the order written.
    pub(crate) fn new(model: &Model, rules: &[String]) -> Self {
        let (mut names, mut of): (_, Vec<u32>) =
            (rules.to_vec(), (0..rules.len() as u32).collect());
        let (mut counts, mut valued) = (vec![0; rules.len()], vec![false; rules.len()]);
        let mut numbers: HashMap<&str, u32> = rules.iter().map(String::as_str).zip(0..).collect();
        for rule in &model.rules {
            let index = numbers[rule.name.value.as_str()] as usize;
            counts[index] += rule.alternatives.len() as u32;
            valued[index] |= rule.marks.valued;
            of[index] = match &rule.marks.node {
                Node::Own => continue,
                Node::Named(name) => *numbers.entry(name).or_insert_with(|| {
                    names.push(name.clone());
                    names.len() as u32 - 1
                }),
                Node::Inline => Label::NONE,
                Node::Hidden => Label::HIDDEN,
            };
        }
        // A token with no alternatives still gets one.
        let ends = counts.iter().scan(0, |total, count| {
            *total += count.max(&1);
            Some(*total)
        });
        Self { names, of, first: std::iter::once(0).chain(ends).collect(), valued }
    }

    /// The index of the name that users know a `rule` by: that of its nodes, or if it makes none its own.
    pub(crate) fn name(&self, rule: Option<&str>) -> u32 {
        let find = |rule: &str| self.names.iter().position(|name| name == rule);
        let Some((rule, index)) = rule.and_then(|rule| Some((rule, find(rule)?))) else {
            return Label::NONE;
        };
        match (self.of[index], rule.trim_end_matches('#').rsplit_once('#')) {
            // `parser!` calls the tokens that it splits one into `Owner#3`.
            (Label::HIDDEN, Some((owner, _))) => self.name(Some(owner)),
            (Label::HIDDEN | Label::NONE, _) => index as u32,
            (node, _) => node,
        }
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.of.iter().zip(self.first.windows(2)).zip(0..).flat_map(|((&node, kinds), rule)| {
            (0..kinds[1] - kinds[0]).map(move |alternative| Kind { rule, alternative, node })
        })
    }
}
