//! Runs the steps made ahead, for validation and for trees alike.

use core::ops::Range;

use crate::ErrorKind;
use crate::forks::{Classes, Preference, Reply, Request, Ways};
use crate::lex::batch;
use crate::scratch::Scratch;
use crate::source::{Cursor, Source, Symbol};
use crate::stop::Stop;
use crate::tables::{Cell, Forks, Steps, Verb};
use crate::word::SPECULATES;

/// Why the steps did not take a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// No word goes on with it.
    Dead,
    /// It takes more than one way: those of the state, or those from a row on a depth of the stack.
    Forks(Option<(usize, usize)>),
}

/// Keeps the stack of a [`Machine`], and is told of each cell that it passes.
pub(crate) trait Track {
    /// Whether [`pass`](Self::pass) does nothing.
    const IS_BLIND: bool = false;

    /// The row at `index` in the stack.
    fn row(&mut self, index: usize) -> usize;

    fn set_row(&mut self, index: usize, row: u32) -> Result<(), ErrorKind>;

    /// The `gap` is from the end of the last symbol to the start of the next, which ends at `stop`.
    fn pass(&mut self, cell: usize, gap: Range<usize>, stop: usize);

    /// Puts `request` to the `ways`, with a place for them in scratch.
    fn fork(
        &mut self,
        steps: &Steps,
        forks: &Forks,
        ways: &mut Ways,
        request: &mut Request<'_>,
    ) -> Reply;
}

/// For validation, the stack is at the front of scratch.
impl Track for Scratch<'_> {
    const IS_BLIND: bool = true;

    #[inline]
    fn row(&mut self, index: usize) -> usize {
        self.words().get(index).map_or(0, |&row| row as usize)
    }

    #[inline]
    fn set_row(&mut self, index: usize, row: u32) -> Result<(), ErrorKind> {
        self.reserve(index + 1).map(|()| self.words()[index] = row.into())
    }

    #[inline]
    fn pass(&mut self, _: usize, _: Range<usize>, _: usize) {}

    #[inline]
    fn fork(
        &mut self,
        steps: &Steps,
        forks: &Forks,
        ways: &mut Ways,
        request: &mut Request<'_>,
    ) -> Reply {
        (forks.follow.code)(steps, forks, ways, self, request)
    }
}

/// How steps with forks validate. A program links this only through such steps.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity, reason = "they are those of the methods")]
pub(crate) struct Entries {
    feed: fn(&mut Machine<'_>, &mut Scratch<'_>, &Source<'_>, Range<usize>) -> Result<(), Stop>,
    admits: fn(&mut Machine<'_>, &mut Scratch<'_>, usize) -> bool,
}

impl Entries {
    pub(crate) const FORKS: Self = Self {
        feed: |machine, scratch, source, span| {
            if !source.alphabet.has_gaps() {
                machine.ways.validate_characters();
            }
            machine.take::<_, true>(scratch, source, span).map(drop)
        },
        admits: |machine, scratch, class| machine.offer(scratch, class, 0..0, false),
    };
}

/// Where the automaton stands.
#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    pub(super) steps: &'a Steps,
    /// As anything narrower it would cost each step a cycle to widen.
    state: usize,
    depth: usize,
    /// While there are any, the state is vacant.
    pub(super) ways: Ways,
    /// Whether it has given up. Then nothing that it has said counts.
    pub(super) undecided: bool,
}

