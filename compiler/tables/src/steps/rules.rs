//! The plain rules as LR wants them: end to end, with what can come after each place in them.

use std::sync::Arc;

use cky_runtime::tables::{Fold, Label, Nature, Profile};

use super::{Budget, Purpose};
use crate::collections::{Buckets, Graph};
use crate::normal::{Atom, Binary, Origin, Plain, Sequence, Symbol, TerminalId};
use crate::tables::{Classes, Nodes, families};

/// All that steps are made from.
#[derive(Debug)]
pub(crate) struct Source {
    /// As [`Plain::lift`] has left them.
    sequences: Vec<Sequence>,
    /// By symbol, but for the helpers of lifted terminals.
    pub(super) origins: Vec<Origin>,
    productive: Vec<bool>,
    nullable: Vec<bool>,
    start: Symbol,
    weighted: bool,
    pub(super) classes: Arc<Classes>,
    nodes: Arc<Nodes>,
    /// By symbol, its number on the chart.
    numbers: Vec<u32>,
}

/// A right side as LR has it.
#[derive(Clone, Debug)]
pub(super) struct Side {
    pub(super) head: Symbol,
    pub(super) atoms: Vec<Atom>,
    pub(super) alternative: u32,
    pub(super) weight: f64,
    /// The nodes that it stands for: those of the sides that were [put into it](super::inline), and last its own.
    pub(super) folds: Vec<Fold>,
}

impl Source {
    /// `plain` had `symbols` symbols before it was made `binary`, which is productive. The chart has them as `weighed`.
    pub(crate) fn new(
        plain: Plain,
        symbols: usize,
        [binary, weighed]: [&Binary; 2],
        classes: Arc<Classes>,
        nodes: Arc<Nodes>,
    ) -> Self {
        let Plain { sequences, mut origins, start, weighted, .. } = plain;
        let productive = Symbol::all(origins.len()).map(|it| !binary.of(it).is_empty()).collect();
        origins.truncate(symbols);
        let mut numbers = vec![0; symbols];
        for (origin, number) in weighed.origins.iter().zip(0..) {
            numbers.get_mut(origin.id as usize).into_iter().for_each(|it| *it = number);
        }
        let nullable = binary.nullable();
        Self { sequences, origins, productive, nullable, start, weighted, classes, nodes, numbers }
    }

    /// The right sides that derive any word. The first puts the start symbol before the edge, under a head of its own.
    pub(super) fn sides(&self) -> Vec<Side> {
        let symbols = self.origins.len();
        let (own, lifted): (Vec<&Sequence>, Vec<&Sequence>) =
            self.sequences.iter().partition(|sequence| sequence.head.index() < symbols);
        let unlift = |atom: &Atom| match *atom {
            Atom::Symbol(symbol) if symbol.index() >= symbols => {
                lifted[symbol.index() - symbols].atoms[0]
            }
            atom => atom,
        };
        let mut sides = Vec::new();
        let mut add = |&Sequence { head, alternative, weight, .. }: &Sequence, atoms: Vec<Atom>| {
            let folds = vec![Fold { side: sides.len() as u32, below: 0 }];
            sides.push(Side { head, atoms, alternative, weight, folds });
        };
        let goal = vec![Atom::Symbol(self.start), Atom::Terminal(self.classes.edge())];
        add(&Sequence::helper(Symbol(symbols as u32), Vec::new()), goal);
        let derives = |atom: &Atom| !matches!(*atom, Atom::Symbol(it) if !self.productive[it]);
        for sequence in own.into_iter().filter(|sequence| sequence.atoms.iter().all(derives)) {
            add(sequence, sequence.atoms.iter().map(unlift).collect());
        }
        sides
    }

    /// By each of its [`sides`](Self::sides), what the chart makes of it.
    pub(super) fn profiles(&self) -> Vec<Profile> {
        let (sides, mut profiles) = (self.sides(), Vec::new());
        for (Side { head, atoms, alternative, .. }, index) in sides.iter().zip(0..) {
            let Origin { is_rule, family, nature, ordered, .. } =
                self.origins[head.index().min(self.origins.len() - 1)];
            let (len, terminals) =
                (atoms.len() as u32, atoms.iter().filter(|it| matches!(it, Atom::Terminal(_))));
            // In binary form it has a helper for each terminal and each prefix.
            let helpers = if len > 1 { terminals.count() as u32 + len - 2 } else { 0 };
            let (again, turn) = match atoms.first() {
                Some(&Atom::Symbol(first)) => {
                    (self.origins[first].family == family, sides.len() as u32 + self.numbers[first])
                }
                _ => (false, if self.classes.overlap { 0 } else { index }),
            };
            let (again, cost) = (
                again && nature == Nature::Repetition,
                helpers + if is_rule { 1 << 20 } else { 1 },
            );
            profiles.push(Profile {
                len,
                solid: !atoms
                    .iter()
                    .any(|atom| matches!(*atom, Atom::Symbol(it) if self.nullable[it])),
                nature,
                again,
                alternative: *alternative,
                ordered,
                cost,
                turn,
            });
        }
        profiles
    }

