//! Follows the ways of a fork side by side until one is left, so that a conflict costs only what it touches (after
//! *Elkhound: A Fast, Practical GLR Parser Generator*, 2004).
//!
//! Meanwhile the real stack is only read, and no node is written. Ways that come to the same stack become one, if
//! [`compare`] can tell which. Where ways multiply instead, this gives up and the chart takes the input.
//!
//! ```text
//! scratch  the real stack, or a tree's records | the ways | three lists for a turn | heap … a tree's levels
//! ```

mod compare;
mod heap;
mod turn;

use core::ops::Range;

pub(crate) use compare::Preference;

use crate::scratch::{Full, Scratch};
use crate::tables::{Forks, Steps};
use crate::word::{pack, shift, unpack};
use heap::{Heap, Log, Stack, Top};
use turn::{Halt, List, Turn, WAYS, Way};

/// The words before the heap.
const LISTS: usize = 4 * 2 * WAYS;

/// The cells that may be passed in forks: so many, and a wage for each `BYTES` of input that have come.
const ALLOWANCE: usize = 1024;
const BYTES: usize = 16;
/// The wage at which forks take about the time of the chart.
const CHART_WAGE: usize = 24 * BYTES;
/// The chart is quicker where it only validates, and each symbol is a character.
const CHARACTER_WAGE: usize = 6 * BYTES;
/// A memo that knows every step is quicker still.
#[cfg(feature = "alloc")]
const MEMO_WAGE: usize = BYTES / 4;

/// The ways that are being followed. They lie in scratch.
#[derive(Clone, Copy)]
pub(crate) struct Ways {
    /// With none, the steps are on the real stack.
    pub(crate) count: usize,
    /// The words of the heap.
    len: usize,
    /// The bytes of the input so far, and the cells of all its forks.
    earned: usize,
    spent: usize,
    wage: usize,
}

/// One input symbol, and what is to be done with it.
pub(crate) struct Request<'a> {
    pub(crate) classes: Classes<'a>,
    /// From the end of the last symbol to the start of this one, and the end of this one.
    pub(crate) gap: Range<usize>,
    pub(crate) stop: usize,
    /// Unless there are ways already, the row and the depth of the real stack to set out from.
    pub(crate) from: (usize, usize),
    /// Whether to take the symbol, rather than to say whether it could be.
    pub(crate) takes: bool,
    /// Where the lists may start in scratch.
    pub(crate) base: usize,
    /// For a tree, how many levels lie at the end of scratch, and how to choose.
    pub(crate) levels: usize,
    pub(crate) preference: Preference,
}

pub(crate) enum Classes<'a> {
    One(usize),
    /// One of the user's tokens is of those below a number that pass a test.
    Some(usize, &'a dyn Fn(usize) -> bool),
}

pub(crate) enum Reply {
    /// No way takes the symbol, and nothing has changed.
    Dead,
    /// The chart must decide.
    Undecided,
    /// Several ways go on.
    Forked,
    /// One is left, and it is on the real stack. For a tree, the words `notes` of scratch hold the start of a
    /// program, the end of its symbol and the gap before that for each cell that it has passed, last first, and there is room to run them.
    Settled { state: usize, depth: usize, notes: Range<usize> },
}

impl Ways {
    pub(crate) const NONE: Self = Self { count: 0, len: 0, earned: 0, spent: 0, wage: CHART_WAGE };

    /// The words that they take in scratch.
    #[inline]
    pub(crate) fn words(self) -> usize {
        if self.count == 0 { 0 } else { LISTS + self.len }
    }

    /// Lowers the wage for an input of `len` bytes, since the chart has a memo that would serve for some `total`. To
    /// fill that takes about as long as to pass each cell of the `steps` once.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn compete(&mut self, steps: &Steps, len: usize, total: usize) {
        self.wage = CHART_WAGE.min(MEMO_WAGE + BYTES * steps.cells.len() / total);
        // So one costly fork near the start of a long input does not hand all of it over.
        self.earn(len / 16);
    }

    /// Lowers the wage, since only a verdict on characters is wanted.
    #[inline]
    pub(crate) fn validate_characters(&mut self) {
        self.wage = self.wage.min(CHARACTER_WAGE);
    }

    /// Allows the work of `len` more bytes of input.
    #[inline]
    pub(crate) fn earn(&mut self, len: usize) {
        self.earned = self.earned.saturating_add(len);
    }
}

/// What a tree's level takes.
const LEVEL: usize = 2;

/// The real stack, the lists and the heap, unless there is no room for the lists.
#[inline(always)]
#[allow(clippy::inline_always, reason = "it is arithmetic on one slice")]
fn carve<'a, const TREES: bool>(
    words: &'a mut [u64],
    request: &Request<'_>,
    len: usize,
) -> Result<(&'a [u64], &'a mut [List; 4], Heap<'a>), Full> {
    let (front, rest) = words.split_at_mut_checked(request.base).ok_or(Full)?;
    let (rest, back) =
        rest.split_at_mut(rest.len().checked_sub(LEVEL * request.levels).ok_or(Full)?);
    let (lists, words) = rest.split_at_mut_checked(LISTS).ok_or(Full)?;
    let lists = lists.as_chunks_mut::<2>().0.as_chunks_mut().0.first_chunk_mut().ok_or(Full)?;
    let most = words.len().min(Heap::MOST);
    Ok((
        if TREES { back } else { front },
        lists,
        Heap { words: &mut words[..most], len, peak: len },
    ))
}