#[allow(clippy::inline_always, reason = "the cursor and the track must stay in registers")]
impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn new(steps: &'a Steps) -> Self {
        Self { steps, state: steps.start as usize, depth: 0, ways: Ways::NONE, undecided: false }
    }

    /// The words at the front of scratch that it validates in.
    #[inline]
    pub(super) fn front(&self) -> usize {
        self.depth + self.ways.words()
    }

    /// Takes the symbols of `source` that start in `span`, or stops before one that it cannot take. Returns
    /// the end of the last. Only steps that have `FORKS` need the code for them.
    #[inline(always)]
    pub(crate) fn take<T: Track, const FORKS: bool>(
        &mut self,
        track: &mut T,
        source: &Source<'_>,
        span: Range<usize>,
    ) -> Result<usize, Stop> {
        let mut batch = batch::EMPTY;
        let mut cursor = source.cursor(span.clone(), &mut batch);
        loop {
            if SPECULATES && T::IS_BLIND && self.steps.actions.is_empty() {
                self.state = coast(&self.steps.cells, self.state, &mut cursor);
            }
            self.state = glide(&self.steps.cells, self.state, &mut cursor, track);
            let (end, symbol) = (cursor.offset, cursor.next());
            if symbol.start >= span.end {
                if FORKS {
                    self.ways.earn(span.len());
                }
                return Ok(end);
            }
            let class = match (symbol.class, source.alphabet.reader.choose) {
                (Some(class), _) => Ok(class),
                (None, choose) => choose
                    .map_or(Err(Refusal::Dead), |it| it(self.steps, self.state, source, symbol)),
            };
            match class.and_then(|class| self.follow(track, class, end..symbol.start, symbol.end)) {
                Ok(after) => (self.state, self.depth) = after,
                Err(_) if !FORKS => return Err(Stop::at(symbol, ErrorKind::Unexpected)),
                Err(refusal) => {
                    let test = |class: usize| source.is_of(symbol, class);
                    let classes = symbol
                        .class
                        .map_or(Classes::Some(source.alphabet.edge(), &test), Classes::One);
                    let classes = match (class, refusal) {
                        (Ok(class), Refusal::Forks(_)) => Classes::One(class),
                        _ => classes,
                    };
                    let mut this = *self;
                    let place = (end..symbol.start, symbol.end);
                    let is_taken = this.fork(track, refusal, classes, place, true);
                    *self = this;
                    if !is_taken {
                        return Err(Stop::at(symbol, ErrorKind::Unexpected));
                    }
                }
            }
            while let Some(push) = self.steps.actions.get(self.state.wrapping_sub(Steps::ACTIONS)) {
                track.set_row(self.depth, push.operand).map_err(|kind| Stop::at(symbol, kind))?;
                (self.state, self.depth) = (push.next as usize, self.depth + 1);
            }
        }
    }

    /// As [`take`](Self::take), to validate.
    #[inline(always)]
    pub(super) fn feed(
        &mut self,
        scratch: &mut Scratch<'_>,
        source: &Source<'_>,
        span: Range<usize>,
    ) -> Result<(), Stop> {
        match &self.steps.forks {
            Some(forks) => (forks.follow.entries.feed)(self, scratch, source, span),
            None => self.take::<_, false>(scratch, source, span).map(drop),
        }
    }

    /// Whether it would take a symbol of `class`.
    pub(super) fn admits(&mut self, scratch: &mut Scratch<'_>, class: usize) -> bool {
        match &self.steps.forks {
            Some(forks) => (forks.follow.entries.admits)(self, scratch, class),
            None => self.follow(scratch, class, 0..0, 0).is_ok(),
        }
    }

    /// Whether the input can end after `gap`, and in one way or in ways of which one is preferred.
    pub(crate) fn ends(&mut self, track: &mut impl Track, edge: usize, gap: Range<usize>) -> bool {
        self.offer(track, edge, gap, true) && self.ways.count == 0
    }

    #[inline(always)]
    fn offer(
        &mut self,
        track: &mut impl Track,
        class: usize,
        gap: Range<usize>,
        takes: bool,
    ) -> bool {
        let (stop, classes) = (gap.end, Classes::One(class));
        let refusal = self.follow(track, class, gap.clone(), stop).err();
        refusal.is_none_or(|refusal| self.fork(track, refusal, classes, (gap, stop), takes))
    }

    /// Whether some way takes a symbol after the `refusal` of the one on the real stack.
    #[inline(always)]
    fn fork(
        &mut self,
        track: &mut impl Track,
        refusal: Refusal,
        classes: Classes<'_>,
        (gap, stop): (Range<usize>, usize),
        takes: bool,
    ) -> bool {
        let Some(forks) = self.steps.forks.as_ref().filter(|_| !self.undecided) else {
            return false;
        };
        let from = match refusal {
            Refusal::Dead if self.ways.count == 0 => return false,
            Refusal::Forks(Some(from)) => from,
            _ => (self.state, self.depth),
        };
        let (base, preference) = (self.depth, Preference::None);
        let mut request = Request { classes, gap, stop, from, takes, base, levels: 0, preference };
        match track.fork(self.steps, forks, &mut self.ways, &mut request) {
            Reply::Dead => return false,
            Reply::Undecided => {
                self.undecided = true;
                return false;
            }
            Reply::Forked => self.state = if takes { Steps::VACANT } else { self.state },
            Reply::Settled { state, depth, .. } => (self.state, self.depth) = (state, depth),
        }
        true
    }

    /// Follows the step over a symbol of `class`, and leaves the stack as it is. Returns the state after it or
    /// the first push on the way there, and how much of the stack is left.
    #[inline(always)]
    fn follow<T: Track>(
        &self,
        track: &mut T,
        class: usize,
        gap: Range<usize>,
        stop: usize,
    ) -> Result<(usize, usize), Refusal> {
        let (mut row, mut column, mut depth) = (self.state, class, self.depth);
        loop {
            let target = Steps::target(&self.steps.cells, row, column);
            if target == Steps::VACANT {
                return Err(Refusal::Dead);
            }
            track.pass(row + column, gap.clone(), stop);
            let Some(action) = self.steps.actions.get(target.wrapping_sub(Steps::ACTIONS)) else {
                return Ok((target, depth));
            };
            depth -= usize::from(action.pops);
            (row, column) = match action.verb {
                Verb::Push => return Ok((target, depth)),
                Verb::Ask => {
                    (track.row(depth.checked_sub(1).ok_or(Refusal::Dead)?), action.operand as usize)
                }
                Verb::Resume => (action.operand as usize, class),
                // Only steps that validate fork in an answer, and those can set out again.
                Verb::Fork | Verb::Undecided if T::IS_BLIND => return Err(Refusal::Forks(None)),
                Verb::Fork | Verb::Undecided => return Err(Refusal::Forks(Some((row, depth)))),
            };
        }
    }
}

