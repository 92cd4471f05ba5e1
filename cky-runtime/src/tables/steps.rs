//! Steps made ahead: a deterministic pushdown automaton, most of whose steps leave the stack alone.
//!
//! It is a table with a row for each state and a column for each class. The rows overlap in one array,
//! each in the gaps of others, and a state is known by where its row starts. A cell names its column, which
//! tells a row's own cells from those of others:
//!
//! ```text
//! cell   the target's low 16 bits | column (12 bits) | the target's high 4 bits
//! ```
//!
//! A target below [`Steps::ACTIONS`] is the next state, and that is the whole step. A higher one is an
//! [`Action`]. What lies on the stack has rows too, whose columns are *questions*: "a `Value` ended that began
//! just above you; in which state do we go on?" A DFA is the case with no actions.
//!
//! In steps that build a tree, each cell also has a program of [`Op`]s. No step depends on them.

#[cfg(feature = "std")]
use std::boxed::Box;

use super::{Forks, Held};

#[derive(Debug)]
#[cfg_attr(feature = "std", derive(Clone))]
pub struct Steps {
    pub cells: Held<[Cell]>,
    pub actions: Held<[Action]>,
    /// By cell, where its program starts in `ops`, or 0 for none. Steps that only validate have no list.
    pub programs: Held<[[u8; 2]]>,
    pub ops: Held<[Op]>,
    pub weights: Held<[f64]>,
    pub start: u32,
    /// Whether every input leads one way only: to no [`Verb::Fork`] and no [`Verb::Undecided`].
    pub complete: bool,
    /// Present unless it is complete.
    pub forks: Option<Held<Forks>>,
}

/// As bytes, since the compiler takes a byte string far faster than a list of numbers.
pub type Cell = [u8; 4];

impl Steps {
    /// The columns that a cell can tell apart.
    pub const COLUMNS: usize = 1 << 12;
    /// The target of the first action.
    pub const ACTIONS: usize = 1 << 19;
    /// The target of a cell of no row. It is past every action.
    pub const VACANT: usize = (1 << 20) - 1;

    #[inline]
    pub fn cell(column: usize, target: usize) -> Cell {
        ((target & 0xFFFF | (column % Self::COLUMNS) << 16 | target >> 16 << 28) as u32)
            .to_le_bytes()
    }

    /// The target of a row in a column.
    #[inline]
    pub fn target(cells: &[Cell], row: usize, column: usize) -> usize {
        let cell = cells.get(row + column).map(|&cell| u32::from_le_bytes(cell) as usize);
        let own = cell.filter(|cell| (cell >> 16 ^ column).is_multiple_of(Self::COLUMNS));
        own.map_or(Self::VACANT, |cell| cell & 0xFFFF | cell >> 28 << 16)
    }

    /// The same if it is a state below 2¹⁶. From one state to the next this is a single load, since slicing
    /// first keeps even the addition out of that chain.
    #[inline]
    pub fn near_target(cells: &[Cell], row: usize, column: u16) -> Option<usize> {
        let cell = cells.get(column.into()..)?.get(row)?;
        let half = |index: usize| u16::from_le_bytes(cell.as_chunks().0[index]);
        let (low, high) = (half(0), half(1));
        (high == column && usize::from(column) < Self::COLUMNS).then_some(low.into())
    }
}

/// A step that does more than change the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    /// Whether it first takes the top off the stack.
    pub pops: bool,
    pub verb: Verb,
    pub operand: u32,
    /// After a push, the target to go on with: the next state, or another push.
    pub next: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verb {
    /// Pushes the row `operand`, on the way to taking the input symbol. Nothing else writes to the stack, so
    /// a step that is refused has harmed nothing.
    Push,
    /// Puts the question of the column `operand` to the top of the stack.
    Ask,
    /// Tries the same input symbol in the state `operand`.
    Resume,
    /// Goes on in each of the first `next` columns of the row `operand`.
    Fork,
    /// The ways on are too many, so the chart must take over.
    Undecided,
}

/// One line of a program. A *mark* is a place in the input at which a node may start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Op {
    /// Whether it first pushes a mark before the next input symbol.
    pub marks: bool,
    /// How many marks it then drops.
    pub drops: u8,
    /// Whether it then makes a node from the top mark to here.
    pub ends: bool,
    /// Whether that node ends after the next input symbol, and not before it.
    pub late: bool,
    /// Whether it is the last of its program.
    pub last: bool,
    /// The kind of that node. With no node, an index into the weights, of which the first is 1.
    pub value: u32,
}

/// Steps that are worth making only once there is enough input.
#[cfg(feature = "std")]
pub trait Later:
    core::fmt::Debug + Send + Sync + core::panic::RefUnwindSafe + core::panic::UnwindSafe
{
    /// The steps, if they are made by now or `len` more bytes of input make them worth it.
    fn get(&self, len: usize) -> Option<&Steps>;
}

/// Steps, if the grammar has any.
#[derive(Debug)]
pub enum Ahead {
    None,
    Made(Held<Steps>),
    #[cfg(feature = "std")]
    Later(Box<dyn Later>),
}

impl Ahead {
    /// The steps to take on an input of `len` bytes.
    #[inline]
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    pub fn get(&self, len: usize) -> Option<&Steps> {
        match self {
            Self::None => None,
            Self::Made(steps) => Some(steps),
            #[cfg(feature = "std")]
            Self::Later(later) => later.get(len),
        }
    }
}

/// `each * symbols + fixed` words of scratch.
#[derive(Clone, Copy, Debug)]
pub struct Linear {
    pub each: u32,
    pub fixed: u32,
}

impl Linear {
    pub const fn words(self, symbols: usize) -> usize {
        symbols.saturating_mul(self.each as usize).saturating_add(self.fixed as usize)
    }
}
