//! The modes of a lexer from ANTLR. Those that are remembered are never changed, only added to, so that a copy of
//! [`Modes`] restores them all.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::tables::Command;

#[derive(Clone, Copy, Default)]
pub(super) struct Modes {
    pub(super) current: u16,
    /// Where those are remembered that it can go back to, plus one.
    below: usize,
}

/// All that were ever remembered. Its copies are one.
#[derive(Clone, Default)]
pub(super) struct Memory(Rc<RefCell<Vec<Modes>>>);

impl Memory {
    /// The `modes` after some `commands`, unless those go back from the first.
    pub(super) fn obey(&self, mut modes: Modes, commands: &[Command]) -> Option<Modes> {
        let mut all = self.0.borrow_mut();
        for &command in commands {
            match command {
                Command::Set(mode) => modes.current = mode,
                Command::Push(current) => {
                    all.push(modes);
                    modes = Modes { current, below: all.len() };
                }
                Command::Pop => modes = all[modes.below.checked_sub(1)?],
                Command::More => {}
            }
        }
        Some(modes)
    }
}
