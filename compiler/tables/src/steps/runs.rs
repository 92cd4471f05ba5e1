//! All that the LR automaton does before one input symbol, as far as the top of its stack tells.
//!
//! A *run* is that top, back to a [cut](super::cuts). Reductions inside the run are done here and now, along every
//! way on that a conflict leaves. To build trees, each LR state that predicts a node has a mark, from when something
//! comes on top of it.

use rustc_hash::FxHashSet;

use super::effect::{Effect, Program};
use super::lr::{Automaton, Choice, State};
use super::rules::{Production, Source};
use super::table::Table;
use super::{Budget, Purpose};
use crate::normal::Symbol;

/// Past a conflict, the most reductions to follow from one run, and the most that they may add to it.
const MOST_REDUCTIONS: usize = 4000;
pub(super) const LONGEST_RUN: usize = 32;

/// LR states, from the bottom up. The first is its *base*.
pub(super) type Run = Vec<u32>;

/// Where the reductions before one input symbol lead.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Way {
    /// To a run that stays above the real stack.
    Within(Run),
    /// To a `head` that began `below` LR states under the `base`, and that makes a `kind` of node.
    Under { base: u32, head: Symbol, kind: Option<u32>, below: usize },
    /// Round a cycle, or in more ways than are worth following.
    Lost,
}

/// One way on from a run, for some classes.
pub(super) struct Outcome {
    pub(super) way: Way,
    /// If the way is within, the state that it then shifts to.
    pub(super) next: u32,
    pub(super) classes: Vec<u32>,
    pub(super) effect: Effect,
}

impl Way {
    pub(super) fn run(&self) -> Option<&Run> {
        if let Self::Within(run) = self { Some(run) } else { None }
    }

    pub(super) fn base(&self) -> u32 {
        match *self {
            Self::Within(ref run) => run[0],
            Self::Under { base, .. } => base,
            Self::Lost => 0,
        }
    }
}

pub(super) struct Reducer<'a> {
    automaton: &'a Automaton,
    /// By production, the node that it makes and the index of its weight.
    effects: Vec<(Option<u32>, u32)>,
    /// By LR state.
    marked: Vec<bool>,
    /// Whether two ways to one run are two outcomes.
    tells_apart: bool,
    /// By LR state, the production by which it reduces without waiting for the next symbol.
    pub(super) hasty: Vec<Option<u32>>,
}

impl<'a> Reducer<'a> {
    pub(super) fn new(
        automaton: &'a Automaton,
        source: &Source,
        purpose: Purpose,
        table: &mut Table,
    ) -> Self {
        let (mut kept, mut effects) = (vec![false; automaton.rules.starts.len()], Vec::new());
        for production in &automaton.rules.productions {
            let kind = source.kind(production, purpose);
            kept[production.head] |= kind.is_some();
            effects.push((
                kind,
                if purpose == Purpose::Trees { table.weight(production.weight) } else { 0 },
            ));
        }
        let marked =
            automaton.states.iter().map(|state| state.gotos.iter().any(|goto| kept[goto.0]));
        let tells_apart =
            purpose != Purpose::Validation && (automaton.has_conflict() || source.classes.overlap);
        let is_solid = |&index: &u32| automaton.rules.productions[index as usize].len > 0;
        let hasty = |state: &State| state.only_reduction().filter(is_solid);
        let hasty = automaton.states.iter().map(hasty).collect();
        Self { automaton, effects, marked: marked.collect(), tells_apart, hasty }
    }

    /// `run` after a shift to the state `next`, and after the hasty reductions that follow.
    pub(super) fn shifted(&self, run: &[u32], next: u32, effect: &mut Effect) -> Option<Run> {
        let early = effect.program.nodes();
        effect.moves.extend(self.tells_apart.then_some(Effect::SHIFT));
        let run = self.hasten([run, &[next]].concat(), effect)?;
        effect.program.0.iter_mut().filter(|op| op.ends).skip(early).for_each(|op| op.late = true);
        Some(run)
    }

    /// `run` after the hasty reductions that stay inside it.
    pub(super) fn hasten(&self, mut run: Run, effect: &mut Effect) -> Option<Run> {
        while let Some(index) = self.hasty[run[run.len() - 1] as usize] {
            if self.automaton.rules.productions[index as usize].len as usize >= run.len() {
                break;
            }
            let way = self.reduce(&run, index, effect)?;
            run.clone_from(way.run()?);
        }
        Some(run)
    }

