//! Cuts an input into tokens from any offset, and goes on past text that is none.
//!
//! Where the tokens depend on the text alone they are cut once, ahead, and the many trials only copy them. Elsewhere,
//! and after an edit that ends inside a token, they are cut one at a time.

use alloc::vec::Vec;
use core::cell::Cell;

use super::modes::{Memory, Modes};
use super::token::{Token, Words};
use crate::ErrorKind;
use crate::lex::{Attempt, Doomed, Host, Letter, Trail, batch};
use crate::recognize::Recognizer;
use crate::scratch::Allowance;
use crate::source::{Source, Tape};
use crate::symbol::decode;
use crate::tables::{Command, Context, Lexer, Outcome};

/// The `index` of a spot that is not at the end of a token which was cut ahead.
const ADRIFT: usize = usize::MAX;

/// Where the cutting stands.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) offset: usize,
    /// Of the next token among those cut ahead.
    index: usize,
    doomed: Doomed,
    /// Whether a verbatim token may come next.
    is_wary: bool,
    pub(super) modes: Modes,
    /// Those before the last token, and how many matches since the last text have had none.
    former: Modes,
    idle: usize,
}

impl Spot {
    /// The same state, at another `offset`.
    pub(super) fn moved(self, offset: usize) -> Self {
        Self { offset, index: ADRIFT, doomed: Doomed::default(), ..self }
    }

    /// Notes that the last token, which has a text, is left out.
    pub(super) fn leave_out(&mut self) {
        self.modes = self.former;
    }
}

pub(super) struct Scanner<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) lexer: Option<&'a Lexer>,
    pub(super) context: Option<&'a Context>,
    ahead: Vec<Words>,
    memory: Memory,
    /// The bytes that were read in vain, and are not yet paid for.
    pub(super) wasted: Cell<usize>,
}

/// A whole text, and the parser if it is to be asked.
struct Asker<'a, 'r> {
    text: &'a [u8],
    parser: Option<&'a mut Recognizer<'r>>,
}

impl Host for Asker<'_, '_> {
    fn letter(&mut self, lexer: &Lexer, at: usize) -> Option<Letter> {
        self.text.letter(lexer, at)
    }

    fn byte(&mut self, at: usize) -> u8 {
        self.text[at]
    }

    fn rest(&self, at: usize) -> &[u8] {
        &self.text[at..]
    }

    /// A parser that is past a limit says so again when it is next fed.
    fn admits(&mut self, class: u16) -> bool {
        self.parser.as_mut().is_none_or(|parser| parser.admits(class.into()) == Ok(true))
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a Source<'a>) -> Self {
        let lexer = source.alphabet.lexer.as_deref();
        let context = lexer.and_then(|lexer| lexer.context.as_deref());
        Self {
            source,
            lexer,
            context,
            ahead: Vec::new(),
            memory: Memory::default(),
            wasted: Cell::new(0),
        }
    }

    /// A scanner of another text, which can go on from the spots of this one.
    pub(super) fn beside<'b>(&self, source: &'b Source<'b>) -> Scanner<'b> {
        Scanner { memory: self.memory.clone(), ..Scanner::new(source) }
    }

    #[inline]
    pub(super) fn has_modes(&self) -> bool {
        self.context.is_some_and(|context| !context.modes.is_empty())
    }

    /// Whether the parser must have had each token before the next can be cut.
    #[inline]
    pub(super) fn asks(&self) -> bool {
        self.context.is_some_and(|context| context.asks)
    }

    /// Whether a token depends on more than the text from its start on.
    #[inline]
    pub(super) fn has_memory(&self) -> bool {
        self.asks() || self.has_modes()
    }

    /// The spot before the first token, which lies at `offset` or later.
    pub(super) fn start(&self, offset: usize) -> Spot {
        let is_wary = self.context.is_some_and(|context| !context.verbatim.is_empty());
        let index = if self.ahead.is_empty() { ADRIFT } else { 0 };
        let (doomed, modes) = Default::default();
        Spot { offset, index, doomed, is_wary, modes, former: modes, idle: 0 }
    }

