//! The input of a tree, cut into its tokens and what was skipped between them.

use core::fmt;
use core::ops::Range;

use super::{Context, Event, Node, Tree, Walk};
use crate::lex::{self, Trail};
use crate::tables::Label;
use crate::{Slice, source};

/// One token of the input, or one match of `skip`. See [`Tree::pieces`].
pub struct Piece<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    start: usize,
    end: usize,
    /// Among the names of the rules.
    rule: Option<u32>,
    is_skipped: bool,
}

impl<I: ?Sized> Clone for Piece<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Piece<'_, I> {}

impl<'a, I: Slice + ?Sized> Piece<'a, I> {
    /// Its place, in bytes, or in tokens for token input. It is never empty.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// The input in its [span](Self::span), as [`Node::text`] gives it.
    #[must_use]
    pub fn text(self) -> &'a I {
        self.tree.context.input.cut(self.span())
    }

    /// The name of its `#[token]` rule, or of the rule that is an alternative of `skip` by itself. A
    /// literal has none.
    #[must_use]
    pub fn name(self) -> Option<&'a str> {
        Some(self.tree.context.names.get(self.rule? as usize))
    }

    /// Whether it lies between the tokens.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        self.is_skipped
    }
}

impl<I: Slice + ?Sized> fmt::Debug for Piece<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut piece = f.debug_struct("Piece");
        piece.field("span", &self.span()).field("name", &self.name());
        piece.field("is_skipped", &self.is_skipped).finish()
    }
}

/// The iterator of [`Tree::pieces`].
#[must_use = "iterators are lazy"]
pub struct Pieces<'a, I: ?Sized = str> {
    tree: &'a Tree<'a, I>,
    walk: Walk<'a, I>,
    /// The next leaf, and the node of which it is the first.
    leaf: Option<(Range<usize>, Option<Node<'a, I>>)>,
    /// The end of the last piece.
    offset: usize,
    /// How many tokens of the tape end before it.
    taped: usize,
    trail: Trail,
}

impl<I: Slice + ?Sized> Tree<'_, I> {
    /// Every token and every skipped piece, in order. Together they are the input, so this is what a
    /// highlighter colours, and where a formatter finds the comments. It needs no allocator.
    ///
    /// In a grammar with no tokens each symbol is a piece, and the white space between words is skipped.
    ///
    /// ```
    /// # use cky::{Grammar, grammar};
    /// static SUM: Grammar = grammar! {
    ///     #![skip(' ' | Comment)]
    ///     Sum -> Number+ % '+';
    ///     #[token] Number -> ('0'..='9')+;
    ///     Comment -> '#' (!'\n')*;
    /// };
    ///
    /// let tree = SUM.parse("1+20 # sum")?;
    /// assert!(tree.pieces().map(|piece| (piece.text(), piece.name(), piece.is_skipped())).eq([
    ///     ("1", Some("Number"), false),
    ///     ("+", None, false),
    ///     ("20", Some("Number"), false),
    ///     (" ", None, true),
    ///     ("# sum", Some("Comment"), true),
    /// ]));
    /// # Ok::<(), cky::Error>(())
    /// ```
    pub fn pieces(&self) -> Pieces<'_, I> {
        let trail = Trail::new(u64::MAX);
        Pieces { tree: self, walk: self.walk(), leaf: None, offset: 0, taped: 0, trail }
    }
}

impl<'a, I: Slice + ?Sized> Pieces<'a, I> {
    fn next_leaf(&mut self) -> Option<(Range<usize>, Option<Node<'a, I>>)> {
        let mut parent = None;
        loop {
            match self.walk.next()? {
                Event::Enter(node) => parent = Some(node),
                Event::Leave(_) => parent = None,
                Event::Leaf(leaf) if leaf.span().is_empty() => {}
                Event::Leaf(leaf) => return Some((leaf.span(), parent)),
            }
        }
    }

    /// The rule of the token that comes next. Where several tie, its `parent` says which it was.
    fn token(&mut self, parent: Option<Node<'a, I>>) -> Option<u32> {
        let (Context { alphabet, text, lexical, .. }, tape) = (self.tree.context, self.tree.tape());
        let tokens = lexical.get(..alphabet.lexer.as_ref()?.spellings.len())?;
        let class = if tape.0.is_empty() {
            source::class(alphabet, text, self.offset, &mut self.trail)
        } else {
            let ends_later = |at: &usize| tape.span(2 * at + 1..2 * at + 2).end > self.offset;
            self.taped = (self.taped..tape.0.len() / 2).find(ends_later)?;
            tape.class(2 * self.taped)
        };
        let of_parent = || parent.map(|node| node.rule().0).filter(|rule| tokens.contains(rule));
        tokens.get(class?).copied().or_else(of_parent)
    }
}

impl<'a, I: Slice + ?Sized> Iterator for Pieces<'a, I> {
    type Item = Piece<'a, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tree, start) = (self.tree, self.offset);
        let Context { alphabet, text, lexical, .. } = tree.context;
        let leaf = self.leaf.take().or_else(|| self.next_leaf());
        let gap = start..leaf.as_ref().map_or(text.len(), |leaf| leaf.0.start);
        let (end, rule) = if gap.is_empty() {
            let (span, parent) = leaf?;
            (span.end, self.token(parent))
        } else {
            self.leaf = leaf;
            let (end, name) = lex::skipped(alphabet, text, gap.clone(), &mut self.trail);
            (end, lexical.get(usize::from(name)).copied())
        };
        self.offset = end;
        let rule = rule.filter(|&rule| rule != Label::NONE);
        Some(Piece { tree, start, end, rule, is_skipped: !gap.is_empty() })
    }
}

impl<I: Slice + ?Sized> core::iter::FusedIterator for Pieces<'_, I> {}

impl<I: ?Sized> Clone for Pieces<'_, I> {
    fn clone(&self) -> Self {
        Self { walk: self.walk.clone(), leaf: self.leaf.clone(), ..*self }
    }
}

impl<I: Slice + ?Sized> fmt::Debug for Pieces<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
