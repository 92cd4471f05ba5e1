//! Walking a tree of any depth in constant space.

use core::ops::Range;

use super::{Entry, Node, Tree};
use crate::lex::Trail;
use crate::{Slice, source};

/// One step of a [`Walk`].
pub enum Event<'a, I: ?Sized = str> {
    /// Before everything below the node.
    Enter(Node<'a, I>),
    /// An input symbol, directly below the node that was last entered and not left.
    Leaf(Leaf<'a, I>),
    /// After everything below the node.
    Leave(Node<'a, I>),
}

/// One symbol of the input: a character, a word, a byte or a token.
pub struct Leaf<'a, I: ?Sized = str> {
    pub(super) tree: &'a Tree<'a, I>,
    start: usize,
    end: usize,
}

impl<I: ?Sized> Clone for Event<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Event<'_, I> {}

impl<I: ?Sized> Clone for Leaf<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Leaf<'_, I> {}

impl<'a, I: Slice + ?Sized> Leaf<'a, I> {
    /// Its place, in bytes, or in tokens for token input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// The input in its [span](Self::span), as [`Node::text`] gives it.
    #[must_use]
    pub fn text(self) -> &'a I {
        self.tree.context.input.cut(self.span())
    }
}

/// Every node and leaf of a tree, depth first, with no recursion and no allocation.
///
/// ```
/// # use cky::{Event, Grammar, grammar};
/// static NESTED: Grammar = grammar! { Nest -> '(' Nest* ')' };
///
/// let mut parser = NESTED.parser();
/// let (mut depth, mut deepest) = (0, 0);
/// for event in parser.best("(()(()))")?.walk() {
///     match event {
///         Event::Enter(_) => depth += 1,
///         Event::Leaf(_) => deepest = deepest.max(depth),
///         Event::Leave(_) => depth -= 1,
///     }
/// }
/// assert_eq!(deepest, 3);
/// # Ok::<(), cky::Error>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Walk<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    words: Range<usize>,
    /// How far into the input the events so far have come.
    offset: usize,
    trail: Trail,
}

impl<'a, I: Slice + ?Sized> Walk<'a, I> {
    pub(super) fn new(node: Node<'a, I>) -> Self {
        let words = node.entry.0..node.inside().end + 1;
        Self { tree: node.tree, words, offset: node.span().start, trail: Trail::new(u64::MAX) }
    }
}

impl<I: ?Sized> Clone for Walk<'_, I> {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), ..*self }
    }
}

impl<'a, I: Slice + ?Sized> Iterator for Walk<'a, I> {
    type Item = Event<'a, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.tree;
        let (event, boundary, after) = loop {
            let at = self.words.clone().next()?;
            let left = Entry::left_at(tree.words(), at);
            let after = at + left.map_or(Entry::LEN, |_| 1);
            match tree.node(left.unwrap_or(Entry(at))) {
                Some(node) if left.is_some() => break (Event::Leave(node), node.span().end, after),
                Some(node) => break (Event::Enter(node), node.span().start, after),
                None => self.words.start = after,
            }
        };
        if self.offset < boundary {
            let Range { start, end } = source::span(
                tree.context.alphabet,
                tree.context.text,
                self.offset,
                &mut self.trail,
            );
            if start < boundary {
                self.offset = end;
                return Some(Event::Leaf(Leaf { tree, start, end }));
            }
        }
        (self.offset, self.words.start) = (boundary, after);
        Some(event)
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Walk<'_, I> {}
