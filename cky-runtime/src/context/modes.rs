//! The modes of a lexer from ANTLR, each of which is a start of its DFA.
//!
//! Those that are remembered lie in scratch, four to a word, where a lexer with a layout has its wide margins.

use super::window::Window;
use crate::ErrorKind;
use crate::tables::Command;

#[derive(Clone, Copy, Default)]
pub(super) struct Modes {
    pub(super) current: u16,
    /// How many are remembered.
    depth: usize,
    /// The bytes of the token that are taken by matches with [`Command::More`].
    pub(super) more: usize,
    /// The least depth since the last match that took text, and the empty matches since it was reached.
    floor: usize,
    idle: usize,
}

impl Modes {
    /// Obeys the `commands` of a match. Says whether it can: ANTLR fails where it has no mode to go back to, and
    /// never ends where empty matches lead round its `count` modes.
    pub(super) fn obey(
        &mut self,
        window: &mut Window<'_, '_>,
        commands: &[Command],
        is_empty: bool,
        count: usize,
    ) -> Result<bool, ErrorKind> {
        for &command in commands {
            match command {
                Command::Set(mode) => self.current = mode,
                Command::Push(mode) => {
                    window.widen(self.depth / 4 + 1)?;
                    let (word, shift) = (window.margin(self.depth / 4), self.depth % 4 * 16);
                    *word = *word & !(0xFFFF << shift) | u64::from(self.current) << shift;
                    (self.current, self.depth) = (mode, self.depth + 1);
                }
                Command::Pop if self.depth == 0 => return Ok(false),
                Command::Pop => {
                    self.depth -= 1;
                    self.current = (*window.margin(self.depth / 4) >> (self.depth % 4 * 16)) as u16;
                }
                Command::More => {}
            }
        }
        self.idle += 1;
        if !is_empty || self.depth < self.floor {
            (self.idle, self.floor) = (0, self.depth);
        }
        Ok(self.idle <= 2 * count)
    }
}
