//! The types that a grammar takes as input.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::ops::Range;

/// Marks a [`Grammar`](crate::Grammar) that reads characters, words or bytes, and not tokens.
#[derive(Clone, Copy, Debug)]
pub enum Text {}

/// What a [`Grammar<T>`](crate::Grammar) can read.
///
/// A grammar of characters, words or bytes reads strings and byte slices alike: bytes are decoded
/// as UTF-8 for characters and words, and rejected at the first one that is not. A grammar with
/// `#![tokens(T)]` reads slices of `T`.
///
/// This trait is sealed.
pub trait Input<T = Text>: Read<T, Self::Slice> {
    /// What [`Node::text`](crate::Node::text) borrows: `str`, `[u8]` or `[T]`.
    type Slice: Slice + ?Sized;
}

/// A part of an input: `str`, `[u8]` or a slice of tokens.
///
/// This trait is sealed.
pub trait Slice: Cut {}

pub(crate) use sealed::{Cut, Raw, Read};

mod sealed {
    use core::ops::Range;

    #[derive(Debug)]
    pub enum Raw<'a, T> {
        Text(&'a [u8]),
        Tokens(&'a [T]),
    }

    impl<'a, T> Raw<'a, T> {
        #[inline]
        pub(crate) fn len(&self) -> usize {
            let (text, tokens) = self.split();
            text.len() + tokens.len()
        }

        /// The bytes and the tokens, of which one is empty.
        #[inline]
        pub(crate) fn split(&self) -> (&'a [u8], &'a [T]) {
            match *self {
                Self::Text(text) => (text, &[]),
                Self::Tokens(tokens) => (&[], tokens),
            }
        }
    }

    pub trait Read<T, S: ?Sized> {
        fn read(&self) -> (&S, Raw<'_, T>);
    }

    pub trait Cut {
        fn cut(&self, span: Range<usize>) -> &Self;
    }
}

impl Slice for str {}

impl Cut for str {
    #[inline]
    fn cut(&self, span: Range<usize>) -> &Self {
        self.get(span.clone()).unwrap_or_else(|| widened(self, span))
    }
}

/// Only a grammar of bytes can end a span inside a character.
#[cold]
fn widened(text: &str, span: Range<usize>) -> &str {
    let start = text.floor_char_boundary(span.start);
    &text[start..if span.is_empty() { start } else { text.ceil_char_boundary(span.end) }]
}

impl<T> Slice for [T] {}

impl<T> Cut for [T] {
    fn cut(&self, span: Range<usize>) -> &Self {
        &self[span]
    }
}

macro_rules! inputs {
    ($([$($generics:tt)*] $input:ty => $symbol:ty, $slice:ty, $raw:ident;)*) => {$(
        impl<$($generics)*> Input<$symbol> for $input {
            type Slice = $slice;
        }

        impl<$($generics)*> Read<$symbol, $slice> for $input {
            #[inline]
            fn read(&self) -> (&$slice, Raw<'_, $symbol>) {
                let slice: &$slice = self;
                (slice, Raw::$raw(slice.as_ref()))
            }
        }
    )*};
}

inputs! {
    [] str => Text, str, Text;
    [] [u8] => Text, [u8], Text;
    [const N: usize] [u8; N] => Text, [u8], Text;
    [T] [T] => T, [T], Tokens;
    [T, const N: usize] [T; N] => T, [T], Tokens;
}

#[cfg(feature = "alloc")]
inputs! {
    [] String => Text, str, Text;
    [] Box<str> => Text, str, Text;
    [] Cow<'_, str> => Text, str, Text;
    [] Vec<u8> => Text, [u8], Text;
    [T] Vec<T> => T, [T], Tokens;
}

impl<T, I: Input<T> + ?Sized> Input<T> for &I {
    type Slice = I::Slice;
}

impl<T, I: Input<T> + ?Sized> Read<T, I::Slice> for &I {
    #[inline]
    fn read(&self) -> (&I::Slice, Raw<'_, T>) {
        (**self).read()
    }
}