    /// The way on from `run` once it has reduced by the production at `index`, which is noted in `effect`.
    fn reduce(&self, run: &[u32], index: u32, effect: &mut Effect) -> Option<Way> {
        let Production { head, len, .. } = self.automaton.rules.productions[index as usize];
        let (kind, weight) = self.effects[index as usize];
        effect.program.weigh(weight);
        effect.moves.extend(self.tells_apart.then_some(index));
        self.after((run, run.len() - 1), (head, kind, len as usize), &mut effect.program)
    }

    /// The way on from `run`, once its last `len` states have become a `head`. Those of them that have something
    /// `on_top` have marks to drop.
    pub(super) fn after(
        &self,
        (run, on_top): (&[u32], usize),
        (head, kind, len): (Symbol, Option<u32>, usize),
        program: &mut Program,
    ) -> Option<Way> {
        let left = run.len().saturating_sub(len);
        for &state in &run[left.min(on_top)..on_top] {
            if self.marked[state as usize] {
                program.line(|op| op.drops < u8::MAX).drops += 1;
            }
        }
        if left == 0 {
            return Some(Way::Under { base: run[0], head, kind, below: len - run.len() });
        }
        program.end(kind);
        let mut run = run[..left].to_vec();
        run.push(self.automaton.states[run[left - 1] as usize].goto(head)?);
        Some(Way::Within(run))
    }

    /// Does every reduction that `start` has before any class. It goes round a cycle only if the ways are to be
    /// `joined` into sets.
    pub(super) fn outcomes(
        &self,
        start: &Run,
        joined: bool,
        budget: &mut Budget,
    ) -> Option<Vec<Outcome>> {
        let Automaton { rules, states } = self.automaton;
        let all = states[*start.last()? as usize].choices.iter().map(|choice| choice.0).collect();
        let (mut outcomes, mut seen, mut reductions) = (Vec::new(), FxHashSet::default(), 0);
        // A run, the classes that have led there, what was done on the way, and whether that met a conflict.
        let mut pending: Vec<(Run, Vec<u32>, Effect, bool)> =
            vec![(start.clone(), all, Effect::default(), false)];
        while let Some((run, classes, effect, is_disputed)) = pending.pop() {
            budget.spend(2 * classes.len())?;
            let (top, mut options) = (run[run.len() - 1] as usize, Vec::new());
            for &class in &classes {
                match states[top].choice(class) {
                    Some(Choice::Conflict(_)) => {
                        options.extend(states[top].options(class).map(|it| (it, true, class)));
                    }
                    choice => options.extend(choice.map(|it| (it, is_disputed, class))),
                }
            }
            options.sort_unstable();
            for alike in options.chunk_by(|a, b| a.0 == b.0) {
                budget.spend(10 + run.len() + effect.program.0.len())?;
                let (choice, is_disputed, _) = alike[alike.len() - 1];
                let (classes, mut effect): (Vec<u32>, _) =
                    (alike.iter().map(|it| it.2).collect(), effect.clone());
                let (Choice::Reduce(index) | Choice::Conflict(index) | Choice::Shift(index)) =
                    choice;
                let production =
                    (choice != Choice::Shift(index)).then(|| rules.productions[index as usize]);
                if self.marked[top] && production.is_none_or(|it| it.len == 0) {
                    effect.program.mark();
                }
                let Some(production) = production else {
                    outcomes.push(Outcome {
                        way: Way::Within(run.clone()),
                        next: index,
                        classes,
                        effect,
                    });
                    continue;
                };
                reductions += usize::from(is_disputed);
                let is_lost = is_disputed
                    && (reductions > MOST_REDUCTIONS || run.len() > start.len() + LONGEST_RUN);
                match self.reduce(&run, index, &mut effect) {
                    Some(_) if is_lost || production.is_cyclic && !joined => {
                        outcomes.push(Outcome { way: Way::Lost, next: 0, classes, effect });
                    }
                    Some(Way::Within(run)) => {
                        let is_news = !is_disputed
                            || self.tells_apart
                            || seen.insert((run.clone(), classes.clone()));
                        pending.extend(is_news.then_some((run, classes, effect, is_disputed)));
                    }
                    Some(way) => outcomes.push(Outcome { way, next: 0, classes, effect }),
                    None => {}
                }
            }
        }
        Some(outcomes)
    }
}
