//! Repairs an input until it is a word of the language, with nothing from the grammar but what can come next.
//!
//! It edits tokens, not text. The [track] feeds them to a recognizer until that refuses one, the [search] tries edits
//! on copies of it, and the [writer] finds the text of the best. What comes of it is a tape, of which the engines build
//! a tree as of any other.
//!
//! Each repair gets the parser past its error, or to the end of the input.

mod closing;
mod edit;
mod hints;
mod levels;
mod mends;
mod modes;
mod reader;
mod repair;
mod scanner;
mod search;
mod sorts;
mod spelling;
mod token;
mod track;
mod writer;

use alloc::string::String;
use alloc::vec::Vec;

use closing::Closer;
use edit::Site;
use reader::Reader;
pub use repair::{Recovered, Repair};
use search::{CLOSED, Found, Search};
use sorts::{Sort, Sorts};
use token::{Token, Words};
use track::{SKIPPING_WAGE, Track};
use writer::{Stretch, Writer};

use crate::error::Break;
use crate::lex::Letter;
use crate::recognize::Recognizer;
use crate::source::{Source, Symbol};
use crate::stop::Stop;
use crate::tables::{Deferred, Derivations, Outcome};
use crate::tree::Scar;
use crate::{Error, ErrorKind, Expected, Limits, found};

/// An input that is a word of the language by now.
pub(crate) struct Repaired {
    pub(crate) tape: Vec<u64>,
    /// In order.
    pub(crate) scars: Vec<Scar>,
    pub(crate) repairs: Vec<Repair>,
}

impl Repaired {
    /// What the repairs make of `text`.
    pub(crate) fn apply(&self, text: &[u8]) -> Vec<u8> {
        let (mut all, mut end) = (Vec::with_capacity(text.len() + 64), 0);
        for repair in &self.repairs {
            all.extend_from_slice(&text[end..repair.span.start]);
            all.extend_from_slice(repair.bytes());
            end = repair.span.end;
        }
        all.extend_from_slice(&text[end..]);
        all
    }

    /// How many repairs lie before an `offset` of that.
    pub(crate) fn count_before(&self, offset: usize) -> usize {
        let (mut removed, mut added) = (0, 0);
        let is_before = |repair: &&Repair| {
            let start = repair.span.start + added - removed;
            (removed, added) = (removed + repair.span.len(), added + repair.bytes().len());
            start <= offset
        };
        self.repairs.iter().take_while(is_before).count()
    }
}

/// How much of the input is kept, for a lexer that reads the repaired text otherwise than was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// What comes before the error of this number.
    Until(usize),
    Nothing,
}

/// Repairs `source`, unless no word has a text. `parser` is at its start.
pub(crate) fn repair<'a>(
    parser: &'a mut Recognizer<'_>,
    source: &'a Source<'a>,
    (grammar, limits): (&'a Deferred<Derivations>, Limits),
    keep: Keep,
) -> Result<Option<Repaired>, Stop> {
    let at_start = |kind: ErrorKind| Stop { kind, offset: 0 };
    let (mut allowance, openers) = (parser.scratch().halve(), parser.expected().map_err(at_start)?);
    let reader = Reader::new(parser, source, &mut allowance).map_err(at_start)?;
    let mut mender = Mender {
        track: Track::new(reader, allowance).map_err(at_start)?,
        writer: Writer { last: Stretch::default() },
        sorts: Sorts::new(source.alphabet),
        closer: Lazy { grammar, limits, closer: None },
        openers,
        scars: Vec::new(),
        repairs: Vec::new(),
    };
    let is_word =
        mender.run(keep).map_err(|kind| Stop { kind, offset: mender.track.place.spot.offset })?;
    let Mender { track, scars, repairs, .. } = mender;
    Ok(is_word.then(|| Repaired { tape: track.tape.into_flattened(), scars, repairs }))
}

/// A closer, which most inputs do without.
struct Lazy<'a> {
    grammar: &'a Deferred<Derivations>,
    limits: Limits,
    closer: Option<Closer<'a>>,
}

