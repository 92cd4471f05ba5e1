//! Unfolds a grammar into an NFA (Nederhof, *Practical Experiments with Regular Approximation of
//! Context-Free Languages*, 2000).
//!
//! A state is a place in the grammar together with the state that comes after it. With no symbol
//! that embeds itself, each set of mutually recursive symbols recurses on one side only, and so
//! there are finitely many.

use std::collections::HashMap;

use super::Obstacle;
use crate::collections::Buckets;
use crate::collections::Components;
use crate::limits::DFA_WORK;
use crate::normal::{Binary, Body, Production, Symbol, TerminalId};

/// What a move of the NFA costs to make, in steps of [`DFA_WORK`].
const MOVE_WORK: usize = 20;

const START: usize = 1;

/// Every state can reach state 0, which accepts: it reads the edge, and goes back to the start.
pub(super) struct Nfa {
    /// By state, its moves: over a terminal, or over nothing.
    pub(super) moves: Vec<Vec<(Option<TerminalId>, usize)>>,
    /// `None` if the language is empty.
    pub(super) start: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    End,
    /// Before a symbol, with a state to go on to.
    Before(Symbol, usize),
    /// After a symbol that was reached by left recursion from `goal`, which has `then` to go on to.
    After {
        symbol: Symbol,
        goal: Symbol,
        then: usize,
    },
}

struct Unfolder<'a> {
    grammar: &'a Binary,
    components: Components,
    /// By component, whether it is left-recursive.
    leftward: Vec<bool>,
    /// By symbol, the productions of its own component that begin with it.
    begun_by: Buckets<Production>,
    places: Vec<Place>,
    states: HashMap<Place, usize>,
}

impl Nfa {
    pub(super) fn new(grammar: &Binary, edge: TerminalId) -> Result<Self, Obstacle> {
        // What derives only the empty string embeds nothing.
        let solid = grammar.solid();
        let grammar = grammar.with(grammar.productions.iter().map(|&production| {
            let mut children = production.body.children().filter(|&child| solid[child]);
            let body = match (production.body, children.next(), children.next()) {
                (Body::Terminal(_), ..) | (_, _, Some(_)) => production.body,
                (_, Some(child), None) => Body::Unit(child),
                (_, None, None) => Body::Empty,
            };
            Production { body, ..production }
        }));
        let grammar = grammar.reachable();
        let mut unfolder = Unfolder::new(&grammar)?;
        let end = unfolder.state(Place::End);
        let start = (!grammar.productions.is_empty())
            .then(|| unfolder.state(Place::Before(grammar.start, end)));
        let (mut moves, mut work) = (Vec::new(), 0);
        while let Some(&place) = unfolder.places.get(moves.len()) {
            let from_here = unfolder.moves(place, edge);
            work += MOVE_WORK * from_here.len();
            if work > DFA_WORK {
                return Err(Obstacle::TooLarge);
            }
            moves.push(from_here);
        }
        Ok(Self { moves, start })
    }
}

impl<'a> Unfolder<'a> {
    fn new(grammar: &'a Binary) -> Result<Self, Obstacle> {
        let components = grammar.graph(Body::children).components();
        let mut leftward = vec![false; components.members.len()];
        let mut rightward = leftward.clone();
        for production in &grammar.productions {
            if let Body::Pair(left, right) = production.body {
                let own = components.of[production.head];
                leftward[own] |= components.of[left] == own;
                rightward[own] |= components.of[right] == own;
            }
        }
        let embedded = Symbol::all(grammar.symbols())
            .filter(|&symbol| leftward[components.of[symbol]] && rightward[components.of[symbol]]);
        if let Some(origin) = embedded.map(|s| grammar.origins[s]).min_by_key(|origin| origin.id) {
            return Err(Obstacle::SelfEmbedding(origin));
        }
        let recursive = grammar.productions.iter().filter_map(|&production| {
            let first = production.body.children().next()?;
            (components.of[first] == components.of[production.head])
                .then_some((first.index(), production))
        });
        let begun_by = Buckets::new(grammar.symbols(), recursive);
        let (places, states) = (Vec::new(), HashMap::new());
        Ok(Self { grammar, components, leftward, begun_by, places, states })
    }

    fn state(&mut self, place: Place) -> usize {
        *self.states.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.places.len() - 1
        })
    }

    /// The move that reads `body` and goes on to `then`.
    fn read(&mut self, body: Body, then: usize) -> (Option<TerminalId>, usize) {
        match body {
            Body::Empty => (None, then),
            Body::Terminal(terminal) => (Some(terminal), then),
            Body::Unit(child) => (None, self.state(Place::Before(child, then))),
            Body::Pair(left, right) => {
                let middle = self.state(Place::Before(right, then));
                (None, self.state(Place::Before(left, middle)))
            }
        }
    }

    fn moves(&mut self, place: Place, edge: TerminalId) -> Vec<(Option<TerminalId>, usize)> {
        let (grammar, mut moves) = (self.grammar, Vec::new());
        match place {
            Place::End => moves.push((Some(edge), START)),
            Place::Before(goal, then) if self.leftward[self.components.of[goal]] => {
                let own = self.components.of[goal];
                let members = self.components.members[own].to_vec();
                for symbol in members {
                    for production in grammar.of(symbol) {
                        if production.body.children().all(|c| self.components.of[c] != own) {
                            let after = self.state(Place::After { symbol, goal, then });
                            moves.push(self.read(production.body, after));
                        }
                    }
                }
            }
            Place::Before(symbol, then) => {
                moves.extend(grammar.of(symbol).iter().map(|rule| self.read(rule.body, then)));
            }
            Place::After { symbol, goal, then } => {
                moves.extend((symbol == goal).then_some((None, then)));
                let begun = self.begun_by[symbol].to_vec();
                for production in begun {
                    let after = self.state(Place::After { symbol: production.head, goal, then });
                    let rest = production.body.children().nth(1).map_or(Body::Empty, Body::Unit);
                    moves.push(self.read(rest, after));
                }
            }
        }
        moves
    }
}
