//! Finds the rules that have levels among the plain ones.

use std::collections::HashMap;

use cky_grammar::model::{Model, Node};

use crate::normal::Plain;

/// Where the marks of a model are among its plain rules.
pub(super) struct Marked {
    /// By sequence, the index of its rule in the model, if that has a level.
    pub(super) rules: Vec<Option<usize>>,
    /// By symbol, whether any of its rules has a level.
    pub(super) heads: Vec<bool>,
    /// By symbol, whether the user wrote it as a rule of its own, and not as part of another.
    pub(super) written: Vec<bool>,
}

impl Marked {
    pub(super) fn new(model: &Model, plain: &Plain) -> Self {
        let mut heads = vec![false; plain.origins.len()];
        let mut written = heads.clone();
        // By head and alternative.
        let mut marks: Vec<Vec<Option<usize>>> = Vec::new();
        let mut symbols = HashMap::new();
        for (index, rule) in model.rules.iter().enumerate() {
            let head = *symbols.entry(&rule.name.value).or_insert_with(|| {
                marks.push(Vec::new());
                marks.len() - 1
            });
            marks[head].extend(rule.alternatives.iter().map(|_| rule.marks.level.map(|_| index)));
            heads[head] |= rule.marks.level.is_some();
            written[head] = rule.marks.node != Node::Hidden;
        }
        let rules = plain.sequences.iter().map(|sequence| {
            *marks.get(sequence.head.index())?.get(sequence.alternative as usize)?
        });
        Self { rules: rules.collect(), heads, written }
    }
}