impl Lazy<'_> {
    /// The first `most` classes that end the input after the tape of `track`.
    fn close(
        &mut self,
        track: &mut Track<'_, '_>,
        sorts: &Sorts<'_>,
        most: usize,
    ) -> Result<Option<Vec<usize>>, ErrorKind> {
        let closer = self.closer.get_or_insert_with(|| {
            // What a token costs here is mostly that it is one more.
            let cost = |class: usize| {
                track
                    .reader
                    .speller
                    .has_text(class)
                    .then(|| 100 + sorts.of(class).insertion() as u64)
            };
            Closer::new(
                self.grammar,
                &(0..sorts.count()).map(cost).collect::<Vec<_>>(),
                self.limits,
            )
        });
        let (classes, work) =
            closer.close(track.reader.source(), (&track.tape, track.fresh), most)?;
        track.charge(work / 4);
        Ok(classes)
    }
}

struct Mender<'a, 'r> {
    track: Track<'a, 'r>,
    writer: Writer<'a, 'r>,
    sorts: Sorts<'a>,
    closer: Lazy<'a>,
    /// What an input can begin with.
    openers: Expected,
    scars: Vec<Scar>,
    repairs: Vec<Repair>,
}

impl<'a, 'r> Mender<'a, 'r> {
    /// Says whether it has made a word.
    fn run(&mut self, keep: Keep) -> Result<bool, ErrorKind> {
        loop {
            let refused = match keep {
                Keep::Nothing => Some(self.track.reader.peek(self.track.place)),
                Keep::Until(_) => self.track.run()?,
            };
            let Some(refused) = refused else { return Ok(true) };
            let error = self.error(refused)?;
            let gives_up = matches!(keep, Keep::Nothing) || keep == Keep::Until(self.repairs.len());
            let found = if gives_up { None } else { self.search(refused)? };
            let (found, is_last) = match found {
                Some(found) => (found, false),
                None => match self.plough(gives_up)? {
                    Some(ploughed) => ploughed,
                    None => return Ok(false),
                },
            };
            self.commit(found, error)?;
            if is_last {
                return Ok(true);
            }
        }
    }

    /// The best edit for the token that was `refused`, if there is credit to look for one.
    fn search(&mut self, refused: Token) -> Result<Option<Found<'a, 'r>>, ErrorKind> {
        let Some(earliest) = self.track.earliest() else { return Ok(None) };
        // The token after a repair stays, since the text of that was written for it.
        let first = earliest.max(self.track.fresh + usize::from(!self.repairs.is_empty()));
        let mut search = Search::new(&mut self.track, &self.writer, &self.sorts, (first, refused))?;
        if search.edit(&self.openers)? && search.track().credit > 0 {
            let closing = self.closer.close(search.track(), &self.sorts, CLOSED)?;
            search.skip(&closing.unwrap_or_default())?;
        }
        search.finish()
    }

    /// The edit that needs no trial: it skips to the first token that the parser can take, unless it `gives_up`, and
    /// at the end of the input closes what is open. Also says whether it has come to that.
    fn plough(&mut self, gives_up: bool) -> Result<Option<(Found<'a, 'r>, bool)>, ErrorKind> {
        let (track, writer, sorts) = (&mut self.track, &mut self.writer, &self.sorts);
        let (mut site, source) = (Site::new(track.tape.len(), track.place), track.reader.source());
        // The writer must leave the parser as it is.
        let credit = core::mem::take(&mut track.credit);
        writer.last.forget_station();
        let mut skipped = 0;
        let found = loop {
            if site.widen(&mut track.reader).is_none() {
                break None;
            }
            skipped += 1;
            let next = track.reader.peek(site.after);
            let is_open = next.class == crate::source::Tape::OPEN;
            let symbol = Symbol {
                start: next.start,
                end: next.end,
                class: (!is_open).then_some(next.class),
            };
            let mut classes =
                source.classes(symbol).filter(|&class| class < sorts.count() && !next.is_empty());
            if !gives_up && classes.any(|class| track.reader.parser.admits(class) == Ok(true)) {
                let written = writer.write(track, sorts, (&site, &[]), (&[next.words()], false))?;
                if let Some(written) = written.filter(|written| written.is_right) {
                    break Some(written);
                }
            }
        };
        track.credit = credit.saturating_add(SKIPPING_WAGE * skipped);
        if let Some(written) = found {
            return Ok(Some((Found { site, put: Vec::new(), written }, false)));
        }
        let closing = self.closer.close(track, sorts, usize::MAX)?;
        let Some(put) = closing else { return Ok(None) };
        // Nothing is read after this.
        track.credit = isize::MAX / 2;
        let written = writer.write(track, sorts, (&site, &put), (&[], true))?;
        Ok(written.map(|written| (Found { site, put, written }, true)))
    }

