//! The tokens that the parser has taken so far, and the stations from which any since the last repair can be
//! reached again.
//!
//! All work beyond reading the input once is paid for in *credit*, which counts tokens and not the work of an engine.
//! So the time is linear, and each engine gives the same repairs.

use alloc::vec::Vec;

use super::reader::{Fate, Place, Reader, Station};
use super::token::{Token, Words};
use crate::ErrorKind;
use crate::scratch::Allowance;

/// The credit at the start, and what each token adds that is taken, and that is skipped.
const CAPITAL: isize = 1 << 19;
const WAGE: isize = 16;
pub(super) const SKIPPING_WAGE: isize = 2;

/// The tokens between two stations, unless those are large.
const STRIDE: usize = 256;

pub(super) struct Track<'a, 'r> {
    pub(super) reader: Reader<'a, 'r>,
    pub(super) tape: Vec<Words>,
    /// After the last of the tape.
    pub(super) place: Place<'a>,
    /// The index of the first token after the last repair.
    pub(super) fresh: usize,
    /// From `fresh` on, in order.
    stations: Vec<Station<'a, 'r>>,
    /// The length of the tape at which the next is due.
    due: usize,
    pub(super) credit: isize,
    pub(super) allowance: Allowance,
}

impl<'a, 'r> Track<'a, 'r> {
    pub(super) fn new(
        (reader, place, count): (Reader<'a, 'r>, Place<'a>, usize),
        mut allowance: Allowance,
    ) -> Result<Self, ErrorKind> {
        let (mut tape, stations) = (Vec::new(), Vec::new());
        allowance.reserve(&mut tape, count + 2 * STRIDE)?;
        let mut this =
            Self { reader, tape, place, fresh: 0, stations, due: 0, credit: CAPITAL, allowance };
        this.keep_station().map(|()| this)
    }

    /// Keeps a station for the end of the tape, if one is due.
    fn keep_station(&mut self) -> Result<(), ErrorKind> {
        let len = self.tape.len();
        if len >= self.due {
            let station = self.station(len, self.place)?;
            self.allowance.spend(8 * station.parser.size())?;
            self.due = len + STRIDE.max(station.parser.size() / 4);
            self.stations.push(station);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn token(&self, index: usize) -> Token {
        Token::of(&self.tape[index])
    }

    #[inline]
    pub(super) fn charge(&mut self, work: usize) {
        self.credit = self.credit.saturating_sub_unsigned(work);
    }

    /// Goes on up to the next token that the parser refuses, unless it accepts the input.
    pub(super) fn run(&mut self) -> Result<Option<Token>, ErrorKind> {
        loop {
            let len = self.tape.len();
            self.keep_station()?;
            self.allowance.reserve(&mut self.tape, STRIDE)?;
            // What is read past an error is read in vain, so a run sets out slowly.
            let most = (len - self.fresh + 8).min(STRIDE);
            let fate = self.reader.advance(&mut self.place, most, &mut self.tape)?;
            self.credit = self.credit.saturating_add(WAGE * (self.tape.len() - len).cast_signed());
            match fate {
                Fate::Taken => {}
                Fate::Accepted => return Ok(None),
                Fate::Refused(token) => return Ok(Some(token)),
            }
        }
    }

    /// A station for where the parser stands.
    pub(super) fn station(
        &mut self,
        index: usize,
        place: Place<'a>,
    ) -> Result<Station<'a, 'r>, ErrorKind> {
        Ok(Station { index, place, parser: self.reader.parser.snapshot()? })
    }

    /// The index of the first token that can be reached again, if there is credit for that.
    pub(super) fn earliest(&self) -> Option<usize> {
        self.stations.first().map(|station| station.index).filter(|_| self.credit > 0)
    }

    /// Puts the parser back to a `station`.
    #[inline]
    pub(super) fn restore(&mut self, station: &Station<'a, 'r>) -> Result<(), ErrorKind> {
        self.charge(1 + (station.parser.size() >> 13 << 8));
        self.reader.parser.restore(&station.parser)
    }

    /// The station at `index`, which is not before the [earliest](Self::earliest). The parser is left there.
    /// One that is `near` may shorten the way.
    pub(super) fn seek(
        &mut self,
        index: usize,
        near: Option<&Station<'a, 'r>>,
    ) -> Result<Station<'a, 'r>, ErrorKind> {
        let own = &self.stations[self.stations.partition_point(|it| it.index <= index) - 1];
        let from = near.filter(|it| (own.index..=index).contains(&it.index)).unwrap_or(own);
        let (mut place, count, size) = (from.place, index - from.index, from.parser.size());
        self.reader.parser.restore(&from.parser)?;
        self.reader.advance(&mut place, count, &mut Vec::new())?;
        self.charge(8 + (size >> 13 << 11));
        self.station(index, place)
    }

    /// Goes on from `place` after a repair, which has put `tokens` at `index`. The parser is as it was there.
    pub(super) fn resume(
        &mut self,
        index: usize,
        tokens: &[Words],
        place: Place<'a>,
    ) -> Result<(), ErrorKind> {
        self.reader.feed(tokens)?;
        self.tape.truncate(index);
        self.allowance.reserve(&mut self.tape, tokens.len())?;
        self.tape.extend_from_slice(tokens);
        (self.place, self.fresh) = (place, self.tape.len());
        self.stations
            .drain(..)
            .for_each(|station| self.allowance.refund(8 * station.parser.size()));
        if self.credit > 0 {
            self.due = 0;
        }
        Ok(())
    }
}
