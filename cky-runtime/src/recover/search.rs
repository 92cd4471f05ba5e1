//! Finds the edit for one error: that after which the parser gets furthest, and of those the cheapest.
//!
//! Edits are tried in rounds, from the likely to the drastic, and in each by their prices. The first that reaches the
//! horizon ends the search, so most errors take a few dozen short trials. The rounds are:
//!
//! 1. a token that breaks off is [mended](super::mends);
//! 2. one token is put in, taken out or replaced, at the error or just before it, and then further back (Burke and
//!    Fisher, *A Practical Method for LR and LL Syntactic Error Diagnosis and Recovery*, 1987);
//! 3. a bracket is, where the indentation [hints](super::hints) at it;
//! 4. a few tokens are, at the error;
//! 5. tokens are skipped until one can follow some beginning of the shortest way to [close](super::closing) what is open
//!    (Röhrich, *Methods for the Automatic Construction of Error Correcting Parsers*, 1980).

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::edit::Site;
use super::reader::{Fate, Station};
use super::sorts::{EXCHANGE, MENDING, Price, RESPELLING, Sort, Sorts};
use super::token::{Token, Words};
use super::track::{SKIPPING_WAGE, Track};
use super::writer::{Writer, Written};
use super::{hints, mends};
use crate::{ErrorKind, Expected};

/// An edit after which the parser takes this many tokens is as good as any.
const HORIZON: usize = 128;
/// How many tokens before the error an edit may lie: at first, and if none there gets `FAR` past it.
const NEAR: usize = 4;
const WIDE: usize = 24;
const FAR: usize = 64;
/// Two tokens are changed if no one gets this far, and more if none gets `SHORT`.
const FAIR: usize = 12;
const SHORT: usize = 3;
/// The most classes that are tried alone, and as either of a pair.
const CLASSES: usize = 192;
const PAIRED: usize = 32;
/// The most places that are tried for a bracket.
const HINTS: usize = 16;
/// The most tokens that are put in before the input goes on.
pub(super) const CLOSED: usize = 32;
/// How many more tokens are skipped, in search of a better edit than one that is at hand.
const PATIENCE: usize = 12;

/// An edit to try.
struct Candidate {
    /// Among the sites.
    site: usize,
    /// Among the classes.
    put: Range<usize>,
    price: Price,
}

/// How far the parser got after an edit.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// The offset of the next error, which is past all if there is none within the horizon.
    offset: usize,
    /// The tokens that it took from the error on.
    taken: usize,
}

/// The best edit so far.
pub(super) struct Found<'a, 'r> {
    pub(super) site: Site<'a>,
    pub(super) put: Vec<usize>,
    pub(super) written: Written<'a, 'r>,
}

pub(super) struct Search<'s, 'a, 'r> {
    track: &'s mut Track<'a, 'r>,
    writer: &'s Writer<'a, 'r>,
    sorts: &'s Sorts<'a>,
    /// The token that was refused, and the indices on the tape at which an edit may lie, the last of which is its own.
    error: Token,
    indices: Range<usize>,
    /// The first is at the error.
    stations: Vec<Station<'a, 'r>>,
    /// Each with its station.
    sites: Vec<(usize, Site<'a>)>,
    classes: Vec<usize>,
    /// Those of this round.
    candidates: Vec<Candidate>,
    /// What the parser took in the last trial.
    taken: Vec<Words>,
    best: Option<(usize, Found<'a, 'r>)>,
    reach: Reach,
}

impl<'s, 'a, 'r> Search<'s, 'a, 'r> {
    /// For the `error` at the end of `track`, with no edit before the index `first`.
    pub(super) fn new(
        track: &'s mut Track<'a, 'r>,
        writer: &'s Writer<'a, 'r>,
        sorts: &'s Sorts<'a>,
        (first, error): (usize, Token),
    ) -> Result<Self, ErrorKind> {
        let index = track.tape.len();
        let stations = vec![track.station(index, track.place)?];
        let (sites, classes, candidates, taken) = Default::default();
        let (indices, reach) = (first.min(index)..index + 1, Reach::default());
        Ok(Self {
            track,
            writer,
            sorts,
            error,
            indices,
            stations,
            sites,
            classes,
            candidates,
            taken,
            best: None,
            reach,
        })
    }

