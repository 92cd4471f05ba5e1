//! The scratch that suffices for steps which cover every input.

use cky_runtime::tables::Linear;

use super::rules::Rules;
use super::table::Table;
use super::{Purpose, Source};
use crate::normal::Atom;

/// A word for each row that one symbol can push.
pub(super) fn validation(table: &Table) -> Linear {
    Linear {
        each: table.steps.iter().map(|step| step.pushed.len()).max().unwrap_or(0) as u32,
        fixed: 0,
    }
}

/// Three words for each node, two for each level of the stacks, and room for the longest program.
pub(super) fn tree(table: &Table, rules: &Rules, source: &Source) -> Option<Linear> {
    let marks = table.steps.iter().map(|step| {
        step.program.iter().map(|op| i64::from(op.marks) - i64::from(op.drops)).sum::<i64>()
    });
    let levels = marks.max().unwrap_or(0).max(validation(table).each.into());
    let longest =
        i64::from(table.steps.iter().map(|step| step.program.len() as u32).max().unwrap_or(0));
    let mut rates = std::iter::successors(Some(0), |rate| Some(rate + 1 + rate / 4)).take(60);
    let (rate, spare) = rates.find_map(|rate| Some((rate, surplus(rules, source, rate)?)))?;
    let fixed = 3 * spare.max(0) + 2 * levels + 5 * longest + 2;
    Some(Linear { each: (3 * rate + 2 * levels).try_into().ok()?, fixed: fixed.try_into().ok()? })
}

/// The most by which the nodes of a tree exceed `rate` for each input symbol, unless that seems to have no
/// bound. It is the longest derivation, by Bellman and Ford's algorithm.
fn surplus(rules: &Rules, source: &Source, rate: i64) -> Option<i64> {
    let users = rules.users();
    let mut most: Vec<Option<i64>> = vec![None; rules.starts.len()];
    let mut pending: std::collections::VecDeque<usize> =
        (1..rules.productions.len()).rev().collect();
    let mut is_pending = vec![true; rules.productions.len()];
    for _ in 0..16 * rules.productions.len() + 256 {
        let Some(index) = pending.pop_front() else {
            let Some(Atom::Symbol(start)) = rules.places[0].next else { return None };
            return most[start].or(Some(0));
        };
        is_pending[index] = false;
        let production = &rules.productions[index];
        let own = i64::from(source.kind(production, Purpose::Trees).is_some());
        let total = rules.atoms(production).try_fold(own, |total, atom| match atom {
            Atom::Symbol(child) => Some(total.saturating_add(most[child]?)),
            Atom::Terminal(_) => Some(total - rate),
        });
        if total > Some(i64::from(u32::MAX)) {
            return None;
        } else if total > most[production.head] {
            most[production.head] = total;
            let idle = users[production.head]
                .iter()
                .filter(|&&it| !std::mem::replace(&mut is_pending[it], true));
            pending.extend(idle);
        }
    }
    None
}
