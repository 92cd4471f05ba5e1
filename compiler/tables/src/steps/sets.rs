//! Steps that validate in spite of conflicts, by following every way on at once.
//!
//! Specifications are seldom LR(1), but their conflicts are mostly local: two rules that may both take some
//! white space, or a date that begins as a number does. Here a state is a *set* of the [runs](super::fuse) that
//! are possible, as in the subset construction. All runs of a set lie on the same real stack, so it is pushed
//! only once each of them has passed a cut. Where the readings go on to nest in different ways, the sets grow
//! without end, and this gives up.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use cky_runtime::tables::Verb;

use super::Budget;
use super::lr::{Automaton, Choice};
use super::table::{Step, Table};
use crate::normal::Symbol;

/// The most runs in a set, and the most LR states in a run.
const MOST_RUNS: usize = 48;
const LONGEST_RUN: usize = 32;

/// LR states, from the bottom up. The first is its *base*. On the real stack, a run ends with the base of
/// those that it lies under.
type Run = Vec<u32>;

/// Where the reductions before one input symbol lead.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Way {
    /// To a run that stays above the real stack.
    Within(Run),
    /// To a `head` that began `below` LR states under the `base`.
    Under { base: u32, head: Symbol, below: usize },
}

/// Ascending, and at least one leads under its base.
type Question = Rc<[Way]>;

/// A way, the state that it then shifts to, and the classes that go there.
type Outcome = (Way, u32, Vec<u32>);

/// A row for the stack, and its runs.
type Stacked = (u32, Rc<[Run]>);

struct Builder<'a> {
    automaton: &'a Automaton,
    budget: &'a mut Budget,
    cuts: Vec<bool>,
    table: Table,
    /// By the runs, and whether it is for the stack.
    rows: HashMap<(Vec<Run>, bool), u32>,
    unexplored: Vec<(u32, Vec<Run>)>,
    /// By run.
    ways: HashMap<Run, Rc<[Outcome]>>,
    columns: HashMap<Question, u32>,
    /// By base, the rows that lie under it, and the questions whose first way has it.
    bases: Vec<(Vec<Stacked>, Vec<Question>)>,
    unanswered: Vec<(u32, Rc<[Run]>, Question)>,
}

/// Steps that cover every input, if there are few enough.
pub(super) fn table(automaton: &Automaton, budget: &mut Budget) -> Option<Table> {
    let mut builder = Builder {
        automaton,
        budget,
        cuts: super::cuts::cuts(automaton),
        table: Table::new(automaton.rules.columns + 1),
        rows: HashMap::new(),
        unexplored: Vec::new(),
        ways: HashMap::new(),
        columns: HashMap::new(),
        bases: vec![Default::default(); automaton.states.len()],
        unanswered: Vec::new(),
    };
    builder.row(vec![vec![0]], false)?;
    // The newest first, so that sets which grow without end soon show it.
    loop {
        if let Some((row, runs, question)) = builder.unanswered.pop() {
            builder.answer(row, &runs, &question)?;
        } else if let Some((row, runs)) = builder.unexplored.pop() {
            builder.explore(row, &runs)?;
        } else {
            return Some(builder.table);
        }
    }
}

fn distinct<T: Ord>(mut all: Vec<T>) -> Vec<T> {
    all.sort_unstable();
    all.dedup();
    all
}

impl Way {
    fn base(&self) -> u32 {
        match *self {
            Self::Within(ref run) => run[0],
            Self::Under { base, .. } => base,
        }
    }

    /// The way on from `run`, once its last `len` states have become a `head`.
    fn after(automaton: &Automaton, run: &[u32], head: Symbol, len: usize) -> Option<Self> {
        let left = &run[..run.len().saturating_sub(len)];
        let Some(&top) = left.last() else {
            return Some(Self::Under { base: run[0], head, below: len - run.len() });
        };
        Some(Self::Within([left, &[automaton.states[top as usize].goto(head)?]].concat()))
    }
}

