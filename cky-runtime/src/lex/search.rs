//! The search for one token of a lexer with a [`Context`], which can stop where its text does and go on later.

use core::cell::Cell;

use super::enclosure::Body;
use super::host::{Host, Rules};
use super::{Doomed, Letter, SHORT, Trail};
use crate::error::Break;
use crate::symbol::Symbol;
use crate::tables::{Alphabet, Choice, Ending, Outcome, Prospect};

/// After this many bytes, and each time that they double, a search asks whether a longer match would be of use.
const PATIENCE: usize = 16;

/// The best match so far.
#[derive(Clone, Copy)]
pub(crate) struct Best {
    /// It gives [`Outcome::NONE`] if there is none.
    pub(crate) choice: Choice,
    /// Whether the parser can take it. If not, it is what the error will speak of.
    pub(crate) is_wanted: bool,
    pub(crate) len: usize,
    pub(super) state: u16,
    doomed: Doomed,
}

impl Best {
    #[inline]
    fn rank(choice: Choice, is_wanted: bool) -> (bool, bool) {
        (is_wanted, choice.opens != Choice::PLAIN)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub(crate) state: u16,
    /// The bytes that it has taken.
    pub(crate) len: usize,
    pub(crate) best: Best,
    /// Whether it asks the parser.
    pub(crate) asks: bool,
    doomed: Doomed,
    /// Whether nothing at all has matched since the best, and nothing was given up.
    is_barren: bool,
    patience: usize,
}

impl Search {
    #[inline]
    pub(crate) fn new(state: u16, doomed: Doomed, asks: bool) -> Self {
        let choice = Choice::new(Outcome::NONE, Outcome::NONE);
        let best = Best { choice, is_wanted: false, len: 0, state: 0, doomed };
        let patience = if asks { PATIENCE } else { usize::MAX };
        Self { state, len: 0, best, asks, doomed, is_barren: false, patience }
    }

    /// Goes on in the text that begins at `start`. Returns the letter before which it ends, unless that is yet
    /// to come.
    #[inline]
    pub(crate) fn run(
        &mut self,
        rules: Rules<'_>,
        host: &mut impl Host,
        start: usize,
    ) -> Option<Letter> {
        // A run of letters often has one list, about which it is enough to ask once.
        let (mut known, mut chosen) = (0, (self.best.choice, false));
        loop {
            let letter = host.letter(rules.lexer, start + self.len)?;
            let Self { state, len, doomed, .. } = *self;
            let list = rules.choices(state, letter);
            if list != 0 {
                if list != known {
                    let wanted = self.first_wanted(rules, host, list);
                    let first = rules.context.lists.get(list)[0];
                    (known, chosen) = (list, (wanted.unwrap_or(first), wanted.is_some()));
                }
                let (choice, is_wanted) = chosen;
                self.is_barren = Best::rank(choice, is_wanted)
                    >= Best::rank(self.best.choice, self.best.is_wanted);
                if self.is_barren {
                    self.best = Best { choice, is_wanted, len, state, doomed };
                }
            }
            let next = rules.lexer.advance(state.into(), letter.class);
            if next == 0 || self.best.is_wanted && self.gives_up(rules, host) {
                return Some(letter);
            }
            if !doomed.is_empty() {
                self.doomed.advance(rules.lexer, letter.class);
                if self.best.is_wanted && self.doomed.0.contains(&next) {
                    return Some(letter);
                }
            }
            (self.state, self.len) = (next, len + letter.len);
            if next == state && doomed.is_empty() && self.prospect(rules).is_steady {
                let rest = host.rest(start + self.len);
                let most = self.patience.saturating_sub(self.len).min(rest.len());
                let most = if self.best.is_wanted || list != 0 { most } else { rest.len() };
                self.len += rules.run(state, &rest[..most]).saturating_sub(1);
            }
        }
    }

    /// The first choice of a list that the parser can take.
    #[inline]
    fn first_wanted(&self, rules: Rules<'_>, host: &mut impl Host, list: usize) -> Option<Choice> {
        let mut choices = rules.context.lists.get(list).iter().copied();
        choices.find(|it| !self.asks || it.needs == Outcome::SKIP || host.admits(it.needs.0))
    }

