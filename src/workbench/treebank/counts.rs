//! How often each production was met, and the grammar of their relative frequencies.

use std::collections::{HashMap, HashSet};
use std::string::String;
use std::vec;
use std::vec::Vec;

use cky_grammar::model::Unit;
use cky_tables::convert::{Line, Listing, Piece};

use super::tree::ROOT;
use crate::workbench::Error;

/// A head and a body. A root is a body with no head.
type Production = (Option<String>, Vec<Piece>);

/// By production: when it was first met, and how often.
#[derive(Default)]
pub(super) struct Counts(HashMap<Production, (usize, f64)>);

impl Counts {
    pub(super) fn add(&mut self, head: &str, body: Vec<Piece>, count: f64) {
        self.count((Some(head.into()), body), count);
    }

    pub(super) fn add_root(&mut self, root: &str) {
        self.count((None, vec![Piece::Name(root.into())]), 1.0);
    }

    fn count(&mut self, production: Production, count: f64) {
        let next = self.0.len();
        self.0.entry(production).or_insert((next, 0.0)).1 += count;
    }

    /// The start symbol comes first, and otherwise what is frequent. The weights are the counts.
    pub(super) fn listing(self) -> Result<Listing, Error> {
        let mut counts: Vec<_> = self.0.into_iter().collect();
        counts.sort_by(|(_, a), (_, b)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let (mut places, mut roots) = (HashMap::new(), Vec::new());
        let mut rules: Vec<(String, Vec<Line>)> = Vec::new();
        for ((head, body), (_, count)) in counts {
            let lines = head.map_or(&mut roots, |head| {
                let place = *places.entry(head.clone()).or_insert(rules.len());
                rules.extend((place == rules.len()).then(|| (head, Vec::new())));
                &mut rules[place].1
            });
            lines.push((body, count));
        }
        match roots.iter().flat_map(|(body, _)| body).collect::<Vec<_>>()[..] {
            [] => return Err(Error::Invalid("there are no trees".into())),
            [Piece::Name(root)] => rules[..=places[root]].rotate_right(1),
            _ => rules.insert(0, (fresh(ROOT, &mut places.into_keys().collect()), roots)),
        }
        Ok(Listing::new(rules, Unit::Words, true))
    }
}

/// `name` with enough `_` after it to be none of those `taken`, which it then joins.
pub(super) fn fresh(name: &str, taken: &mut HashSet<String>) -> String {
    let mut name = String::from(name);
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}
