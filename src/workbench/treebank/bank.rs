//! The trees that were read, and the grammars that are made of them.

use std::string::String;
use std::vec::Vec;

use cky_tables::convert::{Listing, Piece};

use super::counts::Counts;
use super::read;
use super::steps::Generalization;
use super::tree::{Child, Tree};
use crate::compile::Format;
use crate::workbench::{Error, write};

/// Trees in the Penn Treebank's brackets, to learn a grammar from or to [score](super::Evaluation) one on.
///
/// ```
/// let mut treebank = cky::workbench::Treebank::new();
/// treebank.add("(S (N dogs) (V bark))  (S (N cats) (V bark))")?;
/// assert!(treebank.grammar()?.contains("N -> 'dogs' [0.5]"));
/// # Ok::<(), cky::workbench::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    pub(super) trees: Vec<Tree>,
}

impl Treebank {
    /// One with no trees.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds all the trees in `text`, each on any number of lines. A banner above them, and comment
    /// lines between them, are passed over.
    ///
    /// # Errors
    ///
    /// If the brackets are wrong, with the line and column. Then nothing is added.
    pub fn add(&mut self, text: &str) -> Result<(), Error> {
        self.trees.extend(read::trees(text)?);
        Ok(())
    }

    /// The relative frequencies of the productions, with labels and words as written. It is in
    /// NLTK's notation where the names allow it and otherwise a `.cky` file.
    ///
    /// # Errors
    ///
    /// If there are no trees.
    pub fn grammar(&self) -> Result<String, Error> {
        Ok(write::recognizably(&self.frequencies()?))
    }

    /// The same grammar in [`Format::Nltk`] or [`Format::Cky`].
    ///
    /// # Errors
    ///
    /// If there are no trees, or the format cannot hold the grammar.
    pub fn grammar_in(&self, format: Format) -> Result<String, Error> {
        write::in_format(&self.frequencies()?, format)
    }

    /// A `.cky` file that also parses sentences and words that are not in the trees, and gives
    /// trees in their labels.
    ///
    /// ```
    /// use cky::workbench::{Generalization, Treebank};
    ///
    /// let mut treebank = Treebank::new();
    /// treebank.add("(S (NP-SBJ (N dogs)) (VP (V barked)))  (S (NP-SBJ (N cats)) (VP (V slept)))")?;
    /// let text = treebank.generalize(&Generalization::default())?;
    ///
    /// let grammar = cky::compile::Loader::new().text(&text)?.into_grammar();
    /// let mut parser = grammar.parser();
    /// assert_eq!(parser.best("owls hooted")?.to_string(), "(S (NP (N owls)) (VP (V hooted)))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are no trees.
    pub fn generalize(&self, steps: &Generalization) -> Result<String, Error> {
        write::in_format(&steps.apply(&self.trees)?, Format::Cky)
    }

    fn frequencies(&self) -> Result<Listing, Error> {
        let mut counts = Counts::default();
        for Tree(nodes) in &self.trees {
            let piece = |child: &Child| match child {
                Child::Word(word) => Piece::Word(word.clone()),
                Child::Node(index) => Piece::Name(nodes[*index].label.clone()),
            };
            for node in nodes {
                counts.add(&node.label, node.children.iter().map(piece).collect(), 1.0);
            }
            counts.add_root(&nodes[nodes.len() - 1].label);
        }
        let mut listing = counts.listing()?;
        listing.normalize();
        Ok(listing)
    }
}
