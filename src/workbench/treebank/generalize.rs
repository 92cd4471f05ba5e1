//! The textbook's steps from a treebank to a parser for unseen sentences: Johnson's parent labels
//! (1998), and the markovised rules and marked phrases of Klein and Manning's *Accurate
//! Unlexicalized Parsing* (2003), less all that is about English.

use std::collections::{BTreeMap, HashMap};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use cky_tables::convert::{Line, Listing, Piece};

use super::counts::{Counts, fresh};
use super::lexicon::Lexicon;
use super::steps::Generalization;
use super::symbols::Symbols;
use super::tree::{Child, Node, Tree};
use crate::workbench::Error;

/// A word gets a tag of its own if it is seen with that tag this often, and once in so many words.
const FREQUENT: usize = 50;
const ONCE_IN: usize = 1500;

/// The probability that a sentence is a row of fragments, and that the row has one more.
const FRAGMENTS: f64 = 1e-12;
const ONE_MORE: f64 = 1e-3;

impl Generalization {
    pub(super) fn apply(&self, trees: &[Tree]) -> Result<Listing, Error> {
        let trees: Vec<Tree> = trees.iter().filter_map(|tree| self.clean(tree)).collect();
        let mut learner = Learner {
            steps: self,
            frequent: frequent(&trees),
            symbols: Symbols::default(),
            counts: Counts::default(),
            lexicon: Lexicon::default(),
            uses: BTreeMap::new(),
            has_bare_words: false,
        };
        for tree in &trees {
            learner.add(tree);
        }
        learner.finish()
    }

    fn clean(&self, tree: &Tree) -> Option<Tree> {
        let mut tree = if self.cut_traces { tree.without_traces() } else { tree.clone() };
        if self.cut_function_tags {
            tree.cut_function_tags();
        }
        (!tree.0.is_empty()).then_some(tree)
    }
}

/// By tag and word in lower case, how often the two go together.
type Frequent<'a> = HashMap<(&'a str, String), usize>;

/// The words that get a tag of their own.
fn frequent(trees: &[Tree]) -> Frequent<'_> {
    let mut counts = Frequent::new();
    for node in trees.iter().flat_map(|tree| &tree.0) {
        if let Some(word) = node.word() {
            *counts.entry((&node.label, word.to_lowercase())).or_default() += 1;
        }
    }
    let least = FREQUENT.max(counts.values().sum::<usize>() / ONCE_IN);
    counts.retain(|_, count| *count >= least);
    counts
}

struct Learner<'a> {
    steps: &'a Generalization,
    frequent: Frequent<'a>,
    symbols: Symbols,
    counts: Counts,
    lexicon: Lexicon<'a>,
    /// By label and symbol, the number of its phrases below a root.
    uses: BTreeMap<&'a str, BTreeMap<String, usize>>,
    /// Whether some word has no tag.
    has_bare_words: bool,
}

impl<'a> Learner<'a> {
    fn add(&mut self, tree: &'a Tree) {
        let parents = tree.parents();
        let mut names: Vec<String> = Vec::new();
        for (index, node) in tree.0.iter().enumerate() {
            let under = |depth: usize| {
                let above = std::iter::successors(parents[index], |&parent| parents[parent]);
                above
                    .take(depth)
                    .fold(node.label.clone(), |name, it| name + "^" + &tree.0[it].label)
            };
            let depth = self.steps.parents;
            let mut name = under(if node.word().is_some() { depth.min(1) } else { depth });
            let mark =
                (self.steps.splits && parents[index].is_some()).then(|| self.split(tree, node));
            let mark = mark.unwrap_or_default();
            name += &mark;
            let name = self.symbols.labelled(name, &node.label);
            if let Some(word) = node.word() {
                self.lexicon.add(&name, &node.label, word, !mark.is_empty());
            } else {
                // Its later children know no more of it than their own names say.
                self.add_phrase(tree, node, &name, &under(depth.saturating_sub(1)), &names);
                if parents[index].is_some() {
                    *self.uses.entry(&node.label).or_default().entry(name.clone()).or_default() +=
                        1;
                }
            }
            names.push(name);
        }
        self.counts.add_root(&names[names.len() - 1]);
    }

