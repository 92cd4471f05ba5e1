//! Spellings for terminals: characters, words, and the classes of a lexer.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use super::Piece;
use crate::normal::{Selection, Terminal};
use crate::tokens::{Lexicon, Token};
use cky_grammar::model::{Expr, Unit};
use cky_grammar::syntax::spell;

/// Pieces that do not overlap and together match what a terminal does. `None` if the syntax has none.
pub(super) type Spelt = Option<Vec<Piece>>;

fn except(parts: &[String]) -> String {
    if parts.is_empty() { "_".to_owned() } else { format!("!({})", parts.join(" | ")) }
}

/// Characters or bytes.
pub(super) fn ranges(ranges: &[RangeInclusive<u32>], unit: Unit) -> Vec<String> {
    let spelt = |range: &RangeInclusive<u32>| spell::range(range, unit);
    let last = if unit == Unit::Bytes { 0xFF } else { char::MAX.into() };
    if ranges.first().is_none_or(|r| *r.start() != 0) || !ranges.iter().any(|r| *r.end() == last) {
        return ranges.iter().map(spelt).collect();
    }
    let gaps = ranges.windows(2).map(|pair| match (pair[0].end() + 1, pair[1].start() - 1) {
        (0xD800, high) => 0xE000..=high,
        (low, 0xDFFF) => low..=0xD7FF,
        (low, high) => low..=high,
    });
    vec![except(&gaps.filter(|gap| !gap.is_empty()).map(|gap| spelt(&gap)).collect::<Vec<_>>())]
}

/// The words of a grammar, some of which may match in either case.
pub(super) struct Words<'a> {
    /// By caseless word, the others that it matches too.
    cases: HashMap<&'a str, Vec<&'a str>>,
    /// All that its terminals name.
    pub(super) all: BTreeSet<&'a str>,
}

impl<'a> Words<'a> {
    pub(super) fn new(terminals: &'a [Terminal], caseless: &'a [String]) -> Self {
        let all = terminals.iter().flat_map(|terminal| match terminal {
            Terminal::Named(selection) => &selection.names[..],
            Terminal::Ranges(_) => &[],
        });
        let all: BTreeSet<&str> = all.map(String::as_str).collect();
        let mut cases: HashMap<&str, Vec<&str>> =
            caseless.iter().map(|word| (word.as_str(), Vec::new())).collect();
        for &word in all.iter().filter(|word| !caseless.is_empty() && !word.ends_with(' ')) {
            let lower = word.to_lowercase();
            let key = [format!("{lower} "), lower].into_iter().find(|it| cases.contains_key(&**it));
            if let Some(others) = key.filter(|key| key != word).and_then(|key| cases.get_mut(&*key))
            {
                others.push(word);
            }
        }
        Self { cases, all }
    }

    pub(super) fn piece(&self, word: &str) -> Piece {
        if self.cases.contains_key(word) {
            Piece::Caseless(spell::literal(word.trim_end()))
        } else {
            Piece::Word(word.to_owned())
        }
    }

    pub(super) fn spell(&self, Selection { names, negated, .. }: &Selection) -> Spelt {
        let mut words: BTreeSet<&str> = names.iter().map(String::as_str).collect();
        let mut others = names.iter().filter_map(|name| self.cases.get(&**name)).flatten();
        if !others.all(|other| words.remove(other)) {
            return None;
        }
        if !negated {
            return Some(words.into_iter().map(|word| self.piece(word)).collect());
        }
        let text =
            except(&words.iter().map(|word| spell::literal(word.trim_end())).collect::<Vec<_>>());
        let (caseless, exact): (Vec<&str>, _) =
            words.iter().partition(|it| self.cases.contains_key(*it));
        if caseless.is_empty() {
            return Some(vec![Piece::Spelt(text)]);
        }
        let has_case = |word: &&str| word.to_lowercase() != word.to_uppercase();
        (!exact.iter().any(has_case)).then(|| vec![Piece::Caseless(text)])
    }
}

/// The tokens of a grammar, and the classes that each is in.
pub(super) struct Tokens<'a> {
    /// By token, as are the classes.
    pub(super) pieces: Vec<Spelt>,
    classes: Vec<BTreeSet<u32>>,
    written: &'a [Token],
}

fn members(terminal: &Terminal) -> BTreeSet<u32> {
    match terminal {
        Terminal::Ranges(ranges) => ranges.iter().cloned().flatten().collect(),
        Terminal::Named(_) => BTreeSet::new(),
    }
}

impl<'a> Tokens<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, unit: Unit) -> Self {
        let pieces = lexicon.tokens.iter().map(|Token { item, ignore_case, .. }| {
            let texts = match &item.value {
                Expr::Name(name) => return Some(vec![Piece::Name(name.clone())]),
                Expr::Caseless(text) => return Some(vec![Piece::Caseless(spell::literal(text))]),
                Expr::Set(set) => set.iter().map(|range| spell::range(range, unit)).collect(),
                _ => vec![spell::item(item, unit)?],
            };
            Some(
                texts
                    .into_iter()
                    .map(if *ignore_case { Piece::Caseless } else { Piece::Spelt })
                    .collect(),
            )
        });
        let classes = lexicon.terminals.iter().map(members).collect();
        Self { pieces: pieces.collect(), classes, written: &lexicon.tokens }
    }

    /// Whole tokens as far as possible, and then each class that a difference has left of others.
    pub(super) fn spell(&self, terminal: &Terminal) -> Spelt {
        let (mut left, mut pieces) = (members(terminal), Vec::new());
        for token in
            left.clone().into_iter().take_while(|&class| (class as usize) < self.written.len())
        {
            let classes = &self.classes[token as usize];
            if classes.is_subset(&left) {
                left.retain(|class| !classes.contains(class));
                pieces.extend(self.pieces[token as usize].clone()?);
            }
        }
        left.into_iter().try_for_each(|class| self.class(class).map(|piece| pieces.push(piece)))?;
        Some(pieces)
    }

    /// The texts that the tokens of `class` all match, and no others do.
    fn class(&self, class: u32) -> Option<Piece> {
        let (within, without): (Vec<usize>, _) =
            (0..self.classes.len()).partition(|&token| self.classes[token].contains(&class));
        let (first, others) = within.split_first()?;
        let ties =
            without.into_iter().filter(|&it| !self.classes[it].is_disjoint(&self.classes[*first]));
        let mut cases = BTreeSet::new();
        let mut operand = |token: usize| {
            let texts = self.pieces[token].as_ref()?.iter().map(|piece| {
                let is_caseless = matches!(piece, Piece::Caseless(_));
                cases.extend((!matches!(piece, Piece::Name(_))).then_some(is_caseless));
                piece.text(false)
            });
            Some(format!("({})", texts.collect::<Vec<_>>().join(" | ")))
        };
        let mut text = operand(*first)?;
        for &token in others {
            let other = operand(token)?;
            text = format!("({other} - ({other} - {text}))");
        }
        let ties = ties.map(&mut operand).collect::<Option<Vec<_>>>()?;
        if !ties.is_empty() {
            text = format!("({text} - ({}))", ties.join(" | "));
        }
        (cases.len() < 2)
            .then(|| if cases.contains(&true) { Piece::Caseless(text) } else { Piece::Spelt(text) })
    }
}
