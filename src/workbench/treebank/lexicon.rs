//! The words of each tag, smoothed so that they reach past the trees.
//!
//! All the symbols of one tag share a rule of words, and name by themselves only those that they
//! were seen with. In the shared rule, a rare word may also have the tags of its shape, and each
//! shape stands for the unseen words, as many as there were words seen once (Good, 1953).

use std::collections::{BTreeMap, BTreeSet};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use cky_grammar::syntax::spell;
use cky_tables::convert::Piece;

use super::counts::Counts;
use super::shapes::{Shape, Shapes};
use super::steps::Generalization;
use super::symbols::Symbols;

/// How treebanks spell what their own notation needs, and how people type it.
const ESCAPES: [(&str, &str); 8] = [
    ("-LRB-", "("),
    ("-RRB-", ")"),
    ("-LSB-", "["),
    ("-RSB-", "]"),
    ("-LCB-", "{"),
    ("-RCB-", "}"),
    ("\\/", "/"),
    ("\\*", "*"),
];

/// The most words that can be typed in a second way. The rest then go by their shape.
const MOST_SPELLINGS: usize = 200;

/// A rare word is taken to have been seen this much more often, with the tags of its shape.
const SHAPE_WEIGHT: f64 = 0.5;

/// The same for a shape, with the tags of the next wider.
const WIDER_WEIGHT: f64 = 5.0;

/// The same for a symbol, with all the words of its tag, for each word that it was seen with. This is
/// Witten and Bell's estimate (1991), scaled.
const TAG_WEIGHT: f64 = 3.0;

/// A word does not get a new tag that is less likely than this share of its likeliest.
const LEAST_SHARE: f64 = 0.02;

/// By tag or by word, a count or a probability.
type Tally<'a> = BTreeMap<&'a str, f64>;

fn total<K>(tally: &BTreeMap<K, f64>) -> f64 {
    tally.values().sum()
}

/// The probabilities of `seen`, as if `weight` more had been seen that follow `prior`.
fn blend<'a>(seen: &Tally<'a>, prior: &Tally<'a>, weight: f64) -> Tally<'a> {
    let (mut sum, scale) = (seen.clone(), (total(seen) + weight).recip());
    for (tag, share) in prior {
        *sum.entry(tag).or_default() += weight * share;
    }
    for count in sum.values_mut() {
        *count *= scale;
    }
    sum
}

#[derive(Default)]
pub(super) struct Lexicon<'a> {
    /// By word, its tags.
    words: BTreeMap<&'a str, Tally<'a>>,
    /// By tag, symbol and whether that is kept for one word: its words.
    symbols: BTreeMap<(&'a str, String, bool), Tally<'a>>,
}

/// What the rest of a grammar needs of its lexicon.
pub(super) struct Words {
    /// The `unknown` attributes.
    pub(super) attributes: Vec<String>,
    /// By tag, a symbol that derives all its words.
    pub(super) tags: Vec<String>,
}

impl<'a> Lexicon<'a> {
    /// Notes that `symbol`, which is a `tag`, derived `word`. If it is `closed`, it takes no others.
    pub(super) fn add(&mut self, symbol: &str, tag: &'a str, word: &'a str, closed: bool) {
        *self.words.entry(word).or_default().entry(tag).or_default() += 1.0;
        let words = self.symbols.entry((tag, symbol.into(), closed)).or_default();
        *words.entry(word).or_default() += 1.0;
    }

    /// Adds the productions of all tags to `counts`.
    pub(super) fn finish(
        &self,
        steps: &Generalization,
        symbols: &mut Symbols,
        counts: &mut Counts,
    ) -> Words {
        let mut attributes = self.spellings();
        let mut shared = self.smoothed(steps, &mut attributes);
        let word = |word: &str| vec![Piece::Word(word.into())];
        let mut tags = Vec::new();
        let closed = self.symbols.iter().filter(|((.., closed), _)| *closed);
        let closed: BTreeSet<(&str, &str)> =
            closed.flat_map(|((tag, ..), seen)| seen.keys().map(|text| (*tag, *text))).collect();
        for (tag, words) in &mut shared {
            let name = symbols.inline(format!("{tag} words"));
            for (text, count) in words.iter_mut() {
                // A word with symbols of its own is here only for a place where it was never seen.
                if closed.contains(&(*tag, text.as_str())) {
                    *count = count.min(1.0);
                }
                counts.add(&name, word(text), *count);
            }
            let sum = total(words);
            for count in words.values_mut() {
                *count /= sum;
            }
            if steps.fallback {
                let any = symbols.labelled(format!("{tag} fragment"), tag);
                counts.add(&any, vec![Piece::Name(name)], 1.0);
                tags.push(any);
            }
        }
        for ((tag, symbol, closed), seen) in &self.symbols {
            let novel = if *closed { 0.0 } else { TAG_WEIGHT * seen.len() as f64 };
            let line =
                |(text, count): (&&str, &f64)| (word(text), count + novel * shared[tag][*text]);
            let mut lines: Vec<_> = seen.iter().map(line).collect();
            if !*closed {
                lines.push((vec![Piece::Name(symbols.inline(format!("{tag} words")))], novel));
            }
            let scale = total(seen) / lines.iter().map(|line| line.1).sum::<f64>();
            for (body, count) in lines {
                counts.add(symbol, body, count * scale);
            }
        }
        Words { attributes, tags }
    }

