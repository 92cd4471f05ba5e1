//! A copy of where a recognizer stands, to which it can go back any number of times.

use alloc::vec::Vec;

use super::{Engine, Recognizer};
use crate::ErrorKind;

#[derive(Clone)]
pub(crate) struct Snapshot<'a> {
    engine: Engine<'a>,
    front: Vec<u64>,
}

impl Snapshot<'_> {
    /// In words.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.front.len()
    }
}

impl<'a> Recognizer<'a> {
    pub(crate) fn snapshot(&mut self) -> Result<Snapshot<'a>, ErrorKind> {
        let len = self.front();
        self.scratch.spend(len / 4)?;
        Ok(Snapshot { engine: self.engine, front: self.scratch.words()[..len].to_vec() })
    }

    #[inline]
    pub(crate) fn restore(&mut self, snapshot: &Snapshot<'a>) -> Result<(), ErrorKind> {
        self.is_sure()?;
        self.engine = snapshot.engine;
        self.scratch.words()[..snapshot.size()].copy_from_slice(&snapshot.front);
        self.scratch.spend(snapshot.size() / 4)
    }

    /// Fails if its engine has given way, so that whoever [asks](super::Validator::ask) starts again with the next.
    #[inline]
    pub(crate) fn is_sure(&self) -> Result<(), ErrorKind> {
        match self.engine {
            Engine::Steps(machine) if machine.undecided => Err(ErrorKind::WorkLimit),
            _ => Ok(()),
        }
    }
}
