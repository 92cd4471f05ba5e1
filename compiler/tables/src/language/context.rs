//! Texts for a lexer with a context, which reads a token by more than its own characters.

use std::collections::VecDeque;
use std::ops::Range;

use cky_runtime::Grammar;
use cky_runtime::tables::{Choice, Context, Enclosure, Lexer, Outcome, Unit};

/// A lexer with a context.
#[derive(Clone, Copy, Debug)]
pub struct Contextual<'a> {
    lexer: &'a Lexer,
    context: &'a Context,
}

impl<'a> Contextual<'a> {
    /// `None` if `lexer` has no context.
    #[must_use]
    pub fn new(lexer: &'a Lexer) -> Option<Self> {
        Some(Self { lexer, context: lexer.context.as_deref()? })
    }

    /// The states in which a token may begin.
    #[must_use]
    pub fn starts(self) -> Vec<usize> {
        let modes = self.context.modes.iter().skip(1).copied();
        [self.lexer.start, self.context.verbatim_start]
            .into_iter()
            .chain(modes)
            .map(usize::from)
            .collect()
    }

    /// What the text that leads to `state` may be, before any character.
    pub fn choices(self, state: usize) -> impl Iterator<Item = Choice> {
        let lists = self.context.choices.iter().skip(state).step_by(self.lexer.endings.len());
        lists.flat_map(|&list| self.context.lists.get(u16::from_le_bytes(list).into())).copied()
    }

    /// Whether `class` is a token of the layout, which has no text.
    #[must_use]
    pub fn is_layout(self, class: usize) -> bool {
        self.context.layout.is_some_and(|layout| layout.has(class))
    }

    /// The class and the bytes of each character of `text`.
    fn characters(self, text: &[u8]) -> Vec<(usize, Range<usize>)> {
        let class = |code: u32| self.lexer.characters.class_of(code);
        match str::from_utf8(text).ok().filter(|_| self.lexer.characters.unit == Unit::Chars) {
            Some(text) => text
                .char_indices()
                .map(|(at, c)| (class(c.into()), at..at + c.len_utf8()))
                .collect(),
            None => {
                text.iter().zip(0..).map(|(&byte, at)| (class(byte.into()), at..at + 1)).collect()
            }
        }
    }

    /// A shortest text that ends the token which `choice` takes `opening` for. `letters` are texts by class.
    #[must_use]
    pub fn closing(self, choice: Choice, opening: &[u8], letters: &[(usize, Vec<u8>)]) -> Vec<u8> {
        let Some(enclosure) = self.context.enclosures.get(usize::from(choice.opens)) else {
            return Vec::new();
        };
        if enclosure.parts.is_empty() {
            let closes = |state: usize| self.choices(state).any(|it| it.gives == Enclosure::CLOSES);
            let mut found = shortest(self.lexer, enclosure.body.into(), letters).into_iter();
            return found.find(|(state, _)| closes(*state)).unwrap_or_default().1;
        }
        let (mut characters, mut bounds) =
            (self.characters(opening).into_iter().peekable(), vec![0]);
        for &part in &*enclosure.parts {
            let mut state = part;
            while characters
                .next_if(|it| {
                    state = self.lexer.advance(state.into(), it.0);
                    state != 0
                })
                .is_some()
            {}
            bounds.push(characters.peek().map_or(opening.len(), |it| it.1.start));
        }
        let piece = |&piece: &u16| match piece.checked_sub(Enclosure::PART).map(usize::from) {
            Some(part) => opening[bounds[part]..bounds[part + 1]].to_vec(),
            None => vec![piece as u8],
        };
        enclosure.closing.iter().flat_map(piece).collect()
    }

