//! One search for a token in a whole text, by either kind of lexer, with all that it found out.

use super::host::{Host, Rules};
use super::search::Search;
use super::{Body, Doomed, Scan};
use crate::error::Break;
use crate::tables::{Alphabet, Choice, Outcome};

pub(crate) struct Attempt {
    /// [`Outcome::NONE`] if nothing matches, or an opening is never closed.
    pub(crate) gives: Outcome,
    /// The end of the match, or else of the opening.
    pub(crate) end: usize,
    /// The end of the text that it took.
    pub(crate) reach: usize,
    /// The token that breaks off there, if that is past the end of the match.
    pub(crate) broken: Option<Break>,
    /// What the match opens, or [`Choice::PLAIN`].
    pub(crate) opens: u16,
    /// The index of its list of commands.
    pub(crate) does: u16,
    /// What is doomed after the match.
    pub(crate) doomed: Doomed,
}

impl Attempt {
    /// Searches from `start` in `state`, past `more` bytes that earlier matches have left to this one. The `host` has all of the text, and says what is wanted if the search `asks`.
    pub(crate) fn new(
        alphabet: &Alphabet,
        host: &mut impl Host,
        (start, more): (usize, usize),
        (state, doomed): (u16, Doomed),
        asks: bool,
    ) -> Self {
        if let Some(lexer) = alphabet.lexer.as_deref().filter(|lexer| lexer.context.is_none()) {
            let scan = Scan::over(lexer, host.rest(start), doomed);
            return Self {
                gives: scan.longest.outcome,
                end: start + scan.longest.len,
                reach: start + scan.len,
                broken: scan.broken(lexer, start).filter(|_| scan.overrun() > 0),
                opens: Choice::PLAIN,
                does: 0,
                doomed: scan.legacy(),
            };
        }
        let (rules, mut search) = (Rules::of(alphabet), Search::new(state, doomed, asks));
        search.len = more;
        search.run(rules, host, start);
        let (Choice { gives, opens, does, .. }, doomed) = (search.best.choice, search.legacy());
        // A match of no text is of use only for its commands.
        let gives = if search.best.len == 0 && does == 0 { Outcome::NONE } else { gives };
        let (end, reach) = (start + search.best.len, start + search.len);
        let found = Self { gives, end, reach, broken: None, opens, does, doomed };
        let Some(enclosure) = rules.context.enclosures.get(usize::from(opens)) else {
            let broken = (reach > end).then(|| search.broken(rules, host, start)).flatten();
            return Self { broken, ..found };
        };
        let mut body = Body::new(rules, enclosure, host, start + more..end, doomed);
        match body.run(rules, enclosure, host).unwrap_or(Err(end)) {
            Ok(end) => Self { end, reach: end, doomed: body.doomed, ..found },
            Err(at) => {
                let broken = Some(Break { token: enclosure.name, start, at });
                Self { gives: Outcome::NONE, reach: at, broken, ..found }
            }
        }
    }
}
