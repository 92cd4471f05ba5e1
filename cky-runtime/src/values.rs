//! What the code that `parser!` writes runs on. Not a stable interface.
//!
//! That code is one function, which is told of each node in post-order and keeps the values on a
//! [`Stack`]. The stack owns them all, so each is dropped once, however the run ends.

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
use core::ops::Range;

pub use crate::tables::Reduction;
use crate::{Error, ErrorKind, Grammar, Input, Parser, Slice, Tree};

/// The values whose nodes have ended, and whose parents have not.
pub trait Stack<V> {
    fn new() -> Self;

    /// Makes room for one more value. Doing that first lets a value be made where it will lie.
    ///
    /// # Errors
    ///
    /// If the stack cannot grow.
    fn reserve(&mut self) -> Result<(), Failure>;

    /// Adds a value, after a [`reserve`](Self::reserve) or a [`pop`](Self::pop).
    fn push(&mut self, value: V);

    fn pop(&mut self) -> Option<V>;

    fn top(&mut self) -> Option<&mut V>;
}

/// Why a node got no value.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// Its action said so.
    Invalid(&'static str),
    /// The stack is full.
    TooDeep,
}

/// The stack of `parse` and `value`: with an allocator, one that grows.
#[cfg(feature = "alloc")]
pub type Usual<V, const N: usize> = Vec<V>;
#[cfg(not(feature = "alloc"))]
pub type Usual<V, const N: usize> = Fixed<V, N>;

#[cfg(feature = "alloc")]
impl<V> Stack<V> for Vec<V> {
    /// With room for most inputs, in a block that allocators keep at hand.
    #[inline]
    fn new() -> Self {
        Self::with_capacity(1000 / size_of::<V>().max(16))
    }

    #[inline]
    fn reserve(&mut self) -> Result<(), Failure> {
        self.reserve(1);
        Ok(())
    }

    #[inline]
    fn push(&mut self, value: V) {
        if self.len() == self.capacity() {
            mismatch();
        }
        self.push(value);
    }

    #[inline]
    fn pop(&mut self) -> Option<V> {
        self.pop()
    }

    #[inline]
    fn top(&mut self) -> Option<&mut V> {
        self.last_mut()
    }
}

/// A stack with room for `N` values.
#[derive(Debug)]
pub struct Fixed<V, const N: usize> {
    values: [Option<V>; N],
    len: usize,
}

impl<V, const N: usize> Stack<V> for Fixed<V, N> {
    #[inline]
    fn new() -> Self {
        Self { values: [const { None }; N], len: 0 }
    }

    #[inline]
    fn reserve(&mut self) -> Result<(), Failure> {
        if self.len < N { Ok(()) } else { Err(Failure::TooDeep) }
    }

    #[inline]
    fn push(&mut self, value: V) {
        let Some(free @ None) = self.values.get_mut(self.len) else { mismatch() };
        *free = Some(value);
        self.len += 1;
    }

    #[inline]
    fn pop(&mut self) -> Option<V> {
        self.len = self.len.checked_sub(1)?;
        self.values.get_mut(self.len)?.take()
    }

    #[inline]
    fn top(&mut self) -> Option<&mut V> {
        self.values.get_mut(self.len.wrapping_sub(1))?.as_mut()
    }
}

/// The value of `input`, in whatever scratch [`Grammar::validate`] would use.
///
/// # Errors
///
/// As for [`parse_with`].
#[inline]
pub fn parse<T, I: Input<T> + ?Sized, V, S: Stack<V>>(
    grammar: &Grammar<T>,
    input: &I,
    reduce: impl FnMut(&mut S, Reduction) -> Result<(), Failure>,
) -> Result<V, Error> {
    #[cfg(feature = "alloc")]
    return parse_with(grammar, grammar.parser(), input, reduce);
    #[cfg(not(feature = "alloc"))]
    parse_with(grammar, grammar.parser_in(&mut [0; 512]), input, reduce)
}

/// The value of `input`.
///
/// # Errors
///
/// As for [`Parser::parse`], or the first failure of `reduce`.
#[inline]
pub fn parse_with<T, I: Input<T> + ?Sized, V, S: Stack<V>>(
    grammar: &Grammar<T>,
    mut parser: Parser<'_, T>,
    input: &I,
    reduce: impl FnMut(&mut S, Reduction) -> Result<(), Failure>,
) -> Result<V, Error> {
    run(grammar, parser.__reductions(input)?, reduce)
}

/// The value of `tree`. `reduce` is also given the input.
///
/// # Errors
///
/// The first failure of `reduce`.
///
/// # Panics
///
/// If the tree is of another grammar.
#[inline]
#[track_caller]
pub fn value<'a, T, I: Slice + ?Sized, V, S: Stack<V>>(
    grammar: &Grammar<T>,
    tree: &Tree<'a, I>,
    mut reduce: impl FnMut(&mut S, Reduction, &'a I) -> Result<(), Failure>,
) -> Result<V, Error> {
    let own = core::ptr::eq(tree.context.names, &raw const *grammar.__tables.names);
    assert!(own, "this tree is of another grammar");
    run(grammar, tree.__reductions(), |stack, node| reduce(stack, node, tree.context.input))
}

#[inline]
fn run<T, V, S: Stack<V>>(
    grammar: &Grammar<T>,
    nodes: impl Iterator<Item = Reduction>,
    mut reduce: impl FnMut(&mut S, Reduction) -> Result<(), Failure>,
) -> Result<V, Error> {
    let mut stack = S::new();
    for node in nodes {
        let span = node.span.clone();
        if let Err(failure) = reduce(&mut stack, node) {
            let (kind, message) = match failure {
                Failure::Invalid(message) => (ErrorKind::Invalid, message),
                Failure::TooDeep => (ErrorKind::TooDeep, "the input nests too deep"),
            };
            return Err(grammar.__error(kind, span, message));
        }
    }
    Ok(stack.pop().unwrap_or_else(|| mismatch()))
}

/// What `text` borrows.
pub trait Text {
    /// The text of a node.
    fn of(&self, span: Range<usize>) -> &Self;
}

impl Text for str {
    #[inline]
    fn of(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or_else(|| mismatch())
    }
}

impl<T> Text for [T] {
    #[inline]
    fn of(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or_else(|| mismatch())
    }
}

/// A list that begins with `first`, and has room for some more.
#[cfg(feature = "alloc")]
#[inline]
pub fn list<V>(first: V) -> Vec<V> {
    let mut list = Vec::with_capacity(if size_of::<V>() > 1024 { 1 } else { 4 });
    list.push(first);
    list
}

/// Runs an action, from which `return` and `?` then leave.
#[inline]
pub fn act<R>(action: impl FnOnce() -> R) -> R {
    action()
}

/// For a stack or a span that does not follow from the rules, which cannot be.
///
/// A function of this ABI never unwinds, so its callers need not keep their values ready to be dropped.
#[cold]
#[inline(never)]
pub extern "C" fn mismatch() -> ! {
    unreachable!("the values on the stack follow from the rules")
}