/// Takes symbols for as long as they are at hand and their steps only change the `state`, and returns the last
/// state. Most of the time is spent here, where no branch depends on the input but that which ends it.
#[inline(always)]
#[allow(clippy::inline_always)]
fn glide(
    cells: &[Cell],
    mut state: usize,
    cursor: &mut Cursor<'_>,
    track: &mut impl Track,
) -> usize {
    cursor.take_ready(
        #[inline(always)]
        |class, gap, stop| {
            let Some(next) = Steps::near_target(cells, state, class) else { return false };
            track.pass(state + usize::from(class), gap, stop);
            state = next;
            true
        },
    );
    state
}

/// As [`glide`], for a DFA. Those spend long runs in one state, and there no load need wait for the last. With
/// the short runs of a nested language, the branch that ends each would cost more than that saves.
#[inline(always)]
#[allow(clippy::inline_always)]
fn coast(cells: &[Cell], mut state: usize, cursor: &mut Cursor<'_>) -> usize {
    while let Some(class) = cursor.short_class()
        && let Some(next) = Steps::near_target(cells, state, class.into())
    {
        cursor.offset += 1;
        if next == state {
            let row = cells.get(state..).unwrap_or_default();
            let stays = |class: usize| row.get(class) == Some(&Steps::cell(class, state & 0xFFFF));
            while cursor.short_class().is_some_and(|class| stays(class.into())) {
                cursor.offset += 1;
            }
        }
        state = next;
    }
    state
}

/// The class of one of the user's tokens, if `state` has a step for just one of those that it is of.
pub(crate) fn sole_class(
    steps: &Steps,
    state: usize,
    source: &Source<'_>,
    symbol: Symbol,
) -> Result<usize, Refusal> {
    let mut classes = (0..source.alphabet.edge()).filter(|&class| {
        Steps::target(&steps.cells, state, class) != Steps::VACANT && source.is_of(symbol, class)
    });
    match (classes.next(), classes.next()) {
        (Some(class), None) => Ok(class),
        (None, _) => Err(Refusal::Dead),
        _ => Err(Refusal::Forks(None)),
    }
}
