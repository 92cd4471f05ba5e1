//! Skips the questions whose answers all come to the same.
//!
//! Before a `)`, a name becomes a term and then an expression wherever it stands. The rows of the stack may answer
//! the first of those questions with different states, but all of them go on to ask the second. So the cell asks
//! that at once.

use cky_runtime::tables::Verb;
use rustc_hash::FxHashMap;

use super::Budget;
use super::table::{Step, Table};
use crate::collections::distinct;

/// The most questions that are skipped at once. Only a cycle has more.
const LONGEST: usize = 16;

/// A step of the new table, or `None` for a refusal.
type Outcome = Option<u32>;

/// The outcome of all that may follow a step, if they have one.
type Sequel = Option<Outcome>;

struct Shortener<'a> {
    old: &'a Table,
    new: Table,
    budget: &'a mut Budget,
    /// By question, the distinct steps that answer it.
    answers: Vec<Vec<u32>>,
    /// By old step, and by the class if the step depends on it.
    known: FxHashMap<(u32, Option<u32>), Outcome>,
}

/// The same steps with fewer questions, unless that is too much work.
pub(super) fn shortened(old: &Table, budget: &mut Budget) -> Option<Table> {
    let mut is_fork = vec![false; old.rows.len()];
    for step in old.steps.iter().filter(|step| step.verb == Verb::Fork) {
        is_fork[step.next as usize] = true;
    }
    let mut answers = vec![Vec::new(); old.columns];
    for (row, _) in old.rows.iter().zip(&is_fork).filter(|(_, is_fork)| !**is_fork) {
        for &(column, step) in row.iter().filter(|cell| cell.0 as usize >= old.classes) {
            answers[column as usize].push(step);
        }
    }
    let answers = answers.into_iter().map(distinct).collect();
    let mut this =
        Shortener { old, new: old.emptied(), budget, answers, known: FxHashMap::default() };
    for (row, is_fork) in old.rows.iter().zip(is_fork) {
        let mut cells = Vec::with_capacity(row.len());
        for &(column, step) in row {
            let class = Some(column).filter(|&it| !is_fork && (it as usize) < old.classes);
            cells.extend(this.follow(step, class, 0)?.map(|step| (column, step)));
        }
        this.new.rows.push(cells);
    }
    Some(this.new)
}

impl Shortener<'_> {
    /// What the old step of this `number` is sure to come to, before a `class` if that is known.
    fn follow(&mut self, number: u32, class: Option<u32>, depth: usize) -> Option<Outcome> {
        let step = &self.old.steps[number as usize];
        let class = class.filter(|_| matches!(step.verb, Verb::Ask | Verb::Resume));
        self.budget.spend(1)?;
        if let Some(&known) = self.known.get(&(number, class)) {
            return Some(known);
        }
        self.budget.spend(8 + step.program.len())?;
        let next = match (step.verb, class) {
            _ if depth > 2 * LONGEST => None,
            (Verb::Ask, _) => self.agreed(step.next, class, depth + 1)?,
            (Verb::Resume, Some(class)) => {
                let row = &self.old.rows[step.next as usize];
                Some(match row.binary_search_by_key(&class, |cell| cell.0) {
                    Ok(at) => self.follow(row[at].1, Some(class), depth + 1)?,
                    Err(_) => None,
                })
            }
            _ => None,
        };
        let outcome = match next.map(|next| next.map(|it| &self.new.steps[it as usize])) {
            Some(None) => None,
            // A fork has no program, and is entered from the row that has it.
            Some(Some(next)) if !matches!(next.verb, Verb::Fork | Verb::Undecided) => {
                Some(self.new.number(step.then(next)))
            }
            _ => Some(self.new.number(step.clone())),
        };
        self.known.insert((number, class), outcome);
        Some(outcome)
    }

    /// What all answers to a `question` come to, if they agree and leave the stack as it is.
    fn agreed(&mut self, question: u32, class: Option<u32>, depth: usize) -> Option<Sequel> {
        let mut agreed = None;
        for at in 0..self.answers[question as usize].len() {
            let answer = self.answers[question as usize][at];
            if self.old.steps[answer as usize].pops {
                return Some(None);
            }
            let outcome = self.follow(answer, class, depth)?;
            if *agreed.get_or_insert(outcome) != outcome {
                return Some(None);
            }
        }
        Some(agreed)
    }
}

impl Step {
    /// This and the `next`, which does not pop, as one.
    fn then(&self, next: &Self) -> Self {
        Self {
            pops: self.pops,
            program: [&self.program[..], &next.program].concat(),
            moves: [&self.moves[..], &next.moves].concat(),
            ..next.clone()
        }
    }
}
