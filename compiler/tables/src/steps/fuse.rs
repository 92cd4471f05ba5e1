//! Fuses all that the LR automaton does before one input symbol into one step.
//!
//! A state of the steps is a [run](super::runs). A reduction that reaches below it becomes a question to the run on
//! the real stack, and a shift onto a cut pushes the run before it. Where a conflict leaves several ways on, there are
//! two things to do:
//!
//! - **Fork.** The cell lists a step for each way, and the runtime follows them side by side.
//! - **Join.** A state is the *set* of runs that are possible, as in the subset construction, so the conflict costs
//!   nothing at run time. That serves only to validate, and only if the ways do not go on to nest differently: all
//!   runs of a set lie on the same real stack, which is pushed once each of them has passed a cut.
//!
//! One table may do both: it joins while a set is small, and forks where it would grow.

use std::rc::Rc;

use cky_runtime::tables::Verb;
use rustc_hash::{FxHashMap, FxHashSet};

use super::effect::Effect;
use super::lr::Automaton;
use super::rules::Source;
use super::runs::{LONGEST_RUN, Outcome, Reducer, Run, Way};
use super::table::{Step, Table};
use super::{Budget, Purpose};
use crate::collections::distinct;

/// The most runs in a set, and the most ways of a fork.
const MOST_WAYS: usize = 48;

/// In a table that may also fork, the most runs in a set, and the most cuts inside one of them.
const FEW_WAYS: usize = 6;
const FEW_CUTS: usize = 2;

/// What to do at a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    Join,
    Both,
    Fork,
}

/// In a set, a run on the real stack ends with the base of those that lie on it, and a question names its bases.
/// A run by itself needs neither, and shares its row or its column with others by naming this base.
const ANY: u32 = u32::MAX;

/// What is known of the runs that begin with one LR state.
#[derive(Clone, Default)]
struct Base {
    /// The rows that can lie under them.
    rows: Vec<u32>,
    /// The columns that they can ask.
    columns: Vec<u32>,
}

struct Fuser<'a> {
    reducer: Reducer<'a>,
    budget: &'a mut Budget,
    joins: bool,
    forks: bool,
    cuts: Vec<bool>,
    table: Table,
    /// By the runs, and whether it is for the stack; and by row.
    rows: FxHashMap<(Vec<Run>, bool), u32>,
    runs: FxHashMap<u32, Rc<[Run]>>,
    /// By the ways, ascending, of which at least one leads under its base; and by column.
    columns: FxHashMap<Vec<Way>, u32>,
    questions: FxHashMap<u32, Rc<[Way]>>,
    /// By their steps.
    branchings: FxHashMap<Vec<u32>, u32>,
    /// By run, if they may be wanted again.
    outcomes: FxHashMap<Run, Rc<[Outcome]>>,
    bases: Vec<Base>,
    /// Each base with each of its rows, each with each of its columns, and each row with those that it has answered.
    known: [FxHashSet<(u32, u32)>; 3],
    unexplored: Vec<u32>,
    unanswered: Vec<(u32, u32)>,
}

/// `None` if the steps are too many, or if it only joins the ways and their sets grow without end.
pub(super) fn fuse(
    automaton: &Automaton,
    source: &Source,
    (purpose, manner): (Purpose, Manner),
    budget: &mut Budget,
) -> Option<Table> {
    let mut table = Table::new(automaton.rules.columns + 1);
    let reducer = Reducer::new(automaton, source, purpose, &mut table);
    let mut fuser = Fuser {
        cuts: super::cuts::cuts(automaton, &reducer.hasty),
        reducer,
        budget,
        joins: manner != Manner::Fork,
        forks: manner != Manner::Join,
        table,
        rows: FxHashMap::default(),
        runs: FxHashMap::default(),
        columns: FxHashMap::default(),
        questions: FxHashMap::default(),
        branchings: FxHashMap::default(),
        outcomes: FxHashMap::default(),
        bases: vec![Base::default(); automaton.states.len()],
        known: Default::default(),
        unexplored: Vec::new(),
        unanswered: Vec::new(),
    };
    fuser.row(vec![vec![0]], false)?;
    // The newest first, so that sets which grow without end soon show it.
    loop {
        if let Some((row, column)) = fuser.unanswered.pop() {
            fuser.answer(row, column)?;
        } else if let Some(row) = fuser.unexplored.pop() {
            fuser.explore(row)?;
        } else {
            fuser.table.rows.iter_mut().for_each(|row| row.sort_unstable());
            return Some(fuser.table);
        }
    }
}

