//! Runs the steps made ahead. Their stack is at the front of scratch, a word for each row.

use core::iter::successors;
use core::ops::Range;

use super::Stop;
use crate::ErrorKind;
use crate::scratch::Scratch;
use crate::source::{Source, Symbol};
use crate::tables::{Steps, Verb};

/// Why the steps did not take a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// No word goes on with it.
    Dead,
    /// The chart must decide.
    Undecided,
    Full,
}

/// Where the automaton stands.
#[derive(Clone, Copy)]
pub(super) struct Machine<'a> {
    pub(super) steps: &'a Steps,
    /// As anything narrower it would cost each step a cycle to widen.
    state: usize,
    pub(super) depth: usize,
    /// Whether it has met a step that is not in its table. Then nothing that it has said counts.
    pub(super) undecided: bool,
}

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn new(steps: &'a Steps) -> Self {
        Self { steps, state: steps.start as usize, depth: 0, undecided: false }
    }

    /// Takes the symbols of `source` that start in `span`, or stops before one that it cannot take.
    #[inline]
    pub(super) fn take(
        &mut self,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        mut span: Range<usize>,
    ) -> Result<(), Stop> {
        let (steps, cells) = (self.steps, &*self.steps.cells);
        loop {
            let stack = scratch.words();
            let (mut state, mut depth, mut peak, mut refusal) = (self.state, self.depth, 0, None);
            let mut step = |state: usize, class: usize| {
                let target = Steps::target(cells, state, class);
                if target < cells.len() {
                    return Some(target);
                }
                let (mut next, below) = follow(steps, stack, depth, target, class)
                    .map_err(|it| refusal = Some(it))
                    .ok()?;
                let action = |target: usize| steps.actions.get(target.wrapping_sub(cells.len()));
                let pushes = || successors(action(next), |last| action(last.next as usize));
                let Some(room) = stack.get_mut(below..below + pushes().count()) else {
                    refusal = Some(Refusal::Full);
                    return None;
                };
                depth = below + room.len();
                peak = peak.max(depth);
                for place in room {
                    let push = action(next)?;
                    (*place, next) = (push.pushed.into(), push.next as usize);
                }
                Some(next)
            };
            let mut symbol;
            loop {
                symbol = source.take_while(span.clone(), |class, _| {
                    step(state, class).map(|next| state = next).is_some()
                });
                if symbol.class.is_some() || symbol.start >= span.end {
                    break;
                }
                let class = sole_class(steps, state, source, symbol);
                match class.map(|class| step(state, class)) {
                    Ok(Some(next)) => (state, span.start) = (next, symbol.end),
                    Ok(None) => break,
                    Err(it) => {
                        refusal = Some(it);
                        break;
                    }
                }
            }
            (self.state, self.depth, span.start) = (state, depth, symbol.start);
            scratch.note(peak);
            match refusal {
                None => return Ok(()),
                Some(Refusal::Full) => scratch.grow(0).map_err(|kind| Stop::at(symbol, kind))?,
                Some(refusal) => {
                    self.undecided |= refusal == Refusal::Undecided;
                    return Err(Stop::at(symbol, ErrorKind::Unexpected));
                }
            }
        }
    }

    /// Whether it would take a symbol of `class`.
    #[inline]
    pub(super) fn admits(&mut self, stack: &[u64], class: usize) -> bool {
        let target = Steps::target(&self.steps.cells, self.state, class);
        let outcome = follow(self.steps, stack, self.depth, target, class);
        self.undecided |= outcome == Err(Refusal::Undecided);
        outcome.is_ok()
    }
}

/// Follows `target` until a symbol of `class` is taken, and changes nothing. Returns the state after
/// that or the first push on the way there, and how much of the stack is left.
#[inline]
fn follow(
    steps: &Steps,
    stack: &[u64],
    mut depth: usize,
    mut target: usize,
    class: usize,
) -> Result<(usize, usize), Refusal> {
    let cells = &*steps.cells;
    while let Some(index) = target.checked_sub(cells.len()) {
        let action = steps.actions.get(index).ok_or(Refusal::Dead)?;
        let next = action.next as usize;
        depth -= usize::from(action.pops);
        target = match action.verb {
            Verb::Shift => next,
            Verb::Push => break,
            Verb::Ask => {
                let top = stack.get(depth.wrapping_sub(1)).ok_or(Refusal::Dead)?;
                Steps::target(cells, *top as usize, next)
            }
            Verb::Resume => Steps::target(cells, next, class),
            Verb::Undecided => return Err(Refusal::Undecided),
        };
    }
    Ok((target, depth))
}

/// The class of one of the user's tokens, if `state` has a step for just one of those that it is of.
pub(crate) fn sole_class(
    steps: &Steps,
    state: usize,
    source: &Source<'_>,
    symbol: Symbol,
) -> Result<usize, Refusal> {
    let targets = steps.cells.len() + steps.actions.len();
    let mut classes = (0..source.alphabet.edge()).filter(|&class| {
        Steps::target(&steps.cells, state, class) < targets && source.is_of(symbol, class)
    });
    match (classes.next(), classes.next()) {
        (Some(class), None) => Ok(class),
        (None, _) => Err(Refusal::Dead),
        _ => Err(Refusal::Undecided),
    }
}
