//! Fuses all that the LR automaton does before one input symbol into one step.
//!
//! A state of the steps is a *run*: the top of the LR stack, back to a [cut](super::cuts). Reductions inside
//! the run are done here and now. One that reaches below it becomes a question to the run on the real stack,
//! and a shift onto a cut pushes the run before it.
//!
//! To build trees, each LR state that predicts a node has a mark, from when something comes on top of it.

use std::collections::{HashMap, HashSet};

use cky_runtime::tables::{Op, Verb};

use super::lr::{Automaton, Choice};
use super::table::{Step, Table};
use super::{Budget, Purpose, Source};
use crate::normal::Symbol;

/// A `head` has ended that began `below` LR states under the top of the real stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    head: Symbol,
    kind: Option<u32>,
    below: usize,
}

/// What is known of the runs that begin with one LR state.
#[derive(Clone, Default)]
struct Base {
    /// The rows that can lie under them.
    rows: Vec<u32>,
    /// What they can ask.
    questions: Vec<Question>,
}

struct Fuser<'a> {
    automaton: &'a Automaton,
    budget: &'a mut Budget,
    cuts: Vec<bool>,
    /// By production, the node that it makes and the index of its weight.
    effects: Vec<(Option<u32>, u32)>,
    /// By LR state.
    marked: Vec<bool>,
    table: Table,
    /// By row, its run and whether it is for the stack.
    runs: Vec<(Vec<u32>, bool)>,
    rows: HashMap<(Vec<u32>, bool), u32>,
    columns: HashMap<Question, u32>,
    bases: Vec<Base>,
    /// Each base with each of its questions and rows.
    asked: HashSet<(u32, Question)>,
    stacked: HashSet<(u32, u32)>,
    unanswered: Vec<(u32, Question)>,
    answered: HashSet<(u32, Question)>,
}

/// `None` if the steps are too many.
pub(super) fn fuse(
    automaton: &Automaton,
    source: &Source,
    purpose: Purpose,
    budget: &mut Budget,
) -> Option<Table> {
    let mut table = Table::new(automaton.rules.columns + 1);
    let mut kept = vec![false; automaton.rules.starts.len()];
    let effects = automaton.rules.productions.iter().map(|production| {
        let kind = source.kind(production, purpose);
        kept[production.head] |= kind.is_some();
        (kind, if purpose == Purpose::Trees { table.weight(production.weight) } else { 0 })
    });
    let effects = effects.collect();
    let marked = automaton.states.iter().map(|state| state.gotos.iter().any(|goto| kept[goto.0]));
    let mut fuser = Fuser {
        automaton,
        budget,
        cuts: super::cuts::cuts(automaton),
        effects,
        marked: marked.collect(),
        table,
        runs: Vec::new(),
        rows: HashMap::new(),
        columns: HashMap::new(),
        bases: vec![Base::default(); automaton.states.len()],
        asked: HashSet::new(),
        stacked: HashSet::new(),
        unanswered: Vec::new(),
        answered: HashSet::new(),
    };
    fuser.row(&[0], false);
    let mut next = 0;
    while next < fuser.runs.len() {
        if !fuser.runs[next].1 {
            fuser.explore(next)?;
        }
        while let Some((row, question)) = fuser.unanswered.pop() {
            fuser.answer(row, question)?;
        }
        next += 1;
    }
    Some(fuser.table)
}

/// A program that is being written, with as much in each line as fits.
#[derive(Clone, Default)]
struct Program(Vec<Op>);

impl Program {
    /// The last line if `fits` says that there is room in it, or else a new one.
    fn line(&mut self, fits: impl Fn(&Op) -> bool) -> &mut Op {
        if !self.0.last().is_some_and(|op| !op.ends && op.value == 0 && fits(op)) {
            self.0.push(Op::default());
        }
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    fn mark(&mut self) {
        self.line(|_| false).marks = true;
    }

    fn drop_marks(&mut self, count: usize) {
        (0..count).for_each(|_| self.line(|op| op.drops < u8::MAX).drops += 1);
    }

    fn end(&mut self, kind: Option<u32>) {
        if let Some(kind) = kind {
            let op = self.line(|_| true);
            (op.ends, op.value) = (true, kind);
        }
    }

    fn weigh(&mut self, weight: u32) {
        if weight != 0 {
            self.line(|_| true).value = weight;
        }
    }
}

impl Fuser<'_> {
    fn row(&mut self, run: &[u32], is_stacked: bool) -> u32 {
        *self.rows.entry((run.to_vec(), is_stacked)).or_insert_with_key(|key| {
            self.runs.push(key.clone());
            self.table.add_row()
        })
    }

    fn marks(&self, states: &[u32]) -> usize {
        states.iter().filter(|&&state| self.marked[state as usize]).count()
    }

