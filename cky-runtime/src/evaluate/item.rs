//! What the sweep tells an observer of.

use crate::ErrorKind;

/// `symbol` derives the input symbols `start..end`.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) struct Item<S> {
    pub(crate) symbol: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) value: S,
}

/// Is told of each item once.
pub(crate) type Observer<'a, S> = &'a mut dyn FnMut(Item<S>) -> Result<(), ErrorKind>;