    /// By tag and word, the count that it should have had. Adds the attributes of the shapes.
    fn smoothed(
        &self,
        steps: &Generalization,
        attributes: &mut Vec<String>,
    ) -> BTreeMap<&'a str, BTreeMap<String, f64>> {
        let is_rare = |tags: &Tally<'_>| total(tags) <= steps.rare as f64;
        let rare = || self.words.iter().filter(|(_, tags)| is_rare(tags));
        let shapes =
            if steps.shapes { Shapes::learn(rare().map(|(word, _)| *word)) } else { Shapes::one() };
        let guesses = self.guesses(&shapes, steps.rare);
        let mut counts: BTreeMap<&str, BTreeMap<String, f64>> = BTreeMap::new();
        let mut add = |word: &str, tags: &Tally<'a>, seen: Option<&Tally<'a>>, count: f64| {
            let most = tags.values().copied().fold(0.0, f64::max);
            for (tag, share) in tags {
                if *share >= LEAST_SHARE * most || seen.is_some_and(|seen| seen.contains_key(tag)) {
                    *counts.entry(tag).or_default().entry(word.into()).or_default() +=
                        share * count;
                }
            }
        };
        let mut unseen: BTreeMap<Shape<'a>, f64> = BTreeMap::new();
        for (word, tags) in &self.words {
            let shape = shapes.of(word);
            let weight = if is_rare(tags) { SHAPE_WEIGHT } else { 0.0 };
            add(word, &blend(tags, &guesses[&shape], weight), Some(tags), total(tags));
            *unseen.entry(shape).or_default() += if total(tags) < 2.0 { 1.0 } else { 0.0 };
        }
        if steps.rare > 0 && !self.words.is_empty() {
            for (shape, tags) in &guesses {
                add(&shape.word(), tags, None, unseen.get(shape).copied().unwrap_or(0.0).max(0.1));
            }
            attributes.extend(shapes.attributes());
        }
        counts
    }

    /// By shape, the probabilities of the tags of its words that are seen at most `rare` times.
    fn guesses(&self, shapes: &Shapes<'a>, rare: usize) -> BTreeMap<Shape<'a>, Tally<'a>> {
        let mut seen: BTreeMap<Option<Shape<'a>>, Tally<'a>> = BTreeMap::new();
        let fewest = self.words.values().map(total).fold(f64::INFINITY, f64::min);
        for (word, tags) in &self.words {
            let sum = total(tags);
            if sum <= fewest.max(rare as f64) {
                let own = std::iter::successors(Some(shapes.of(word)), |shape| shape.wider());
                for shape in own.map(Some).chain([None]) {
                    let tally = seen.entry(shape).or_default();
                    for (tag, count) in tags {
                        *tally.entry(tag).or_default() += count / sum;
                    }
                }
            }
        }
        let none = Tally::new();
        let any = blend(seen.get(&None).unwrap_or(&none), &none, 0.0);
        let mut guesses = BTreeMap::new();
        for shape in shapes.in_order().into_iter().rev() {
            let (prior, weight) =
                shape.wider().map_or((&any, 1.0), |wider| (&guesses[&wider], WIDER_WEIGHT));
            guesses.insert(shape, blend(seen.get(&Some(shape)).unwrap_or(&none), prior, weight));
        }
        guesses
    }

    /// Attributes by which a typed `(` finds `-LRB-`, and `1/2` finds `1\/2`.
    fn spellings(&self) -> Vec<String> {
        let typed = |word: &str| {
            ESCAPES
                .iter()
                .fold(String::from(word), |word, (escape, text)| word.replace(escape, text))
        };
        let words = self.words.iter().map(|(word, tags)| (*word, typed(word), total(tags)));
        let mut words: Vec<_> =
            words.filter(|(_, typed, _)| !self.words.contains_key(&**typed)).collect();
        words.retain(|(word, ..)| !word.contains(char::is_whitespace));
        words.sort_by(|a, b| b.2.total_cmp(&a.2));
        let attribute = |(word, typed, _): &(&str, String, f64)| {
            format!("#![unknown({}, {})]", spell::literal(word), spell::literal(typed))
        };
        words.iter().take(MOST_SPELLINGS).map(attribute).collect()
    }
}
