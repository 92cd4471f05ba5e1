//! Drives a lexer with a [`Context`](crate::tables::Context): one whose tokens look ahead, nest, or depend on
//! the parser, on the lines or on a mode.
//!
//! No engine knows of it. A recognizer is given tokens until it refuses one, and is asked whether it would take
//! a class. All that builds trees or weighs them reads a [`Tape`] on which the tokens were recorded.

mod cutter;
mod lines;
mod modes;
mod window;

use cutter::{Cutter, Phase, Place};
use window::{Kept, Window};

use crate::lex::{Doomed, Host, Piece, Rules};
use crate::recognize::Recognizer;
use crate::source::{Source, Tape};
use crate::stop::Stop;
use crate::tables::{Command, Outcome};
use crate::{Error, ErrorKind, Expected};

/// The questions about a whole text, which a program reaches only through such a lexer.
#[allow(clippy::type_complexity, reason = "they are those of the functions")]
pub(crate) struct Driver {
    pub(crate) validate: fn(&mut Recognizer<'_>, &Source<'_>) -> Result<(), Error>,
    pub(crate) prefix: fn(&mut Recognizer<'_>, &Source<'_>) -> Result<usize, Error>,
    /// Where the token starts that is still being typed, and what could stand there.
    pub(crate) complete: fn(&mut Recognizer<'_>, &Source<'_>) -> Result<(usize, Expected), Error>,
    /// Leaves the tape at the front of scratch, and returns its length. It fails only at a limit: a token that is
    /// refused is recorded like the others, and text that cannot be cut is the last, of the invalid class.
    /// If it is told to be hopeful, it takes the longest matches and asks the parser nothing.
    pub(crate) record: fn(&mut Recognizer<'_>, &Source<'_>, bool) -> Result<usize, Stop>,
}

impl Driver {
    pub(crate) const CONTEXT: Self = Self { validate, prefix, complete, record };
}

/// The lexer of a stream, between two pieces.
#[derive(Clone, Copy)]
pub(crate) struct Paused(Place, Kept);

impl Paused {
    pub(crate) fn is_lost(&self) -> bool {
        matches!(self.0.phase, Phase::Lost(_))
    }
}

/// Lets `ask` cut `text` from `start` on, and leaves nothing in scratch for an engine that tries again.
fn cut<R>(
    recognizer: &mut Recognizer<'_>,
    text: &[u8],
    (start, doomed): (usize, Doomed),
    ask: impl FnOnce(&mut Cutter<'_, '_>) -> R,
) -> R {
    let place = Place::new(Rules::of(recognizer.alphabet()), start, doomed);
    let answer = ask(&mut Cutter::new(Window::new(recognizer, Kept::default(), text, true), place));
    _ = recognizer.scratch().set_tail(0, 0);
    answer
}

#[allow(clippy::redundant_closure_for_method_calls, reason = "a path would fix a lifetime")]
fn validate(recognizer: &mut Recognizer<'_>, source: &Source<'_>) -> Result<(), Error> {
    let mut from = Default::default();
    if let Some(hopeful) = source.hopeful() {
        let start = match recognizer.feed(&hopeful) {
            Ok(()) => source.len,
            Err(Stop { kind: ErrorKind::Unexpected, offset }) if !hopeful.is_exhausted() => offset,
            Err(Stop { kind, offset }) => {
                let kind = if kind.is_rejection() { ErrorKind::WorkLimit } else { kind };
                return Err(Stop { kind, offset }.unexplained(recognizer.alphabet()));
            }
        };
        from = (start, hopeful.doomed_at(start));
    }
    cut(recognizer, source.text, from, |cutter| cutter.finish())
}

fn prefix(recognizer: &mut Recognizer<'_>, source: &Source<'_>) -> Result<usize, Error> {
    cut(recognizer, source.text, Default::default(), |cutter| {
        let mut longest = None;
        let mut cut = || loop {
            // The line break after a token is no part of the beginning.
            let (start, has_token) = (cutter.place.start, cutter.place.lines.has_token);
            if (has_token || start == 0) && could_end(cutter)? {
                longest = Some(start);
            }
            if !cutter.advance()? {
                return Ok(());
            }
        };
        let error = cut().err();
        match (longest, error) {
            (Some(longest), error) if error.as_ref().is_none_or(Error::is_rejection) => Ok(longest),
            (_, Some(error)) => Err(cutter.amend(error)),
            (_, None) => cutter.finish().map(|()| source.len),
        }
    })
}

/// Whether the input could end where `cutter` is.
fn could_end(cutter: &mut Cutter<'_, '_>) -> Result<bool, Error> {
    let (place, layout) = (cutter.place, cutter.rules.context.layout);
    let recognizer = &mut *cutter.window.recognizer;
    let ended = match layout.filter(|_| place.lines.ends_line()) {
        None => recognizer.is_complete(),
        Some(layout) => recognizer.admits(layout.newline.into()).and_then(|may_end| {
            let close = |recognizer: &mut Recognizer<'_>| {
                let window = Window::new(recognizer, Kept::default(), &[], true);
                match Cutter::new(window, place).close() {
                    Ok(true) => recognizer.is_complete(),
                    closed => closed.map_err(|error| error.kind),
                }
            };
            if may_end { recognizer.trial(close)? } else { Ok(false) }
        }),
    };
    ended.map_err(|kind| cutter.limit(kind))
}

