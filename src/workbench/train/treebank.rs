//! A PCFG from bracketed trees, by relative frequency.

use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use cky_grammar::convert::{Line, Listing, Piece};
use cky_grammar::model::Unit;
use cky_grammar::read::Locator;

use crate::workbench::Error;

/// The label of a root that has none, and of the rule that joins roots that differ.
const ROOT: &str = "ROOT";

/// Counts the productions of trees in the Penn Treebank's brackets. Labels and words stay as written.
///
/// ```
/// let mut treebank = cky::workbench::Treebank::new();
/// treebank.add("(S (N dogs) (V bark))  (S (N cats) (V bark))")?;
/// assert!(treebank.grammar()?.contains("N -> 'dogs' [0.5]"));
/// # Ok::<(), cky::workbench::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    /// By head and body: when it was first met, and how often. Roots are bodies with no head.
    counts: HashMap<Production, (usize, u32)>,
}

type Production = (Option<String>, Vec<Piece>);

impl Treebank {
    /// One with no trees.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds all the trees in `text`, each on any number of lines.
    ///
    /// # Errors
    ///
    /// If the brackets are wrong, with the line and column. Then nothing is added.
    pub fn add(&mut self, text: &str) -> Result<(), Error> {
        for production in productions(text.trim_start_matches('\u{feff}'))? {
            let next = self.counts.len();
            self.counts.entry(production).or_insert((next, 0)).1 += 1;
        }
        Ok(())
    }

    /// The grammar, in NLTK's notation where the names allow it and otherwise as a `.cky` file.
    ///
    /// # Errors
    ///
    /// If there are no trees.
    pub fn grammar(&self) -> Result<String, Error> {
        let mut counts: Vec<_> = self.counts.iter().collect();
        counts.sort_by_key(|&(_, &(first, count))| (std::cmp::Reverse(count), first));
        let (mut places, mut roots) = (HashMap::new(), Vec::new());
        let mut rules: Vec<(String, Vec<Line>)> = Vec::new();
        for ((head, body), &(_, count)) in counts {
            let lines = head.as_ref().map_or(&mut roots, |head| {
                let place = *places.entry(head).or_insert(rules.len());
                rules.extend((place == rules.len()).then(|| (head.clone(), Vec::new())));
                &mut rules[place].1
            });
            lines.push((body.clone(), f64::from(count)));
        }
        match roots.iter().flat_map(|(body, _)| body).collect::<Vec<_>>()[..] {
            [] => return Err(Error::Invalid("there are no trees".into())),
            [Piece::Name(root)] => rules[..=places[root]].rotate_right(1),
            _ => {
                let mut name = String::from(ROOT);
                while places.contains_key(&name) {
                    name.push('_');
                }
                rules.insert(0, (name, roots));
            }
        }
        let mut listing = Listing { rules, unit: Unit::Words, weighted: true };
        listing.normalize();
        Ok(super::write(&listing))
    }
}

fn productions(text: &str) -> Result<Vec<Production>, Error> {
    let error = |offset: usize, message: &str| {
        let (line, column) = Locator::new(text).line_column(offset);
        Error::Invalid(format!("{line}:{column}: {message}"))
    };
    let token = |rest: &str| {
        rest.find(|c: char| c.is_whitespace() || "()".contains(c)).unwrap_or(rest.len())
    };
    let mut open: Vec<(usize, &str, Vec<Piece>)> = Vec::new();
    let (mut found, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        if let Some(after) = rest.strip_prefix('(') {
            let label;
            (label, rest) = after.trim_start().split_at(token(after.trim_start()));
            if label.is_empty() && !(open.is_empty() && rest.starts_with('(')) {
                return Err(error(offset, "this bracket has no label"));
            }
            open.push((offset, if label.is_empty() { ROOT } else { label }, Vec::new()));
        } else if let Some(after) = rest.strip_prefix(')') {
            let (_, label, body) =
                open.pop().ok_or_else(|| error(offset, "this `)` closes nothing"))?;
            found.push((Some(label.into()), body));
            match open.last_mut() {
                Some((.., body)) => body.push(Piece::Name(label.into())),
                None => found.push((None, vec![Piece::Name(label.into())])),
            }
            rest = after;
        } else {
            let word;
            (word, rest) = rest.split_at(token(rest));
            let parent =
                open.last_mut().ok_or_else(|| error(offset, "a tree must begin with `(`"))?;
            parent.2.push(Piece::Word(word.into()));
        }
        rest = rest.trim_start();
    }
    open.first().map_or(Ok(found), |&(offset, ..)| Err(error(offset, "this `(` is never closed")))
}
