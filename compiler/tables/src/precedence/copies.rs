//! Makes a copy of a symbol for each thing that is demanded of its edges.
//!
//! A demand is handed only to children that lead back to their parent along that edge, so the rest
//! of the grammar is left as it is.

use std::collections::HashMap;

use super::dangling::{Dangling, Next, Part};
use super::edges::{Edges, Side};
use super::levels::{Bounds, Levels};
use super::marked::Marked;
use crate::normal::{Atom, Sequence, Symbol};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::limits::PRODUCTIONS;

/// What a copy leaves out of the trees of its symbol.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Demand {
    size: Size,
    /// The head whose levels the `edges` speak of.
    head: Option<Symbol>,
    edges: [Edge; 2],
    next: Next,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Size {
    #[default]
    Any,
    Empty,
    Solid,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Edge {
    /// The loosest level that may be open on it.
    bound: u32,
    /// What holds for the first node of the head on it, which is an operand.
    operand: Operand,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Operand {
    #[default]
    Free,
    /// This is the bound of its other edge, which faces the operator.
    Bounded(u32),
    /// There must be none: the operator is too loose to be open here.
    Barred,
}

/// Why a sequence has no copy for some sizes of its atoms.
enum Obstacle {
    Forbidden,
    /// It matters whether the atom at this position is empty.
    Undecided(usize),
}

/// A symbol and its new right sides.
pub(super) struct Copy {
    /// The symbol that it copies.
    pub(super) original: Symbol,
    /// Its own number: the original's, or else one of those that follow the grammar's, in order.
    pub(super) symbol: Symbol,
    /// For each right side, the index of the sequence that it copies, and its atoms.
    pub(super) sides: Vec<(usize, Vec<Atom>)>,
}

pub(super) struct Copier<'a> {
    marked: &'a Marked,
    edges: &'a Edges<'a>,
    levels: &'a Levels,
    dangling: &'a Dangling,
    symbols: HashMap<(Symbol, Demand), Symbol>,
    /// The original, the demand and the number of each copy so far.
    wanted: Vec<(Symbol, Demand, Symbol)>,
    /// Atoms looked at so far.
    work: usize,
}

impl<'a> Copier<'a> {
    pub(super) fn new(
        marked: &'a Marked,
        edges: &'a Edges<'a>,
        levels: &'a Levels,
        dangling: &'a Dangling,
    ) -> Self {
        let changes = |&symbol: &Symbol| {
            let stops = |&index: &usize| !dangling.stops(index).is_empty();
            marked.heads[symbol] || edges.sequences[symbol].iter().any(stops)
        };
        let wanted = Symbol::all(marked.heads.len()).filter(changes);
        let wanted = wanted.map(|symbol| (symbol, Demand::default(), symbol)).collect();
        Self { marked, edges, levels, dangling, symbols: HashMap::new(), wanted, work: 0 }
    }

    pub(super) fn run(mut self) -> Result<Vec<Copy>, Diagnostic> {
        let mut copies = Vec::new();
        while let Some(&(original, demand, symbol)) = self.wanted.get(copies.len()) {
            let mut sides = Vec::new();
            for &index in &self.edges.sequences[original] {
                self.sequence(index, demand, &mut sides)?;
            }
            copies.push(Copy { original, symbol, sides });
        }
        Ok(copies)
    }

    /// Adds to `sides` those copies of a sequence that together meet `demand`. No two share a parse.
    fn sequence(
        &mut self,
        index: usize,
        mut demand: Demand,
        sides: &mut Vec<(usize, Vec<Atom>)>,
    ) -> Result<(), Diagnostic> {
        let Sequence { head, ref atoms, .. } = self.edges.plain.sequences[index];
        if demand.next.rest.is_some_and(|rest| self.dangling.goes_on(index, rest)) {
            return Ok(());
        }
        if let Some(level) = self.levels.of(index) {
            demand.head = Some(head);
            for (edge, side) in demand.edges.iter_mut().zip(Side::BOTH) {
                let inner = Operand::Bounded(self.levels.inner(head, level, side));
                edge.operand = if level < edge.bound { Operand::Barred } else { inner };
            }
        }
        let size = |&atom: &Atom| match demand.size {
            _ if !self.edges.vanishes(atom) => Size::Solid,
            Size::Empty => Size::Empty,
            _ => Size::Any,
        };
        let mut pending: Vec<Vec<Size>> = vec![atoms.iter().map(size).collect()];
        while let Some(mut sizes) = pending.pop() {
            self.work += atoms.len();
            if self.work > PRODUCTIONS {
                let message = format!(
                    "here precedence takes the grammar past the limit of {PRODUCTIONS} productions"
                );
                return Err(Diagnostic::error(self.edges.plain.origins[head].span, message)
                    .help("use fewer levels, or fewer optional parts at the ends of their rules"));
            }
            match self.hand_down(index, demand, &sizes) {
                Ok(demands) => sides.extend(self.atoms(atoms, demands).map(|atoms| (index, atoms))),
                Err(Obstacle::Forbidden) => {}
                Err(Obstacle::Undecided(position)) => {
                    sizes[position] = Size::Empty;
                    pending.push(sizes.clone());
                    sizes[position] = Size::Solid;
                    pending.push(sizes);
                }
            }
        }
        Ok(())
    }

    /// What `demand` asks of each atom of a sequence, if they have these `sizes`.
    fn hand_down(
        &self,
        index: usize,
        demand: Demand,
        sizes: &[Size],
    ) -> Result<Vec<Demand>, Obstacle> {
        let Sequence { head, ref atoms, .. } = self.edges.plain.sequences[index];
        match (demand.size, sizes.contains(&Size::Solid)) {
            (Size::Empty, true) => return Err(Obstacle::Forbidden),
            (Size::Solid, false) => {
                let open = sizes.iter().position(|&size| size == Size::Any);
                return Err(open.map_or(Obstacle::Forbidden, Obstacle::Undecided));
            }
            _ => {}
        }
        let mut demands: Vec<_> =
            sizes.iter().map(|&size| Demand { size, ..Demand::default() }).collect();
        let leads_back = |side, position: usize| self.edges.leads_back(side, head, atoms[position]);
        for side in Side::BOTH {
            let edge = demand.edges[side as usize];
            if edge != Edge::default()
                && let Some(position) = outermost(side, sizes, |at| leads_back(side, at))?
            {
                demands[position].head = demand.head;
                demands[position].edges[side as usize] = edge;
            }
        }
        if let Some(part @ (Part::Optional(symbol) | Part::Repeated(symbol))) = demand.next.part {
            let is_part = |position: usize| atoms[position] == Atom::Symbol(symbol);
            outermost(Side::Right, sizes, is_part)?;
            let inner = sizes.iter().rposition(|&size| size != Size::Empty).unwrap_or(0);
            for position in (inner..atoms.len()).filter(|&position| is_part(position)) {
                match (part, sizes[position]) {
                    (Part::Optional(_), Size::Solid) => {}
                    (Part::Optional(_), Size::Any) => return Err(Obstacle::Undecided(position)),
                    _ => return Err(Obstacle::Forbidden),
                }
            }
        }
        if demand.next != Next::default()
            && let Some(position) = outermost(Side::Right, sizes, |at| leads_back(Side::Right, at))?
        {
            demands[position].next = demand.next;
        }
        for stop in self.dangling.stops(index) {
            let following = (stop.position + 1..atoms.len()).find(|&at| sizes[at] != Size::Empty);
            match following.filter(|_| sizes[stop.position] != Size::Empty) {
                Some(at) if sizes[at] == Size::Any => return Err(Obstacle::Undecided(at)),
                Some(at) => demands[stop.position].next = stop.next(atoms[at], self.edges),
                None => {}
            }
        }
        Ok(demands)
    }

    /// The copies of `atoms` that meet the `demands`, unless one plainly cannot be met.
    fn atoms(&mut self, atoms: &[Atom], mut demands: Vec<Demand>) -> Option<Vec<Atom>> {
        for (&atom, demand) in atoms.iter().zip(&mut demands) {
            *demand = self.arrive(atom, *demand)?;
        }
        let copies = atoms.iter().zip(demands).map(|(&atom, demand)| match atom {
            Atom::Symbol(original) if demand != Demand::default() => {
                let fresh = Symbol((self.marked.heads.len() + self.symbols.len()) as u32);
                Atom::Symbol(*self.symbols.entry((original, demand)).or_insert_with(|| {
                    self.wanted.push((original, demand, fresh));
                    fresh
                }))
            }
            _ => atom,
        });
        Some(copies.collect())
    }

    /// What `demand` comes to at `atom`.
    fn arrive(&self, atom: Atom, mut demand: Demand) -> Option<Demand> {
        if !self.edges.vanishes(atom) {
            demand.size = Size::Any;
        }
        let Atom::Symbol(symbol) = atom else { return Some(demand) };
        // A guard is known by its symbol, so it has no copies.
        if self.edges.plain.guards.iter().any(|guard| guard.head == symbol) {
            return (demand.size != Size::Solid).then(Demand::default);
        }
        if self.marked.heads[symbol] {
            // The levels of one head end at another. Together they might leave a word no parse.
            let mut bounds: Bounds = [0, 0];
            if demand.head == Some(symbol) {
                bounds = demand.edges.map(|edge| edge.bound);
                for (edge, other) in demand.edges.iter().zip(bounds.iter_mut().rev()) {
                    match edge.operand {
                        Operand::Free => {}
                        Operand::Bounded(bound) => *other = bound.max(*other),
                        Operand::Barred => return None,
                    }
                }
                bounds = self.levels.canonical(symbol, bounds);
            }
            demand.head = (bounds != [0, 0]).then_some(symbol);
            demand.edges = bounds.map(|bound| Edge { bound, operand: Operand::Free });
        }
        Some(demand)
    }
}

/// The position of the atom at that `side`, passing over empty ones, if it `matters`.
fn outermost(
    side: Side,
    sizes: &[Size],
    matters: impl Fn(usize) -> bool,
) -> Result<Option<usize>, Obstacle> {
    let mut inwards = side.inwards(sizes.len()).filter(|&at| sizes[at] != Size::Empty);
    let Some(first) = inwards.next() else { return Ok(None) };
    let mut reached = sizes[first] == Size::Any;
    let mut behind =
        inwards.take_while(|&at| std::mem::replace(&mut reached, sizes[at] == Size::Any));
    if behind.any(&matters) {
        return Err(Obstacle::Undecided(first));
    }
    Ok(matters(first).then_some(first))
}
