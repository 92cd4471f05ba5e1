//! What a step does to a tree.

use cky_runtime::tables::Op;

/// What is done on one way.
#[derive(Clone, Default)]
pub(super) struct Effect {
    pub(super) program: Program,
    /// The productions that it reduces by, and where among them it shifts, if ways may have to be compared.
    pub(super) moves: Vec<u32>,
}

impl Effect {
    /// Among the moves, the shift.
    pub(super) const SHIFT: u32 = u32::MAX;
}

/// A program that is being written, with as much in each line as fits.
#[derive(Clone, Default)]
pub(super) struct Program(pub(super) Vec<Op>);

impl Program {
    /// The last line if `fits` says that there is room in it, or else a new one.
    pub(super) fn line(&mut self, fits: fn(&Op) -> bool) -> &mut Op {
        if !self.0.last().is_some_and(|op| !op.ends && op.value == 0 && fits(op)) {
            self.0.push(Op::default());
        }
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    /// How many nodes it makes.
    pub(super) fn nodes(&self) -> usize {
        self.0.iter().filter(|op| op.ends).count()
    }

    pub(super) fn mark(&mut self) {
        self.line(|_| false).marks = true;
    }

    pub(super) fn end(&mut self, kind: Option<u32>) {
        if let Some(kind) = kind {
            let op = self.line(|_| true);
            (op.ends, op.value) = (true, kind);
        }
    }

    pub(super) fn weigh(&mut self, weight: u32) {
        if weight != 0 {
            self.line(|_| true).value = weight;
        }
    }
}
