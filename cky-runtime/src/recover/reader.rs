//! Gives the recognizer the tokens of an input from any place in it, with those of the layout.

use alloc::vec::Vec;

use super::levels::{Levels, Lines};
use super::scanner::{Scanner, Spot};
use super::spelling::Speller;
use super::token::{Token, Words};
use crate::ErrorKind;
use crate::recognize::{Recognizer, Snapshot};
use crate::scratch::Allowance;
use crate::source::{Source, Tape};

/// All that the lexer knows between two tokens.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) spot: Spot,
    pub(super) lines: Lines<'a>,
}

/// The lexer and the parser as they were before the token at `index` on the tape.
#[derive(Clone)]
pub(super) struct Station<'a, 'r> {
    pub(super) index: usize,
    pub(super) place: Place<'a>,
    pub(super) parser: Snapshot<'r>,
}

/// How a stretch of input has fared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Taken,
    /// The input has ended, and is a word.
    Accepted,
    /// The end of the input is a token of the edge's class.
    Refused(Token),
}

pub(super) struct Reader<'a, 'r> {
    pub(super) scanner: Scanner<'a>,
    pub(super) levels: Option<Levels<'a>>,
    pub(super) speller: Speller<'a>,
    pub(super) parser: &'a mut Recognizer<'r>,
}

impl<'a, 'r> Reader<'a, 'r> {
    /// A reader of `source`, the place at its start, and about how many tokens it has.
    pub(super) fn new(
        parser: &'a mut Recognizer<'r>,
        source: &'a Source<'a>,
        allowance: &mut Allowance,
    ) -> Result<(Self, Place<'a>, usize), ErrorKind> {
        let (alphabet, mut scanner) = (source.alphabet, Scanner::new(source));
        let levels = alphabet.layout().map(|layout| Levels::new(layout, alphabet.invalid()));
        let mut lines = Lines::default();
        lines.margin = levels.as_ref().map(|_| blanks(source.text));
        let offset = lines.margin.map_or(0, <[u8]>::len);
        let count = scanner.cut_ahead(offset, allowance)?;
        let place = Place { spot: scanner.start(offset), lines };
        Ok((Self { scanner, levels, speller: Speller::new(alphabet), parser }, place, count))
    }

    #[inline]
    pub(super) fn source(&self) -> &'a Source<'a> {
        self.scanner.source
    }

    /// Whether `class` is that of a token of the layout.
    #[inline]
    pub(super) fn is_layout(&self, class: usize) -> bool {
        self.levels.as_ref().is_some_and(|levels| levels.layout.has(class))
    }

    /// The next token. It is then to be [taken](Self::take) or [left out](Self::leave_out).
    #[inline]
    pub(super) fn read(&mut self, Place { spot, lines }: &mut Place<'a>) -> Token {
        let source = self.scanner.source;
        let edge = Token::at(source.len, source.alphabet.edge());
        let Some(levels) = &mut self.levels else {
            return self.scanner.next(spot, Some(self.parser)).unwrap_or(edge);
        };
        let newline = usize::from(levels.layout.newline);
        loop {
            // Until the tokens of the layout have come, the parser cannot say what it wants.
            let (mut after, parser) = (*spot, lines.margin.is_none().then_some(&mut *self.parser));
            match self.scanner.next(&mut after, parser) {
                Some(token) if token.class == newline => {
                    *spot = after;
                    if lines.brackets == 0 {
                        lines.broke =
                            if lines.margin.is_none() { token.start } else { lines.broke };
                        let text = &source.text[token.span()];
                        let len =
                            text.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
                        lines.margin = Some(&text[len..]);
                    }
                }
                Some(token) if lines.margin.is_none() || lines.brackets > 0 => {
                    (*spot, lines.margin) = (after, None);
                    return token;
                }
                None if lines.brackets > 0 => return edge,
                _ if lines.has_token => {
                    return Token::at(lines.margin.map_or(source.len, |_| lines.broke), newline);
                }
                Some(token) => {
                    if let Some(class) = levels.due(lines) {
                        return Token::at(token.start, class);
                    }
                }
                None if levels.is_indented(lines) => {
                    return Token::at(source.len, levels.layout.dedent().into());
                }
                None => return edge,
            }
        }
    }