    /// Runs the first four rounds. Says whether the last is called for. The input may begin with the `openers`.
    pub(super) fn edit(&mut self, openers: &Expected) -> Result<bool, ErrorKind> {
        let (is_end, len) = (self.is_end(), self.track.reader.source().len);
        let near = self.open(0..NEAR + 1)?;
        self.mend(&near)?;
        if self.best.is_some() && self.reach.offset >= len {
            return Ok(false);
        }
        near.iter().try_for_each(|&station| self.single(station, |_| true))?;
        self.run(1, false)?;
        if self.reach.taken < FAR && !is_end {
            self.open(NEAR + 1..WIDE + 1)?
                .into_iter()
                .try_for_each(|station| self.single(station, |_| true))?;
            self.run(1, false)?;
        }
        self.follow_hints(openers)?;
        if self.mends_its_line() {
            return Ok(false);
        } else if self.reach.taken < FAIR {
            self.several()?;
        }
        Ok(self.reach.taken < SHORT && !is_end)
    }

    /// Leaves the parser at the best edit, or else at the error.
    pub(super) fn finish(self) -> Result<Option<Found<'a, 'r>>, ErrorKind> {
        self.track.restore(&self.stations[self.best.as_ref().map_or(0, |best| best.0)])?;
        Ok(self.best.map(|best| best.1))
    }

    pub(super) fn track(&mut self) -> &mut Track<'a, 'r> {
        self.track
    }

    fn is_end(&self) -> bool {
        self.error.start == self.track.reader.source().len
    }

    /// Whether the best edit gets the parser going on a later line. An error there is a slip of its own, however near.
    fn mends_its_line(&self) -> bool {
        let best = self.best.as_ref().filter(|_| (1..FAIR).contains(&self.reach.taken));
        let text = self.track.reader.source().text;
        best.and_then(|(_, best)| text.get(best.written.span.end..self.reach.offset))
            .is_some_and(|between| between.contains(&b'\n'))
    }

    fn is_done(&self) -> bool {
        self.reach.offset == usize::MAX
    }

    /// The stations that lie these `distances` before the error.
    fn open(&mut self, distances: Range<usize>) -> Result<Vec<usize>, ErrorKind> {
        let (last, count) = (self.indices.end - 1, self.indices.len());
        (distances.start..distances.end.min(count))
            .rev()
            .map(|distance| self.station(last - distance))
            .collect()
    }

    /// The station at an `index` of the tape.
    fn station(&mut self, index: usize) -> Result<usize, ErrorKind> {
        if let Some(known) = self.stations.iter().position(|station| station.index == index) {
            return Ok(known);
        }
        let station = self.track.seek(index, self.stations.last())?;
        self.stations.push(station);
        Ok(self.stations.len() - 1)
    }

    fn site(&mut self, station: usize, site: Site<'a>) -> usize {
        self.sites.push((station, site));
        self.sites.len() - 1
    }