    /// Fills the row of a state.
    fn explore(&mut self, row: usize) -> Option<()> {
        let Automaton { rules, states } = self.automaton;
        let run = self.runs[row].0.clone();
        let choices =
            states[*run.last()? as usize].choices.iter().map(|&(class, choice)| (choice, class));
        // The LR stack, and its program so far, for some classes that have gone the same way.
        let mut pending = vec![(run, Program::default(), choices.collect::<Vec<_>>())];
        while let Some((run, program, mut choices)) = pending.pop() {
            self.budget.spend(2 * choices.len())?;
            choices.sort_unstable();
            for alike in choices.chunk_by(|a, b| a.0 == b.0) {
                self.budget.spend(10 + run.len() + program.0.len())?;
                let (mut run, mut program) = (run.clone(), program.clone());
                let top = run.len() - 1;
                let step = match alike[0].0 {
                    // Only left recursion behind empty rules piles up more states than there are.
                    Choice::Reduce(production) if run.len() <= 3 * states.len() => {
                        let (kind, weight) = self.effects[production as usize];
                        let production = rules.productions[production as usize];
                        let (head, len) = (production.head, production.len as usize);
                        program.weigh(weight);
                        if len == 0 && self.marked[run[top] as usize] {
                            program.mark();
                        }
                        let left = run.len().saturating_sub(len);
                        program.drop_marks(self.marks(&run[left.min(top)..top]));
                        if left > 0 {
                            program.end(kind);
                            run.truncate(left);
                            let Some(next) = states[run[left - 1] as usize].goto(head) else {
                                continue;
                            };
                            run.push(next);
                            let next = &states[next as usize];
                            let choices =
                                alike.iter().filter_map(|it| Some((next.choice(it.1)?, it.1)));
                            pending.push((run, program, choices.collect()));
                            continue;
                        }
                        let column =
                            self.ask(run[0], Question { head, kind, below: len - run.len() });
                        Step::new(Verb::Ask, column, program.0)
                    }
                    Choice::Shift(next) => {
                        if self.marked[run[top] as usize] {
                            program.mark();
                        }
                        run.push(next);
                        self.shift(&run, program)
                    }
                    Choice::Reduce(_) | Choice::Conflict(_) => {
                        Step::new(Verb::Undecided, 0, Vec::new())
                    }
                };
                self.table.set(row, alike.iter().map(|it| it.1), step);
            }
        }
        Some(())
    }

    /// The step that leaves `run`, with all before its last cut on the real stack.
    fn shift(&mut self, run: &[u32], program: Program) -> Step {
        let pieces: Vec<&[u32]> = run.chunk_by(|_, &next| !self.cuts[next as usize]).collect();
        let mut pushed = Vec::new();
        for pair in pieces.windows(2) {
            let row = self.row(pair[0], true);
            self.stack(row, pair[1][0]);
            pushed.push(row);
        }
        let next = self.row(pieces[pieces.len() - 1], false);
        Step { pushed, ..Step::new(Verb::Push, next, program.0) }
    }

    /// Notes that `row` can lie under the runs that begin with `base`.
    fn stack(&mut self, row: u32, base: u32) {
        if self.stacked.insert((base, row)) {
            let base = &mut self.bases[base as usize];
            base.rows.push(row);
            self.unanswered.extend(base.questions.iter().map(|&question| (row, question)));
        }
    }

    /// Notes that the runs that begin with `base` can ask `question`, and returns its column.
    fn ask(&mut self, base: u32, question: Question) -> u32 {
        if self.asked.insert((base, question)) {
            let base = &mut self.bases[base as usize];
            base.questions.push(question);
            self.unanswered.extend(base.rows.iter().map(|&row| (row, question)));
        }
        *self.columns.entry(question).or_insert_with(|| self.table.add_column())
    }

    fn answer(&mut self, row: u32, question: Question) -> Option<()> {
        self.budget.spend(4)?;
        if !self.answered.insert((row, question)) {
            return Some(());
        }
        self.budget.spend(20)?;
        let (mut run, mut program) = (self.runs[row as usize].0.clone(), Program::default());
        let left = run.len().saturating_sub(question.below);
        program.drop_marks(self.marks(&run[left..]));
        let step = if left == 0 {
            let column =
                self.ask(run[0], Question { below: question.below - run.len(), ..question });
            Step { pops: true, ..Step::new(Verb::Ask, column, program.0) }
        } else {
            let Some(next) = self.automaton.states[run[left - 1] as usize].goto(question.head)
            else {
                return Some(());
            };
            program.end(question.kind);
            let stays = question.below == 0 && self.cuts[next as usize];
            if stays {
                self.stack(row, next);
            }
            run.truncate(if stays { 0 } else { left });
            run.push(next);
            Step { pops: !stays, ..Step::new(Verb::Resume, self.row(&run, false), program.0) }
        };
        self.table.set(row as usize, [self.columns[&question]], step);
        Some(())
    }
}
