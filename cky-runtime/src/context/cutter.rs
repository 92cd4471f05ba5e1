//! Cuts tokens and gives them to the recognizer, asking it where the grammar says so.
//!
//! It has two gaits. A *rush* cuts a batch by the longest match of all tokens, which is right for as long as the
//! parser takes them. Whatever is refused, or is more than a batch can cut, is then cut with care, one token
//! at a time. Only that gait makes errors, and only it can wait for more text.

use core::ops::Range;

use super::lines::{Lines, NARROW};
use super::modes::Modes;
use super::window::{SHOWN, Window};
use crate::error::Break;
use crate::found::Found;
use crate::lex::batch::{self, Batch, Lexeme};
use crate::lex::{Body, Doomed, Host, Letter, Rules, Search, Unfinished};
use crate::source::{Source, Tape};
use crate::stop::Stop;
use crate::tables::{Choice, Command, Layout, Outcome};
use crate::word::SPECULATES;
use crate::{Error, ErrorKind};

/// The tokens that one rush can give: a batch, and those of the layout.
const RUSH: usize = if SPECULATES { 96 } else { 1 };

/// Where the cutting stands. With what its window keeps, it is all that the lexer knows.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Of the token that is being cut.
    pub(super) start: usize,
    pub(super) phase: Phase,
    pub(super) lines: Lines,
    modes: Modes,
    /// Whether a verbatim token may come next.
    is_wary: bool,
    doomed: Doomed,
    unfinished: Unfinished,
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    Ready,
    Search(Search),
    /// After an opening.
    Body(Choice, Body),
    /// In a word that is no token, of which this much is read for the error.
    Lost(usize),
}

impl Place {
    /// At `start`, which must be 0 unless the lexer [is hopeful](crate::tables::Context::is_hopeful).
    pub(super) fn new(rules: Rules<'_>, start: usize, doomed: Doomed) -> Self {
        let mut lines = Lines::default();
        lines.margin = rules.context.layout.map(|_| 0);
        let (is_wary, unfinished) = (!rules.context.verbatim.is_empty(), Unfinished::default());
        let modes = Modes::default();
        Self { start, phase: Phase::Ready, lines, modes, is_wary, doomed, unfinished }
    }
}

pub(super) struct Cutter<'a, 'r> {
    pub(super) rules: Rules<'r>,
    pub(super) window: Window<'a, 'r>,
    pub(super) place: Place,
    /// Whether the recognizer gets the tokens, and whether the tape does.
    pub(super) feeds: bool,
    pub(super) records: bool,
}

impl<'a, 'r> Cutter<'a, 'r> {
    #[allow(clippy::large_types_passed_by_value, reason = "it keeps the copy")]
    pub(super) fn new(window: Window<'a, 'r>, place: Place) -> Self {
        let rules = Rules::of(window.recognizer.alphabet());
        Self { rules, window, place, feeds: true, records: false }
    }

    fn asks(&self) -> bool {
        self.feeds && self.rules.context.asks
    }

    /// Cuts all that can be cut of the text so far.
    pub(super) fn run(&mut self) -> Result<(), Error> {
        let (mut batch, mut words) = (batch::EMPTY, [0; 2 * RUSH]);
        let mut reach = 256;
        loop {
            let start = self.place.start;
            let is_full = SPECULATES
                && self.rush(reach, &mut batch, &mut words).map_err(|kind| self.limit(kind))?;
            if !is_full && !self.advance()? {
                return Ok(());
            }
            // What a rush reads in vain is thus in proportion to what was of use.
            reach = if self.asks() { 4 * (self.place.start - start) + 32 } else { usize::MAX };
        }
    }

    /// Cuts a batch from no more than `reach` bytes. Says whether another may follow at once.
    fn rush(
        &mut self,
        reach: usize,
        batch: &mut Batch,
        words: &mut [u64],
    ) -> Result<bool, ErrorKind> {
        let Place { start, ref phase, lines, modes, is_wary, doomed, .. } = self.place;
        let text = self.window.piece_from(start);
        let is_ready = matches!(phase, Phase::Ready) && doomed.is_empty() && lines.is_narrow();
        let is_usual = !is_wary && modes.current == 0 && modes.more == 0 && start > 0;
        if !is_ready || !is_usual || text.len() <= batch::SHORTEST {
            return Ok(false);
        }
        let count = batch::cut_ahead(self.rules.lexer, &text[..text.len().min(reach)], batch);
        let len = self.spell(&batch[..count], start, words)?;
        let taken = self.offer(&words[..len])?;
        if taken < len {
            (self.place.start, self.place.lines) = (start, lines);
            self.spell(&batch[..count], start, &mut words[..taken])?;
        }
        Ok(taken == len && len > 0 && count == batch.len())
    }

