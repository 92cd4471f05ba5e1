//! Steps as a sparse table, before it is packed.

use cky_runtime::tables::{Op, Verb};
use rustc_hash::FxHashMap;

use super::Budget;
use super::effect::Effect;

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
    /// The productions that it reduces by, and where among them it shifts, if ways may have to be compared.
    pub(super) moves: Vec<u32>,
}

/// Row 0 is the start.
pub(super) struct Table {
    /// By row, its columns in ascending order, with their steps.
    pub(super) rows: Vec<Vec<(u32, u32)>>,
    /// The first columns are for classes.
    pub(super) classes: usize,
    pub(super) columns: usize,
    pub(super) steps: Vec<Step>,
    numbers: FxHashMap<Step, u32>,
    pub(super) weights: Vec<f64>,
    /// Whether no step is a fork or is undecided.
    pub(super) complete: bool,
}

impl Step {
    pub(super) fn new(verb: Verb, next: u32) -> Self {
        Self::doing(verb, next, Effect::default())
    }

    pub(super) fn doing(verb: Verb, next: u32, Effect { program, moves }: Effect) -> Self {
        Self { verb, pops: false, next, pushed: Vec::new(), program: program.0, moves }
    }

    /// The same with each row replaced.
    pub(super) fn map(&self, replace: impl Fn(u32) -> u32) -> Self {
        let next = if matches!(self.verb, Verb::Push | Verb::Resume | Verb::Fork) {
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
        let (rows, steps, numbers, weights) =
            (Vec::new(), Vec::new(), FxHashMap::default(), Vec::new());
        Self { rows, classes, columns: classes, steps, numbers, weights, complete: true }
    }

    /// One with the same columns and weights, and no rows.
    pub(super) fn emptied(&self) -> Self {
        Self { columns: self.columns, weights: self.weights.clone(), ..Self::new(self.classes) }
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

    pub(super) fn number(&mut self, step: Step) -> u32 {
        *self.numbers.entry(step).or_insert_with_key(|step| {
            self.complete &= !matches!(step.verb, Verb::Fork | Verb::Undecided);
            self.steps.push(step.clone());
            self.steps.len() as u32 - 1
        })
    }

    pub(super) fn set(&mut self, row: usize, columns: impl IntoIterator<Item = u32>, step: Step) {
        let step = self.number(step);
        self.rows[row].extend(columns.into_iter().map(|column| (column, step)));
    }

    /// With the rows merged that no input tells apart (Moore's algorithm), if the budget allows.
    pub(super) fn minimal(self, budget: &mut Budget) -> Self {
        let cost =
            self.rows.iter().map(|row| 4 + row.len() / 2).sum::<usize>() + 6 * self.steps.len();
        let (mut blocks, mut count) = (vec![0; self.rows.len()], 1);
        while budget.spend(cost).is_some() {
            let mut merged = self.emptied();
            let steps: Vec<u32> = self
                .steps
                .iter()
                .map(|step| merged.number(step.map(|row| blocks[row as usize])))
                .collect();
            let mut numbers: FxHashMap<Vec<u64>, u32> = FxHashMap::default();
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