    /// The `tokens`, each a class and a text, in a row and on their lines. It tries the `gaps` between them until
    /// `grammar` cuts the row into those texts, and says whether it does.
    pub(super) fn join(
        self,
        grammar: &Grammar,
        tokens: &[(u32, &[u8])],
        gaps: &[Vec<u8>],
    ) -> (Vec<u8>, bool) {
        // By token, how many gaps before it have been tried in vain.
        let (mut tried, mut parser) = (vec![0; tokens.len() + 1], grammar.parser());
        loop {
            let (text, spans) = self.lay_out(tokens, gaps, &tried);
            let mut found =
                parser.__symbols(&text).into_iter().map(|it| (it.0, self.is_layout(it.1)));
            let is_right = |span: &Option<Range<usize>>,
                            (found, is_layout): (Range<usize>, bool)| {
                span.as_ref().map_or(is_layout, |span| *span == found)
            };
            let wrong =
                spans.iter().position(|span| !found.next().is_some_and(|it| is_right(span, it)));
            let Some(wrong) = wrong else { return (text, found.next().is_none()) };
            // Each gap after it with each before it.
            tried[wrong + 1] += 1;
            if tried[wrong + 1] >= gaps.len() {
                (tried[wrong], tried[wrong + 1]) = (tried[wrong] + 1, 0);
            }
            if tried[wrong] >= gaps.len() {
                return (self.lay_out(tokens, gaps, &vec![0; tried.len()]).0, false);
            }
        }
    }

    /// The text of `tokens` with the gaps that come after those `tried`, and the place of each that has one.
    fn lay_out(
        self,
        tokens: &[(u32, &[u8])],
        gaps: &[Vec<u8>],
        tried: &[usize],
    ) -> (Vec<u8>, Vec<Option<Range<usize>>>) {
        let (mut text, mut spans, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        // Unless the line is still empty, whether verbatim text may come next.
        let mut is_wary = None;
        for (&(class, token), &tried) in tokens.iter().zip(tried) {
            match self.context.layout.filter(|layout| layout.has(class as usize)) {
                Some(layout) if class == layout.indent().into() => depth += 1,
                Some(layout) if class == layout.dedent().into() => depth = depth.saturating_sub(1),
                Some(_) => {
                    text.push(b'\n');
                    is_wary = None;
                }
                None => {
                    let tight =
                        gaps.iter().position(Vec::is_empty).filter(|_| is_wary == Some(true));
                    match is_wary {
                        None => text.resize(text.len() + 2 * depth, b' '),
                        Some(_) => text.extend(&gaps[(tight.unwrap_or(0) + tried) % gaps.len()]),
                    }
                    text.extend(token);
                    spans.push(Some(text.len() - token.len()..text.len()));
                    is_wary = Some(self.context.roles[class as usize].precedes_verbatim);
                    continue;
                }
            }
            spans.push(None);
        }
        (text, spans)
    }

    /// Whether `choice` is what its text is where the parser wants just that: no keyword in another's place.
    #[must_use]
    pub fn is_own(self, choice: Choice) -> bool {
        let is_line = self.is_layout(choice.gives.0.into());
        let is_verbatim = self.context.verbatim.contains(&choice.needs.0);
        !is_line
            && (!self.context.asks || choice.needs == choice.gives || is_verbatim)
            && choice.gives != Outcome::NONE
    }
}

/// Each state that `start` leads to, with a shortest text that does, in the order of those. `letters` are the
/// texts of classes, best first.
pub(crate) fn shortest(
    lexer: &Lexer,
    start: usize,
    letters: &[(usize, Vec<u8>)],
) -> Vec<(usize, Vec<u8>)> {
    let (mut seen, mut found) = (vec![false; lexer.endings.len()], Vec::new());
    let mut queue = VecDeque::from([(start, Vec::new())]);
    while let Some((state, text)) = queue.pop_front() {
        for (class, letter) in letters {
            let next = usize::from(lexer.advance(state, *class));
            if next != 0 && !std::mem::replace(&mut seen[next], true) {
                queue.push_back((next, [&text[..], letter].concat()));
            }
        }
        found.push((state, text));
    }
    found
}
