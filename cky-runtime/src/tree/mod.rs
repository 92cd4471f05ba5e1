//! Parse trees, stored flat in the order of a walk, so that nothing about them recurses.
//!
//! ```text
//! enter   start, size | end, production      `size` words on is the matching leave
//! leave   0, LEAVE + size
//! ```
//!
//! Leaves are not stored: they are the input symbols between a node's children.

mod build;
mod display;
mod walk;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use build::{Builder, Expansion, Part};
pub use walk::{Event, Leaf, Walk};

use crate::tables::{Derivations, Names, Production, Unit};
use crate::word::unpack;
use crate::{Probability, Rule, Slice};

/// Marks the word that leaves a node.
const LEAVE: usize = 1 << 31;

/// What gives the words of a tree their meaning.
pub(crate) struct Context<'a, I: ?Sized> {
    pub(crate) grammar: &'a Derivations,
    pub(crate) names: &'a Names,
    pub(crate) unit: Unit,
    pub(crate) input: &'a I,
    /// The bytes of `input`; empty for tokens.
    pub(crate) text: &'a [u8],
}

impl<I: ?Sized> Clone for Context<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Context<'_, I> {}

pub(crate) enum Words<'a> {
    Borrowed(&'a [u64]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u64>),
}

/// One parse of an input, in the rules of the grammar as written.
///
/// Its [`Display`](core::fmt::Display) is the bracketed form that NLTK reads, with one leaf for each
/// input symbol. In names and leaves `(` and `)` become `-LRB-` and `-RRB-`, and white space,
/// control characters and `\` become escapes such as `\x20`.
///
/// ```
/// # use cky::{Grammar, grammar};
/// static SUM: Grammar = grammar! { Sum -> Sum '+' Digit | Digit; Digit -> '0'..='9' };
///
/// let mut parser = SUM.parser();
/// let tree = parser.best("1+2")?;
/// assert_eq!(tree.to_string(), "(Sum (Sum (Digit 1)) + (Digit 2))");
///
/// let last = tree.root().children().last().unwrap();
/// assert_eq!((last.name(), last.span(), last.text()), ("Digit", 2..3, "2"));
/// # Ok::<(), cky::Error>(())
/// ```
pub struct Tree<'a, I: ?Sized = str> {
    pub(crate) context: Context<'a, I>,
    pub(crate) words: Words<'a>,
    pub(crate) probability: Probability,
}

impl<I: Slice + ?Sized> Tree<'_, I> {
    /// The node of the start symbol.
    #[must_use]
    pub fn root(&self) -> Node<'_, I> {
        Node { tree: self, at: 0 }
    }

    /// The product of the weights of its rules: 1 in a grammar with no weights.
    #[must_use]
    pub fn probability(&self) -> Probability {
        self.probability
    }

    /// Every node and leaf, depth first.
    pub fn walk(&self) -> Walk<'_, I> {
        self.root().walk()
    }

    #[inline]
    fn word(&self, at: usize) -> (usize, usize) {
        unpack(match &self.words {
            Words::Borrowed(words) => words[at],
            #[cfg(feature = "alloc")]
            Words::Owned(words) => words[at],
        })
    }
}

/// One use of one of the grammar's rules in a [`Tree`].
///
/// Groups and repetitions make no nodes: what they match belongs to the rule that they stand in.
pub struct Node<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    at: usize,
}

impl<I: ?Sized> Clone for Node<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Node<'_, I> {}

impl<'a, I: Slice + ?Sized> Node<'a, I> {
    fn production(self) -> &'a Production {
        &self.tree.context.grammar.productions.items[self.tree.word(self.at + 1).1]
    }

    /// Where the word that leaves it is.
    fn leave(self) -> usize {
        self.at + self.tree.word(self.at).1
    }

    /// Its rule, to match against the constants that [`Grammar::rule`](crate::Grammar::rule) makes.
    #[must_use]
    pub fn rule(self) -> Rule {
        Rule(self.tree.context.grammar.labels[self.production().head as usize].name)
    }

    /// The name of its rule.
    #[must_use]
    pub fn name(self) -> &'a str {
        self.tree.context.names.get(self.rule().0 as usize)
    }

    /// Which alternative made it, counting from 0 through all the rules of its name as written.
    #[must_use]
    pub fn alternative(self) -> usize {
        self.production().alternative as usize
    }

    /// The part of the input that it derives, in bytes, or in tokens for token input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.tree.word(self.at).0..self.tree.word(self.at + 1).0
    }

    /// The input in its [span](Self::span). Where a grammar of bytes was given a `str`, it is
    /// widened to whole characters.
    #[must_use]
    pub fn text(self) -> &'a I {
        self.tree.context.input.cut(self.span())
    }

    /// The nodes directly below it, from left to right. Terminals are not nodes; [`walk`](Self::walk)
    /// gives them too.
    pub fn children(self) -> Children<'a, I> {
        Children { tree: self.tree, words: self.at + 2..self.leave() }
    }

    /// This node and every node and leaf below it, depth first.
    pub fn walk(self) -> Walk<'a, I> {
        Walk::new(self)
    }
}

/// The iterator of [`Node::children`].
#[must_use = "iterators are lazy"]
pub struct Children<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    words: Range<usize>,
}

impl<I: ?Sized> Clone for Children<'_, I> {
    fn clone(&self) -> Self {
        Self { tree: self.tree, words: self.words.clone() }
    }
}

impl<'a, I: Slice + ?Sized> Iterator for Children<'a, I> {
    type Item = Node<'a, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = Node { tree: self.tree, at: self.words.next()? };
        self.words.start = node.leave() + 1;
        Some(node)
    }
}

impl<I: Slice + ?Sized> DoubleEndedIterator for Children<'_, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let leave = self.words.next_back()?;
        self.words.end = leave - (self.tree.word(leave).1 - LEAVE);
        Some(Node { tree: self.tree, at: self.words.end })
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Children<'_, I> {}
