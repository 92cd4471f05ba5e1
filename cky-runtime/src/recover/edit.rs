//! A change to the tokens: at one place some are taken out and others put in.

use alloc::vec::Vec;
use core::ops::Range;

use super::reader::{Place, Reader};
use super::token::Token;
use crate::error::Break;

/// What an edit takes out.
#[derive(Clone)]
pub(super) struct Site<'a> {
    /// Where it lies on the tape.
    pub(super) index: usize,
    /// The lexer before and after what is taken out.
    pub(super) before: Place<'a>,
    pub(super) after: Place<'a>,
    /// The first and the last token that are.
    pub(super) dropped: Option<(Token, Token)>,
    pub(super) mend: Option<Mend>,
}

/// An edit inside a token or a comment that breaks off.
#[derive(Clone)]
pub(super) struct Mend {
    pub(super) broken: Break,
    pub(super) span: Range<usize>,
    pub(super) text: Vec<u8>,
    /// What it then is, with its place in the input as given. A comment is nothing.
    pub(super) token: Option<Token>,
}

impl<'a> Site<'a> {
    /// One that takes out nothing.
    pub(super) fn new(index: usize, place: Place<'a>) -> Self {
        Self { index, before: place, after: place, dropped: None, mend: None }
    }

    /// Takes out one more token, and returns it, unless the input has ended.
    pub(super) fn widen(&mut self, reader: &mut Reader<'a, '_>) -> Option<Token> {
        let mut after = self.after;
        let token =
            Some(reader.read(&mut after)).filter(|token| token.start < reader.source().len)?;
        reader.leave_out(&mut after, token);
        self.dropped = Some((self.dropped.map_or(token, |(first, _)| first), token));
        self.after = after;
        Some(token)
    }

    /// The lexer once the classes are `put` in.
    #[inline]
    pub(super) fn resume(&self, reader: &mut Reader<'a, '_>, put: &[usize]) -> Place<'a> {
        let mut place = self.after;
        match self.mend {
            Some(_) => put.iter().for_each(|&class| reader.take(&mut place, class)),
            None => put.iter().for_each(|&class| reader.put(&mut place, class)),
        }
        place
    }
}
