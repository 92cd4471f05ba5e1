//! Lays the rows of a table over each other, each in the first gap that fits (Tarjan and Yao, *Storing a
//! Sparse Table*, 1979).

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use cky_runtime::tables::{Action, Op, Steps, Verb};

use super::table::{Step, Table};

/// The places that are tried for all rows together, before each is simply put near the end.
const TRIES: usize = 1 << 20;

/// `None` if it has more targets or lines of programs than a cell can name.
pub(super) fn pack(table: &Table) -> Option<Steps> {
    let (starts, len) = place(table)?;
    let (mut actions, mut known) = (Vec::new(), HashMap::new());
    let mut add = |action: Action| {
        *known.entry(action).or_insert_with(|| {
            actions.push(action);
            (Steps::ACTIONS + actions.len() - 1) as u32
        })
    };
    let steps = table.steps.iter().map(|step| step.map(|row| starts[row as usize] as u32));
    let targets: Vec<u32> = steps.map(|step| target(&step, &mut add)).collect();
    let (ops, entries) = programs(&table.steps)?;
    let mut cells = vec![Steps::cell(0, Steps::VACANT); len];
    let mut programs = vec![[0; 2]; if ops.is_empty() { 0 } else { len }];
    for (row, start) in table.rows.iter().zip(&starts) {
        for (column, step) in row.iter().map(|cell| (cell.0 as usize, cell.1 as usize)) {
            cells[start + column] = Steps::cell(column, targets[step] as usize);
            if let Some(program) = programs.get_mut(start + column) {
                *program = entries[step].to_le_bytes();
            }
        }
    }
    (len.max(actions.len()) < Steps::ACTIONS).then(|| Steps {
        cells: cells.into_iter().collect(),
        actions: actions.into_iter().collect(),
        programs: programs.into_iter().collect(),
        ops: ops.into_iter().collect(),
        weights: table.weights.iter().copied().collect(),
        start: starts[0] as u32,
        complete: table.complete,
    })
}

/// The next state of `step`, or the first of its actions.
fn target(step: &Step, add: &mut impl FnMut(Action) -> u32) -> u32 {
    let &Step { verb, pops, next, .. } = step;
    match verb {
        Verb::Push => step
            .pushed
            .iter()
            .rfold(next, |next, &operand| add(Action { pops, verb, operand, next })),
        _ => add(Action { pops, verb, operand: next, next: 0 }),
    }
}

/// The lines of all distinct programs, and by step where its own start.
fn programs(steps: &[Step]) -> Option<(Vec<Op>, Vec<u16>)> {
    let (mut ops, mut known) = (Vec::new(), HashMap::from([(&[][..], 0)]));
    let entries = steps.iter().map(|Step { program, .. }| {
        let entry = known.entry(program).or_insert_with(|| {
            ops.resize(ops.len().max(1), Op::default());
            ops.extend(
                (1..).zip(program).map(|(len, &op)| Op { last: len == program.len(), ..op }),
            );
            ops.len() - program.len()
        });
        u16::try_from(*entry).ok()
    });
    let entries = entries.collect::<Option<_>>()?;
    Some((ops, entries))
}

/// Where each row starts, and the number of cells. No two rows start in one place, nor in places that the
/// name of a column cannot tell apart.
fn place(table: &Table) -> Option<(Vec<usize>, usize)> {
    let modulus = if table.columns > Steps::COLUMNS { Steps::COLUMNS } else { usize::MAX };
    if table.rows.len() > modulus {
        return None;
    }
    let mut order: Vec<usize> = (0..table.rows.len()).collect();
    order.sort_by_key(|&row| Reverse(table.rows[row].len()));
    let (mut starts, mut used) = (vec![0; order.len()], HashSet::new());
    let (mut taken, mut first_free, mut len): (Vec<bool>, usize, usize) = (Vec::new(), 0, 0);
    let window = (TRIES / order.len()).max(16);
    for row in order {
        let cells = &table.rows[row];
        let lowest = cells.iter().map(|cell| cell.0 as usize).min().unwrap_or(0);
        let mut start = first_free.max(len.saturating_sub(window)).saturating_sub(lowest);
        taken.resize(len + Steps::COLUMNS + table.rows.len() + table.columns, false);
        // Unoptimised, as the macros are, this loop is several times faster than one of iterators.
        let mut at = 0;
        while at < cells.len() || !used.insert(start % modulus) {
            let fits = at < cells.len() && !taken[start + cells[at].0 as usize];
            (start, at) = if fits { (start, at + 1) } else { (start + 1, 0) };
        }
        starts[row] = start;
        for cell in cells {
            taken[start + cell.0 as usize] = true;
            len = len.max(start + cell.0 as usize + 1);
        }
        // Its start must be a target below the number of cells, unless there is nothing at all.
        len = len.max((start + 1) * usize::from(len > 0));
        first_free += taken[first_free..].iter().take_while(|&&taken| taken).count();
    }
    Some((starts, len))
}
