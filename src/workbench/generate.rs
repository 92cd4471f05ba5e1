//! Random words of a language, and words that just miss it.

use std::ops::RangeInclusive;
use std::vec::Vec;
use std::{fmt, format, vec};

use cky_tables::language::{Language, Side};
use fastrand::Rng;

use super::draw::{below, letter};
use super::masses::Masses;
use super::tokens::Walker;
use super::{Error, Word};
use crate::tables::Wide;
use crate::{Grammar, Limits};

/// Steps for drawing one word, and for all the attempts at one near miss.
const WORK: usize = 500_000_000;

/// Edits that are tried for one near miss, and rows of tokens for one word.
const ATTEMPTS: u64 = 1000;

/// Draws words of a language.
///
/// A weighted grammar's words come with their probabilities among the lengths that were asked for,
/// except that a range or a negation shares its weight out. Otherwise each length that has a word is
/// equally likely. Tokens get random texts, and the lexer is seen to find the same tokens again. See the [module](super) for an example.
pub struct Generator<'a> {
    grammar: &'a Grammar,
    language: Language<'a>,
    masses: Masses,
    asked: RangeInclusive<usize>,
    /// The lengths that have words, with their weights.
    lengths: Vec<(usize, Wide)>,
    /// If the grammar has tokens.
    walker: Option<Walker<'a>>,
    random: Rng,
}

/// A letter of the [`Language`] and, if that is a class of tokens, a text of it.
type Symbol = (u32, Vec<u8>);

/// A word outside a language that is one insertion, deletion or substitution from a word in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NearMiss {
    /// What the grammar was seen to reject.
    pub word: Word,
    /// What it was made from.
    pub member: Word,
}

impl<'a> Generator<'a> {
    /// Prepares to draw words of these `lengths`. That takes at most 300 million steps and 16
    /// million table cells; [`longest`](Self::longest) tells if they did not suffice for all.
    ///
    /// # Errors
    ///
    /// If no word has such a length, or none lies within those bounds.
    pub fn new(
        grammar: &'a Grammar,
        lengths: RangeInclusive<usize>,
        seed: u64,
    ) -> Result<Self, Error> {
        let (min, max, weighted) = (*lengths.start(), *lengths.end(), grammar.is_weighted());
        let language = Language::new(grammar, weighted);
        // Verbatim texts in a row become one, so longer words are drawn as well.
        let reach = if verbatim(grammar).is_empty() { max } else { max.saturating_mul(2) };
        let masses = Masses::new(&language, weighted, reach);
        let found = (min..=masses.reach).filter_map(|length| {
            let mass =
                if length == 0 { language.empty? } else { masses.get(language.start, length) };
            (!mass.is_zero()).then_some((length, if weighted { mass } else { Wide::ONE }))
        });
        let found: Vec<_> = found.collect();
        match (found.is_empty(), masses.is_cut) {
            (true, true) => Err(Error::Limit(format!(
                "words of this grammar can be drawn up to length {}, which is too short",
                masses.reach
            ))),
            (true, false) => Err(no_word(&lengths)),
            (false, _) => {
                let random = Rng::with_seed(seed);
                let walker = grammar.__tables.alphabet.lexer.as_deref().map(Walker::new);
                Ok(Self {
                    grammar,
                    language,
                    masses,
                    asked: lengths,
                    lengths: found,
                    walker,
                    random,
                })
            }
        }
    }

    /// The upper bound on lengths that is in force: the one asked for, or the greatest in reach.
    #[must_use]
    pub fn longest(&self) -> usize {
        let asked = *self.asked.end();
        if self.masses.is_cut { self.masses.reach.min(asked) } else { asked }
    }

    /// Draws a word of the language.
    ///
    /// # Errors
    ///
    /// If that takes more than 500 million steps, as it may on a unit cycle that weighs nearly 1.
    /// If in 1000 rows of tokens some always run together, since nothing is skipped between them.
    pub fn word(&mut self) -> Result<Word, Error> {
        Ok(self.member(&mut 0)?.1)
    }

    /// Draws a word and edits it, until the grammar rejects the result. For the first half of its
    /// attempts it keeps the result, too, within the lengths.
    ///
    /// # Errors
    ///
    /// If 1000 attempts find none.
    pub fn near_miss(&mut self) -> Result<NearMiss, Error> {
        let limits = Limits::new().work(WORK as u64);
        let (mut parser, mut work) = (self.grammar.parser().with_limits(limits), 0);
        for attempt in 0..ATTEMPTS {
            let (member, spelt) = self.member(&mut work)?;
            let (removed, added) = [(1, 0), (0, 1), (1, 1)][self.random.u8(..3) as usize];
            let Some(last) = member.len().checked_sub(removed) else { continue };
            let at = below(&mut self.random, last + 1);
            let class = below(&mut self.random, self.language.letters.classes());
            if self.language.letters.of(class).is_empty() {
                continue;
            }
            let letter = [self.symbol(class)];
            let word = [&member[..at], &letter[..added], &member[at + removed..]].concat();
            if attempt < ATTEMPTS / 2 && !self.asked.contains(&word.len()) {
                continue;
            }
            let Some(word) = self.spell(&word) else { continue };
            match parser.validate(word.as_bytes()) {
                Ok(()) => {}
                Err(error) if error.is_rejection() => return Ok(NearMiss { word, member: spelt }),
                Err(error) => return Err(error.into()),
            }
        }
        Err(Error::NotFound(format!(
            "found no near miss: {ATTEMPTS} edits all stayed in the language"
        )))
    }