    /// Cuts all tokens from `offset` on, if the text alone decides them. Returns how many they are.
    pub(super) fn cut_ahead(
        &mut self,
        offset: usize,
        allowance: &mut Allowance,
    ) -> Result<usize, ErrorKind> {
        let (mut spot, mut batch) = (self.start(offset), batch::EMPTY);
        let (trail, mut ahead) = (Cell::new(Trail::new(u64::MAX)), Vec::new());
        allowance.reserve(&mut ahead, self.source.len / 6)?;
        while !self.has_memory() {
            allowance.reserve(&mut ahead, batch.len() + 1)?;
            let (base, mut count) = (spot.offset, 0);
            if self.lexer.is_some() && spot.doomed.is_empty() {
                count =
                    batch::fill(self.source.alphabet, self.source.text, base, &trail, &mut batch);
                ahead.extend(batch[..count].iter().map(|it| {
                    let span = base + usize::from(it.start)..base + usize::from(it.end);
                    Tape::token(span, it.class.into())
                }));
                spot.offset = ahead.last().map_or(base, |last| Token::of(last).end);
            }
            if count < batch.len() {
                let Some(token) = self.cut(&mut spot, None) else { break };
                ahead.push(token.words());
            }
        }
        self.ahead = ahead;
        Ok(self.ahead.len())
    }

    /// Up to `most` of the next tokens, if they were cut ahead.
    #[inline]
    pub(super) fn ready(&self, spot: &mut Spot, most: usize) -> &[Words] {
        let rest = self.ahead.get(spot.index..).unwrap_or_default();
        let ready = &rest[..most.min(rest.len())];
        if let Some(last) = ready.last() {
            (spot.offset, spot.index) = (Token::of(last).end, spot.index + ready.len());
        }
        ready
    }

    /// The next token, unless the input has no more. Under a layout, a line break with its blanks is one.
    #[inline]
    pub(super) fn next(
        &self,
        spot: &mut Spot,
        parser: Option<&mut Recognizer<'_>>,
    ) -> Option<Token> {
        if spot.index != ADRIFT {
            return self.ready(spot, 1).first().map(Token::of);
        }
        let token = self.cut(spot, parser)?;
        if let Ok(index) = self.ahead.binary_search_by_key(&token.end, |it| Token::of(it).end) {
            *spot = Spot { index: index + 1, ..spot.moved(token.end) };
        }
        Some(token)
    }

    /// Notes that the parser has taken a token of `class`.
    #[inline]
    pub(super) fn pass(&self, spot: &mut Spot, class: usize) {
        if let Some(role) = self.context.and_then(|context| context.roles.get(class)) {
            spot.is_wary = role.precedes_verbatim;
        }
    }

    fn cut(&self, spot: &mut Spot, mut parser: Option<&mut Recognizer<'_>>) -> Option<Token> {
        let (source, invalid) = (self.source, self.source.alphabet.invalid());
        let Some(lexer) = self.lexer else {
            let symbol = Some(source.symbol(spot.offset)).filter(|symbol| !symbol.is_edge())?;
            spot.offset = symbol.end;
            let class = symbol.class.unwrap_or(Tape::OPEN);
            return Some(Token { start: symbol.start, end: symbol.end, class });
        };
        let mut junk: Option<Token> = None;
        while spot.offset < source.len {
            let (start, mut after) = (spot.offset, *spot);
            let attempt = self.attempt(&mut after, parser.as_deref_mut());
            let is_junk = attempt.gives == Outcome::NONE;
            // A token that breaks off may be mended, and so stands alone.
            if junk.is_some() && (!is_junk || attempt.broken.is_some()) {
                break;
            } else if is_junk {
                let end = junk_end(lexer, source.text, start, &attempt);
                junk.get_or_insert(Token::at(start, invalid)).end = end;
                *spot = Spot { former: spot.modes, idle: 0, ..spot.moved(end) };
                if attempt.broken.is_some() {
                    break;
                }
                continue;
            }
            *spot = after;
            if attempt.gives != Outcome::SKIP {
                return Some(Token { start, end: attempt.end, class: attempt.gives.0.into() });
            }
        }
        junk
    }

