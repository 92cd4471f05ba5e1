//! The run of `recover`: the same actions on a tree that may be repaired, less those that would see what was made up.
//!
//! A value that cannot be made is *lost*. A stand-in has its place on the stack, and whatever needs it is lost too. That is
//! harmless for a text which nothing binds. But a token that was invented, or an action that is left out or fails,
//! is *damage*: every node around it is lost, up to one that falls back.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Failure, Reduction, Run, Value, explain, place};
use crate::parser::Nodes;
use crate::tree::{Record, Scar};
use crate::{Error, Grammar, Input, Parser};

/// What the step of one kind of node does.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// For each value that it takes off the stack, from left to right, 1 if it needs that and otherwise 0.
    pub slots: &'static [u8],
    /// The sum of those of the constants that hold.
    pub flags: u8,
}

impl Plan {
    /// It leaves a value on the stack.
    pub const PUSHES: u8 = 1;
    /// It runs an action.
    pub const ACTS: u8 = 2;
    /// Its value or its action has the text of the node.
    pub const READS: u8 = 4;
    /// Its rule has a fallback, whose step is known by the kind plus the number of plans.
    pub const FALLS_BACK: u8 = 8;

    #[inline]
    fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

#[derive(Debug)]
pub struct Recovery<'p> {
    nodes: Result<Nodes<'p>, Error>,
    /// By kind.
    plans: &'static [Plan],
}

impl<'p> Recovery<'p> {
    #[inline]
    pub fn new<T, I: Input<T> + ?Sized>(
        parser: &'p mut Parser<'_, T>,
        input: &I,
        plans: &'static [Plan],
    ) -> Self {
        Self { nodes: parser.recover_nodes(&input.read().1), plans }
    }
}

impl<V: Value, E> Run<V, E> for Recovery<'_> {
    type Stack = Vec<V>;
    type Output = (Option<V>, Vec<E>);
    const FALLS_BACK: bool = true;

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "the linker drops the tables that it does not read")]
    fn run<T>(
        self,
        grammar: &Grammar<T>,
        tokens: &[T],
        lift: impl Fn(Error) -> E,
        mut reduce: impl FnMut(&mut Vec<V>, Reduction) -> Result<(), Failure<E>>,
    ) -> Self::Output {
        let Nodes { records, tape, scars, repairs } = match self.nodes {
            Ok(nodes) => nodes,
            Err(error) => return (None, alloc::vec![lift(error)]),
        };
        let mut errors: Vec<_> =
            repairs.into_iter().map(|it| (it.error.offset(), lift(it.error))).collect();
        let alphabet = &grammar.__tables.alphabet;
        let mut ledger = Ledger::new(scars, alphabet.ranges.is_empty());
        let mut stack = <Vec<V> as super::Stack<V>>::new();
        for (index, &record) in records.as_chunks().0.iter().enumerate() {
            let record = Record::new(record);
            let (kind, span) = (record.kind_index(), tape.span(record.span()));
            let mut step = Some(kind);
            if !ledger.is_clean() {
                let plan = self.plans[kind];
                let first = stack.len() - plan.slots.len();
                let lacks = stack[first..]
                    .iter()
                    .zip(plan.slots)
                    .any(|(value, &slot)| slot == 1 && value.is_lost());
                if !ledger.admits(plan, record, index, lacks) {
                    stack.truncate(first);
                    step = ledger.lose(self.plans, record, index, &mut stack);
                }
            }
            while let Some(kind) = step.take()
                && let Err(failure) = reduce(&mut stack, Reduction { kind, span: span.clone() })
            {
                let offset = place(grammar, tokens, span.clone()).start;
                errors.push((offset, explain(failure, grammar, tokens, span.clone(), &lift)));
                ledger.damage.push(index);
                step = ledger.lose(self.plans, record, index, &mut stack);
            }
        }
        errors.sort_by_key(|error| error.0);
        let value = stack.pop().filter(|value| !value.is_lost() && ledger.damage.is_empty());
        (value, errors.into_iter().map(|error| error.1).collect())
    }
}

/// What the repairs have done to the nodes so far.
struct Ledger<'p> {
    /// The positions at which the text is not what the tokens are.
    altered: Vec<usize>,
    /// The scars that lie past all nodes so far, and the invented tokens that lie before that but in none of them.
    ahead: &'p [Scar],
    invented: Vec<usize>,
    /// The index of each node whose damage no fallback has made good yet.
    damage: Vec<usize>,
}

impl<'p> Ledger<'p> {
    /// An action on a text of tokens expects anything between them. One on characters does not, so unless the input
    /// `has_tokens` what is taken out alters the text too.
    fn new(scars: &'p [Scar], has_tokens: bool) -> Self {
        let altered =
            scars.iter().filter(|scar| !(has_tokens && scar.is_cut())).map(|scar| scar.position());
        Self { altered: altered.collect(), ahead: scars, invented: Vec::new(), damage: Vec::new() }
    }

    #[inline]
    fn is_clean(&self) -> bool {
        self.altered.is_empty() && self.damage.is_empty()
    }

    /// Whether the step of the node at `index` can be taken. It `lacks` a value if one that it needs is lost.
    fn admits(&mut self, plan: Plan, record: Record, index: usize, lacks: bool) -> bool {
        let Range { start, end } = record.span();
        while let [scar, rest @ ..] = self.ahead
            && scar.position() < end
        {
            self.invented.extend(scar.is_invented().then(|| scar.position()));
            self.ahead = rest;
        }
        while self.invented.pop_if(|position| *position >= start).is_some() {
            self.damage.push(index);
        }
        let is_damaged = self.damage.last().is_some_and(|&last| last >= record.below(index).start);
        let is_altered = plan.has(Plan::READS)
            && self
                .altered
                .get(self.altered.partition_point(|&it| it < start))
                .is_some_and(|&it| it < end);
        let is_whole = !(is_damaged || is_altered || lacks);
        if !is_whole && plan.has(Plan::ACTS) {
            self.damage.push(index);
        }
        is_whole
    }

    /// Notes that the node at `index` has no value, and returns the step of its fallback, if any.
    fn lose<V: Value>(
        &mut self,
        plans: &[Plan],
        record: Record,
        index: usize,
        stack: &mut Vec<V>,
    ) -> Option<usize> {
        let (kind, first) = (record.kind_index(), record.below(index).start);
        if plans[kind].has(Plan::FALLS_BACK) {
            self.damage.truncate(self.damage.partition_point(|&it| it < first));
            return Some(plans.len() + kind);
        }
        stack.extend(plans[kind].has(Plan::PUSHES).then(V::lost));
        None
    }
}