    fn member(&mut self, work: &mut usize) -> Result<(Vec<Symbol>, Word), Error> {
        for _ in 0..ATTEMPTS {
            let symbols = self.draw(work)?;
            // Where the lexer asks the parser, the same texts may be other tokens.
            let is_member = |word: &Word| {
                !self.grammar.__tables.has_context || self.grammar.accepts(word.as_bytes())
            };
            if self.asked.contains(&symbols.len())
                && let Some(word) = self.spell(&symbols).filter(is_member)
            {
                return Ok((symbols, word));
            }
            *work += symbols.len().pow(2);
        }
        Err(Error::NotFound(format!(
            "found no word: in each of {ATTEMPTS} that were drawn, two tokens ran together"
        )))
    }

    /// `None` if it would be read as other symbols.
    fn spell(&self, symbols: &[Symbol]) -> Option<Word> {
        let letters = &self.language.letters;
        let Some(texts) = letters.texts() else {
            return Some(Word(letters.spell(&symbols.iter().map(|it| it.0).collect::<Vec<_>>())));
        };
        let (text, is_exact) =
            texts.join(&symbols.iter().map(|it| (it.0, &it.1[..])).collect::<Vec<_>>());
        is_exact.then_some(Word(text))
    }

    fn draw(&mut self, work: &mut usize) -> Result<Vec<Symbol>, Error> {
        let length = pick(&mut self.random, &self.lengths);
        let (mut word, mut ways) = (Vec::new(), Vec::new());
        let (mut pending, mut after_verbatim) = (vec![(self.language.start, length)], false);
        while let Some((symbol, length)) = pending.pop().filter(|&(_, length)| length > 0) {
            ways.clear();
            let visit = |(side, split, weight)| ways.push(((side, split), weight));
            *work += 8 + self.masses.ways(&self.language, symbol, length, visit);
            if *work > WORK {
                return Err(Error::Limit(format!("drawing a word took more than {WORK} steps")));
            }
            match pick(&mut self.random, &ways) {
                (Side::Class(class), _) => {
                    let is_verbatim = self.is_verbatim(symbol);
                    if !(std::mem::replace(&mut after_verbatim, is_verbatim) && is_verbatim) {
                        word.push(self.symbol(class));
                    }
                }
                (Side::Unit(child), _) => pending.push((child, length)),
                (Side::Pair(left, right), split) => {
                    pending.extend([(right, length - split), (left, split)]);
                }
            }
        }
        Ok(word)
    }

    /// Whether `symbol` derives a verbatim token by itself.
    fn is_verbatim(&self, symbol: usize) -> bool {
        let links = |&token: &u16| self.language.tables.rules.lexicon.get(token.into());
        verbatim(self.grammar).iter().flat_map(links).any(|link| link.head as usize == symbol)
    }

    fn symbol(&mut self, class: usize) -> Symbol {
        match &mut self.walker {
            Some(walker) => (class as u32, walker.draw(class, &mut self.random)),
            None => (letter(&self.language.letters, class, &mut self.random), Vec::new()),
        }
    }
}

/// The verbatim tokens of `grammar`.
fn verbatim(grammar: &Grammar) -> &[u16] {
    let context = grammar.__tables.alphabet.lexer.as_ref().and_then(|it| it.context.as_deref());
    context.map_or(&[], |context| &context.verbatim)
}

impl fmt::Debug for Generator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator").field("lengths", &self.asked).finish_non_exhaustive()
    }
}

pub(super) fn no_word(lengths: &RangeInclusive<usize>) -> Error {
    Error::NotFound(match (*lengths.start(), *lengths.end()) {
        (0, usize::MAX) => "the language has no word".into(),
        (min, usize::MAX) => format!("the language has no word of length {min} or more"),
        (min, max) if min == max => format!("the language has no word of length {min}"),
        (min, max) => format!("the language has no word of a length from {min} to {max}"),
    })
}

/// One of `choices`, which is not empty, by weight.
fn pick<T: Copy>(random: &mut Rng, choices: &[(T, Wide)]) -> T {
    let total = choices.iter().fold(Wide::ZERO, |sum, choice| (sum + choice.1).normal());
    let scale = Wide { mantissa: total.mantissa.recip(), exponent: -total.exponent };
    let mut left = f64::from(random.u32(..)) / 2_f64.powi(32);
    let chosen = choices.iter().find(|choice| {
        left -= (choice.1 * scale).normal().to_f64();
        left < 0.0
    });
    chosen.unwrap_or(&choices[choices.len() - 1]).0
}