    /// A site at `station` that takes out nothing. The parser is left there.
    fn begin(&mut self, station: usize) -> Result<Site<'a>, ErrorKind> {
        let station = &self.stations[station];
        self.track.restore(station)?;
        Ok(Site::new(station.index, station.place))
    }

    #[inline]
    fn propose(&mut self, site: usize, put: &[usize], price: Price) {
        let start = self.classes.len();
        self.classes.extend_from_slice(put);
        self.candidates.push(Candidate { site, put: start..self.classes.len(), price });
    }

    /// The classes that the parser could take, cheapest first.
    fn admitted(&mut self) -> Result<Vec<usize>, ErrorKind> {
        let (parser, sorts) = (&mut *self.track.reader.parser, self.sorts);
        let expected = parser.expected()?;
        let ties = expected.alphabet().lexer.as_ref().map_or(usize::MAX, |it| it.spellings.len());
        let is_admitted = |&class: &usize| {
            expected.has(class) || class >= ties && parser.admits(class) == Ok(true)
        };
        let mut classes: Vec<usize> = (0..sorts.count()).filter(is_admitted).collect();
        classes.sort_by_key(|&class| sorts.of(class).insertion());
        self.track.charge(sorts.count() / 4);
        Ok(classes)
    }

    /// The price of taking out `token`.
    fn deletion(&self, token: Token) -> Price {
        let layout = self.track.reader.source().alphabet.layout();
        // To join two lines changes more than any other edit.
        let joins = layout.is_some_and(|layout| token.class == layout.newline.into());
        self.sorts.of(token.class).deletion() + if joins { 10 } else { 0 }
    }

    /// Proposes each edit of one token at `station` that puts in or takes out a sort that is `wanted`.
    fn single(&mut self, station: usize, wanted: impl Fn(Sort) -> bool) -> Result<(), ErrorKind> {
        let mut site = self.begin(station)?;
        let (sorts, text, distance) =
            (self.sorts, self.track.reader.source().text, self.indices.end - 1 - site.index);
        let (admitted, inserts, is_end) =
            (self.admitted()?, self.site(station, site.clone()), self.is_end());
        let token = site.widen(&mut self.track.reader);
        let replaces = token.map(|token| (self.site(station, site), token, sorts.of(token.class)));
        // Nothing but other tokens of the layout can stand before those that begin a line.
        let is_margin =
            token.is_some_and(Token::is_empty) && !self.stations[station].place.lines.has_token;
        // Where the input just stops, all that is there is right, but for a keyword that is not typed out.
        let may_change = !is_end || distance > NEAR;

        if let Some((site, token, _)) = replaces.filter(|it| may_change && wanted(it.2)) {
            self.propose(site, &[], self.deletion(token) + distance);
        }
        for (rank, class) in admitted.into_iter().enumerate() {
            let sort = sorts.of(class);
            let is_listed = rank < CLASSES && (sort == Sort::Layout || !is_margin);
            if is_listed && wanted(sort) && (may_change || distance == 0) {
                self.propose(inserts, &[class], sort.insertion() + distance);
            }
            let Some((site, token, old)) = replaces.filter(|it| it.1.class != class) else {
                continue;
            };
            if sorts.is_nearly(text.get(token.span()).unwrap_or_default(), class)
                && old != Sort::Keyword
            {
                self.propose(site, &[class], RESPELLING + distance);
            } else if is_listed
                && may_change
                && (wanted(sort) || wanted(old))
                && (is_margin || !token.is_empty())
            {
                self.propose(
                    site,
                    &[class],
                    self.deletion(token) + sort.insertion() - EXCHANGE + distance,
                );
            }
        }
        Ok(())
    }

    /// The first round. A token takes in further lines only if it fares badly otherwise.
    fn mend(&mut self, stations: &[usize]) -> Result<(), ErrorKind> {
        let mut found = Vec::new();
        for &station in stations
            .iter()
            .filter(|_| self.track.reader.scanner.lexer.is_some())
            .collect::<Vec<_>>()
        {
            self.begin(station)?;
            let mends = mends::mends(self.track, &self.stations[station]);
            found.extend(mends.into_iter().map(|(site, is_long)| (station, site, is_long)));
        }
        for round in [false, true] {
            for (station, site, _) in found.extract_if(.., |it| it.2 == round) {
                let class = site.mend.as_ref().and_then(|mend| mend.token).map(|token| token.class);
                let site = self.site(station, site);
                self.propose(site, class.as_slice(), MENDING);
            }
            self.run(1, false)?;
            if self.reach.taken >= FAIR {
                break;
            }
        }
        Ok(())
    }

    /// The third round. What closes a block moves to where that seems to end, even if it gets no further there.
    fn follow_hints(&mut self, openers: &Expected) -> Result<(), ErrorKind> {
        let closer =
            self.best.as_ref().and_then(|(_, best)| match (&best.put[..], best.site.dropped) {
                (&[class], None)
                    if matches!(self.sorts.of(class), Sort::Closing(_) | Sort::Keyword) =>
                {
                    Some(class)
                }
                _ => None,
            });
        let (text, first, sorts) =
            (self.track.reader.source().text, self.indices.start, self.sorts);
        if closer.is_none() && (self.is_done() || self.is_end()) || text.is_empty() {
            return Ok(());
        }
        self.track.charge(self.indices.len() / 8);
        let mut hints = Vec::new();
        if let Some(class) = closer.filter(|&class| sorts.of(class) == Sort::Keyword) {
            let may_close = |other: usize| !openers.has(other);
            for (start, end) in hints::blocks(text, &self.track.tape, first, sorts, may_close)
                .into_iter()
                .take(HINTS)
            {
                // Lines that only go on with a statement are no block.
                self.track.seek(start, None)?;
                hints.extend(self.track.reader.parser.admits(class)?.then_some(end));
            }
        } else {
            hints = hints::brackets(text, &self.track.tape, first, sorts);
            hints.drain(..hints.len().saturating_sub(HINTS));
        }
        if let Some(class) = closer {
            for (price, &index) in hints.iter().enumerate() {
                // The others are where a bracket opens.
                if !matches!(sorts.of(self.track.token(index).class), Sort::Opening(_)) {
                    let station = self.station(index)?;
                    let site = self.begin(station)?;
                    let site = self.site(station, site);
                    self.propose(site, &[class], price);
                }
            }
            self.run(1, true)?;
        }
        for index in hints {
            if !self.is_done() {
                for index in index.saturating_sub(1).max(first)..=index {
                    let station = self.station(index)?;
                    self.single(station, Sort::is_bracket)?;
                }
                self.run(1, false)?;
            }
        }
        Ok(())
    }

    /// The fourth round.
    fn several(&mut self) -> Result<(), ErrorKind> {
        let (most, mut site) = (if self.reach.taken < SHORT { 4 } else { 2 }, self.begin(0)?);
        let mut sites = vec![(self.site(0, site.clone()), 0)];
        while sites.len() <= most
            && let Some(token) = site.widen(&mut self.track.reader)
        {
            let price = sites[sites.len() - 1].1 + self.deletion(token);
            sites.push((self.site(0, site.clone()), price));
        }
        for &(site, price) in sites.iter().skip(2) {
            self.propose(site, &[], price);
        }
        let (sorts, mut firsts) = (self.sorts, self.admitted()?);
        firsts.truncate(PAIRED);
        for first in firsts {
            let own = sorts.of(first).insertion();
            for &(site, price) in sites.iter().take(most).skip(2) {
                self.propose(site, &[first], price + own);
            }
            self.begin(0)?;
            self.track.reader.feed(&[Token::at(0, first).words()])?;
            for second in self.admitted()?.into_iter().take(PAIRED) {
                let both = own + sorts.of(second).insertion();
                for &(site, price) in sites.iter().take(2) {
                    self.propose(site, &[first, second], price + both);
                }
            }
        }
        self.run(SHORT, false)
    }

    /// The last round, given the first classes of the `closing`.
    pub(super) fn skip(&mut self, closing: &[usize]) -> Result<(), ErrorKind> {
        let (mut site, mut admitted) = (self.begin(0)?, Vec::new());
        for &class in closing {
            admitted.push(self.admitted()?);
            self.track.reader.feed(&[Token::at(0, class).words()])?;
        }
        admitted.push(self.admitted()?);
        let (mut patience, edge) = (PATIENCE, self.track.reader.source().alphabet.edge());
        while patience > 0 && self.track.credit > 0 && !self.is_done() {
            if self.track.reader.scanner.asks() {
                self.begin(0)?;
            }
            let next = self.track.reader.peek(site.after).class;
            // What a lexer that asks would cut, and which class one of the user's tokens is of, only a trial shows.
            let is_open = self.track.reader.scanner.asks()
                || next >= edge && self.sorts.of(next) != Sort::Junk;
            let (sites, classes) = (self.sites.len(), self.classes.len());
            let index = self.site(0, site.clone());
            for len in (0..admitted.len()).filter(|&len| is_open || admitted[len].contains(&next)) {
                self.propose(index, &closing[..len], len);
            }
            self.run(SHORT, false)?;
            self.sites.truncate(sites);
            self.classes.truncate(classes);
            patience -= usize::from(self.best.is_some());
            if self.track.reader.scanner.asks() {
                self.begin(0)?;
            }
            if site.widen(&mut self.track.reader).is_none() {
                break;
            }
            self.track.credit += SKIPPING_WAGE;
        }
        Ok(())
    }

    /// Tries the candidates. One must take at `least` so many tokens, and get further than the best unless it
    /// `wins_ties`.
    fn run(&mut self, least: usize, mut wins_ties: bool) -> Result<(), ErrorKind> {
        let mut candidates = core::mem::take(&mut self.candidates);
        candidates.sort_by_key(|candidate| candidate.price);
        for Candidate { site, put, .. } in candidates.drain(..) {
            if self.is_done() && !wins_ties || self.best.is_some() && self.track.credit < 0 {
                break;
            }
            let (reach, ends) = self.trial(site, put.clone())?;
            if reach.taken < least
                || reach.offset < self.reach.offset
                || reach.offset == self.reach.offset && !wins_ties
            {
                continue;
            }
            let ((station, site), put) = (&self.sites[site], &self.classes[put]);
            let written = self.writer.write(
                self.track,
                self.sorts,
                (site, put),
                (&self.taken[put.len()..], ends),
            )?;
            if let Some(written) = written.filter(|written| written.is_right) {
                self.best =
                    Some((*station, Found { site: site.clone(), put: put.to_vec(), written }));
                (self.reach, wins_ties) = (reach, false);
            }
        }
        self.candidates = candidates;
        Ok(())
    }

    /// How far the parser gets after an edit, and whether that is to the end of the input.
    fn trial(&mut self, site: usize, put: Range<usize>) -> Result<(Reach, bool), ErrorKind> {
        let ((station, site), put) = (&self.sites[site], &self.classes[put]);
        let (track, taken, error) = (&mut *self.track, &mut self.taken, self.error);
        track.restore(&self.stations[*station])?;
        taken.clear();
        taken.extend(put.iter().map(|&class| Token::at(0, class).words()));
        if track.reader.feed(taken)? < put.len() {
            return Ok((Reach::default(), false));
        }
        let (mut place, mut most) = (site.resume(&mut track.reader, put), 4);
        let goal = put.len() + self.indices.end - site.index + HORIZON;
        let fate = loop {
            match track.reader.advance(&mut place, most.min(goal - taken.len()), taken)? {
                Fate::Taken if taken.len() < goal => most *= 4,
                fate => break fate,
            }
        };
        track.charge(taken.len());
        let len = track.reader.source().len;
        let before =
            taken[put.len()..].partition_point(|words| Token::of(words).end <= error.start);
        Ok(match fate {
            Fate::Taken | Fate::Accepted => {
                (Reach { offset: usize::MAX, taken: HORIZON }, fate == Fate::Accepted)
            }
            // That the input then stops too early is an error of its own.
            Fate::Refused(token) if token.start == len && error.start < len => {
                (Reach { offset: len, taken: FAIR.max(taken.len() - put.len() - before) }, true)
            }
            Fate::Refused(token) => {
                (Reach { offset: token.start, taken: taken.len() - put.len() - before }, false)
            }
        })
    }
}