pub(crate) fn follow<const TREES: bool>(
    steps: &Steps,
    forks: &Forks,
    ways: &mut Ways,
    scratch: &mut Scratch<'_>,
    request: &Request<'_>,
) -> Reply {
    let is_new = ways.count == 0;
    loop {
        match turn::<TREES>(steps, forks, ways, scratch, request) {
            Ok(None) => return Reply::Dead,
            Ok(Some(way)) if request.takes && ways.count == 1 && !way.stack.has_junction() => {
                return settle::<TREES>(forks, ways, way, scratch, request)
                    .unwrap_or(Reply::Undecided);
            }
            Ok(Some(_)) => return Reply::Forked,
            Err(Halt::NoRoom)
                if (is_new || ways.len < Heap::MOST / 2)
                    && scratch.grow(LEVEL * request.levels).is_ok() => {}
            Err(_) => return Reply::Undecided,
        }
    }
}

/// Returns the first of the ways that take the symbol. Until they all have, it changes nothing that is in use.
#[inline(always)]
#[allow(clippy::inline_always, reason = "it has one caller")]
fn turn<const TREES: bool>(
    steps: &Steps,
    forks: &Forks,
    ways: &mut Ways,
    scratch: &mut Scratch<'_>,
    request: &Request<'_>,
) -> Result<Option<Way>, Halt> {
    let (row, depth) = request.from;
    let len = if ways.count == 0 { 1 } else { ways.len };
    let (real, [current, lists @ ..], heap) = carve::<TREES>(scratch.words(), request, len)?;
    let bytes = ways.earned.saturating_add(request.gap.end);
    let earned = ways.wage.saturating_mul(bytes) / BYTES;
    let allowed = earned.saturating_add(ALLOWANCE).saturating_sub(ways.spent).min(usize::MAX / 4);
    if depth >= Heap::MOST {
        return Err(Halt::TooMany);
    } else if ways.count == 0 {
        current[0] = Way { row, stack: Stack(depth as u32), log: Log::EMPTY, column: 0 }.words();
    }
    let (gap, preference) = (pack(request.gap.start, request.gap.end), request.preference);
    let (cells, actions, [taken, pending, resumed, work]) =
        (&*steps.cells, &*steps.actions, [0; 4]);
    let mut turn = Turn::<TREES> {
        cells,
        actions,
        forks,
        preference,
        gap,
        real,
        heap,
        lists,
        taken,
        pending,
        resumed,
        work,
        allowed,
    };
    let (classes, test) = match request.classes {
        Classes::One(class) => (class..class + 1, None),
        Classes::Some(count, test) => (0..count, Some(test)),
    };
    for column in classes.filter(|&class| test.is_none_or(|test| test(class))) {
        for &way in current.iter().take(ways.count.max(1)) {
            turn.follow(Way { column, ..Way::read(way) }, column)?;
        }
    }
    turn.unite()?;
    let Turn { heap, lists: [next, ..], taken, work, .. } = turn;
    if work > allowed {
        return Err(Halt::TooMany);
    }
    let first = (taken > 0).then(|| Way::read(next[0]));
    if request.takes && taken > 0 {
        current.iter_mut().zip(&next[..taken]).for_each(|(to, from)| *to = *from);
        (ways.count, ways.len, ways.spent) = (taken, heap.len, ways.spent + work);
    }
    let needed = request.base + LISTS + heap.peak.max(heap.len) + LEVEL * request.levels;
    scratch.note(needed);
    if scratch.pay_for(work) < work { Err(Halt::TooMany) } else { Ok(first) }
}

/// Puts the last `way` on the real stack.
#[inline]
fn settle<const TREES: bool>(
    forks: &Forks,
    ways: &mut Ways,
    way: Way,
    scratch: &mut Scratch<'_>,
    request: &Request<'_>,
) -> Option<Reply> {
    let (heap_at, back) = (request.base + LISTS, LEVEL * request.levels);
    let (mut notes, mut room) = (0..0, 0);
    while TREES && room == 0 {
        let mut heap = carve::<TREES>(scratch.words(), request, ways.len).ok()?.2;
        let (mut stack, mut lines, mut pushed) = (way.stack, 1, 0);
        let (mut later, mut stop) = (pack(request.gap.start, request.gap.end), request.stop);
        let unwound = heap.unwind(way.log, Log::EMPTY, |heap, cell, gap| {
            // A symbol ends where the gap before the next begins.
            stop = if gap == later { stop } else { unpack(later).0 };
            later = gap;
            let (program, len) = forks.program(cell);
            lines += len;
            heap.add([pack(program, stop), gap]).map(|at| heap.len = at + 2 * usize::from(len > 0))
        });
        while let Top::Row(_, below) = heap.top(stack) {
            (stack, pushed) = (below, pushed + 1);
        }
        // Each line may write a record before the notes, and a level after them.
        let (from, len) = (heap_at + ways.len, heap.len - ways.len);
        let start = from.max(request.base + 3 * lines);
        let wanted = start + len + back + LEVEL * (lines + pushed + 1);
        if unwound.is_err() || scratch.words().len() < wanted {
            scratch.grow(back).ok()?;
            continue;
        } else if start > from {
            shift(scratch.words(), from..from + len, start);
        }
        (notes, room) = (start..start + len, wanted);
        scratch.note(room);
    }
    let (mut depth, mut next) =
        carve::<TREES>(scratch.words(), request, ways.len).ok()?.2.invert(way.stack);
    let words = scratch.words();
    // The rows lie in the heap in their order, so none is overwritten before it is read.
    while next != 0 {
        let row;
        (row, next) = unpack(words[heap_at + next]);
        words[if TREES { words.len() - LEVEL * (depth + 1) } else { depth }] = row as u64;
        depth += 1;
    }
    ways.count = 0;
    Some(Reply::Settled { state: way.row, depth, notes })
}