    /// Writes the tokens of `lexemes` for as long as there is room, and moves past them. Returns their words.
    fn spell(
        &mut self,
        lexemes: &[Lexeme],
        base: usize,
        words: &mut [u64],
    ) -> Result<usize, ErrorKind> {
        let (context, tokens) = (self.rules.context, words.as_chunks_mut::<2>().0);
        let (lines, mut count, mut passed) = (&mut self.place.lines, 0, base);
        let mut write = |span: Range<usize>, class: u16| {
            let Some(token) = tokens.get_mut(count) else { return false };
            (*token, count) = (Tape::token(span, class.into()), count + 1);
            true
        };
        'lexemes: for &Lexeme { class, start, end } in lexemes {
            let (start, end) = (base + usize::from(start), base + usize::from(end));
            if let Some(layout) = context.layout {
                if class == layout.newline {
                    if end - start > NARROW || lines.ends_line() && !write(start..start, class) {
                        break;
                    }
                    lines.begin(&mut self.window, start..end)?;
                    passed = end;
                    continue;
                }
                while let Some(due) = lines.due(layout).or(lines.is_stray.then_some(class)) {
                    if lines.is_stray || !write(start..start, due) {
                        break 'lexemes;
                    }
                    lines.step(&mut self.window);
                    passed = start;
                }
            }
            if !write(start..end, class) {
                break;
            }
            lines.pass(context.roles[usize::from(class)].bracket);
            passed = end;
        }
        self.place.start = passed;
        Ok(2 * count)
    }

    /// Hands on the tokens of `words` up to the first that is refused. Returns the words of those.
    fn offer(&mut self, words: &[u64]) -> Result<usize, ErrorKind> {
        let mut taken = words.len();
        if self.feeds && taken > 0 {
            let recognizer = &mut *self.window.recognizer;
            match recognizer.feed(&Source::of_tape(recognizer.alphabet(), Tape(words))) {
                Err(stop) if stop.kind == ErrorKind::Unexpected => taken = stop.offset & !1,
                fed => fed.map_err(|stop| stop.kind)?,
            }
        }
        if self.records {
            self.window.record(&words[..taken])?;
        }
        Ok(taken)
    }

    /// Hands on one token, and says whether it is taken. A tape takes any, and from then on is all that does.
    fn give(&mut self, span: Range<usize>, class: u16) -> Result<bool, Error> {
        let words = Tape::token(span, class.into());
        while self.offer(&words).map_err(|kind| self.limit(kind))? == 0 {
            if !self.records {
                return Ok(false);
            }
            self.feeds = false;
        }
        self.place.is_wary = self.rules.context.roles[usize::from(class)].precedes_verbatim;
        Ok(true)
    }

    /// Cuts with care up to the end of the next token or line. Says whether the text so far has one.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        let rules = self.rules;
        loop {
            let start = self.place.start;
            let (choice, end) = match &mut self.place.phase {
                Phase::Ready if start == self.window.end() => return Ok(false),
                Phase::Ready => {
                    self.place.phase = Phase::Search(self.search());
                    continue;
                }
                Phase::Search(search) => {
                    let letter = search.run(rules, &mut self.window, start);
                    let search = *search;
                    if let Some(kind) = self.window.failure {
                        return Err(self.limit(kind));
                    }
                    let Some(letter) = letter else { return Ok(false) };
                    match self.conclude(&search, letter)? {
                        Some(choice) => (choice, start + search.best.len),
                        None => continue,
                    }
                }
                Phase::Body(choice, body) => {
                    let enclosure = &rules.context.enclosures[usize::from(choice.opens)];
                    match body.run(rules, enclosure, &mut self.window) {
                        None => return Ok(false),
                        Some(Ok(end)) => {
                            self.place.doomed = body.doomed;
                            (*choice, end)
                        }
                        Some(Err(at)) => {
                            return Err(self.break_off(Break { token: enclosure.name, start, at }));
                        }
                    }
                }
                Phase::Lost(len) => match self.window.letter(rules.lexer, start + *len) {
                    None => return Ok(false),
                    Some(letter) if letter.is_word => {
                        *len += letter.len;
                        continue;
                    }
                    Some(_) => {
                        let end = start + *len;
                        return Err(self.unexpected(start..end));
                    }
                },
            };
            self.place.phase = Phase::Ready;
            if !rules.context.modes.is_empty() && self.obey(choice, start..end)? {
                continue;
            }
            if choice.gives != Outcome::SKIP {
                self.take(start..end, choice.gives.0)?;
            }
            self.place.start = end;
            if choice.gives != Outcome::SKIP {
                return Ok(true);
            }
        }
    }

    /// Obeys the commands of the match that ends `span`. Says whether its token has more to come.
    fn obey(&mut self, choice: Choice, span: Range<usize>) -> Result<bool, Error> {
        let (context, modes) = (self.rules.context, &mut self.place.modes);
        let (commands, is_empty) =
            (context.commands.get(choice.does.into()), span.len() == modes.more);
        let obeyed = modes.obey(&mut self.window, commands, is_empty, context.modes.len());
        if !obeyed.map_err(|kind| self.limit(kind))? {
            return Err(self.unexpected(span));
        }
        let has_more = commands.contains(&Command::More);
        self.place.modes.more = if has_more { span.len() } else { 0 };
        Ok(has_more)
    }

    /// The search for the next token. Before the first of a line the parser cannot be asked, since what it can
    /// take depends on the tokens of the layout, and those on whether the line has any token.
    fn search(&mut self) -> Search {
        let (Rules { lexer, context }, Place { start, doomed, modes, .. }) =
            (self.rules, self.place);
        let asks = self.asks() && self.place.lines.margin.is_none();
        let is_margin = |it: &Layout| {
            let letter = self.window.letter(lexer, 0);
            letter.is_some_and(|letter| lexer.advance(it.margin.into(), letter.class) != 0)
        };
        let state = match context.layout.filter(|_| start == 0).filter(is_margin) {
            Some(layout) => layout.margin,
            None if asks
                && self.place.is_wary
                && context.verbatim.iter().any(|&token| self.window.admits(token)) =>
            {
                context.verbatim_start
            }
            None => context.modes.get(usize::from(modes.current)).copied().unwrap_or(lexer.start),
        };
        let mut search = Search::new(state, doomed, asks);
        search.len = modes.more;
        search
    }

    fn is_line(&self, outcome: Outcome) -> bool {
        self.rules.context.layout.is_some_and(|layout| layout.newline == outcome.0)
    }

    /// Whether `search` may be for the first token of a line, which must then be cut again.
    fn may_repeat(&self, search: &Search) -> bool {
        let gives = search.best.choice.gives;
        let is_token = gives.0 < Outcome::SKIP.0 || search.prospect(self.rules).is_token;
        let may_be_verbatim = gives == Outcome::NONE && !self.rules.context.verbatim.is_empty();
        self.asks() && !search.asks && (is_token || search.len == 0 || may_be_verbatim)
    }

    /// Acts on a `search` that has ended before `letter`. Returns what it found, unless there is more to do.
    fn conclude(&mut self, search: &Search, letter: Letter) -> Result<Option<Choice>, Error> {
        let (rules, start, best) = (self.rules, self.place.start, search.best);
        let (Choice { gives, opens, does, .. }, more) = (best.choice, self.place.modes.more);
        // A match of no text is of use only for its commands.
        let gives = if best.len == 0 && does == 0 { Outcome::NONE } else { gives };
        self.window.pay(search.len - best.len.max(more)).map_err(|kind| self.limit(kind))?;
        if gives == Outcome::NONE && letter.len == 0 && more > 0 && search.len == more {
            // ANTLR drops the beginning of a token if the input ends between two of its matches.
            self.place.unfinished.insert(None);
            (self.place.start, self.place.phase) = (start + more, Phase::Ready);
            self.place.modes.more = 0;
            return Ok(None);
        }
        if self.place.lines.margin.is_some() && gives != Outcome::SKIP && !self.is_line(gives) {
            self.indent()?;
            if self.may_repeat(search) {
                self.place.phase = Phase::Ready;
                return Ok(None);
            }
        }
        if letter.len == 0 && search.is_unfinished(rules, &mut self.window) {
            self.place.unfinished.insert(search.broken(rules, &mut self.window, start));
        }
        self.place.doomed = search.legacy();
        if let Some(enclosure) = rules.context.enclosures.get(usize::from(opens)) {
            let opening = start + more..start + best.len;
            let body = Body::new(rules, enclosure, &mut self.window, opening, search.legacy());
            self.place.phase = Phase::Body(best.choice, body);
        } else if gives == Outcome::NONE {
            if let Some(broken) = search.broken(rules, &mut self.window, start) {
                return Err(self.break_off(broken));
            }
            let first = self.window.letter(rules.lexer, start).unwrap_or(letter);
            let len = search.len.max(first.len);
            if !first.is_word {
                return Err(self.unexpected(start..start + len));
            }
            self.place.phase = Phase::Lost(len);
        } else if !best.is_wanted && self.is_line(gives) {
            return Err(self.misplaced(gives.0));
        } else {
            return Ok(Some(best.choice));
        }
        Ok(None)
    }

    /// Hands on a token of the text, or a line break with the blanks after it.
    fn take(&mut self, span: Range<usize>, class: u16) -> Result<(), Error> {
        if !self.is_line(Outcome(class)) {
            if !self.give(span.clone(), class)? {
                return Err(self.unexpected(span));
            }
            self.place.lines.pass(self.rules.context.roles[usize::from(class)].bracket);
            return Ok(());
        }
        if self.place.lines.ends_line() && !self.give(span.start..span.start, class)? {
            return Err(self.misplaced(class));
        }
        // This keeps a rush from the first token of the line, if that could be verbatim.
        self.place.is_wary |= self.rules.context.roles[usize::from(class)].precedes_verbatim;
        self.place.lines.begin(&mut self.window, span).map_err(|kind| self.limit(kind))
    }

    /// Hands on the tokens that must come before the first of a line.
    pub(super) fn indent(&mut self) -> Result<(), Error> {
        let (Some(layout), start) = (self.rules.context.layout, self.place.start) else {
            return Ok(());
        };
        if self.place.lines.is_stray {
            return Err(self.misplaced(Outcome::NONE.0));
        }
        while let Some(class) = self.place.lines.due(layout) {
            if !self.give(start..start, class)? {
                return Err(self.misplaced(class));
            }
            self.place.lines.step(&mut self.window);
        }
        Ok(())
    }

    /// Hands on the tokens that the end of the input calls for, and says whether they are taken.
    pub(super) fn close(&mut self) -> Result<bool, Error> {
        let (lines, end) = (self.place.lines, self.place.start);
        let layout = self.rules.context.layout.filter(|_| lines.brackets == 0);
        let Some(layout) = layout else { return Ok(true) };
        let dedents = core::iter::repeat_n(layout.dedent(), lines.levels);
        for class in lines.has_token.then_some(layout.newline).into_iter().chain(dedents) {
            if !self.give(end..end, class)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts the last piece, after which the recognizer must have a word of the language.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        let mut finish = || {
            self.run()?;
            let finished = if self.close()? {
                self.window.recognizer.finish()
            } else {
                Err(ErrorKind::UnexpectedEnd)
            };
            finished.map_err(|kind| self.limit(kind))
        };
        finish().map_err(|error| self.amend(error))
    }

    /// A rejection that more input might have averted is one for ending early.
    pub(super) fn amend(&self, mut error: Error) -> Error {
        self.place.unfinished.amend(&mut error);
        error
    }

    /// At the end of a piece that is not the last, holds what may be read again.
    pub(super) fn hold(&mut self) -> Result<(), Error> {
        let start = self.place.start;
        let (head, from) = match &self.place.phase {
            Phase::Ready => (start, start + self.place.modes.more),
            Phase::Search(search) => {
                let Choice { gives, opens, .. } = search.best.choice;
                let is_whole = search.prospect(self.rules).is_read_again
                    || opens != Choice::PLAIN
                    || self.is_line(gives)
                    || self.may_repeat(search);
                let len = if gives == Outcome::NONE { search.len } else { search.best.len };
                (start, start + if is_whole { self.place.modes.more } else { len })
            }
            Phase::Body(choice, body) => {
                body.needs(&self.rules.context.enclosures[usize::from(choice.opens)])
            }
            Phase::Lost(len) => (start, start + len),
        };
        self.window.hold(start..head.max(start + SHOWN), from).map_err(|kind| self.limit(kind))
    }

    /// The error of `kind` for no text in particular.
    #[cold]
    pub(super) fn limit(&mut self, kind: ErrorKind) -> Error {
        self.window.recognizer.error(Stop { kind, offset: self.place.start }, &Found::NOTHING)
    }

    #[cold]
    fn unexpected(&mut self, span: Range<usize>) -> Error {
        let found = self.window.found(span);
        let stop = Stop { kind: ErrorKind::Unexpected, offset: self.place.start };
        self.window.recognizer.error(stop, &found)
    }

    #[cold]
    fn break_off(&mut self, broken: Break) -> Error {
        let (bytes, len) = self.window.character(self.rules.lexer, broken.at);
        let mut error =
            self.limit(if len == 0 { ErrorKind::UnexpectedEnd } else { ErrorKind::Unexpected });
        if error.is_rejection() {
            error.break_off(broken, &bytes[..len]);
        }
        error
    }

    /// The error for a token of the layout.
    #[cold]
    fn misplaced(&mut self, class: u16) -> Error {
        let (error, start) = (self.limit(ErrorKind::Unexpected), self.place.start);
        let Some(layout) = self.rules.context.layout.filter(|_| error.is_rejection()) else {
            return error;
        };
        Error::said(
            error.kind,
            start..start,
            layout.misplaced(class.into()),
            error.expected().clone(),
        )
    }
}
