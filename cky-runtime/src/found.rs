//! The symbol at which an input goes wrong, kept in an error with no allocator.

use core::fmt;

use crate::Terminal;
use crate::tables::Unit;

/// The length of a symbol, and as much of its text as there is room for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Found<const N: usize = 28> {
    bytes: [u8; N],
    len: u32,
}

impl<const N: usize> Default for Found<N> {
    fn default() -> Self {
        Self::NOTHING
    }
}

impl<const N: usize> Found<N> {
    pub(crate) const NOTHING: Self = Self { bytes: [0; N], len: 0 };

    pub(crate) fn new(text: &[u8]) -> Self {
        Self::of_len(text, text.len())
    }

    /// One of the user's tokens has a length, but no text.
    pub(crate) fn of_len(text: &[u8], len: usize) -> Self {
        let bytes = core::array::from_fn(|at| text.get(at).copied().unwrap_or(0));
        let mut found = Self { bytes, ..Self::NOTHING };
        found.set_len(len);
        found
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    /// As much of its text as there is room for.
    #[cfg(feature = "alloc")]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len().min(N)]
    }

    pub(crate) fn set_len(&mut self, len: usize) {
        self.len = u32::try_from(len).unwrap_or(u32::MAX);
    }

    pub(crate) fn extend(&mut self, text: &[u8]) {
        let len = self.len();
        self.bytes.iter_mut().skip(len).zip(text).for_each(|(to, from)| *to = *from);
        self.set_len(len.saturating_add(text.len()));
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.bytes.iter_mut().skip(len).for_each(|byte| *byte = 0);
        self.set_len(len);
    }

    /// Its text as far as that is UTF-8, and what to write after it: `None` if it stops at a byte that is not.
    pub(crate) fn text(&self) -> (&str, Option<&'static str>) {
        let chunk = self.bytes[..self.len().min(N)].utf8_chunks().next();
        let text = chunk.map_or("", |chunk| chunk.valid());
        (text, if self.len() > N { Some("…") } else { (text.len() == self.len()).then_some("") })
    }

    /// Says that it was not expected: as a string if it `is_text`, and otherwise as one character or byte.
    pub(crate) fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        unit: Unit,
        is_text: bool,
    ) -> fmt::Result {
        let ((text, rest), first) = (self.text(), self.bytes[0]);
        f.write_str("unexpected ")?;
        match (unit, text.chars().next(), rest) {
            _ if self.len() == 0 => f.write_str("end of input"),
            (_, _, Some(rest)) if is_text => write!(f, "{text:?}{rest}"),
            (Unit::Bytes, ..) => write!(f, "{}", Terminal::Bytes(first..=first)),
            (_, Some(c), _) if !is_text => write!(f, "{c:?}"),
            _ => write!(f, "{:#04x}, which is not UTF-8,", self.bytes[text.len()]),
        }
    }
}