fn complete(
    recognizer: &mut Recognizer<'_>,
    source: &Source<'_>,
) -> Result<(usize, Expected), Error> {
    cut(recognizer, source.text, Default::default(), |cutter| {
        cutter.window.is_last = false;
        cutter.run()?;
        cutter.window.is_last = true;
        let (rules, start, window) = (cutter.rules, cutter.place.start, &mut cutter.window);
        let (mut is_token, mut may_grow) = (false, None);
        let mut is_open = match cutter.place.phase {
            Phase::Search(mut search) => {
                search.run(rules, window, start);
                let is_word = window.letter(rules.lexer, start).is_some_and(|it| it.is_word);
                let choice = search.best.choice;
                let is_line = rules.context.layout.is_some_and(|it| it.newline == choice.gives.0);
                is_token = choice.gives.0 < Outcome::SKIP.0 && !is_line;
                may_grow = rules.lexer.goes_on(search.state.into()).then_some(choice.gives.0);
                search.len > search.best.len
                    || rules.context.commands.get(choice.does.into()).contains(&Command::More)
                    || usize::from(choice.opens) < rules.context.enclosures.len()
                    || is_word && choice.gives != Outcome::SKIP
            }
            Phase::Body(choice, mut body) => {
                let enclosure = &rules.context.enclosures[usize::from(choice.opens)];
                !matches!(body.run(rules, enclosure, window), Some(Ok(_)))
            }
            Phase::Ready | Phase::Lost(_) => false,
        };
        if is_token && !is_open {
            cutter.indent()?;
            let expected =
                cutter.window.recognizer.expected().map_err(|kind| cutter.limit(kind))?;
            // A sign that is refused may still become a comment, or another token.
            is_open = expected.extends(&source.text[start..])
                || may_grow.is_some_and(|class| !cutter.window.admits(class));
        }
        if !is_open {
            cutter.run()?;
        }
        // A line with no token yet may stay blank, however it is indented.
        if let Err(error) = cutter.indent()
            && (is_token || !error.is_rejection())
        {
            return Err(error);
        }
        let expected = cutter.window.recognizer.expected().map_err(|kind| cutter.limit(kind))?;
        Ok((cutter.place.start, expected))
    })
}

fn record(
    recognizer: &mut Recognizer<'_>,
    source: &Source<'_>,
    is_hopeful: bool,
) -> Result<usize, Stop> {
    let rules = Rules::of(source.alphabet);
    let window = Window::new(recognizer, Kept::default(), source.text, true);
    let mut cutter = Cutter::new(window, Place::new(rules, 0, Doomed::default()));
    (cutter.feeds, cutter.records) = (rules.context.asks && !is_hopeful, true);
    let recorded = match cutter.run().and_then(|()| cutter.close()) {
        Ok(_) => Ok(()),
        Err(error) if error.is_rejection() => {
            let rest = Tape::token(error.offset()..source.len, source.alphabet.invalid());
            cutter.window.record(&rest)
        }
        Err(error) => Err(error.kind),
    };
    let (offset, tape) = (cutter.place.start, cutter.window.into_tape());
    recorded.and(tape).map_err(|kind| Stop { kind, offset })
}

/// Gives the lexer of a stream its next `piece`.
pub(crate) fn feed(
    paused: &mut Option<Paused>,
    recognizer: &mut Recognizer<'_>,
    piece: Piece<'_>,
) -> Result<(), Error> {
    let new = || Place::new(Rules::of(recognizer.alphabet()), 0, Doomed::default());
    let Paused(place, kept) = paused.unwrap_or_else(|| Paused(new(), Kept::default()));
    let stop = |kind: ErrorKind| Stop { kind, offset: place.start };
    match piece {
        Piece::Text(text) => {
            let mut cutter = Cutter::new(Window::new(recognizer, kept, text, false), place);
            cutter.run().and_then(|()| cutter.hold())?;
            *paused = Some(Paused(cutter.place, cutter.window.kept));
            Ok(())
        }
        Piece::End => Cutter::new(Window::new(recognizer, kept, &[], true), place).finish(),
        Piece::TrialEnd => {
            let finish = |recognizer: &mut Recognizer<'_>| {
                let mut cutter = Cutter::new(Window::new(recognizer, kept, &[], true), place);
                cutter.window.duplicate().map_err(|kind| cutter.limit(kind))?;
                cutter.finish()
            };
            let alphabet = recognizer.alphabet();
            recognizer.trial(finish).unwrap_or_else(|kind| Err(stop(kind).unexplained(alphabet)))
        }
    }
}