    /// Makes the edit that was `found`. The parser is where it lies.
    fn commit(
        &mut self,
        Found { site, put, written }: Found<'a, 'r>,
        mut error: Error,
    ) -> Result<(), ErrorKind> {
        let (source, track) = (self.track.reader.source(), &self.track);
        let last = site.index.checked_sub(1).map_or(0, |index| track.token(index).end);
        let at = written.span.start.max(last);
        let mut tokens: Vec<Words> =
            put.iter().map(|&class| Token::at(at, class).words()).collect();
        if let Some(mend) = &site.mend {
            tokens = mend.token.map(Token::words).into_iter().collect();
            self.scars.push(if tokens.is_empty() {
                Scar::cut(site.index)
            } else {
                Scar::mended(site.index)
            });
            error = self.break_off(error, mend.broken);
        } else {
            self.scars.extend(site.dropped.map(|_| Scar::cut(site.index)));
            let is_invented = |class: usize| self.sorts.of(class) == Sort::Various;
            self.scars.extend(
                (site.index..)
                    .zip(&put)
                    .map(|(index, &class)| Scar::missing(index, is_invented(class))),
            );
        }
        let track = &mut self.track;
        let mut place = site.resume(&mut track.reader, &put);
        place.lines.broke = place.lines.broke.max(at);
        track.resume(site.index, &tokens, place)?;

        let (old, span) = (source.text.get(written.span.clone()), written.span);
        let text = String::from_utf8_lossy(&written.text).into_owned();
        let bytes = Some(written.text).filter(|bytes| bytes != text.as_bytes());
        let old = found::Found::of_len(old.unwrap_or_default(), span.len());
        track.allowance.spend(64 + text.len())?;
        track.allowance.push(
            &mut self.repairs,
            Repair { error, span, old, text, bytes, core: written.core },
        )?;
        self.writer.last = written.stretch;
        Ok(())
    }

    /// The error for a `token` that the parser has just refused.
    fn error(&mut self, token: Token) -> Result<Error, ErrorKind> {
        let (source, reader) = (self.track.reader.source(), &mut self.track.reader);
        let expected = reader.parser.expected()?;
        if token.start == source.len {
            return Ok(Error::new(ErrorKind::UnexpectedEnd, source.len, expected));
        } else if let Some(layout) = source.alphabet.layout().filter(|_| token.is_empty()) {
            return Ok(Error::said(
                ErrorKind::Unexpected,
                token.span(),
                layout.misplaced(token.class),
                expected,
            ));
        }
        let found = found::Found::of_len(
            source.text.get(token.span()).unwrap_or_default(),
            token.span().len(),
        );
        let error = Error::new(ErrorKind::Unexpected, token.start, expected).with(&found);
        if token.class != source.alphabet.invalid() || reader.scanner.lexer.is_none() {
            return Ok(error);
        }
        let attempt = reader
            .scanner
            .attempt(&mut self.track.place.spot.moved(token.start), Some(reader.parser));
        Ok(match attempt.broken.filter(|_| attempt.gives == Outcome::NONE) {
            Some(broken) => self.break_off(error, broken),
            None => error,
        })
    }

    /// Lets `error` say that a token breaks off.
    fn break_off(&self, mut error: Error, broken: Break) -> Error {
        let rest = &self.track.reader.source().text[broken.at..];
        let len = self.track.reader.scanner.lexer.map_or(0, |lexer| Letter::new(lexer, rest).len);
        if broken.at >= error.offset() {
            error.kind = if len == 0 { ErrorKind::UnexpectedEnd } else { ErrorKind::Unexpected };
            error.break_off(broken, &rest[..len]);
        }
        error
    }
}
