//! Parse trees, stored flat in the order of a walk, so that nothing about them recurses.
//!
//! ```text
//! enter   start, size | end, production      `size` words on is the matching leave
//! leave   0, LEAVE + size
//! ```
//!
//! Leaves are not stored: they are the input symbols between a node's children. Hidden nodes are
//! stored, and only [`Reductions`] gives them.

mod build;
mod display;
mod reductions;
mod walk;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use build::{Builder, Built, Expansion, Part};
pub use reductions::{Reduction, Reductions};
pub use walk::{Event, Leaf, Walk};

use crate::tables::{Alphabet, Derivations, Label, Names};
use crate::word::{pack, unpack};
use crate::{Probability, Rule, Slice};

/// Marks the word that leaves a node.
const LEAVE: usize = 1 << 31;

/// A node, as the place of the words that enter it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Entry(pub(crate) usize);

impl Entry {
    /// The words that enter a node.
    pub(crate) const LEN: usize = 2;

    /// The node that the word `at` leaves, if it leaves one.
    #[inline]
    fn left_at(words: &[u64], at: usize) -> Option<Self> {
        Some(Self(at - unpack(words[at]).1.checked_sub(LEAVE)?))
    }

    /// Where the word that leaves it is.
    #[inline]
    fn leave(self, words: &[u64]) -> usize {
        self.0 + unpack(words[self.0]).1
    }

    #[inline]
    pub(crate) fn span(self, words: &[u64]) -> Range<usize> {
        unpack(words[self.0]).0..unpack(words[self.0 + 1]).0
    }

    #[inline]
    pub(crate) fn production(self, words: &[u64]) -> usize {
        unpack(words[self.0 + 1]).1
    }

    /// Writes the node's own words, of which the last is `leave`.
    #[inline]
    pub(crate) fn write(
        self,
        words: &mut [u64],
        leave: usize,
        span: Range<usize>,
        production: usize,
    ) {
        words[self.0] = pack(span.start, leave - self.0);
        words[self.0 + 1] = pack(span.end, production);
        words[leave] = pack(0, LEAVE + leave - self.0);
    }
}

/// What gives the words of a tree their meaning.
pub(crate) struct Context<'a, I: ?Sized> {
    pub(crate) grammar: &'a Derivations,
    pub(crate) names: &'a Names,
    pub(crate) alphabet: &'a Alphabet,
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
        Node { tree: self, entry: Entry(0) }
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

    /// Not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn __reductions(&self) -> Reductions<'_> {
        Reductions::new(self.context.grammar, self.words())
    }
}

impl<'a, I: ?Sized> Tree<'a, I> {
    #[inline]
    fn words(&self) -> &[u64] {
        match &self.words {
            Words::Borrowed(words) => words,
            #[cfg(feature = "alloc")]
            Words::Owned(words) => words,
        }
    }

    #[inline]
    fn label(&self, entry: Entry) -> &'a Label {
        self.context.grammar.label(entry.production(self.words()))
    }

    /// The node of `entry`, unless it is hidden.
    #[inline]
    fn node(&'a self, entry: Entry) -> Option<Node<'a, I>> {
        (self.label(entry).node != Label::HIDDEN).then_some(Node { tree: self, entry })
    }
}

/// One use of one of the grammar's rules in a [`Tree`].
///
/// Groups, repetitions and `#[inline]` rules make no nodes: what they match belongs to the rule that they stand in.
pub struct Node<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    entry: Entry,
}

impl<I: ?Sized> Clone for Node<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Node<'_, I> {}

impl<'a, I: Slice + ?Sized> Node<'a, I> {
    /// The words of all that is below it.
    fn inside(self) -> Range<usize> {
        self.entry.0 + Entry::LEN..self.entry.leave(self.tree.words())
    }

    /// Its rule, to match against the constants that [`Grammar::rule`](crate::Grammar::rule) makes.
    #[must_use]
    pub fn rule(self) -> Rule {
        Rule(self.tree.label(self.entry).node)
    }

    /// The name of its rule.
    #[must_use]
    pub fn name(self) -> &'a str {
        self.tree.context.names.get(self.rule().0 as usize)
    }

    /// Which alternative made it, counting from 0 through all the rules of its name as written.
    #[must_use]
    pub fn alternative(self) -> usize {
        let production = self.entry.production(self.tree.words());
        self.tree.context.grammar.productions.items[production].alternative as usize
    }

    /// The part of the input that it derives, in bytes, or in tokens for token input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.entry.span(self.tree.words())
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
        Children { tree: self.tree, words: self.inside() }
    }

    /// The first node of `rule` directly below it.
    #[must_use]
    pub fn child(self, rule: Rule) -> Option<Self> {
        self.children().find(|child| child.rule() == rule)
    }

    /// The first node of `rule` below it at any depth, in the order of a [walk](Self::walk).
    ///
    /// ```
    /// # use cky::{Grammar, Rule, grammar};
    /// static URL: Grammar = grammar! {
    ///     Url -> Name "://" Authority;
    ///     Authority -> (Name '@')? Host;
    ///     Host -> Name+ % '.';
    ///     Name -> ('a'..='z')+;
    /// };
    /// const HOST: Rule = URL.rule("Host");
    ///
    /// let tree = URL.parse("ftp://me@example.org")?;
    /// assert_eq!(tree.root().find(HOST).unwrap().text(), "example.org");
    /// assert!(tree.root().child(HOST).is_none());
    /// # Ok::<(), cky::Error>(())
    /// ```
    #[must_use]
    pub fn find(self, rule: Rule) -> Option<Self> {
        let (tree, mut words) = (self.tree, self.inside());
        while let Some(at) = words.next() {
            if Entry::left_at(tree.words(), at).is_none() {
                if tree.label(Entry(at)).node == rule.0 {
                    return tree.node(Entry(at));
                }
                words.start = at + Entry::LEN;
            }
        }
        None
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
        let words = self.tree.words();
        loop {
            let at = self.words.next()?;
            if Entry::left_at(words, at).is_none() {
                if let Some(node) = self.tree.node(Entry(at)) {
                    self.words.start = node.entry.leave(words) + 1;
                    return Some(node);
                }
                self.words.start = at + Entry::LEN;
            }
        }
    }
}

impl<I: Slice + ?Sized> DoubleEndedIterator for Children<'_, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (tree, words) = (self.tree, self.tree.words());
        let node =
            self.words.by_ref().rev().find_map(|at| tree.node(Entry::left_at(words, at)?))?;
        self.words.end = node.entry.0;
        Some(node)
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Children<'_, I> {}
