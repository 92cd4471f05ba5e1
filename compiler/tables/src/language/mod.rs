//! The words of a compiled grammar, worked out from its tables alone and with no recognizer.
//!
//! A word is a list of *letters*: code points, bytes, or the classes of whole words or tokens.

pub mod ambiguity;
mod context;
mod distances;
mod letters;
mod levels;
mod texts;

use cky_runtime::Grammar;
use cky_runtime::tables::{Derivations, Step, Wide};

pub use context::Contextual;
pub use letters::Letters;
pub use levels::{Exhausted, Levels};
pub use texts::{Texts, letters};

/// The right side of a rule that derives something other than the empty word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    /// One input symbol of a class.
    Class(usize),
    /// One nonterminal.
    Unit(usize),
    /// Two nonterminals.
    Pair(usize, usize),
}

/// A grammar in 2NF with no empty rules, filed by head.
#[derive(Debug)]
pub struct Language<'a> {
    /// The tables that it was read from.
    pub tables: &'a Derivations,
    /// By symbol. A head comes after the bodies of its unit rules, unless both lie on a cycle.
    pub rules: Vec<Vec<(Side, Wide)>>,
    /// The start symbol.
    pub start: usize,
    /// The weight of the empty word, if it is in the language.
    pub empty: Option<Wide>,
    /// What its words are made of.
    pub letters: Letters<'a>,
}

impl<'a> Language<'a> {
    /// Unless `weighted`, a head's rules are equally likely and each unit cycle becomes one symbol.
    /// A rule's weight is shared among the classes that it matches.
    #[must_use]
    pub fn new(grammar: &'a Grammar, weighted: bool) -> Self {
        let tables = &*grammar.__tables.derivations;
        let letters = Letters::of_grammar(grammar);
        let merged = |symbol: u32| match tables.cycle(symbol as usize) {
            Some(cycle) if !weighted => tables.members(cycle).start,
            _ => symbol as usize,
        };
        let mut shares = vec![0_u32; tables.productions.items.len()];
        // A token that ties wherever it matches is a class with no text.
        let classes = (0..letters.classes()).filter(|&class| !letters.of(class).is_empty());
        let links = |class: usize| tables.rules.lexicon.get(class);
        classes.clone().flat_map(links).for_each(|link| shares[link.step.production()] += 1);
        let mut rules = vec![Vec::new(); tables.symbols()];
        let mut add = |head: u32, side: Side, step: Step| {
            let (production, skipped) = tables.resolve(step);
            let weight = if weighted {
                Wide::new(production.weight) * skipped.map_or(Wide::ONE, |empty| empty.mass)
            } else {
                Wide::new(1.0 / tables.productions.get(head as usize).len() as f64)
            };
            let share = Wide::new(f64::from(shares[step.production()].max(1)).recip());
            if let Some(rules) = rules.get_mut(merged(head))
                && (weighted || side != Side::Unit(merged(head)))
            {
                rules.push((side, (weight.normal() * share).normal()));
            }
        };
        for class in classes {
            for link in links(class) {
                add(link.head, Side::Class(class), link.step);
            }
        }
        for child in 0..tables.symbols() as u32 {
            for link in tables.rules.units.get(child as usize) {
                add(link.head, Side::Unit(merged(child)), link.step);
            }
            for pair in tables.rules.pairs.get(child as usize) {
                add(pair.head, Side::Pair(merged(child), merged(pair.right)), pair.step);
            }
        }
        let empty = tables.empty(tables.start).map(|e| if weighted { e.mass } else { Wide::ONE });
        Self { tables, rules, start: merged(tables.start), empty, letters }
    }
}
