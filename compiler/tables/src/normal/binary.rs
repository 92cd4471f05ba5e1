//! A grammar whose right sides have at most two symbols, and what can be said of its symbols.

use std::ops::Range;

use cky_runtime::tables::{Skip, Step};

use super::{Origin, Symbol, TerminalId};
use crate::collections::Buckets;
use crate::collections::Graph;

/// The right side of a [`Production`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    /// The empty string.
    Empty,
    /// One symbol of input.
    Terminal(TerminalId),
    /// One nonterminal.
    Unit(Symbol),
    /// Two nonterminals.
    Pair(Symbol, Symbol),
}

/// `head -> body`
#[derive(Clone, Copy, Debug)]
pub struct Production {
    /// The left side.
    pub head: Symbol,
    /// The right side.
    pub body: Body,
    /// Which of its head's alternatives it is, as written.
    pub alternative: u32,
    /// The weight that was written for that alternative.
    pub weight: f64,
    /// Once empty rules are removed, the production that it came from.
    pub step: Step,
}

/// A grammar in 2NF, or in one of the stricter forms that follow it.
#[derive(Clone, Debug)]
pub struct Binary {
    /// By symbol.
    pub origins: Vec<Origin>,
    /// In the order of their heads.
    pub productions: Vec<Production>,
    /// The start symbol.
    pub start: Symbol,
    /// Where each head's productions start, and last where they all end.
    bounds: Vec<u32>,
}

impl Body {
    /// Its nonterminals, from left to right.
    pub fn children(self) -> impl Iterator<Item = Symbol> {
        let children = match self {
            Self::Empty | Self::Terminal(_) => [None, None],
            Self::Unit(child) => [Some(child), None],
            Self::Pair(left, right) => [Some(left), Some(right)],
        };
        children.into_iter().flatten()
    }

    /// The same with each nonterminal replaced.
    pub(super) fn map(self, replace: impl Fn(Symbol) -> Symbol) -> Self {
        match self {
            Self::Empty | Self::Terminal(_) => self,
            Self::Unit(child) => Self::Unit(replace(child)),
            Self::Pair(left, right) => Self::Pair(replace(left), replace(right)),
        }
    }
}

impl Binary {
    /// A grammar of `productions` in any order. Those of one head keep theirs.
    #[must_use]
    pub fn new(origins: Vec<Origin>, mut productions: Vec<Production>, start: Symbol) -> Self {
        productions.sort_by_key(|production| production.head);
        let mut bounds = vec![0; origins.len() + 1];
        for production in &productions {
            bounds[production.head.index() + 1] += 1;
        }
        for symbol in 0..origins.len() {
            bounds[symbol + 1] += bounds[symbol];
        }
        Self { origins, productions, start, bounds }
    }

    /// The same symbols with other productions.
    #[must_use]
    pub fn with(&self, productions: impl IntoIterator<Item = Production>) -> Self {
        Self::new(self.origins.clone(), productions.into_iter().collect(), self.start)
    }

    /// The number of symbols.
    #[must_use]
    pub fn symbols(&self) -> usize {
        self.origins.len()
    }

    /// The indices of the productions of `head`.
    #[must_use]
    pub fn range(&self, head: Symbol) -> Range<usize> {
        self.bounds[head] as usize..self.bounds[head.index() + 1] as usize
    }

    /// The productions of `head`.
    #[must_use]
    pub fn of(&self, head: Symbol) -> &[Production] {
        &self.productions[self.range(head)]
    }

    /// The relation from each head to the symbols that `pick` takes from its bodies.
    pub(crate) fn graph<I: IntoIterator<Item = Symbol>>(&self, pick: impl Fn(Body) -> I) -> Graph {
        let edges = self.productions.iter().flat_map(|&Production { head, body, .. }| {
            pick(body).into_iter().map(move |child| (head, child))
        });
        Graph::new(self.symbols(), edges)
    }

    /// The relation from each head to the bodies of its unit rules.
    pub(crate) fn units(&self) -> Graph {
        self.graph(|body| if let Body::Unit(child) = body { Some(child) } else { None })
    }

