//! Makes the chart's steps ahead, wherever the next input symbol leaves it only a few ways on.
//!
//! ```text
//! plain rules -> LR(1) states -> fused into steps that seldom touch the stack -> minimal -> short cuts -> packed
//! ```
//!
//! Where LR has a conflict, groups are first written out in place. If it stays, the steps join its ways or fork.
//!
//! An LR state is what the chart predicts and waits for in one column. A regular grammar takes its steps
//! for validation from its DFA instead, which needs no look-ahead. Every stage is capped, and past a cap
//! the chart does the job.

mod bounds;
mod conflict;
mod cuts;
mod effect;
mod fuse;
mod inline;
mod lr;
mod pack;
mod purpose;
mod rules;
mod runs;
mod shortcut;
mod table;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cky_runtime::Grammar;
use cky_runtime::tables::{Ahead, Later, Linear, Steps, Tables};
use once_cell::sync::OnceCell;

pub(crate) use pack::of_dfa;
pub(crate) use rules::Source;

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::STEP_WORK;
use fuse::Manner;
use lr::Automaton;
use purpose::{Budget, Purpose};
use table::Table;

/// Steps, and their scratch if they cover every input.
type Made = (Steps, Option<Linear>);

/// How often groups are written out in place, each time for the conflicts that the last has left.
const ROUNDS: usize = 3;

/// Makes the steps of one grammar when they are first wanted.
#[derive(Debug)]
pub struct Planner {
    /// `None` if the grammar is too large even to try.
    source: Option<Source>,
    /// Whether it is marked `#![deterministic]`, which is worth more work.
    insists: bool,
    automaton: OnceCell<Option<Automaton>>,
    /// By purpose.
    made: [OnceCell<Option<Made>>; 3],
}

impl Planner {
    pub(crate) fn new(source: Source, insists: bool) -> Arc<Self> {
        let source = Some(source).filter(|source| source.size() < STEP_WORK / 100);
        Arc::new(Self { source, insists, automaton: OnceCell::new(), made: Default::default() })
    }

    fn budget(&self) -> Budget {
        Budget(if self.insists { 5 * STEP_WORK } else { STEP_WORK })
    }

    fn automaton(&self) -> Option<&Automaton> {
        let build = || {
            let (source, mut budget) = (self.source.as_ref()?, self.budget());
            let mut new = |sides| {
                Automaton::new(rules::Rules::new(source, sides, &mut self.budget())?, &mut budget)
            };
            let mut automaton = new(source.sides())?;
            for _ in 0..ROUNDS {
                let Some(next) = inline::inlined(&automaton, source).and_then(&mut new) else {
                    break;
                };
                automaton = next;
            }
            Some(automaton)
        };
        self.automaton.get_or_init(build).as_ref()
    }

    fn made(&self, purpose: Purpose) -> Option<&Made> {
        self.made[purpose as usize].get_or_init(|| self.make(purpose)).as_ref()
    }

    fn make(&self, purpose: Purpose) -> Option<Made> {
        let source = self.source.as_ref().filter(|it| it.wants(purpose, self.insists))?;
        let automaton = self.automaton()?;
        let joins =
            purpose == Purpose::Validation && automaton.has_conflict() && !source.classes.overlap;
        // Sets of ways make a table larger, which only a small one can afford.
        let manners = [(Manner::Join, STEP_WORK / 4), (Manner::Both, STEP_WORK / 8)];
        let mut manners =
            manners.into_iter().filter(|_| joins).chain([(Manner::Fork, self.budget().0)]);
        manners.find_map(|(manner, work)| {
            let table = fuse::fuse(automaton, source, (purpose, manner), &mut Budget(work))?;
            self.finish(table, purpose)
        })
    }