    /// The mark for what `node` holds.
    fn split(&self, tree: &Tree, node: &Node) -> String {
        let is_tag = |child: usize| tree.0[child].word().is_some();
        if let Some(word) = node.word() {
            let word = word.to_lowercase();
            let is_frequent = self.frequent.contains_key(&(&*node.label, word.clone()));
            return if is_frequent { format!("={word}") } else { String::new() };
        }
        let one = if node.children.len() == 1 { "+one" } else { "" };
        match node.nodes().next() {
            _ if node.nodes().all(is_tag) => format!("{one}+tags"),
            Some(first) if is_tag(first) => format!("{one}+{}", tree.0[first].label),
            _ => one.into(),
        }
    }

    /// Counts `head -> a b c d` as `head -> a <b..>`, `<b..> -> b <c..>` and `<c..> -> c d`, where
    /// `<b..>` is any rest of a phrase of this `kind` that begins with `b`.
    fn add_phrase(&mut self, tree: &Tree, node: &Node, head: &str, kind: &str, names: &[String]) {
        let (mut pieces, mut labels) = (Vec::new(), Vec::new());
        for child in &node.children {
            let (piece, label) = match child {
                Child::Node(index) => (Piece::Name(names[*index].clone()), &tree.0[*index].label),
                Child::Word(word) => {
                    self.has_bare_words = true;
                    (Piece::Word(word.clone()), word)
                }
            };
            pieces.push(piece);
            labels.push(label.as_str());
        }
        let is_whole = self.steps.siblings == usize::MAX;
        let last = pieces.split_off(if is_whole { 0 } else { pieces.len().saturating_sub(2) });
        let mut head = String::from(head);
        for (next, piece) in (1..).zip(pieces) {
            let neighbours = &labels[next..][..self.steps.siblings.min(labels.len() - next)];
            let rest = self.symbols.inline(format!("{kind}: {}..", neighbours.join(" ")));
            self.counts.add(&head, vec![piece, Piece::Name(rest.clone())], 1.0);
            head = rest;
        }
        self.counts.add(&head, last, 1.0);
    }

    fn finish(mut self) -> Result<Listing, Error> {
        let words = self.lexicon.finish(self.steps, &mut self.symbols, &mut self.counts);
        let mut listing = self.counts.listing()?;
        listing.normalize();
        listing.attributes = words.attributes;
        listing.nodes = self.symbols.nodes();
        if self.steps.fallback {
            let usual = self.uses.values().filter_map(|uses| uses.iter().max_by_key(|use_| use_.1));
            let phrases = usual.map(|(name, _)| name.clone());
            let mut fragments: Vec<Piece> = phrases.chain(words.tags).map(Piece::Name).collect();
            fragments.extend(self.has_bare_words.then(|| Piece::Spelt("_".into())));
            add_fallback(&mut listing, fragments);
        }
        listing.rules[1..]
            .sort_by_cached_key(|(name, lines)| (lines.iter().any(has_word), name.clone()));
        listing.round();
        Ok(listing)
    }
}

fn has_word((pieces, _): &Line) -> bool {
    matches!(pieces[..], [Piece::Word(_)])
}

/// Lets the start symbol derive any row of `fragments`, so improbably that it is a last resort.
fn add_fallback(listing: &mut Listing, fragments: Vec<Piece>) {
    if fragments.is_empty() {
        return;
    }
    let mut taken = listing.rules.iter().map(|(name, _)| name.clone()).collect();
    let [row, one] = ["Fragments", "Fragment"].map(|name| fresh(name, &mut taken));
    let name = |name: &String| Piece::Name(name.clone());
    listing.rules[0].1.push((vec![name(&row)], FRAGMENTS));
    let rows = vec![(vec![name(&row), name(&one)], ONE_MORE), (vec![name(&one)], 1.0 - ONE_MORE)];
    let share = 1.0 / fragments.len() as f64;
    let each = fragments.into_iter().map(|piece| (vec![piece], share)).collect();
    for (head, lines) in [(row, rows), (one, each)] {
        listing.nodes.insert(head.clone(), cky_grammar::model::Node::Inline);
        listing.rules.push((head, lines));
    }
}
