//! Parse trees, stored flat, so that nothing about them recurses.

mod build;
mod display;
mod pieces;
mod record;
mod reductions;
mod scars;
pub(crate) mod steps;
mod walk;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use build::{Builder, Expansion, Part};
pub use pieces::{Piece, Pieces};
use record::Next;
pub(crate) use record::{Record, link, trim};
pub use reductions::{Reduction, Reductions};
pub(crate) use scars::Scar;
pub use walk::{Event, Leaf, Walk};

use crate::source::Tape;
use crate::tables::{Alphabet, Kind, Label, Names};
use crate::{Probability, Rule, Slice};

/// A tree at the front of scratch.
#[derive(Clone, Copy)]
pub(crate) struct Built {
    /// In words.
    pub(crate) len: usize,
    pub(crate) probability: Probability,
    pub(crate) ambiguous: Option<Ambiguity>,
}

/// Where an input has another parse.
#[derive(Clone, Copy)]
pub(crate) struct Ambiguity {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The index of the name of the innermost node around that, and whether it has more.
    pub(crate) rule: u32,
    pub(crate) is_part: bool,
}

impl Ambiguity {
    /// In the `span` of a `node`.
    pub(crate) fn new(span: Range<usize>, node: Record, kinds: &[Kind]) -> Self {
        let (rule, is_part) = (node.kind(kinds).node, span != node.span());
        Self { start: span.start, end: span.end, rule, is_part }
    }
}

/// What gives the words of a tree their meaning.
pub(crate) struct Context<'a, I: ?Sized> {
    pub(crate) kinds: &'a [Kind],
    pub(crate) names: &'a Names,
    pub(crate) lexical: &'a [u32],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) input: &'a I,
    /// The bytes of `input`; empty for tokens.
    pub(crate) text: &'a [u8],
    /// In order.
    pub(crate) scars: &'a [Scar],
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

impl Words<'_> {
    #[inline]
    pub(crate) fn get(&self) -> &[u64] {
        match self {
            Self::Borrowed(words) => words,
            #[cfg(feature = "alloc")]
            Self::Owned(words) => words,
        }
    }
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
    /// Of the [`Tape`] that it was built from, if any.
    pub(crate) tape: Words<'a>,
    pub(crate) probability: Probability,
}

impl<I: Slice + ?Sized> Tree<'_, I> {
    /// The node of the start symbol.
    #[must_use]
    pub fn root(&self) -> Node<'_, I> {
        Node { tree: self, index: self.words().len() / Record::LEN - 1 }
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
        Reductions::new(self.words(), self.tape())
    }
}

impl<I: ?Sized> Tree<'_, I> {
    #[inline]
    fn words(&self) -> &[u64] {
        self.words.get()
    }

    #[inline]
    fn tape(&self) -> Tape<'_> {
        Tape(self.tape.get())
    }

    #[inline]
    fn node(&self, index: usize) -> Node<'_, I> {
        Node { tree: self, index }
    }
}

/// One use of one of the grammar's rules in a [`Tree`].
///
/// Groups, repetitions and `#[inline]` rules make no nodes: what they match belongs to the rule that they stand in.
pub struct Node<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    index: usize,
}

impl<I: ?Sized> Clone for Node<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Node<'_, I> {}

impl<'a, I: Slice + ?Sized> Node<'a, I> {
    #[inline]
    fn record(self) -> Record {
        Record::at(self.tree.words(), self.index)
    }

    #[inline]
    fn kind(self) -> &'a Kind {
        self.record().kind(self.tree.context.kinds)
    }

    /// Its rule, to match against the constants that [`Grammar::rule`](crate::Grammar::rule) makes.
    #[must_use]
    pub fn rule(self) -> Rule {
        Rule(self.kind().node)
    }

    /// The name of its rule.
    #[must_use]
    pub fn name(self) -> &'a str {
        self.tree.context.names.get(self.rule().0 as usize)
    }

    /// Which alternative made it, counting from 0 through all the rules of its name as written.
    #[must_use]
    pub fn alternative(self) -> usize {
        self.kind().alternative as usize
    }

    /// The part of the input that it derives, in bytes, or in tokens for token input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.tree.tape().span(self.record().span())
    }

    /// The input in its [span](Self::span). Where a grammar of bytes was given a `str`, it is
    /// widened to whole characters.
    #[must_use]
    pub fn text(self) -> &'a I {
        self.tree.context.input.cut(self.span())
    }

    /// Whether a repair of [`recover`](crate::Parser::recover) lies in it. Text that was taken out
    /// between two nodes lies in neither, and all repairs lie in the root.
    #[must_use]
    pub fn is_repaired(self) -> bool {
        let is_root = self.index == self.tree.root().index;
        let positions = if is_root { 0..usize::MAX } else { self.record().span() };
        !Scar::within(self.tree.context.scars, positions).is_empty()
    }

    /// The nodes directly below it, from left to right. Terminals are not nodes; [`walk`](Self::walk)
    /// gives them too.
    pub fn children(self) -> Children<'a, I> {
        let first = self.record().first_child().unwrap_or(self.index);
        Children { tree: self.tree, indices: first..self.index }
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
        self.walk().skip(1).find_map(|event| match event {
            Event::Enter(node) if node.rule() == rule => Some(node),
            _ => None,
        })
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
    /// From the next child from the left, to just after the next from the right or some hidden nodes.
    indices: Range<usize>,
}

impl<I: ?Sized> Clone for Children<'_, I> {
    fn clone(&self) -> Self {
        Self { tree: self.tree, indices: self.indices.clone() }
    }
}

impl<'a, I: Slice + ?Sized> Iterator for Children<'a, I> {
    type Item = Node<'a, I>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let node = self.tree.node(self.indices.next()?);
        let (Next::Sibling(next) | Next::Parent(next)) = node.record().next();
        self.indices.start = next;
        Some(node)
    }
}

impl<I: Slice + ?Sized> DoubleEndedIterator for Children<'_, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let tree = self.tree;
        let mut nodes = self.indices.by_ref().rev().map(|index| tree.node(index));
        let node = nodes.find(|node| node.kind().node != Label::HIDDEN)?;
        self.indices.end = node.record().below(node.index).start;
        Some(node)
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Children<'_, I> {}