impl Builder<'_> {
    fn row(&mut self, mut runs: Vec<Run>, is_stacked: bool) -> Option<u32> {
        runs = distinct(runs);
        self.budget.spend(10 + 4 * runs.len())?;
        if runs.len() > MOST_RUNS {
            return None;
        }
        Some(*self.rows.entry((runs, is_stacked)).or_insert_with_key(|(runs, _)| {
            let row = self.table.add_row();
            if is_stacked {
                let shared: Rc<[Run]> = runs[..].into();
                for base in distinct(runs.iter().map(|run| run[run.len() - 1]).collect()) {
                    let (rows, questions) = &mut self.bases[base as usize];
                    rows.push((row, Rc::clone(&shared)));
                    self.unanswered.extend(
                        questions.iter().map(|it| (row, Rc::clone(&shared), Rc::clone(it))),
                    );
                }
            } else {
                self.unexplored.push((row, runs.clone()));
            }
            row
        }))
    }

    /// The step that puts a question about `ways` to the top of the stack.
    fn ask(&mut self, mut ways: Vec<Way>, pops: bool) -> Option<Step> {
        ways = distinct(ways);
        let is_small = |way: &Way| !matches!(way, Way::Within(run) if run.len() > LONGEST_RUN);
        if ways.len() > MOST_RUNS || !ways.iter().all(is_small) {
            return None;
        }
        let column = *self.columns.entry(ways.into()).or_insert_with_key(|question| {
            let (rows, questions) = &mut self.bases[question[0].base() as usize];
            questions.push(Rc::clone(question));
            self.unanswered.extend(
                rows.iter().map(|(row, runs)| (*row, Rc::clone(runs), Rc::clone(question))),
            );
            self.table.add_column()
        });
        Some(Step { pops, ..Step::new(Verb::Ask, column, Vec::new()) })
    }

    /// Does every reduction that `run` has before any class.
    fn ways(&mut self, run: &Run) -> Option<Rc<[Outcome]>> {
        if let Some(known) = self.ways.get(run) {
            return Some(Rc::clone(known));
        }
        let Automaton { rules, states } = self.automaton;
        let all = states[*run.last()? as usize].choices.iter().map(|choice| choice.0).collect();
        let (mut ways, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<(Run, Vec<u32>)> = vec![(run.clone(), all)];
        while let Some((run, classes)) = pending.pop() {
            self.budget.spend(20 + 4 * classes.len()).filter(|()| run.len() <= LONGEST_RUN)?;
            let (top, mut options) = (&states[*run.last()? as usize], Vec::new());
            for class in classes {
                options.extend(top.options(class).map(|choice| (choice, class)));
            }
            options.sort_unstable();
            for alike in options.chunk_by(|a, b| a.0 == b.0) {
                let (choice, classes): (Choice, Vec<u32>) =
                    (alike[0].0, alike.iter().map(|it| it.1).collect());
                let production = match choice {
                    Choice::Shift(next) => {
                        ways.push((Way::Within(run.clone()), next, classes));
                        continue;
                    }
                    Choice::Reduce(index) | Choice::Conflict(index) => {
                        rules.productions[index as usize]
                    }
                };
                match Way::after(self.automaton, &run, production.head, production.len as usize) {
                    Some(Way::Within(run)) if seen.insert((run.clone(), classes.clone())) => {
                        pending.push((run, classes));
                    }
                    Some(way @ Way::Under { .. }) => ways.push((way, 0, classes)),
                    _ => {}
                }
            }
        }
        Some(Rc::clone(self.ways.entry(run.clone()).or_insert(ways.into())))
    }

    /// Fills the row of a state.
    fn explore(&mut self, row: u32, runs: &[Run]) -> Option<()> {
        let all: Vec<_> = runs.iter().map(|run| self.ways(run)).collect::<Option<_>>()?;
        let all: Vec<&Outcome> = all.iter().flat_map(|ways| ways.iter()).collect();
        // By class, the indices of its outcomes.
        let mut by_class = vec![Vec::new(); self.automaton.rules.columns];
        self.budget.spend(by_class.len())?;
        for (index, (_, _, classes)) in all.iter().enumerate() {
            self.budget.spend(2 * classes.len())?;
            for &class in classes {
                by_class[class as usize].push(index);
            }
        }
        let mut classes: Vec<usize> =
            (0..by_class.len()).filter(|&it| !by_class[it].is_empty()).collect();
        classes.sort_by_key(|&class| &by_class[class]);
        for alike in classes.chunk_by(|&a, &b| by_class[a] == by_class[b]) {
            let (indices, classes) = (&by_class[alike[0]], alike.iter().map(|&class| class as u32));
            let ways = indices.iter().map(|&index| all[index]);
            let shifted = ways.clone().map(|(way, next, _)| match way {
                Way::Within(run) => Some([&run[..], &[*next]].concat()),
                Way::Under { .. } => None,
            });
            let step = match shifted.collect() {
                Some(runs) => self.shift(runs)?,
                None => self.ask(ways.map(|way| way.0.clone()).collect(), false)?,
            };
            self.table.set(row as usize, classes, step);
        }
        Some(())
    }

    /// The step that leaves `runs`, with as much of them on the real stack as they have in common.
    fn shift(&mut self, mut runs: Vec<Run>) -> Option<Step> {
        runs = distinct(runs);
        let mut pushed = Vec::new();
        while let Some((lower, upper)) = self.split(&runs) {
            pushed.push(self.row(lower, true)?);
            runs = upper;
        }
        Some(Step { pushed, ..Step::new(Verb::Push, self.row(runs, false)?, Vec::new()) })
    }

    /// The lower and the upper halves of distinct `runs`, cut as low as can be. Each upper half has as many cuts
    /// as the others, and the halves that fit together must make just those runs.
    fn split(&self, runs: &[Run]) -> Option<(Vec<Run>, Vec<Run>)> {
        let cuts =
            |run: &Run| (1..run.len()).rev().filter(|&at| self.cuts[run[at] as usize]).collect();
        let places: Vec<Vec<usize>> = runs.iter().map(cuts).collect();
        (0..places.iter().map(Vec::len).min()?).rev().find_map(|above| {
            let halves = runs
                .iter()
                .zip(&places)
                .map(|(run, at)| (run[..=at[above]].to_vec(), run[at[above]..].to_vec()));
            let (lower, upper) = halves.unzip();
            let (lower, upper): (Vec<Run>, Vec<Run>) = (distinct(lower), distinct(upper));
            let fitting =
                |lower: &Run| upper.iter().filter(|upper| upper.first() == lower.last()).count();
            (lower.iter().map(fitting).sum::<usize>() == runs.len()).then_some((lower, upper))
        })
    }

    /// Pops the `row` of these `runs`, and joins them to the ways of `question`.
    fn answer(&mut self, row: u32, runs: &[Run], question: &Question) -> Option<()> {
        self.budget.spend(10 + 2 * runs.len() * question.len())?;
        let mut ways = Vec::new();
        for way in question.iter() {
            let mut lowers =
                runs.iter().filter_map(|run| run.strip_suffix(&[way.base()])).peekable();
            // Then no input asks this row.
            if lowers.peek().is_none() {
                return Some(());
            }
            ways.extend(lowers.filter_map(|lower| match *way {
                Way::Within(ref upper) => Some(Way::Within([lower, upper].concat())),
                Way::Under { head, below, .. } => Way::after(self.automaton, lower, head, below),
            }));
        }
        let within = ways
            .iter()
            .map(|way| if let Way::Within(run) = way { Some(run.clone()) } else { None });
        let step = match within.collect() {
            Some(runs) => {
                Step { pops: true, ..Step::new(Verb::Resume, self.row(runs, false)?, Vec::new()) }
            }
            None => self.ask(ways, true)?,
        };
        self.table.set(row as usize, [self.columns[question]], step);
        Some(())
    }
}
