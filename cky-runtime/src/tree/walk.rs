//! Walking a tree of any depth in constant space.

use core::ops::Range;

use super::{Context, Next, Node, Scar, Tree};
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
    /// As records count.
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
        self.tree.tape().span(self.start..self.end)
    }

    /// Whether [`recover`](crate::Parser::recover) has put it in. It is then empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        Scar::within(self.tree.context.scars, self.start..self.end).iter().any(|it| it.is_missing())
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
    /// The node that it leaves last.
    top: Node<'a, I>,
    /// The next event that is no leaf.
    ahead: Option<Event<'a, I>>,
    /// How far into the input the events so far have come, as records count.
    offset: usize,
    trail: Trail,
}

impl<'a, I: Slice + ?Sized> Walk<'a, I> {
    pub(super) fn new(node: Node<'a, I>) -> Self {
        let (ahead, offset) = (Some(Event::Enter(node)), node.record().span().start);
        Self { top: node, ahead, offset, trail: Trail::new(u64::MAX) }
    }
}

impl<I: ?Sized> Clone for Walk<'_, I> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, I: Slice + ?Sized> Iterator for Walk<'a, I> {
    type Item = Event<'a, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tree, event) = (self.top.tree, self.ahead?);
        let (boundary, after) = match event {
            Event::Enter(node) => {
                let child = node.record().first_child().map(|child| Event::Enter(tree.node(child)));
                (node.record().span().start, child.or(Some(Event::Leave(node))))
            }
            Event::Leave(node) => {
                let after = match node.record().next() {
                    Next::Sibling(index) => Event::Enter(tree.node(index)),
                    Next::Parent(index) => Event::Leave(tree.node(index)),
                };
                (node.record().span().end, (node.index != self.top.index).then_some(after))
            }
            Event::Leaf(_) => return None,
        };
        let (Context { alphabet, text, .. }, tape) = (tree.context, tree.tape());
        while self.offset < boundary {
            let symbol = source::span(alphabet, text, tape, self.offset, &mut self.trail);
            if symbol.start >= boundary {
                break;
            }
            self.offset = symbol.end;
            let is_layout = |class: usize| alphabet.layout().is_some_and(|it| it.has(class));
            if !tape.class(symbol.start).is_some_and(is_layout) {
                let Range { start, end } = symbol;
                return Some(Event::Leaf(Leaf { tree, start, end }));
            }
        }
        (self.offset, self.ahead) = (boundary, after);
        Some(event)
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Walk<'_, I> {}
