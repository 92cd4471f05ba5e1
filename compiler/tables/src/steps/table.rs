//! Steps as a sparse table, before it is packed.

use std::collections::HashMap;

use cky_runtime::tables::{Op, Steps, Verb};

use super::Budget;
use crate::regular::Automaton;

/// What a cell says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Step {
    /// [`Verb::Push`] stands for any step that takes the input symbol, however little is `pushed`.
    pub(super) verb: Verb,
    pub(super) pops: bool,
    /// A row, or the column of a question.
    pub(super) next: u32,
    pub(super) pushed: Vec<u32>,
    pub(super) program: Vec<Op>,
}

/// Row 0 is the start.
pub(super) struct Table {
    /// By row, its columns with their steps.
    pub(super) rows: Vec<Vec<(u32, u32)>>,
    pub(super) columns: usize,
    pub(super) steps: Vec<Step>,
    numbers: HashMap<Step, u32>,
    pub(super) weights: Vec<f64>,
    pub(super) complete: bool,
}

impl Step {
    pub(super) fn new(verb: Verb, next: u32, program: Vec<Op>) -> Self {
        Self { verb, pops: false, next, pushed: Vec::new(), program }
    }

    /// The same with each row replaced.
    pub(super) fn map(&self, replace: impl Fn(u32) -> u32) -> Self {
        let next = if matches!(self.verb, Verb::Push | Verb::Resume) {
            replace(self.next)
        } else {
            self.next
        };
        Self { next, pushed: self.pushed.iter().copied().map(replace).collect(), ..self.clone() }
    }
}

impl Table {
    /// One with no rows, and a column for each of the `classes`, the edge and the invalid one included.
    pub(super) fn new(classes: usize) -> Self {
        let (rows, steps, numbers, weights) = (Vec::new(), Vec::new(), HashMap::new(), Vec::new());
        Self { rows, columns: classes, steps, numbers, weights, complete: true }
    }

    pub(super) fn add_row(&mut self) -> u32 {
        self.rows.push(Vec::new());
        self.rows.len() as u32 - 1
    }

    pub(super) fn add_column(&mut self) -> u32 {
        self.columns += 1;
        self.columns as u32 - 1
    }

    /// The index of `weight`, which is 0 for 1.
    pub(super) fn weight(&mut self, weight: f64) -> u32 {
        if weight.to_bits() == 1_f64.to_bits() {
            return 0;
        }
        self.weights.resize(self.weights.len().max(1), 1.0);
        self.weights.push(weight);
        self.weights.len() as u32 - 1
    }

    fn number(&mut self, step: Step) -> u32 {
        *self.numbers.entry(step).or_insert_with_key(|step| {
            self.complete &= step.verb != Verb::Undecided;
            self.steps.push(step.clone());
            self.steps.len() as u32 - 1
        })
    }

    pub(super) fn set(&mut self, row: usize, columns: impl IntoIterator<Item = u32>, step: Step) {
        let step = self.number(step);
        self.rows[row].extend(columns.into_iter().map(|column| (column, step)));
    }

    /// With the rows merged that no input tells apart (Moore's algorithm), if the budget allows.
    pub(super) fn minimal(mut self, budget: &mut Budget) -> Self {
        self.rows.iter_mut().for_each(|row| row.sort_unstable());
        let cost =
            self.rows.iter().map(|row| 4 + row.len() / 2).sum::<usize>() + 6 * self.steps.len();
        let (mut blocks, mut count) = (vec![0; self.rows.len()], 1);
        while budget.spend(cost).is_some() {
            let mut merged = Self::new(self.columns);
            let steps: Vec<u32> = self
                .steps
                .iter()
                .map(|step| merged.number(step.map(|row| blocks[row as usize])))
                .collect();
            let mut numbers: HashMap<Vec<u64>, u32> = HashMap::new();
            for (row, block) in self.rows.iter().zip(&mut blocks) {
                let cells = row.iter().map(|&(column, step)| (column, steps[step as usize]));
                let key =
                    cells.clone().map(|(column, step)| u64::from(column) << 32 | u64::from(step));
                *block = *numbers.entry(key.collect()).or_insert_with(|| {
                    merged.rows.push(cells.collect());
                    merged.rows.len() as u32 - 1
                });
            }
            // Blocks are numbered by their first rows, so if none has split, none has a new number.
            if std::mem::replace(&mut count, numbers.len()) == count {
                return merged;
            }
        }
        self
    }
}

/// The steps of a minimal DFA over `classes`, unless they are too large.
pub(crate) fn of_dfa(dfa: &Automaton<bool>, classes: usize) -> Option<Steps> {
    let mut table = Table::new(classes + 2);
    // The start takes the place of the dead state, which needs no row.
    let row = |state: u16| if state == dfa.start { 0 } else { u32::from(state) };
    table.rows.resize(dfa.rows.len(), Vec::new());
    table.steps =
        (0..dfa.rows.len() as u32).map(|row| Step::new(Verb::Push, row, Vec::new())).collect();
    for ((moves, &accepts), state) in dfa.rows.iter().zip(&dfa.labels).zip(0..) {
        let edge = accepts.then_some((classes as u32, 0));
        let live =
            (0..).zip(moves).filter(|it| *it.1 != 0).map(|(class, &next)| (class, row(next)));
        table.rows[row(state) as usize].extend(live.chain(edge));
    }
    super::pack::pack(&table)
}
