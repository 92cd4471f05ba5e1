//! Containers that are either static or owned.

use core::ops::{Deref, Range};
#[cfg(feature = "std")]
use std::{boxed::Box, string::String, sync::Arc, vec::Vec};

/// A value in static memory or on the heap.
#[derive(Debug)]
pub enum Held<T: ?Sized + 'static> {
    Static(&'static T),
    #[cfg(feature = "std")]
    Owned(Box<T>),
}

impl<T: ?Sized> Held<T> {
    #[inline]
    pub const fn as_ref(&self) -> &T {
        match self {
            Self::Static(value) => value,
            #[cfg(feature = "std")]
            Self::Owned(value) => value,
        }
    }
}

#[cfg(feature = "std")]
impl<T: Clone> Clone for Held<[T]> {
    fn clone(&self) -> Self {
        Self::Owned(self.as_ref().into())
    }
}

impl<T: ?Sized> Deref for Held<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.as_ref()
    }
}

#[cfg(feature = "std")]
impl<T> FromIterator<T> for Held<[T]> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Owned(items.into_iter().collect())
    }
}

/// Like [`Held`], for a value that errors keep alive after the grammar is gone.
#[derive(Debug)]
pub enum Shared<T: 'static> {
    Static(&'static T),
    #[cfg(feature = "std")]
    Owned(Arc<T>),
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Self::Static(value) => Self::Static(value),
            #[cfg(feature = "std")]
            Self::Owned(value) => Self::Owned(Arc::clone(value)),
        }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Static(value) => value,
            #[cfg(feature = "std")]
            Self::Owned(value) => value,
        }
    }
}

/// A value that is built when it is first wanted.
#[cfg(feature = "std")]
pub trait Lazy<T>:
    core::fmt::Debug + Send + Sync + core::panic::RefUnwindSafe + core::panic::UnwindSafe
{
    fn force(&self) -> &T;
}

/// Like [`Held`], for a value that a loaded grammar may never need.
#[derive(Debug)]
pub enum Deferred<T: 'static> {
    Static(&'static T),
    #[cfg(feature = "std")]
    Owned(Box<dyn Lazy<T>>),
}

impl<T> Deref for Deferred<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Static(value) => value,
            #[cfg(feature = "std")]
            Self::Owned(value) => value.force(),
        }
    }
}

/// A list of lists, laid end to end.
#[derive(Debug)]
pub struct Lists<T: 'static> {
    /// Where each list starts in `items`, and last where they all end.
    pub bounds: Held<[u32]>,
    pub items: Held<[T]>,
}

impl<T> Lists<T> {
    #[inline]
    pub const fn count(&self) -> usize {
        self.bounds.as_ref().len() - 1
    }

    /// Where one list lies in `items`.
    #[inline]
    pub const fn range(&self, list: usize) -> Range<usize> {
        let bounds = self.bounds.as_ref();
        bounds[list] as usize..bounds[list + 1] as usize
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

#[cfg(feature = "std")]
impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut items = Vec::new();
        let ends = lists.into_iter().map(|list| {
            items.extend(list);
            items.len() as u32
        });
        let bounds = core::iter::once(0).chain(ends).collect();
        Self { bounds, items: Held::Owned(items.into()) }
    }
}

/// A list of strings, laid end to end.
#[derive(Debug)]
pub struct Names {
    /// Where each string starts in `text`, and last where they all end.
    pub bounds: Held<[u32]>,
    pub text: Held<str>,
}

impl Names {
    pub const fn count(&self) -> usize {
        self.bounds.as_ref().len() - 1
    }

    pub fn get(&self, index: usize) -> &str {
        &self.text[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    /// The index of `name`, by linear search, in any ASCII case if `caseless`.
    pub const fn position(&self, name: &str, caseless: bool) -> Option<usize> {
        let (bounds, text) = (self.bounds.as_ref(), self.text.as_ref().as_bytes());
        let name = name.as_bytes();
        let mut index = 0;
        while index < self.count() {
            let start = bounds[index] as usize;
            if bounds[index + 1] as usize - start == name.len() {
                let mut same = 0;
                while same < name.len()
                    && (text[start + same] == name[same]
                        || caseless && text[start + same].eq_ignore_ascii_case(&name[same]))
                {
                    same += 1;
                }
                if same == name.len() {
                    return Some(index);
                }
            }
            index += 1;
        }
        None
    }
}

#[cfg(feature = "std")]
impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut text = String::new();
        let ends = names.into_iter().map(|name| {
            text.push_str(name.as_ref());
            text.len() as u32
        });
        let bounds = core::iter::once(0).chain(ends).collect();
        Self { bounds, text: Held::Owned(text.into()) }
    }
}