    /// By symbol, whether some production has it as head and is `ready`, given how many of its
    /// children are known to be such symbols.
    fn least(&self, ready: impl Fn(Body, usize) -> bool) -> Vec<bool> {
        let uses = self.productions.iter().enumerate().flat_map(|(index, production)| {
            production.body.children().map(move |child| (child.index(), index))
        });
        let uses = Buckets::new(self.symbols(), uses);
        let (mut found, mut known) = (vec![false; self.symbols()], vec![0; self.productions.len()]);
        let mut pending: Vec<usize> = (0..self.productions.len()).collect();
        while let Some(index) = pending.pop() {
            let Production { head, body, .. } = self.productions[index];
            if !found[head] && ready(body, known[index]) {
                found[head] = true;
                for &user in &uses[head] {
                    known[user] += 1;
                    pending.push(user);
                }
            }
        }
        found
    }

    fn has_empty_rules(&self) -> bool {
        self.productions.iter().any(|production| production.body == Body::Empty)
    }

    /// By symbol, whether it derives the empty string.
    #[must_use]
    pub fn nullable(&self) -> Vec<bool> {
        if !self.has_empty_rules() {
            return vec![false; self.symbols()];
        }
        self.least(|body, known| {
            !matches!(body, Body::Terminal(_)) && known == body.children().count()
        })
    }

    /// By symbol of a [productive](Self::productive) grammar, whether it derives a word that is not
    /// empty.
    #[must_use]
    pub fn solid(&self) -> Vec<bool> {
        if !self.has_empty_rules() {
            return Symbol::all(self.symbols()).map(|head| !self.of(head).is_empty()).collect();
        }
        self.least(|body, known| matches!(body, Body::Terminal(_)) || known > 0)
    }

    /// Without the productions that derive no word.
    #[must_use]
    pub fn productive(&self) -> Self {
        let productive = self.least(|body, known| known == body.children().count());
        let derives = |rule: &Production| rule.body.children().all(|child| productive[child]);
        self.with(self.productions.iter().copied().filter(derives))
    }

    /// Without the symbols that the start symbol does not reach.
    #[must_use]
    pub fn reachable(&self) -> Self {
        let reachable = self.graph(Body::children).reachable(self.start);
        self.renumbered(&Symbol::all(self.symbols()).filter(|&s| reachable[s]).collect::<Vec<_>>())
    }

    /// With just the symbols of `order`, which holds all that they use, numbered in that order.
    pub(crate) fn renumbered(&self, order: &[Symbol]) -> Self {
        let mut new = vec![Symbol(0); self.symbols()];
        for (symbol, &old) in Symbol::all(order.len()).zip(order) {
            new[old] = symbol;
        }
        let productions = order.iter().flat_map(|&old| self.of(old)).map(|&production| {
            let body = production.body.map(|child| new[child]);
            Production { head: new[production.head], body, ..production }
        });
        let origins = order.iter().map(|&old| self.origins[old]).collect();
        Self::new(origins, productions.collect(), new[self.start])
    }

    /// With three more symbols, last, that put every word between two `edge`s. If the start symbol `has_edge`,
    /// each of its productions is a pair whose left half stands for the first of them.
    pub(crate) fn between(&self, edge: TerminalId, has_edge: bool) -> Self {
        let (mut origins, mut productions) = (self.origins.clone(), self.productions.clone());
        let [side, whole, goal] = [(); 3].map(|()| Symbol::helper(&mut origins, self.start));
        let mut added = vec![(side, Body::Terminal(edge)), (goal, Body::Pair(whole, side))];
        if has_edge {
            productions[self.range(self.start)].iter_mut().for_each(|it| it.head = whole);
        } else {
            added.push((whole, Body::Pair(side, self.start)));
        }
        let step = Step::new(0, Skip::Neither);
        for (head, body) in added {
            productions.push(Production { head, body, alternative: 0, weight: 1.0, step });
        }
        Self::new(origins, productions, goal)
    }
}
