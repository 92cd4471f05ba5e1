//! Unfolds a grammar into an NFA (Nederhof, *Practical Experiments with Regular Approximation of
//! Context-Free Languages*, 2000).
//!
//! A state is a place in the grammar together with the state that comes after it. With no symbol
//! that embeds itself, each set of mutually recursive symbols recurses on one side only, and so
//! there are finitely many.

use std::collections::HashMap;

use super::{Cap, Obstacle};
use crate::collections::{Buckets, Components};
use crate::normal::{Binary, Body, Production, Symbol, TerminalId};

/// What a move of the NFA costs to make, in the steps of a [`Cap`].
const MOVE_WORK: usize = 20;

/// Every state can reach the end of its root.
pub(super) struct Nfa {
    pub(super) states: Vec<State>,
    /// One for each root that derives any word.
    pub(super) starts: Vec<u32>,
    /// By root, whether any of its states is reluctant.
    pub(super) is_ordered: Vec<bool>,
}

pub(super) struct State {
    /// In order of preference. The end of a root has none.
    pub(super) moves: Vec<Move>,
    /// The index of the root that it is part of.
    pub(super) root: u32,
    /// Whether it stands before a reluctant loop.
    pub(super) reluctant: bool,
}

/// Over a terminal or over nothing, to a state.
type Move = (Option<TerminalId>, u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// After the root of this index.
    End(u32),
    /// Before a terminal, with a state to go on to.
    Reading(TerminalId, u32),
    /// Before a symbol, with a state to go on to.
    Before(Symbol, u32),
    /// After a symbol that was reached by left recursion from `goal`, which has `then` to go on to.
    After { symbol: Symbol, goal: Symbol, then: u32 },
}

struct Unfolder<'a> {
    grammar: &'a Binary,
    components: Components,
    /// By component, whether it is left-recursive.
    leftward: Vec<bool>,
    /// By symbol, the productions of its own component that begin with it.
    begun_by: Buckets<Production>,
    /// By state, its place and its root.
    places: Vec<(Place, u32)>,
    states: HashMap<Place, u32>,
}

impl Nfa {
    pub(super) fn new(
        grammar: &Binary,
        roots: &[Symbol],
        reluctant: &[Symbol],
        cap: Cap,
    ) -> Result<Self, Obstacle> {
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
        let mut unfolder = Unfolder::new(&grammar, roots)?;
        let mut starts = Vec::new();
        for (&root, index) in roots.iter().zip(0..).filter(|it| !grammar.of(*it.0).is_empty()) {
            let end = unfolder.state(Place::End(index));
            starts.push(unfolder.state(Place::Before(root, end)));
        }
        let (mut states, mut work) = (Vec::new(), 0);
        while let Some(&(place, root)) = unfolder.places.get(states.len()) {
            let mut moves = unfolder.moves(place);
            // A subset keeps the order of states, so where order matters each move needs its own.
            if !reluctant.is_empty() && moves.iter().any(|(terminal, _)| terminal.is_none()) {
                for (terminal, then) in &mut moves {
                    if let Some(terminal) = terminal.take() {
                        *then = unfolder.state(Place::Reading(terminal, *then));
                    }
                }
            }
            work += MOVE_WORK * moves.len();
            if work > cap.work {
                return Err(Obstacle::TooLarge);
            }
            let reluctant = matches!(place, Place::Before(next, _) if reluctant.contains(&next));
            states.push(State { moves, root, reluctant });
        }
        let mut is_ordered = vec![false; roots.len()];
        for state in &states {
            is_ordered[state.root as usize] |= state.reluctant;
        }
        Ok(Self { states, starts, is_ordered })
    }
}

impl<'a> Unfolder<'a> {
    fn new(grammar: &'a Binary, roots: &[Symbol]) -> Result<Self, Obstacle> {
        let graph = grammar.graph(Body::children);
        let components = graph.components();
        let mut leftward = vec![false; components.members.len()];
        let mut rightward = leftward.clone();
        for production in &grammar.productions {
            if let Body::Pair(left, right) = production.body {
                let own = components.of[production.head];
                leftward[own] |= components.of[left] == own;
                rightward[own] |= components.of[right] == own;
            }
        }
        let embeds = |s: Symbol| leftward[components.of[s]] && rightward[components.of[s]];
        let mut leads = vec![false; components.members.len()];
        for (own, members) in components.members.iter().enumerate() {
            let mut below = members.iter().flat_map(|&member| graph.successors(member));
            leads[own] = embeds(members[0]) || below.any(|&child| leads[components.of[child]]);
        }
        if let Some(root) = roots.iter().position(|&root| leads[components.of[root]]) {
            let reached = graph.reachable(roots[root]);
            let culprit = Symbol::all(grammar.symbols()).find(|&s| reached[s] && embeds(s));
            let origin = grammar.origins[culprit.unwrap_or(roots[root])];
            return Err(Obstacle::SelfEmbedding(origin, root));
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

    fn state(&mut self, place: Place) -> u32 {
        *self.states.entry(place).or_insert_with(|| {
            let root = match place {
                Place::End(root) => root,
                Place::Reading(_, then) | Place::Before(_, then) | Place::After { then, .. } => {
                    self.places[then as usize].1
                }
            };
            self.places.push((place, root));
            self.places.len() as u32 - 1
        })
    }

    /// The move that reads `body` and goes on to `then`.
    fn read(&mut self, body: Body, then: u32) -> Move {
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

    fn moves(&mut self, place: Place) -> Vec<Move> {
        let (grammar, mut moves) = (self.grammar, Vec::new());
        match place {
            Place::End(_) => {}
            Place::Reading(terminal, then) => moves.push((Some(terminal), then)),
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
                let begun = self.begun_by[symbol].to_vec();
                for production in begun {
                    let after = self.state(Place::After { symbol: production.head, goal, then });
                    let rest = production.body.children().nth(1).map_or(Body::Empty, Body::Unit);
                    moves.push(self.read(rest, after));
                }
                // Last, so that a loop prefers to go on.
                moves.extend((symbol == goal).then_some((None, then)));
            }
        }
        moves
    }
}
