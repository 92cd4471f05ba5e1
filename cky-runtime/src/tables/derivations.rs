//! The grammar as written, in binary form: its derivations match the user's one for one.

use core::ops::Range;

use super::{Held, Lists, Rules, Wide};
use crate::Count;

/// The right side of a [`Production`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    Empty,
    /// One input symbol. The lexicon says of which classes.
    Terminal,
    Unit(u32),
    Pair(u32, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Production {
    pub head: u32,
    pub body: Body,
    /// Which of its rule's alternatives it is, if `head` is a [choice](Nature::Choice) or makes nodes.
    pub alternative: u32,
    pub weight: f64,
    /// What the best parse maximises: the logarithm of the weight or, with no weights, minus the
    /// size.
    pub score: f64,
}

/// Which half of a pair derives the empty string, and so was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skip {
    Neither,
    Left,
    Right,
}

/// What a rule of the chart stands for: a production, perhaps with one half left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step(pub u32);

impl Step {
    pub fn new(production: usize, skip: Skip) -> Self {
        Self((production as u32) << 2 | skip as u32)
    }

    #[inline]
    pub fn production(self) -> usize {
        (self.0 >> 2) as usize
    }

    #[inline]
    pub fn skip(self) -> Skip {
        match self.0 & 3 {
            0 => Skip::Neither,
            1 => Skip::Left,
            _ => Skip::Right,
        }
    }
}

/// The ways in which a symbol derives the empty string.
#[derive(Clone, Copy, Debug)]
pub struct Empty {
    /// The first production of the best way.
    pub production: u32,
    /// The score of the best way.
    pub score: f64,
    /// The sum of all their weights.
    pub mass: Wide,
    pub count: Count,
}

/// What a symbol is to the user.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// The number that the compiler made it with, by which the workbench names helpers.
    pub name: u32,
    /// The user's rule that it is or is a copy of, or [`Label::NONE`].
    pub rule: u32,
    /// The index of the name of its nodes, or one of the constants.
    pub node: u32,
    /// The index of the [`Kind`] of its first alternative, if it makes nodes.
    pub kinds: u32,
    /// Its index among the `empties`; past their end if it is not nullable.
    pub empty: u32,
    /// The rule, group or repetition as written. Its copies have the same.
    pub family: u32,
    /// Its index among the `rings`, or [`Label::NONE`].
    pub ring: u32,
    pub nature: Nature,
    /// Whether the earlier of its ways wins.
    pub ordered: bool,
}

/// What the productions of a symbol stand for in the grammar as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    /// The alternatives of a rule, a group or an option.
    Choice,
    /// One more time of a repetition, if they begin with its family, or else its beginning.
    Repetition,
    /// No choice: each is a copy of one rule, and has some of its parses.
    Union,
    /// The first symbols of some right sides.
    Prefix,
}

/// One alternative of one of the user's rules, as a tree knows it.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub rule: u32,
    pub alternative: u32,
    /// As in a [`Label`].
    pub node: u32,
}

impl Label {
    pub const NONE: u32 = u32::MAX;
    /// Its nodes are in the tree for the actions of `parser!`, and nobody else sees them.
    pub const HIDDEN: u32 = u32::MAX - 1;
}

/// Symbols `first..end`, which all derive each other by unit steps.
#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    pub first: u32,
    pub end: u32,
}

/// One line of the program that sums a cycle's weights, over its members numbered from 0:
/// `x[to] += factor * x[from]`, or `x[to] *= factor` where the two are one.
#[derive(Clone, Copy, Debug)]
pub struct Elimination {
    pub to: u32,
    pub from: u32,
    pub factor: Wide,
}

impl Elimination {
    /// The new `x[to]`, given the old one and `x[from]`.
    #[inline]
    #[must_use]
    pub fn apply(&self, to: Wide, from: Wide) -> Wide {
        let before = if self.to == self.from { Wide::ZERO } else { to };
        (before + self.factor * from).normal()
    }
}

#[derive(Debug)]
pub struct Derivations {
    /// The productions in 2NF, indexed for the chart. The last three symbols are `Edge`, `Whole`
    /// and `Goal`.
    pub rules: Rules<Step>,
    /// By head. Every symbol in them derives some word.
    pub productions: Lists<Production>,
    /// By symbol.
    pub labels: Held<[Label]>,
    pub empties: Held<[Empty]>,
    /// Ascending.
    pub cycles: Held<[Cycle]>,
    /// By cycle. A cycle with no program diverges, as all do where there are no weights.
    pub eliminations: Lists<Elimination>,
    /// A *ring* is all copies of some rules and groups that derive each other with no input beside.
    pub rings: Lists<u32>,
    pub start: u32,
}

impl Derivations {
    /// The most members of a ring that order can tell apart.
    pub const LONGEST_RING: usize = 64;

    /// The number of the grammar's own symbols, which is also the symbol `Edge`.
    #[inline]
    pub fn symbols(&self) -> usize {
        self.labels.len() - 3
    }

    /// The symbol that derives an edge and then a word of the language.
    #[inline]
    pub fn whole(&self) -> usize {
        self.symbols() + 1
    }

    /// The cycle that `symbol` lies on, if any.
    #[inline]
    pub fn cycle(&self, symbol: usize) -> Option<usize> {
        let cycle = self.cycles.partition_point(|cycle| cycle.end as usize <= symbol);
        (self.cycles.get(cycle)?.first as usize <= symbol).then_some(cycle)
    }

    #[inline]
    pub fn members(&self, cycle: usize) -> Range<usize> {
        self.cycles[cycle].first as usize..self.cycles[cycle].end as usize
    }

    /// The members of the ring that `symbol` lies on, if any.
    #[inline]
    pub fn ring(&self, symbol: u32) -> &[u32] {
        let ring = self.labels[symbol as usize].ring;
        if ring == Label::NONE { &[] } else { self.rings.get(ring as usize) }
    }

    #[inline]
    pub fn empty(&self, symbol: u32) -> Option<&Empty> {
        self.empties.get(self.labels[symbol as usize].empty as usize)
    }

    /// The user's rule that `symbol` is, if it is no helper.
    #[inline]
    pub fn rule(&self, symbol: u32) -> Option<u32> {
        let Label { rule, node, .. } = self.labels[symbol as usize];
        (rule != Label::NONE && node != Label::HIDDEN).then_some(rule)
    }

    /// The production of `step`, and the half that it leaves out.
    #[inline]
    pub fn resolve(&self, step: Step) -> (&Production, Option<&Empty>) {
        let production = &self.productions.items[step.production()];
        let skipped = match (step.skip(), production.body) {
            (Skip::Left, Body::Pair(half, _)) | (Skip::Right, Body::Pair(_, half)) => {
                self.empty(half)
            }
            _ => None,
        };
        (production, skipped)
    }
}

/// A number of words that grows with the positions of an input.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub fixed: u64,
    pub each: u64,
    /// For each pair of a start and an end.
    pub spans: u64,
}

impl Bound {
    pub const fn at(self, positions: u64) -> u64 {
        let spans =
            self.spans.saturating_mul(positions.saturating_mul(positions.saturating_add(1)) / 2);
        self.fixed.saturating_add(self.each.saturating_mul(positions)).saturating_add(spans)
    }
}

/// Bounds on the scratch for evaluating [`Derivations`]. Each holds for all inputs, and is made to be
/// tightest for some.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    pub short: Bound,
    pub medium: Bound,
    pub long: Bound,
}
