//! Lays the rows of a table over each other, each in the first gap that fits (Tarjan and Yao, *Storing a
//! Sparse Table*, 1979).

use std::cmp::Reverse;
use std::collections::HashSet;

use cky_runtime::tables::{Action, Op, Steps, Verb};

use super::table::{Step, Table};

/// The columns that a cell can tell apart.
const NAMES: usize = 1 << (32 - Steps::TARGET_BITS);
/// The places that are tried for all rows together, before each is simply put near the end.
const TRIES: usize = 1 << 20;

/// `None` if it has more targets than a cell can name.
pub(super) fn pack(table: &Table) -> Option<Steps> {
    let (starts, len) = place(table)?;
    let (mut actions, mut programs): (Vec<Action>, Vec<Vec<Op>>) = (Vec::new(), Vec::new());
    let mut add = |action: Action, program: Vec<Op>| {
        actions.push(action);
        programs.extend(table.has_programs.then_some(program));
        (len + actions.len() - 1) as u32
    };
    let targets: Vec<u32> = (table.steps.iter())
        .map(|step| {
            let Step { verb, pops, mut next, pushed, mut program } =
                step.map(|row| starts[row as usize] as u32);
            for (index, &pushed) in pushed.iter().enumerate().rev() {
                let program = if index == 0 { std::mem::take(&mut program) } else { Vec::new() };
                next = add(Action { verb: Verb::Push, pops, next, pushed }, program);
            }
            let is_done = verb == Verb::Shift && program.is_empty();
            if is_done { next } else { add(Action { verb, pops, next, pushed: 0 }, program) }
        })
        .collect();
    let mut cells = vec![Steps::cell(0, Steps::VACANT); len];
    for (row, start) in table.rows.iter().zip(&starts) {
        for &(column, step) in row {
            cells[start + column as usize] = Steps::cell(column as usize, targets[step as usize]);
        }
    }
    (len + actions.len() < Steps::VACANT as usize).then(|| Steps {
        cells: cells.into_iter().collect(),
        actions: actions.into_iter().collect(),
        programs: programs.into_iter().collect(),
        weights: table.weights.iter().copied().collect(),
        start: starts[0] as u32,
        complete: table.complete,
    })
}

/// Where each row starts, and the number of cells. No two rows start in one place, nor in places that the
/// name of a column cannot tell apart.
fn place(table: &Table) -> Option<(Vec<usize>, usize)> {
    let modulus = if table.columns > NAMES { NAMES } else { usize::MAX };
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
        taken.resize(len + NAMES + table.rows.len() + table.columns, false);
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