    /// The symbols on both sides of all its rules.
    pub(super) fn size(&self) -> usize {
        self.sequences.iter().map(|sequence| 1 + sequence.atoms.len()).sum()
    }

    /// Weights mostly mean ambiguity. And the steps multiply them in another order than the chart, so
    /// where both could build a tree, its probability would depend on which did.
    pub(super) fn wants(&self, purpose: Purpose, is_deterministic: bool) -> bool {
        let builds = is_deterministic || !self.weighted;
        match purpose {
            Purpose::Validation => true,
            Purpose::Trees => builds,
            Purpose::Values => builds && self.nodes.valued.contains(&true),
        }
    }

    /// The kind of node that `production` makes for `purpose`, if it makes one.
    pub(super) fn kind(&self, production: &Production, purpose: Purpose) -> Option<u32> {
        let origin = self.origins.get(production.head.index()).filter(|origin| origin.is_rule)?;
        let rule = origin.rule as usize;
        let is_kept = match purpose {
            Purpose::Validation => false,
            Purpose::Trees => true,
            Purpose::Values => self.nodes.valued[rule],
        };
        (is_kept && self.nodes.of[rule] != Label::NONE)
            .then(|| self.nodes.first[rule] + production.alternative)
    }

    pub(super) fn name(&self, symbol: Symbol) -> &str {
        &self.nodes.names[self.origins[symbol].rule as usize]
    }
}

/// A place in a right side, as an index into [`Rules::places`].
pub(super) type Item = u32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// What comes next, unless the right side ends here.
    pub(super) next: Option<Atom>,
    pub(super) production: u32,
    /// Whether all after `next` may be empty.
    pub(super) is_open: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Production {
    pub(super) head: Symbol,
    pub(super) first: Item,
    pub(super) len: u32,
    pub(super) alternative: u32,
    pub(super) weight: f64,
    /// Whether its head can derive itself by it, with no input.
    pub(super) is_cyclic: bool,
}

/// A set of classes, as bits.
pub(super) type Set<'a> = &'a [u64];

/// Adds `from` to `to`, and says whether that grew.
pub(super) fn unite(to: &mut [u64], from: Set<'_>) -> bool {
    let (mut new, mut at) = (0, 0);
    // The macros run this unoptimised, where a counter is several times faster than an iterator.
    while at < to.len() {
        new |= from[at] & !to[at];
        to[at] |= from[at];
        at += 1;
    }
    new != 0
}

#[derive(Debug)]
pub(super) struct Rules {
    /// What the productions were made from.
    pub(super) sides: Vec<Side>,
    /// The first puts the start symbol before the edge, under a head of its own.
    pub(super) productions: Vec<Production>,
    pub(super) places: Vec<Place>,
    /// By head, the first item of each of its productions.
    pub(super) starts: Vec<Vec<Item>>,
    /// By terminal, its classes.
    pub(super) classes: Vec<Vec<u32>>,
    /// The classes, the edge included.
    pub(super) columns: usize,
    /// The words of a [`Set`].
    pub(super) width: usize,
    /// By item, what can begin all after its `next`.
    after: Vec<u64>,
}

impl Rules {
    /// `None` if they are too large.
    pub(super) fn new(source: &Source, sides: Vec<Side>, budget: &mut Budget) -> Option<Self> {
        let (symbols, columns) = (source.origins.len(), source.classes.count + 1);
        let width = columns.div_ceil(64);
        budget.spend(4 * source.size() * width)?;
        let edge = source.classes.edge();
        let mut this = Self {
            sides: Vec::new(),
            productions: Vec::new(),
            places: Vec::new(),
            starts: vec![Vec::new(); symbols + 1],
            classes: (0..=edge.0).map(|id| source.classes.of(TerminalId(id)).to_vec()).collect(),
            columns,
            width,
            after: Vec::new(),
        };
        for side in &sides {
            this.add(side);
        }
        this.sides = sides;
        let nullable = this.nullable();
        this.look_ahead(&nullable, budget)?;
        this.find_cycles(&nullable, source);
        Some(this)
    }