    /// Whether no longer match could beat the best.
    #[inline]
    fn gives_up(&mut self, rules: Rules<'_>, host: &mut impl Host) -> bool {
        let state = self.state;
        let prospect = || rules.context.prospects[usize::from(state)];
        let mut gives_up = self.best.choice.opens != Choice::PLAIN && !prospect().is_opening;
        if self.len >= self.patience {
            self.patience = self.len.saturating_mul(2);
            gives_up |= self.first_wanted(rules, host, prospect().list.into()).is_none();
        }
        self.is_barren &= !gives_up;
        gives_up
    }

    pub(crate) fn prospect(&self, rules: Rules<'_>) -> Prospect {
        rules.context.prospects[usize::from(self.state)]
    }

    /// Whether a longer match, had the text allowed one, would have counted.
    pub(crate) fn is_unfinished(&self, rules: Rules<'_>, host: &mut impl Host) -> bool {
        let prospect = self.prospect(rules);
        let is_of_use = !(self.asks && self.best.is_wanted)
            || self.first_wanted(rules, host, prospect.list.into()).is_some();
        self.len > self.best.len && self.best.choice.opens == Choice::PLAIN && is_of_use
    }

    /// Where it broke off, if it did so inside more than a literal.
    pub(crate) fn broken(
        &self,
        rules: Rules<'_>,
        host: &mut impl Host,
        start: usize,
    ) -> Option<Break> {
        let list = if self.asks && self.len > 0 { self.prospect(rules).list } else { 0 };
        let within = rules.lexer.endings[usize::from(self.state)].within;
        let token = self.first_wanted(rules, host, list.into()).map_or(within, |it| it.gives.0);
        (token != Ending::NOWHERE && self.len > 0).then_some(Break {
            token,
            start,
            at: start + self.len,
        })
    }

    /// Once it has ended, what is doomed after the best match.
    #[inline]
    pub(crate) fn legacy(&self) -> Doomed {
        let mut doomed = self.best.doomed;
        if self.is_barren && self.len - self.best.len > SHORT {
            doomed.insert(self.best.state);
        }
        doomed
    }
}

/// The first match at `start` that `host` wants, with its end. An opening that is not closed gives nothing,
/// and ends with the text.
#[inline]
pub(super) fn whole_match(
    rules: Rules<'_>,
    host: &mut impl Host,
    start: usize,
    search: &mut Search,
) -> (Outcome, usize) {
    search.run(rules, host, start);
    let (Choice { gives, opens, .. }, end) = (search.best.choice, start + search.best.len);
    let Some(enclosure) = rules.context.enclosures.get(usize::from(opens)) else {
        return (gives, end.max(start + 1));
    };
    let mut body = Body::new(rules, enclosure, host, start..end, search.legacy());
    let closed = body.run(rules, enclosure, host);
    search.best.doomed = body.doomed;
    search.is_barren = false;
    match closed {
        Some(Ok(end)) => (gives, end),
        _ => (Outcome::NONE, start + host.rest(start).len()),
    }
}

/// As [`cut`](super::cut), for a lexer with a context: the longest match of all tokens, as if the parser
/// wanted each.
pub(crate) fn cut(
    alphabet: &Alphabet,
    mut text: &[u8],
    offset: usize,
    known: &Cell<Trail>,
) -> Symbol {
    let (rules, mut trail) = (Rules::of(alphabet), known.get());
    let (mut start, mut doomed) = (offset, trail.doomed_at(offset));
    while start < text.len() {
        let mut search = Search::new(rules.lexer.start, doomed, false);
        let (outcome, end) = match trail.work {
            0 => (Outcome::NONE, start + 1),
            _ => whole_match(rules, &mut text, start, &mut search),
        };
        let is_doubtful = trail.is_timid && start + search.len == text.len() && end < text.len();
        if outcome == Outcome::NONE || is_doubtful {
            return Symbol { start, end, class: Some(alphabet.invalid()) };
        }
        trail.work = trail.work.saturating_sub((search.len - search.best.len) as u64);
        trail.marks = [(start, doomed), (end, search.legacy())];
        known.set(trail);
        if outcome != Outcome::SKIP {
            return Symbol { start, end, class: Some(outcome.0.into()) };
        }
        (start, doomed) = trail.marks[1];
    }
    Symbol { start, end: start, class: Some(alphabet.edge()) }
}
