//! Input symbols, grouped into classes that no rule tells apart.

use core::cmp::Ordering;

use super::{Held, Labeller, Layout, Lexer, Lists, Names, Reader, Shapes};

/// What one symbol of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Chars,
    Bytes,
    Words,
    Tokens,
}

/// The characters or bytes from `first` up to the next range's `first` are of one class.
#[derive(Clone, Copy, Debug)]
pub struct ClassRange {
    pub first: u32,
    pub class: u32,
}

/// The classes of input symbols: `0..classes`, then [`edge`](Self::edge) and
/// [`invalid`](Self::invalid).
#[derive(Debug)]
pub struct Alphabet {
    pub unit: Unit,
    pub classes: u32,
    /// How many of the last classes are *markers*, which no input is of: one for each label, and then one for
    /// each entry of a grammar that has several.
    pub markers: u32,
    pub labels: Option<Held<Labels>>,
    /// The class of each byte that is a whole symbol: all of them, the ASCII ones, or none.
    pub direct: Held<[u8]>,
    /// For characters and bytes: ascending from 0, and none starts at a surrogate.
    pub ranges: Held<[ClassRange]>,
    /// For words, in byte order, the word of each class but the last, which takes all others. For
    /// the user's tokens, the pattern of each class. With a lexer, the text or label of each token, and
    /// then the name of each alternative of `skip`.
    pub names: Names,
    /// The classes of few characters that can end a run of almost any, as a quote ends a string.
    pub closers: Held<[u32]>,
    /// With one, the classes are its outcomes, and `direct` and `ranges` are empty.
    pub lexer: Option<Held<Lexer>>,
    pub shapes: Option<Held<Shapes>>,
    pub reader: Reader,
}

/// The rules that errors call by a label. Each could begin wherever its marker could come next.
#[derive(Debug)]
pub struct Labels {
    pub names: Names,
    /// By label, the classes that can begin its rule, in ascending order. Markers are among them.
    pub firsts: Lists<u32>,
    pub code: Labeller,
}

#[cfg(feature = "std")]
impl Alphabet {
    /// One whose lists are all empty.
    pub fn new(unit: Unit, classes: u32) -> Self {
        Self {
            unit,
            classes,
            markers: 0,
            labels: None,
            direct: Held::Static(&[]),
            ranges: Held::Static(&[]),
            names: core::iter::empty::<&str>().collect(),
            closers: Held::Static(&[]),
            lexer: None,
            shapes: None,
            reader: Reader::of(unit),
        }
    }

    #[must_use]
    pub fn with_lexer(self, lexer: Lexer) -> Self {
        let reader = if lexer.context.is_some() { Reader::CONTEXT } else { Reader::LEXER };
        Self { lexer: Some(Held::Owned(lexer.into())), reader, ..self }
    }

    #[must_use]
    pub fn with_shapes(self, lexer: Lexer, classes: Held<[u32]>) -> Self {
        let shapes = Some(Held::Owned(Shapes { lexer, classes }.into()));
        Self { shapes, reader: Reader::SHAPES, ..self }
    }
}

impl Alphabet {
    /// The class of the words that the grammar does not name.
    #[inline]
    pub fn other_words(&self) -> usize {
        self.first_marker() - 1
    }

    /// The number of classes that input can be of.
    #[inline]
    pub fn first_marker(&self) -> usize {
        (self.classes - self.markers) as usize
    }

    /// How many of the first classes are words, tokens or patterns.
    pub fn named_classes(&self) -> usize {
        match &self.lexer {
            Some(lexer) => lexer.spellings.len(),
            None if self.ranges.is_empty() => self.first_marker(),
            None => 0,
        }
    }

    /// The tokens of `#![layout]`, if it has them.
    #[inline]
    pub fn layout(&self) -> Option<Layout> {
        self.lexer.as_ref()?.context.as_ref()?.layout
    }

    /// Whether text may lie between its symbols.
    #[inline]
    pub fn has_gaps(&self) -> bool {
        self.unit == Unit::Words || self.lexer.is_some()
    }

    /// The class of either end of the input.
    #[inline]
    pub fn edge(&self) -> usize {
        self.classes as usize
    }

    /// The class of bytes that are not UTF-8. Nothing derives it.
    #[inline]
    pub fn invalid(&self) -> usize {
        self.edge() + 1
    }

    /// The class of a code point or a byte.
    pub fn class_of(&self, value: u32) -> usize {
        let after = self.ranges.partition_point(|range| range.first <= value);
        self.ranges.get(after.wrapping_sub(1)).map_or(0, |range| range.class as usize)
    }

    /// The class of a word that the grammar names.
    pub fn class_of_word(&self, word: &[u8]) -> Option<usize> {
        let (bounds, text) = (&*self.names.bounds, self.names.text.as_bytes());
        let (mut low, mut high) = (0, self.names.count());
        while low < high {
            let middle = usize::midpoint(low, high);
            match text[bounds[middle] as usize..bounds[middle + 1] as usize].cmp(word) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// Each range of characters or bytes, as its first and last value and its class.
    pub fn spans(&self) -> impl Iterator<Item = (u32, u32, usize)> {
        let last = if self.unit == Unit::Bytes { 0xFF } else { char::MAX as u32 };
        self.ranges.iter().enumerate().map(move |(index, range)| {
            let end = match self.ranges.get(index + 1).map(|next| next.first) {
                Some(0xE000) => 0xD7FF,
                Some(next) => next - 1,
                None => last,
            };
            (range.first, end, range.class as usize)
        })
    }
}