impl Fuser<'_> {
    /// Whether a set of `count` ways, of which these `runs` are known, may be joined.
    fn is_small<'r>(&self, count: usize, mut runs: impl Iterator<Item = &'r Run>) -> bool {
        let cuts = |run: &Run| run[1..].iter().filter(|&&state| self.cuts[state as usize]).count();
        match self.forks {
            _ if count == 1 => true,
            true => count <= FEW_WAYS && runs.all(|run| cuts(run) <= FEW_CUTS),
            false => count <= MOST_WAYS && runs.all(|run| run.len() <= LONGEST_RUN),
        }
    }

    fn row(&mut self, runs: Vec<Run>, is_stacked: bool) -> Option<u32> {
        self.budget.spend(4 * runs.len()).filter(|()| runs.len() <= MOST_WAYS)?;
        Some(*self.rows.entry((runs, is_stacked)).or_insert_with_key(|(runs, _)| {
            let row = self.table.add_row();
            self.runs.insert(row, runs[..].into());
            self.unexplored.extend((!is_stacked).then_some(row));
            row
        }))
    }

    /// Notes that `row` can lie under the runs that begin with `base`.
    fn stack(&mut self, row: u32, base: u32) {
        if self.known[0].insert((base, row)) {
            let base = &mut self.bases[base as usize];
            base.rows.push(row);
            self.unanswered.extend(base.columns.iter().map(|&column| (row, column)));
        }
    }

    /// The step that puts a question about `ways` to the top of the stack.
    fn ask(&mut self, ways: Vec<Way>, effect: Effect) -> Option<Step> {
        let mut ways = distinct(ways);
        if !self.is_small(ways.len(), ways.iter().filter_map(Way::run)) {
            return None;
        }
        let first = ways[0].base();
        if let (Way::Under { base, .. }, false) = (&mut ways[0], self.joins) {
            *base = ANY;
        }
        let column = *self.columns.entry(ways).or_insert_with_key(|ways| {
            let column = self.table.add_column();
            self.questions.insert(column, ways[..].into());
            column
        });
        if self.known[1].insert((first, column)) {
            let base = &mut self.bases[first as usize];
            base.columns.push(column);
            self.unanswered.extend(base.rows.iter().map(|&row| (row, column)));
        }
        Some(Step::doing(Verb::Ask, column, effect))
    }

    /// Fills the row of a state.
    fn explore(&mut self, row: u32) -> Option<()> {
        let mut lists = Vec::new();
        for run in Rc::clone(&self.runs[&row]).iter() {
            let list = match self.outcomes.get(run) {
                Some(known) => Rc::clone(known),
                None => self.reducer.outcomes(run, self.joins, self.budget)?.into(),
            };
            self.outcomes.extend(self.joins.then(|| (run.clone(), Rc::clone(&list))));
            lists.push(list);
        }
        let all: Vec<&Outcome> = lists.iter().flat_map(|list| list.iter()).collect();
        // By class, the indices of its outcomes.
        let mut by_class = vec![Vec::new(); self.table.classes];
        for (index, outcome) in all.iter().enumerate() {
            self.budget.spend(outcome.classes.len())?;
            outcome.classes.iter().for_each(|&class| by_class[class as usize].push(index));
        }
        let mut classes: Vec<usize> =
            (0..by_class.len()).filter(|&it| !by_class[it].is_empty()).collect();
        self.budget.spend(by_class.len() / 4 + 2 * classes.len())?;
        classes.sort_by_key(|&class| &by_class[class]);
        for alike in classes.chunk_by(|&a, &b| by_class[a] == by_class[b]) {
            let outcomes: Vec<&Outcome> =
                by_class[alike[0]].iter().map(|&index| all[index]).collect();
            let step = match outcomes[..] {
                _ if outcomes.len() > MOST_WAYS && self.forks
                    || outcomes.iter().any(|it| it.way == Way::Lost) =>
                {
                    Some(Step::new(Verb::Undecided, 0)).filter(|_| self.forks)?
                }
                _ => self.unite(&outcomes, Self::step)?,
            };
            self.table.set(row as usize, alike.iter().map(|&class| class as u32), step);
        }
        Some(())
    }

    /// The one `step` for all of `ways` if they can be joined, or else a fork: that has the step of each in the first
    /// columns of a row of its own.
    fn unite<W>(
        &mut self,
        ways: &[W],
        step: impl Fn(&mut Self, &[W]) -> Option<Step>,
    ) -> Option<Step> {
        if self.joins || ways.len() == 1 {
            let joined = step(self, ways);
            if joined.is_some() || !self.forks || ways.len() == 1 {
                return joined;
            }
        }
        let mut steps = Vec::new();
        for way in ways.chunks(1) {
            let step = step(self, way)?;
            self.budget.spend(10 + step.program.len())?;
            steps.push(self.table.number(step));
        }
        let steps = distinct(steps);
        if let [only] = steps[..] {
            return Some(self.table.steps[only as usize].clone());
        }
        let row = *self.branchings.entry(steps).or_insert_with_key(|steps| {
            self.table.rows.push((0..).zip(steps.iter().copied()).collect());
            self.table.rows.len() as u32 - 1
        });
        Some(Step::new(Verb::Fork, row))
    }

    /// The step that leads to all of `outcomes`.
    fn step(&mut self, outcomes: &[&Outcome]) -> Option<Step> {
        let (mut effect, mut runs) = (outcomes[0].effect.clone(), Vec::new());
        if outcomes.iter().any(|it| it.way.run().is_none()) {
            return self.ask(outcomes.iter().map(|it| it.way.clone()).collect(), effect);
        }
        for outcome in outcomes {
            runs.push(self.reducer.shifted(outcome.way.run()?, outcome.next, &mut effect)?);
        }
        let (mut runs, mut lowers): (Vec<Run>, _) = (distinct(runs), Vec::new());
        while let Some((lower, upper)) = self.split(&runs) {
            lowers.push(lower);
            runs = upper;
        }
        if !lowers.iter().chain([&runs]).all(|it| self.is_small(it.len(), it.iter())) {
            return None;
        }
        let pushed = lowers.into_iter().map(|lower| self.stacked(lower)).collect::<Option<_>>()?;
        Some(Step { pushed, ..Step::doing(Verb::Push, self.row(runs, false)?, effect) })
    }

    /// The row for the stack of `runs`, each of which ends with a base.
    fn stacked(&mut self, mut runs: Vec<Run>) -> Option<u32> {
        let bases: Vec<u32> = runs.iter().map(|run| run[run.len() - 1]).collect();
        if !self.joins {
            *runs[0].last_mut()? = ANY;
        }
        let row = self.row(runs, true)?;
        for base in bases {
            self.stack(row, base);
        }
        Some(row)
    }

    /// The lower and the upper halves of distinct `runs`, cut as low as can be. Each upper half has as many cuts
    /// as the others, and the halves that fit together must make just those runs.
    fn split(&self, runs: &[Run]) -> Option<(Vec<Run>, Vec<Run>)> {
        let cuts =
            |run: &Run| (1..run.len()).rev().filter(|&at| self.cuts[run[at] as usize]).collect();
        let places: Vec<Vec<usize>> = runs.iter().map(cuts).collect();
        (0..places.iter().map(Vec::len).min()?).rev().find_map(|above| {
            let (mut lower, mut upper) = (Vec::new(), Vec::new());
            for (run, at) in runs.iter().zip(&places) {
                lower.push(run[..=at[above]].to_vec());
                upper.push(run[at[above]..].to_vec());
            }
            let (lower, upper) = (distinct(lower), distinct(upper));
            let fitting =
                |lower: &Run| upper.iter().filter(|upper| upper.first() == lower.last()).count();
            (lower.iter().map(fitting).sum::<usize>() == runs.len()).then_some((lower, upper))
        })
    }

    /// Joins the runs of the stack's `row` to the ways that its `column` asks about.
    fn answer(&mut self, row: u32, column: u32) -> Option<()> {
        self.budget.spend(4)?;
        if !self.known[2].insert((row, column)) {
            return Some(());
        }
        let (runs, question) = (Rc::clone(&self.runs[&row]), Rc::clone(&self.questions[&column]));
        self.budget.spend(14 + 2 * runs.len() * question.len())?;
        let (mut ways, mut effect) = (Vec::new(), Effect::default());
        for way in question.iter() {
            let before = ways.len();
            for lower in runs.iter().filter_map(|run| run.strip_suffix(&[way.base()])) {
                ways.extend(match *way {
                    Way::Within(ref upper) => Some(Way::Within([lower, upper].concat())),
                    Way::Under { head, kind, below, .. } => self.reducer.after(
                        (lower, lower.len()),
                        (head, kind, below),
                        &mut effect.program,
                    ),
                    Way::Lost => None,
                });
            }
            // Then no input asks this row.
            if ways.len() == before {
                return Some(());
            }
        }
        for way in &mut ways {
            if let Way::Within(run) = way {
                *run = self.reducer.hasten(std::mem::take(run), &mut effect)?;
            }
        }
        let ways = distinct(ways);
        let base =
            ways[0].run().filter(|run| run.len() == runs[0].len()).map(|run| run[run.len() - 1]);
        let step = match (base, &question[0]) {
            // A run that would go back on the stack at once stays there.
            (Some(base), Way::Under { below: 0, .. })
                if !self.joins && self.cuts[base as usize] =>
            {
                self.stack(row, base);
                Step::doing(Verb::Resume, self.row(vec![vec![base]], false)?, effect)
            }
            _ => Step { pops: true, ..self.unite(&ways, |this, ways| this.go_on(ways, &effect))? },
        };
        self.table.set(row as usize, [column], step);
        Some(())
    }

    /// The step that follows `ways` once a row has left the stack.
    fn go_on(&mut self, ways: &[Way], effect: &Effect) -> Option<Step> {
        let runs: Option<Vec<Run>> = ways.iter().map(|way| way.run().cloned()).collect();
        let Some(runs) = runs else { return self.ask(ways.to_vec(), effect.clone()) };
        if !self.is_small(runs.len(), runs.iter()) {
            return None;
        }
        Some(Step::doing(Verb::Resume, self.row(runs, false)?, effect.clone()))
    }
}