    fn finish(&self, mut table: Table, purpose: Purpose) -> Option<Made> {
        let (source, automaton) = (self.source.as_ref()?, self.automaton()?);
        if purpose == Purpose::Validation {
            table = table.minimal(&mut self.budget());
        }
        let pack = |mut table: Table| {
            table.complete &= !source.classes.overlap;
            let linear = match purpose {
                _ if !table.complete => None,
                Purpose::Validation => Some(bounds::validation(&table)),
                Purpose::Trees | Purpose::Values => bounds::tree(&table, &automaton.rules, source),
            };
            let forking = (!table.complete).then(|| {
                let profiles =
                    if purpose == Purpose::Validation { Vec::new() } else { source.profiles() };
                pack::Forking { sides: &automaton.rules.sides, profiles }
            });
            Some((pack::pack(&table, forking)?, linear))
        };
        // Short cuts have longer programs, for which there may be no room.
        shortcut::shortened(&table, &mut self.budget()).and_then(pack).or_else(|| pack(table))
    }

    fn later(self: &Arc<Self>, purpose: Purpose) -> Ahead {
        let Some(source) = self.source.as_ref().filter(|it| it.wants(purpose, self.insists)) else {
            return Ahead::None;
        };
        // By then the chart has taken about as long as making the steps will.
        let patience = AtomicUsize::new(2048 + 16 * source.size());
        Ahead::Later(Box::new(Pending { planner: Arc::clone(self), purpose, patience }))
    }

    /// Lets `tables` make each kind of steps once they have had enough input for that to pay.
    pub(crate) fn defer(self: &Arc<Self>, tables: &mut Tables) {
        if !tables.regular {
            tables.steps = self.later(Purpose::Validation);
        }
        tables.tree_steps = self.later(Purpose::Trees);
        tables.value_steps = self.later(Purpose::Values);
    }

    /// The scratch for the steps of `tables` that validate and that build trees, which it makes now.
    pub fn linear(&self, tables: &Tables) -> [Option<Linear>; 2] {
        let linear = |purpose: Purpose| self.made(purpose)?.1;
        [
            if tables.regular { tables.linear[0] } else { linear(Purpose::Validation) },
            linear(Purpose::Trees),
        ]
    }

    /// Whether the steps of `grammar` cover every input, which proves it unambiguous and linear.
    ///
    /// # Errors
    ///
    /// Why not, as the end of a sentence. The span is empty if no rule is to blame.
    pub fn deterministic(&self, grammar: &Grammar) -> Result<(), Diagnostic> {
        let (Some(source), Some(automaton)) = (&self.source, self.automaton()) else {
            return Err(too_large());
        };
        if source.classes.overlap {
            let message = "a value of `#![tokens(T)]` may match several patterns";
            return Err(Diagnostic::error(Span::default(), message));
        }
        conflict::first(automaton, source, grammar).map_or(Ok(()), Err)
    }

    /// Makes the steps of a `grammar` that must be deterministic, or says why it is not.
    pub(crate) fn insist(&self, grammar: &mut Grammar) -> Result<(), Diagnostic> {
        self.deterministic(grammar)?;
        let tables = &mut grammar.__tables;
        tables.linear = self.linear(tables);
        let has_values =
            matches!(tables.value_steps, Ahead::None) || self.made(Purpose::Values).is_some();
        if has_values && tables.linear.iter().all(Option::is_some) {
            Ok(())
        } else {
            Err(too_large())
        }
    }
}

fn too_large() -> Diagnostic {
    Diagnostic::error(Span::default(), "its tables are past the limit on their size")
        .help("do without `deterministic`: the chart takes any grammar")
}

#[derive(Debug)]
struct Pending {
    planner: Arc<Planner>,
    purpose: Purpose,
    /// The bytes of input that are still left to the chart.
    patience: AtomicUsize,
}

impl Later for Pending {
    fn get(&self, len: usize) -> Option<&Steps> {
        let wait = || {
            self.patience
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |it| it.checked_sub(len))
        };
        if self.planner.made[self.purpose as usize].get().is_none() && wait().is_ok() {
            return None;
        }
        self.planner.made(self.purpose).map(|made| &made.0)
    }
}
