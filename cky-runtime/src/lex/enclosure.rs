//! Finds where a `#[nested]` or a `#[fenced]` rule ends, in linear time and constant space.
//!
//! A closing that repeats part of its opening is a text that no table knows. It is found by Crochemore's algorithm
//! (*String-Matching on Ordered Alphabets*, 1992), which needs no table of its own either.

use core::cmp::Ordering;
use core::ops::Range;

use super::host::{Host, Rules};
use super::{Doomed, Letter};
use crate::tables::Enclosure;

/// The search for a closing.
#[derive(Clone, Copy)]
pub(crate) struct Body {
    /// The end of the letters that it has read.
    at: usize,
    state: u16,
    /// The further openings that are not closed.
    depth: usize,
    /// The end of the last closing, if the enclosure [is lenient](Enclosure::is_lenient).
    last: Option<usize>,
    /// Where each part of the opening begins, and the last ends.
    bounds: [usize; Enclosure::MOST_PARTS + 1],
    /// Where the closing may begin, and how much of it is there.
    from: usize,
    matched: Matched,
    pub(crate) doomed: Doomed,
}

/// A beginning of the closing: its length, and the start and the period of its greatest suffix.
#[derive(Clone, Copy, Default)]
struct Matched {
    len: usize,
    suffix: usize,
    period: usize,
}

impl Body {
    /// For what comes after `opening`.
    pub(crate) fn new(
        rules: Rules<'_>,
        enclosure: &Enclosure,
        host: &mut impl Host,
        opening: Range<usize>,
        doomed: Doomed,
    ) -> Self {
        let (mut bounds, mut at) = ([opening.start; Enclosure::MOST_PARTS + 1], opening.start);
        for (bound, mut state) in bounds[1..].iter_mut().zip(enclosure.parts.iter().copied()) {
            while at < opening.end
                && let Some(letter) = host.letter(rules.lexer, at)
                && let next @ 1.. = rules.lexer.advance(state.into(), letter.class)
            {
                (state, at) = (next, at + letter.len);
            }
            *bound = at;
        }
        let (at, matched) = (opening.end, Matched::default());
        Self { at, state: enclosure.body, depth: 0, last: None, bounds, from: at, matched, doomed }
    }

    /// The end of the parts of the opening that it reads again, and the start of the other text that it may.
    pub(crate) fn needs(&self, enclosure: &Enclosure) -> (usize, usize) {
        let from =
            if enclosure.parts.is_empty() { self.last.unwrap_or(self.at) } else { self.from };
        (self.bounds[enclosure.parts.len()], from)
    }

    /// The end of the closing, or else the offset of the end of the input or of a byte that is not UTF-8.
    /// `None` if it must wait for more text.
    pub(crate) fn run(
        &mut self,
        rules: Rules<'_>,
        enclosure: &Enclosure,
        host: &mut impl Host,
    ) -> Option<Result<usize, usize>> {
        if enclosure.parts.is_empty() {
            self.follow(rules, enclosure, host)
        } else {
            self.find(rules, enclosure, host)
        }
    }

    /// Reads past `letter`, unless it is none.
    #[inline]
    fn pass(&mut self, rules: Rules<'_>, letter: Letter) -> bool {
        if letter.class >= rules.lexer.characters.edge() {
            return false;
        }
        if !self.doomed.is_empty() {
            self.doomed.advance(rules.lexer, letter.class);
        }
        self.at += letter.len;
        true
    }

    /// Runs the DFA that knows the closing, and starts it again after each that it finds.
    fn follow(
        &mut self,
        rules: Rules<'_>,
        enclosure: &Enclosure,
        host: &mut impl Host,
    ) -> Option<Result<usize, usize>> {
        loop {
            if self.state == enclosure.body && self.doomed.is_empty() {
                self.at += rules.run(self.state, host.rest(self.at));
            }
            let letter = host.letter(rules.lexer, self.at)?;
            if let [found, ..] = rules.context.lists.get(rules.choices(self.state, letter)) {
                self.depth = match (found.gives, self.depth) {
                    (Enclosure::CLOSES, 0) => return Some(Ok(self.at)),
                    (Enclosure::CLOSES, depth) => {
                        self.last = enclosure.is_lenient.then_some(self.at);
                        depth - 1
                    }
                    (_, depth) => depth.saturating_add(1),
                };
                self.state = enclosure.body;
            }
            if !self.pass(rules, letter) {
                self.doomed = Doomed::default();
                return Some(self.last.ok_or(self.at));
            }
            self.state = rules.lexer.advance(self.state.into(), letter.class);
        }
    }

    /// Looks for a closing that names parts of the opening.
    fn find(
        &mut self,
        rules: Rules<'_>,
        enclosure: &Enclosure,
        host: &mut impl Host,
    ) -> Option<Result<usize, usize>> {
        let closing = Closing { pieces: &enclosure.closing, bounds: self.bounds };
        let first = closing.byte(host, 0);
        loop {
            if let Some(first) = first.filter(|_| self.from == self.at && self.doomed.is_empty()) {
                let is_plain = |byte: &&u8| **byte != first && byte.is_ascii();
                self.at += host.rest(self.at).iter().take_while(is_plain).count();
                self.from = self.at;
            }
            let next = self.from + self.matched.len;
            let wanted = closing.byte(host, self.matched.len);
            if wanted.is_none()
                && rules.choices(enclosure.body, host.letter(rules.lexer, next)?) != 0
            {
                return Some(Ok(next));
            }
            if next == self.at && !self.pass(rules, host.letter(rules.lexer, next)?) {
                return Some(Err(next));
            }
            if wanted == Some(host.byte(next)) {
                self.matched.extend(&closing, host);
            } else if first.is_none() {
                self.from = self.at;
            } else {
                self.from += self.matched.shift(&closing, host);
            }
        }
    }
}

/// The text of a closing, whose parts lie in the input.
struct Closing<'a> {
    pieces: &'a [u16],
    bounds: [usize; Enclosure::MOST_PARTS + 1],
}

impl Closing<'_> {
    fn byte(&self, host: &mut impl Host, mut index: usize) -> Option<u8> {
        for &piece in self.pieces {
            let part = piece.checked_sub(Enclosure::PART).map(usize::from);
            let len = part.map_or(1, |part| self.bounds[part + 1] - self.bounds[part]);
            if index < len {
                return Some(part.map_or(piece as u8, |part| host.byte(self.bounds[part] + index)));
            }
            index -= len;
        }
        None
    }
}

impl Matched {
    /// Takes in one more byte of the `closing`.
    fn extend(&mut self, closing: &Closing<'_>, host: &mut impl Host) {
        let mut at = self.len.max(1);
        (self.len, self.period) = (self.len + 1, self.period.max(1));
        while at < self.len {
            match closing.byte(host, at - self.period).cmp(&closing.byte(host, at)) {
                Ordering::Less => {
                    at -= (at - self.suffix) % self.period;
                    (self.suffix, self.period) = (at, 1);
                }
                Ordering::Greater => self.period = at - self.suffix + 1,
                Ordering::Equal => {}
            }
            at += 1;
        }
    }

    /// Moves to the next place at which the `closing` may begin, and returns how far that is.
    fn shift(&mut self, closing: &Closing<'_>, host: &mut impl Host) -> usize {
        let Self { len, suffix, period } = *self;
        let repeats = |at: usize| closing.byte(host, at) == closing.byte(host, at + period);
        if len > 0 && period <= len / 3 && (0..suffix).all(repeats) {
            self.len -= period;
            return period;
        }
        *self = Self::default();
        len / 3 + 1
    }
}
