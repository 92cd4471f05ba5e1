//! Many short lists in one allocation. A large grammar has hundreds of thousands of them.

use std::ops::Index;

use cky_runtime::tables::{Held, Lists};

use super::symbol::Symbol;

pub(crate) struct Buckets<T> {
    /// Where each list starts in `items`, and last where they all end.
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Buckets<T> {
    /// Sorts `items` into `count` lists by their keys, keeping their order.
    pub(crate) fn new(count: usize, items: impl IntoIterator<Item = (usize, T)>) -> Self {
        let mut keyed = Vec::new();
        for item in items {
            keyed.push(item);
        }
        Self::sort(count, &keyed)
    }

    fn sort(count: usize, keyed: &[(usize, T)]) -> Self {
        let mut bounds = vec![0_u32; count + 1];
        for &(key, _) in keyed {
            bounds[key] += 1;
        }
        for key in 0..count {
            bounds[key + 1] += bounds[key];
        }
        // Filling each list from its end moves its bound to its start.
        let mut items = keyed.first().map_or(Vec::new(), |&(_, any)| vec![any; keyed.len()]);
        for &(key, item) in keyed.iter().rev() {
            bounds[key] -= 1;
            items[bounds[key] as usize] = item;
        }
        Self { bounds, items }
    }

    /// Adds a list after the others.
    pub(crate) fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        (0..self.len()).map(|list| &self[list])
    }

    /// The lists, end to end.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T> From<Buckets<T>> for Lists<T> {
    fn from(Buckets { bounds, items }: Buckets<T>) -> Self {
        Self { bounds: Held::Owned(bounds.into()), items: Held::Owned(items.into()) }
    }
}

impl<T> Index<usize> for Buckets<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }
}

impl<T> Index<Symbol> for Buckets<T> {
    type Output = [T];

    fn index(&self, symbol: Symbol) -> &[T] {
        &self[symbol.index()]
    }
}
