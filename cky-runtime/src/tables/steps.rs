//! Steps made ahead: a deterministic pushdown automaton, most of whose steps leave the stack alone.
//!
//! It is a table with a row for each state and a column for each class. The rows overlap in one array,
//! each in the gaps of others, and a state is known by where its row starts. A cell names its column, which
//! tells a row's own cells from those of others:
//!
//! ```text
//! cell   column (12 bits) | target (20 bits)
//! ```
//!
//! A target below the number of cells is the next state, and that is the whole step. A higher one is an
//! [`Action`]. What lies on the stack has rows too, whose columns are *questions*: "a `Value` ended that began
//! just above you; in which state do we go on?" A DFA is the case with no actions.

#[cfg(feature = "std")]
use std::boxed::Box;

use super::{Held, Lists};

#[derive(Debug)]
pub struct Steps {
    pub cells: Held<[[u8; 4]]>,
    pub actions: Held<[Action]>,
    /// By action, what it adds to a tree. Steps that only validate have no lists at all.
    pub programs: Lists<Op>,
    pub weights: Held<[f64]>,
    pub start: u32,
    /// Whether no input leads to [`Verb::Undecided`].
    pub complete: bool,
}

impl Steps {
    pub const TARGET_BITS: u32 = 20;
    /// A cell of no row. Its target is past every action.
    pub const VACANT: u32 = (1 << Self::TARGET_BITS) - 1;

    pub fn cell(column: usize, target: u32) -> [u8; 4] {
        ((column as u32) << Self::TARGET_BITS | target).to_le_bytes()
    }

    /// The target of a row in a column, which is past every action if the row has no such cell.
    #[inline]
    pub fn target(cells: &[[u8; 4]], row: usize, column: usize) -> usize {
        // Slicing first keeps the addition out of the chain from one state to the next.
        let cell = cells.get(column..).and_then(|cells| cells.get(row));
        cell.map_or(Self::VACANT, |&cell| {
            u32::from_le_bytes(cell) ^ (column as u32) << Self::TARGET_BITS
        }) as usize
    }
}

/// A step that does more than change the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub verb: Verb,
    /// Whether it first takes the top off the stack.
    pub pops: bool,
    /// The next state, or the column of the question, or after a push the target of the next.
    pub next: u32,
    /// The row that [`Verb::Push`] puts on the stack.
    pub pushed: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verb {
    /// Takes the input symbol.
    Shift,
    /// Pushes, on the way to taking the input symbol. Nothing else pushes, so a step that fails has harmed nothing.
    Push,
    /// Puts a question to the top of the stack.
    Ask,
    /// Tries the same input symbol in the next state.
    Resume,
    /// There is more than one way on, so the chart must take over.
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
