//! What the code that `parser!` writes runs on. Not a stable interface.
//!
//! That code is one function, which all entries share. It [runs](Run) over the nodes in post-order, and keeps the values on a
//! [`Stack`]. The stack owns them all, so each is dropped once, however the run ends.

#[cfg(feature = "alloc")]
mod recovery;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

#[cfg(feature = "alloc")]
pub use recovery::{Plan, Recovery};

use crate::spans::in_source;
pub use crate::tables::{Reduction, Reductions};
use crate::{Error, ErrorKind, Expected, Grammar, Parser, Slice, Tree};

/// The values whose nodes have ended, and whose parents have not.
pub trait Stack<V> {
    fn new() -> Self;

    /// Makes room for one more value. Doing that first lets a value be made where it will lie.
    /// Says whether it could.
    fn reserve(&mut self) -> bool;

    /// Adds a value, after a [`reserve`](Self::reserve) or a [`pop`](Self::pop).
    fn push(&mut self, value: V);

    fn pop(&mut self) -> Option<V>;

    fn top(&mut self) -> Option<&mut V>;
}

/// Why a node got no value.
#[derive(Clone, Copy, Debug)]
pub enum Failure<E> {
    /// Its action said so.
    Invalid(&'static str),
    /// The same, with an error of the parser's own type.
    Own(E),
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
    fn reserve(&mut self) -> bool {
        self.reserve(1);
        true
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
    fn reserve(&mut self) -> bool {
        self.len < N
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

/// Lets `then` use a parser with whatever scratch [`Grammar::validate`] would use.
#[inline]
pub fn with_parser<T, R>(grammar: &Grammar<T>, then: impl FnOnce(Parser<'_, T>) -> R) -> R {
    #[cfg(feature = "alloc")]
    return then(grammar.parser());
    #[cfg(not(feature = "alloc"))]
    then(grammar.parser_in(&mut [0; 512]))
}

/// The nodes of `tree`, and its input.
///
/// # Errors
///
/// If it has repairs, since the actions would then see what was made up.
///
/// # Panics
///
/// If the tree is of another grammar.
#[inline]
#[track_caller]
pub fn of_tree<'t, 'a, T, I: Slice + ?Sized>(
    grammar: &Grammar<T>,
    tree: &'t Tree<'a, I>,
) -> Result<(Reductions<'t>, &'a I), Error> {
    let own = core::ptr::eq(tree.context.names, &raw const *grammar.__tables.names);
    assert!(own, "this tree is of another grammar");
    if !tree.context.scars.is_empty() {
        let (text, nothing) = (
            "only `recover` gives a value for the repaired input",
            Expected::new(&grammar.__tables.alphabet),
        );
        return Err(Error::said(ErrorKind::Invalid, tree.root().span(), text, nothing));
    }
    Ok((tree.__reductions(), tree.context.input))
}

/// The enum of all values.
pub trait Value {
    /// What stands in for one that cannot be made.
    fn lost() -> Self;

    fn is_lost(&self) -> bool;
}

/// The nodes of a tree, and what is to become of a failure.
pub trait Run<V, E> {
    type Stack: Stack<V>;
    type Output;
    /// Whether it ever asks for the step of a fallback.
    const FALLS_BACK: bool;

    /// Tells `reduce` of all nodes, and gives the value that it leaves on its stack. The `tokens` are the input, if
    /// that is the user's. Any failure but its own is an [`Error`], which is handed to `lift`.
    fn run<T>(
        self,
        grammar: &Grammar<T>,
        tokens: &[T],
        lift: impl Fn(Error) -> E,
        reduce: impl FnMut(&mut Self::Stack, Reduction) -> Result<(), Failure<E>>,
    ) -> Self::Output;
}

/// The run that ends at the first failure, on a stack of type `S`.
#[derive(Debug)]
pub struct Strict<'t, S>(Reductions<'t>, PhantomData<S>);

impl<'t, S> Strict<'t, S> {
    /// The run over some `nodes`, and their `input`.
    #[inline]
    pub fn of<I>((nodes, input): (Reductions<'t>, I)) -> (Self, I) {
        (Self(nodes, PhantomData), input)
    }
}

impl<V, E, S: Stack<V>> Run<V, E> for Strict<'_, S> {
    type Stack = S;
    type Output = Result<V, E>;
    const FALLS_BACK: bool = false;

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops the tables that it does not read")]
    fn run<T>(
        self,
        grammar: &Grammar<T>,
        tokens: &[T],
        lift: impl Fn(Error) -> E,
        mut reduce: impl FnMut(&mut S, Reduction) -> Result<(), Failure<E>>,
    ) -> Result<V, E> {
        let mut stack = S::new();
        for node in self.0 {
            let span = node.span.clone();
            if let Err(failure) = reduce(&mut stack, node) {
                return Err(explain(failure, grammar, tokens, span, lift));
            }
        }
        Ok(stack.pop().unwrap_or_else(|| mismatch()))
    }
}

/// The error for the `failure` of a node.
#[inline(always)]
#[allow(clippy::inline_always, reason = "the linker drops the tables that it does not read")]
fn explain<T, E>(
    failure: Failure<E>,
    grammar: &Grammar<T>,
    tokens: &[T],
    span: Range<usize>,
    lift: impl Fn(Error) -> E,
) -> E {
    let (kind, message) = match failure {
        Failure::Own(error) => return error,
        Failure::Invalid(message) => (ErrorKind::Invalid, message),
        Failure::TooDeep => (ErrorKind::TooDeep, "the input nests too deep"),
    };
    let nothing = Expected::new(&grammar.__tables.alphabet);
    let mut error = Error::said(kind, span, message, nothing);
    if let Some(spans) = grammar.__spans {
        error.locate(spans, tokens);
    }
    lift(error)
}

/// What an action under `#![error(E)]` ends with, on its way to a `Result<T, E>`.
///
/// Rust tries the inherent method first. So an error whose type is still open, as that of `Ok(1)` is,
/// becomes an `E`, and only one of another type is left to [`Convert`].
#[derive(Debug)]
pub struct Outcome<T, X, E>(pub Result<T, X>, pub PhantomData<E>);

#[allow(clippy::mismatching_type_param_order, reason = "the two errors are of one type")]
impl<T, E> Outcome<T, E, E> {
    #[inline]
    #[allow(clippy::missing_errors_doc)]
    pub fn convert(self) -> Result<T, E> {
        self.0
    }
}

/// See [`Outcome`].
pub trait Convert<T, X, E> {
    #[allow(clippy::missing_errors_doc)]
    fn convert(self) -> Result<T, E>
    where
        E: From<X>;
}

impl<T, X, E> Convert<T, X, E> for Outcome<T, X, E> {
    #[inline]
    fn convert(self) -> Result<T, E>
    where
        E: From<X>,
    {
        self.0.map_err(E::from)
    }
}

/// The `span` of an action under `#![spans]`.
#[inline(always)]
#[allow(clippy::inline_always, reason = "the function is a constant")]
pub fn place<T>(grammar: &Grammar<T>, tokens: &[T], span: Range<usize>) -> Range<usize> {
    match grammar.__spans {
        Some(spans) => in_source(spans, tokens, span),
        None => span,
    }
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
