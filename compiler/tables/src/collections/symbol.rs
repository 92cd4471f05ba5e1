//! The number of a nonterminal, by which lists are indexed.

use std::ops::{Index, IndexMut};

/// A nonterminal: one of the user's rules, or a helper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// Its place in a list by symbol.
    #[must_use]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` symbols.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> {
        (0..count as u32).map(Self)
    }
}

macro_rules! index_by_symbol {
    ($($list:ty),*) => {$(
        impl<T> Index<Symbol> for $list {
            type Output = T;

            fn index(&self, symbol: Symbol) -> &T {
                &self[symbol.index()]
            }
        }

        impl<T> IndexMut<Symbol> for $list {
            fn index_mut(&mut self, symbol: Symbol) -> &mut T {
                &mut self[symbol.index()]
            }
        }
    )*};
}

index_by_symbol!([T], Vec<T>);