    /// The state of the DFA in which the token at `spot` begins.
    pub(super) fn state(&self, spot: Spot, parser: Option<&mut Recognizer<'_>>) -> u16 {
        let verbatim =
            self.context.zip(parser).filter(|_| spot.is_wary).and_then(|(context, parser)| {
                let is_due = |&token: &u16| parser.admits(token.into()) == Ok(true);
                context.verbatim.iter().any(is_due).then_some(context.verbatim_start)
            });
        let mode =
            self.context.and_then(|it| it.modes.get(usize::from(spot.modes.current)).copied());
        verbatim.or(mode).or(self.lexer.map(|lexer| lexer.start)).unwrap_or(0)
    }

    /// The one token or skipped piece at `spot`, for a lexer. If there is any, `spot` moves past it.
    pub(super) fn attempt(&self, spot: &mut Spot, parser: Option<&mut Recognizer<'_>>) -> Attempt {
        let mut host = Asker { text: self.source.text, parser: parser.filter(|_| self.asks()) };
        let (start, asks, mut after) =
            (spot.offset, host.parser.is_some(), Spot { former: spot.modes, ..*spot });
        loop {
            let (state, more) =
                (self.state(after, host.parser.as_deref_mut()), after.offset - start);
            let attempt = Attempt::new(
                self.source.alphabet,
                &mut host,
                (start, more),
                (state, after.doomed),
                asks,
            );
            self.wasted.set(
                self.wasted.get().saturating_add(attempt.reach - attempt.end.max(after.offset)),
            );
            if attempt.gives == Outcome::NONE {
                // ANTLR drops the beginning of a token if the input ends between two of its matches.
                if more == 0 || after.offset < self.source.len {
                    return attempt;
                }
                *spot = after;
                return Attempt { gives: Outcome::SKIP, end: after.offset, ..attempt };
            }
            let mut has_more = false;
            if let Some(context) = self.context.filter(|_| self.has_modes()) {
                let commands = context.commands.get(attempt.does.into());
                // Empty matches could lead round the modes for ever.
                let idle = after.idle + usize::from(!commands.contains(&Command::Pop));
                after.idle = if attempt.end > after.offset { 0 } else { idle };
                let modes = self.memory.obey(after.modes, commands);
                match modes.filter(|_| after.idle <= 2 * context.modes.len()) {
                    Some(modes) => {
                        (after.modes, has_more) = (modes, commands.contains(&Command::More));
                    }
                    None => return Attempt { gives: Outcome::NONE, broken: None, ..attempt },
                }
            }
            (after.offset, after.doomed) = (attempt.end, attempt.doomed);
            if !has_more {
                *spot = after;
                return attempt;
            }
        }
    }
}

/// The end of the text at `start` in which an `attempt` found no token: that of a token which breaks off, or else of
/// the word or the character.
fn junk_end(lexer: &Lexer, text: &[u8], start: usize, attempt: &Attempt) -> usize {
    let letter = |at: usize| Letter::new(lexer, &text[at..]);
    let mut end = if attempt.broken.is_some() { attempt.reach } else { start };
    while attempt.broken.is_none() && letter(end).is_word {
        end += letter(end).len;
    }
    // A lexer of bytes must not split a character either.
    let is_inside = |at: usize| {
        (at.saturating_sub(3)..at)
            .any(|it| decode(&text[it..]).is_some_and(|c| it + c.len_utf8() > at))
    };
    (end.max(start + 1)..text.len()).find(|&at| !is_inside(at)).unwrap_or(text.len())
}
