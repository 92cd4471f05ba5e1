//! Lays the rows of a table over each other, each in the first gap that fits (Tarjan and Yao, *Storing a
//! Sparse Table*, 1979).

use std::cmp::Reverse;

use cky_runtime::tables::{Action, Fold, Follow, Forks, Held, Op, Profile, Steps, Verb};
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Side;
use super::table::{Step, Table};
use crate::regular::Automaton;

/// The places that are tried for all rows together, before each is simply put near the end.
const TRIES: usize = 1 << 20;

/// What the [`Forks`] of a table are made from. Steps that validate have no profiles.
pub(super) struct Forking<'a> {
    pub(super) sides: &'a [Side],
    pub(super) profiles: Vec<Profile>,
}

/// `None` if it has more targets or lines of programs than a cell can name.
pub(super) fn pack(table: &Table, forking: Option<Forking<'_>>) -> Option<Steps> {
    let (starts, len) = place(table)?;
    let (mut actions, mut known) = (Vec::new(), FxHashMap::default());
    let mut add = |action: Action| {
        *known.entry(action).or_insert_with(|| {
            actions.push(action);
            (Steps::ACTIONS + actions.len() - 1) as u32
        })
    };
    let targets: Vec<u32> =
        table.steps.iter().map(|step| target(step, table, &starts, &mut add)).collect();
    let (ops, entries) = programs(&table.steps)?;
    let mut cells = vec![Steps::cell(0, Steps::VACANT); len];
    let mut programs = vec![[0; 2]; if ops.is_empty() { 0 } else { len }];
    let (traces, firsts) =
        forking.as_ref().map(|it| traces(&table.steps, &entries, it)).unwrap_or_default();
    let mut by_cell = vec![[0; 4]; if traces.is_empty() { 0 } else { len }];
    for (row, start) in table.rows.iter().zip(&starts) {
        for (column, step) in row.iter().map(|cell| (cell.0 as usize, cell.1 as usize)) {
            cells[start + column] = Steps::cell(column, targets[step] as usize);
            if let Some(program) = programs.get_mut(start + column) {
                *program = entries[step].to_le_bytes();
            }
            if let Some(trace) = by_cell.get_mut(start + column) {
                *trace = firsts[step].to_le_bytes();
            }
        }
    }
    let forks = forking.map(|Forking { profiles, .. }| Forks {
        follow: if profiles.is_empty() { Follow::VERDICT } else { Follow::TREE },
        entries: Held::Owned(by_cell.into()),
        traces: traces.into_iter().map(u32::to_le_bytes).collect(),
        profiles: Held::Owned(profiles.into()),
    });
    (len.max(actions.len()) < Steps::ACTIONS).then(|| Steps {
        cells: cells.into_iter().collect(),
        actions: actions.into_iter().collect(),
        programs: programs.into_iter().collect(),
        ops: ops.into_iter().collect(),
        weights: table.weights.iter().copied().collect(),
        start: starts[0] as u32,
        complete: table.complete,
        forks: forks.map(|forks| Held::Owned(Box::new(forks))),
    })
}

/// The next state of `step`, or the first of its actions.
fn target(
    step: &Step,
    table: &Table,
    starts: &[usize],
    add: &mut impl FnMut(Action) -> u32,
) -> u32 {
    let (&Step { verb, pops, next, .. }, start) = (step, |row: u32| starts[row as usize] as u32);
    match verb {
        Verb::Push => step
            .pushed
            .iter()
            .rfold(start(next), |next, &row| add(Action { pops, verb, operand: start(row), next })),
        Verb::Fork => add(Action {
            pops,
            verb,
            operand: start(next),
            next: table.rows[next as usize].len() as u32,
        }),
        Verb::Resume => add(Action { pops, verb, operand: start(next), next: 0 }),
        Verb::Ask | Verb::Undecided => add(Action { pops, verb, operand: next, next: 0 }),
    }
}

/// The distinct traces of `steps`, whose programs start at `entries`, and by step where its own starts.
fn traces(steps: &[Step], entries: &[u16], forking: &Forking<'_>) -> (Vec<u32>, Vec<u32>) {
    let (mut traces, mut firsts, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (step, &entry) in steps.iter().zip(entries).filter(|_| !forking.profiles.is_empty()) {
        firsts.push(*known.entry((entry, &step.moves)).or_insert_with(|| {
            let first = traces.len();
            traces.extend([entry.into(), step.program.len() as u32, 0]);
            for &production in &step.moves {
                let shift = [Fold { side: Fold::SHIFT, below: 0 }];
                let side = forking.sides.get(production as usize);
                traces
                    .extend(side.map_or(&shift[..], |it| &it.folds).iter().map(|it| it.to_word()));
            }
            traces[first + 2] = (traces.len() - first - 3) as u32;
            first as u32
        }));
    }
    (traces, firsts)
}

/// The lines of all distinct programs, and by step where its own start.
fn programs(steps: &[Step]) -> Option<(Vec<Op>, Vec<u16>)> {
    let (mut ops, mut known) = (Vec::new(), FxHashMap::from_iter([(&[][..], 0)]));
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
    let (mut starts, mut used) = (vec![0; order.len()], FxHashSet::default());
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

/// The steps of a minimal DFA over `classes`, unless they are too large.
pub(crate) fn of_dfa(dfa: &Automaton<bool>, classes: usize) -> Option<Steps> {
    let mut table = Table::new(classes + 2);
    // The start takes the place of the dead state, which needs no row.
    let row = |state: u16| if state == dfa.start { 0 } else { u32::from(state) };
    table.rows.resize(dfa.rows.len(), Vec::new());
    table.steps = (0..dfa.rows.len() as u32).map(|row| Step::new(Verb::Push, row)).collect();
    for ((moves, &accepts), state) in dfa.rows.iter().zip(&dfa.labels).zip(0..) {
        let edge = accepts.then_some((classes as u32, 0));
        let live =
            (0..).zip(moves).filter(|it| *it.1 != 0).map(|(class, &next)| (class, row(next)));
        table.rows[row(state) as usize].extend(live.chain(edge));
    }
    pack(&table, None)
}
