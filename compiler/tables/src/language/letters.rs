//! The members of each class of input symbols, and how a word of them is written.

use std::ops::RangeInclusive;

use cky_runtime::Grammar;
use cky_runtime::tables::{Alphabet, Unit};

use super::Texts;

/// The letters of each class.
#[derive(Debug)]
pub struct Letters<'a> {
    alphabet: &'a Alphabet,
    ranges: Vec<Vec<RangeInclusive<u32>>>,
    /// Stands for all the words that the grammar does not name.
    other: String,
    /// With a lexer, a letter is a class, and these are the texts.
    texts: Option<Texts<'a>>,
}

impl<'a> Letters<'a> {
    /// The letters of `alphabet`.
    #[must_use]
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self::with(alphabet, None)
    }

    /// The letters of `grammar`, which a lexer with a context needs to put its tokens in a row.
    #[must_use]
    pub fn of_grammar(grammar: &'a Grammar) -> Self {
        Self::with(&grammar.__tables.alphabet, Some(grammar))
    }

    fn with(alphabet: &'a Alphabet, grammar: Option<&'a Grammar>) -> Self {
        let mut ranges = vec![Vec::new(); alphabet.classes as usize];
        for (first, last, class) in alphabet.spans() {
            let parts = [first..=last.min(0xD7FF), first.max(0xE000)..=last];
            ranges[class].extend(parts.into_iter().filter(|part| !part.is_empty()));
        }
        let mut other = "other".to_owned();
        if matches!(alphabet.unit, Unit::Words | Unit::Tokens) {
            (0..alphabet.first_marker()).for_each(|it| ranges[it].push(it as u32..=it as u32));
        }
        if alphabet.unit == Unit::Words {
            while alphabet.class_of_word(other.as_bytes()).is_some() {
                other.push('_');
            }
            // The shapes of `#![unknown]` may leave few words to that class, or none.
            let is_other = |word: &&str| {
                alphabet.cut(word.as_bytes()).all(|it| it.1 == alphabet.other_words())
            };
            let found =
                [&*other, "Other", "0", "?", "§"].into_iter().find(is_other).map(str::to_owned);
            match found {
                Some(word) => other = word,
                None => ranges[alphabet.other_words()].clear(),
            }
        }
        let texts = Texts::new(alphabet, grammar);
        if let Some(texts) = &texts {
            let letter = |class: u32| texts.example(class as usize).map(|_| class..=class);
            ranges =
                (0..alphabet.classes).map(|class| letter(class).into_iter().collect()).collect();
        }
        Self { alphabet, ranges, other, texts }
    }

    /// The number of classes.
    #[must_use]
    pub fn classes(&self) -> usize {
        self.ranges.len()
    }

    /// The letters of `class`, ascending.
    #[must_use]
    pub fn of(&self, class: usize) -> &[RangeInclusive<u32>] {
        &self.ranges[class]
    }

    /// Those of its letters that are printable ASCII.
    pub fn printable(&self, class: usize) -> impl Iterator<Item = u32> {
        let ranges = if self.alphabet.has_gaps() { &[] } else { self.of(class) };
        ranges.iter().flat_map(|range| *range.start().max(&0x20)..=*range.end().min(&0x7E))
    }

    /// A letter of `class`, if possible one that is easy to read.
    #[must_use]
    pub fn example(&self, class: usize) -> Option<u32> {
        let plain = |&letter: &u32| !(letter as u8).is_ascii_alphanumeric();
        let first = self.of(class).first().map(|range| *range.start());
        self.printable(class).min_by_key(plain).or(first)
    }

    /// The texts of the tokens, in a grammar that has any.
    #[must_use]
    pub fn texts(&self) -> Option<&Texts<'a>> {
        self.texts.as_ref()
    }

    /// Whether `text` is read as the symbols of `word`, which tokens that run together are not.
    #[must_use]
    pub fn reads_back(&self, text: &[u8], word: &[u32]) -> bool {
        self.texts.as_ref().is_none_or(|texts| texts.classes(text) == word)
    }

    /// `word` as input. Tokens may [run together](Texts::join) where nothing can part them.
    #[must_use]
    pub fn spell(&self, word: &[u32]) -> Vec<u8> {
        if let Some(texts) = &self.texts {
            let examples =
                word.iter().filter_map(|&class| Some((class, texts.example(class as usize)?)));
            return texts.join(&examples.collect::<Vec<_>>()).0;
        }
        let names = &self.alphabet.names;
        let name = |&letter: &u32| match letter as usize {
            class if class < names.count() => names.get(class).trim_end_matches(' '),
            _ => &self.other,
        };
        match self.alphabet.unit {
            Unit::Bytes => word.iter().map(|&letter| letter as u8).collect(),
            Unit::Chars => {
                word.iter().copied().filter_map(char::from_u32).collect::<String>().into()
            }
            Unit::Words | Unit::Tokens => {
                word.iter().map(name).collect::<Vec<_>>().join(" ").into()
            }
        }
    }
}