    /// The token that [`read`](Self::read) would give.
    pub(super) fn peek(&mut self, mut place: Place<'a>) -> Token {
        self.read(&mut place)
    }

    fn bracket(&self, class: usize) -> i8 {
        self.scanner.context.and_then(|context| context.roles.get(class)).map_or(0, |it| it.bracket)
    }

    /// Notes that the parser takes the token of `class` that was just read.
    #[inline]
    pub(super) fn take(&mut self, place: &mut Place<'a>, class: usize) {
        self.scanner.pass(&mut place.spot, class);
        let bracket = self.bracket(class);
        if let Some(levels) = &mut self.levels {
            levels.take(&mut place.lines, class, bracket);
        }
    }

    /// Notes that it takes one which is made up.
    pub(super) fn put(&mut self, place: &mut Place<'a>, class: usize) {
        if self.scanner.has_modes()
            && let Some(text) = self.speller.text(class, place.spot.modes.current)
        {
            let (source, mut spot) =
                (Source::of_text(self.scanner.source.alphabet, text), place.spot.moved(0));
            self.scanner.beside(&source).attempt(&mut spot, None);
            place.spot.modes = spot.modes;
        }
        self.scanner.pass(&mut place.spot, class);
        let bracket = self.bracket(class);
        if let Some(levels) = &mut self.levels {
            levels.put(&mut place.lines, class, bracket);
        }
    }

    /// Notes that it does not get the `token` that was just read.
    pub(super) fn leave_out(&mut self, place: &mut Place<'a>, token: Token) {
        if !token.is_empty() {
            place.spot.leave_out();
        } else if let Some(levels) = &mut self.levels {
            levels.leave_out(&mut place.lines, token.class);
        }
    }

    /// Gives the parser `tokens` up to the first that it refuses, and returns how many it took.
    #[inline]
    pub(super) fn feed(&mut self, tokens: &[Words]) -> Result<usize, ErrorKind> {
        if tokens.is_empty() {
            return Ok(0);
        }
        match self.parser.feed(&self.scanner.source.with_tape(Tape(tokens.as_flattened()))) {
            Ok(()) => Ok(tokens.len()),
            Err(stop) if stop.kind.is_rejection() => {
                self.parser.is_sure().map(|()| stop.offset / 2)
            }
            Err(stop) => Err(stop.kind),
        }
    }

    /// Appends up to `most` tokens to `out`. Says whether the input has ended.
    #[inline]
    fn gather(&mut self, place: &mut Place<'a>, most: usize, out: &mut Vec<Words>) -> bool {
        let (goal, edge) = (out.len() + most, self.source().alphabet.edge());
        while out.len() < goal {
            if self.levels.is_none() {
                out.extend_from_slice(self.scanner.ready(&mut place.spot, goal - out.len()));
                if out.len() == goal {
                    break;
                }
            }
            let token = self.read(place);
            if token.class == edge {
                return true;
            }
            self.take(place, token.class);
            out.push(token.words());
        }
        false
    }

    /// Gives the parser up to `most` tokens from `place` on. Those that it takes are passed, and appended to `out`.
    pub(super) fn advance(
        &mut self,
        place: &mut Place<'a>,
        most: usize,
        out: &mut Vec<Words>,
    ) -> Result<Fate, ErrorKind> {
        let (goal, stride) = (out.len() + most, if self.scanner.asks() { 1 } else { most });
        while out.len() < goal {
            let (before, len) = (*place, out.len());
            let has_ended = self.gather(place, stride, out);
            self.parser.scratch().spend(self.scanner.wasted.take())?;
            let taken = self.feed(&out[len..])?;
            if let Some(refused) = out.get(len + taken).map(Token::of) {
                *place = before;
                out.truncate(len);
                self.gather(place, taken, out);
                return Ok(Fate::Refused(refused));
            } else if has_ended {
                let (is_word, source) = (self.parser.is_complete()?, self.source());
                let edge = Token::at(source.len, source.alphabet.edge());
                return self
                    .parser
                    .is_sure()
                    .map(|()| if is_word { Fate::Accepted } else { Fate::Refused(edge) });
            }
        }
        Ok(Fate::Taken)
    }
}

/// The spaces and tabs that `text` begins with.
pub(super) fn blanks(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()]
}