    fn add(&mut self, &Side { head, ref atoms, alternative, weight, .. }: &Side) {
        let (first, production) = (self.places.len() as Item, self.productions.len() as u32);
        let len = atoms.len() as u32;
        self.places.extend(atoms.iter().copied().map(Some).chain([None]).map(|next| Place {
            next,
            production,
            is_open: true,
        }));
        self.productions.push(Production {
            head,
            first,
            len,
            alternative,
            weight,
            is_cyclic: false,
        });
        self.starts[head].push(first);
    }

    pub(super) fn atoms(&self, production: &Production) -> impl DoubleEndedIterator<Item = Atom> {
        self.places[production.first as usize..][..production.len as usize]
            .iter()
            .filter_map(|it| it.next)
    }

    pub(super) fn after(&self, item: Item) -> Set<'_> {
        &self.after[item as usize * self.width..][..self.width]
    }

    /// By symbol, the productions that use it, once for each use.
    pub(super) fn users(&self) -> Buckets<usize> {
        let uses = self.places.iter().filter_map(|place| match place.next? {
            Atom::Symbol(symbol) => Some((symbol.index(), place.production as usize)),
            Atom::Terminal(_) => None,
        });
        Buckets::new(self.starts.len(), uses)
    }

    fn nullable(&self) -> Vec<bool> {
        let (users, mut nullable) = (self.users(), vec![false; self.starts.len()]);
        let mut solid: Vec<u32> = self.productions.iter().map(|it| it.len).collect();
        let mut pending: Vec<usize> = (0..solid.len()).filter(|&it| solid[it] == 0).collect();
        while let Some(production) = pending.pop() {
            let head = self.productions[production].head;
            if !std::mem::replace(&mut nullable[head], true) {
                for &user in &users[head] {
                    solid[user] -= 1;
                    pending.extend((solid[user] == 0).then_some(user));
                }
            }
        }
        nullable
    }

    /// Fills `after` and `is_open`.
    fn look_ahead(&mut self, nullable: &[bool], budget: &mut Budget) -> Option<()> {
        let is_nullable = |atom: Atom| matches!(atom, Atom::Symbol(symbol) if nullable[symbol]);
        let (mut corners, mut leading) = (Vec::new(), Vec::new());
        for production in &self.productions {
            for atom in self.atoms(production) {
                match atom {
                    Atom::Symbol(corner) => corners.push((corner, production.head)),
                    Atom::Terminal(id) => leading.push((id, production.head)),
                }
                if !is_nullable(atom) {
                    break;
                }
            }
        }
        let corners = Graph::new(self.starts.len(), corners);
        budget.spend((self.classes.len() + self.starts.len()) * self.width)?;
        self.after = vec![0; self.places.len() * self.width];
        let mut terminals = vec![vec![0; self.classes.len()]; self.width];
        for (id, classes) in self.classes.iter().enumerate() {
            for &class in classes {
                terminals[class as usize / 64][id] |= 1 << (class % 64);
            }
        }
        for (word, terminals) in terminals.iter().enumerate() {
            let mut first = vec![0; self.starts.len()];
            for &(id, head) in &leading {
                first[head] |= terminals[id.0 as usize];
            }
            corners.spread(&mut first);
            let (mut after, mut is_open) = (0, true);
            for (item, place) in self.places.iter_mut().enumerate().rev() {
                (self.after[item * self.width + word], place.is_open) = (after, is_open);
                (after, is_open) = match place.next {
                    None => (0, true),
                    Some(Atom::Terminal(id)) => (terminals[id.0 as usize], false),
                    Some(Atom::Symbol(it)) if nullable[it] => (after | first[it], is_open),
                    Some(Atom::Symbol(it)) => (first[it], false),
                };
            }
        }
        Some(())
    }

    fn find_cycles(&mut self, nullable: &[bool], source: &Source) {
        // To order, a cycle through the copies of one rule is a cycle too.
        let is_ordered = source.origins.iter().any(|origin| origin.ordered);
        let heads = if is_ordered { families(&source.origins) } else { Vec::new() };
        let head = |symbol: Symbol| heads.get(symbol.index()).copied().unwrap_or(symbol);
        let mut units = Vec::new();
        for (index, production) in self.productions.iter().enumerate() {
            for place in &self.places[production.first as usize..] {
                let Some(Atom::Symbol(child)) = place.next else { break };
                units.extend(place.is_open.then_some((index, head(production.head), head(child))));
                if !nullable[child] {
                    break;
                }
            }
        }
        let components =
            Graph::new(self.starts.len(), units.iter().map(|it| (it.1, it.2))).components();
        for (index, head, child) in units {
            self.productions[index].is_cyclic |= components.of[head] == components.of[child];
        }
    }
}
