//! Texts for the symbols that a repair puts in: a shortest of each class, in letters that are easy to read.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::lex::Letter;
use crate::source::Source;
use crate::tables::{Alphabet, Choice, Command, Enclosure, Lexer, Outcome, Spelling, Unit};

/// The characters that stand for their classes, best first. Other ASCII comes next, and then the rest.
const PLAIN: &[u8] = b"x0\"aA1 ";

/// The character or byte that stands for each class of an `alphabet` of those, best first.
pub(super) fn letters(alphabet: &Alphabet) -> Vec<(usize, u32)> {
    let ascii = PLAIN.iter().copied().chain(b'a'..=b'z').chain(b'!'..=b'~').chain(*b"\n\t");
    let direct =
        |byte: u8| Some((usize::from(*alphabet.direct.get(usize::from(byte))?), byte.into()));
    let ascii = ascii
        .map(|byte| direct(byte).unwrap_or_else(|| (alphabet.class_of(byte.into()), byte.into())));
    let others = alphabet.spans().map(|(first, _, class)| (class, first));
    let mut seen = vec![false; alphabet.edge()];
    let is_new = |&(class, code): &(usize, u32)| {
        char::from_u32(code).is_some()
            && seen.get_mut(class).is_some_and(|seen| !core::mem::replace(seen, true))
    };
    ascii.chain(others).filter(is_new).collect()
}

fn encode(unit: Unit, code: u32, text: &mut Vec<u8>) {
    match char::from_u32(code).filter(|_| unit != Unit::Bytes) {
        Some(c) => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        None => text.push(code as u8),
    }
}

/// The states of a DFA that some text leads to from one of them, nearest first.
struct Paths {
    /// Each state, the index of the one before it, and the letter between them. The first is the start.
    steps: Vec<(u16, usize, u32)>,
}

impl Paths {
    /// Goes no further than to the first state that `is_goal`.
    fn new(
        lexer: &Lexer,
        letters: &[(usize, u32)],
        start: u16,
        is_goal: impl Fn(u16) -> bool,
    ) -> Self {
        let (mut steps, mut seen) = (vec![(start, 0, 0)], vec![false; lexer.endings.len()]);
        let mut at = 0;
        seen[0] = true;
        while let Some(&(state, ..)) = steps.get(at) {
            for &(class, code) in letters {
                let next = lexer.advance(state.into(), class);
                if !core::mem::replace(&mut seen[usize::from(next)], true) {
                    steps.push((next, at, code));
                    if is_goal(next) {
                        return Self { steps };
                    }
                }
            }
            at += 1;
        }
        Self { steps }
    }

    /// The first text, other than the empty one, that leads to a state in which `find` finds something.
    fn first<R>(&self, unit: Unit, find: impl Fn(u16) -> Option<R>) -> Option<(Vec<u8>, R)> {
        let mut states = self.steps.iter().enumerate().skip(1);
        let (mut at, found) = states.find_map(|(at, step)| Some((at, find(step.0)?)))?;
        let (mut codes, mut text) = (Vec::new(), Vec::new());
        while at > 0 {
            codes.push(self.steps[at].2);
            at = self.steps[at].1;
        }
        codes.iter().rev().for_each(|&code| encode(unit, code, &mut text));
        Some((text, found))
    }
}

/// The first way to read the text that leads to `state` that is `wanted`.
fn reading(lexer: &Lexer, state: u16, wanted: impl Fn(&Choice) -> bool) -> Option<Choice> {
    let Some(context) = &lexer.context else {
        let gives = lexer.endings[usize::from(state)].before_other;
        let choice = Choice::new(gives, gives);
        return Some(choice).filter(|it| gives != Outcome::NONE && wanted(it));
    };
    let lists = context.choices.iter().skip(state.into()).step_by(lexer.endings.len());
    let most = if context.asks { usize::MAX } else { 1 };
    let choices =
        |&list: &[u8; 2]| context.lists.get(u16::from_le_bytes(list).into()).iter().take(most);
    lists.flat_map(choices).copied().find(wanted)
}

/// The state that `text` leads to from `state`, which is 0 if there is none.
pub(super) fn follow(lexer: &Lexer, mut state: u16, mut text: &[u8]) -> u16 {
    while state != 0 && !text.is_empty() {
        let letter = Letter::new(lexer, text);
        (state, text) = (lexer.advance(state.into(), letter.class), &text[letter.len..]);
    }
    state
}

pub(super) struct Speller<'a> {
    alphabet: &'a Alphabet,
    /// That of the tokens, or of the words that the grammar does not name.
    lexer: Option<&'a Lexer>,
    letters: Vec<(usize, u32)>,
    /// By start.
    paths: BTreeMap<u16, Paths>,
    /// By class and mode.
    texts: BTreeMap<(usize, u16), Option<Vec<u8>>>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        let lexer = alphabet.lexer.as_deref().or(alphabet.shapes.as_ref().map(|it| &it.lexer));
        let letters = match (lexer, alphabet.unit) {
            (Some(lexer), _) => letters(&lexer.characters),
            (None, Unit::Chars | Unit::Bytes) => letters(alphabet),
            (None, _) => Vec::new(),
        };
        Self { alphabet, lexer, letters, paths: BTreeMap::new(), texts: BTreeMap::new() }
    }

    /// A text that is one symbol of `class` in a `mode` of the lexer, if there is any. For the user's tokens it is a pattern.
    pub(super) fn text(&mut self, class: usize, mode: u16) -> Option<&[u8]> {
        if !self.texts.contains_key(&(class, mode)) {
            let text = self.find(class, mode);
            self.texts.insert((class, mode), text);
        }
        self.texts.get(&(class, mode))?.as_deref()
    }

    /// Whether `class` has a text in any mode.
    pub(super) fn has_text(&mut self, class: usize) -> bool {
        let modes = self.lexer.and_then(|it| it.context.as_ref()).map_or(0, |it| it.modes.len());
        (0..modes.max(1)).any(|mode| self.text(class, mode as u16).is_some())
    }

    /// A text that may stand between two symbols, if there are more than `rank`: first a space, if that may.
    pub(super) fn separator(&mut self, rank: usize) -> Option<Vec<u8>> {
        let Some(lexer) = self.alphabet.lexer.as_deref() else {
            return (rank == 0 && self.alphabet.ranges.is_empty()).then(|| b" ".to_vec());
        };
        let is_skipped = |text: &&[u8]| is_read_as(lexer, lexer.start, text, Outcome::SKIP);
        let blanks: Vec<&[u8]> = [&b" "[..], b"\n"].into_iter().filter(is_skipped).collect();
        if let Some(blank) = blanks.get(rank) {
            return Some(blank.to_vec());
        }
        let shortest = self.text(Outcome::SKIP.0.into(), 0)?;
        let others = [shortest.to_vec(), shortest.repeat(2)]
            .into_iter()
            .filter(|it| !blanks.contains(&&it[..]));
        others.collect::<Vec<_>>().into_iter().nth(rank - blanks.len())
    }

    fn find(&mut self, class: usize, mode: u16) -> Option<Vec<u8>> {
        let alphabet = self.alphabet;
        let name = (class < alphabet.named_classes().min(alphabet.names.count()))
            .then(|| alphabet.names.get(class).as_bytes());
        match (alphabet.lexer.as_deref(), alphabet.unit) {
            _ if alphabet.layout().is_some_and(|layout| layout.has(class)) => Some(Vec::new()),
            (Some(lexer), _) => {
                let (gives, start) = (Outcome(class as u16), start(lexer, mode));
                let literal = name.filter(|_| lexer.spellings[class] != Spelling::Various);
                let literal = literal.filter(|text| is_read_as(lexer, start, text, gives));
                literal
                    .map(<[u8]>::to_vec)
                    .or_else(|| self.token(lexer, start, gives))
                    .or_else(|| self.begun(lexer, start, gives))
            }
            (None, Unit::Tokens) => name.map(<[u8]>::to_vec),
            (None, Unit::Words) => self.word(class, name),
            (None, unit) => {
                let mut text = Vec::new();
                encode(unit, self.letters.iter().find(|it| it.0 == class)?.1, &mut text);
                Some(text)
            }
        }
    }

    fn paths(&mut self, lexer: &Lexer, start: u16) -> &Paths {
        self.paths
            .entry(start)
            .or_insert_with(|| Paths::new(lexer, &self.letters, start, |_| false))
    }

    fn token(&mut self, lexer: &Lexer, start: u16, gives: Outcome) -> Option<Vec<u8>> {
        let verbatim = lexer.context.as_ref().filter(|it| it.verbatim.contains(&gives.0));
        let start = verbatim.map_or(start, |context| context.verbatim_start);
        let find = |state: u16| {
            reading(lexer, state, |it| {
                it.gives == gives && (it.does == 0 || gives != Outcome::SKIP)
            })
        };
        let (mut text, choice) = self.paths(lexer, start).first(lexer.characters.unit, find)?;
        if choice.opens != Choice::PLAIN {
            text.extend(self.closing(choice.opens, &text)?);
        }
        Some(text)
    }

    /// A token that begins with a match which leaves the rest to another mode.
    fn begun(&mut self, lexer: &Lexer, from: u16, gives: Outcome) -> Option<Vec<u8>> {
        let context = lexer.context.as_deref()?;
        (0..context.modes.len() as u16).find_map(|mode| {
            let leads = |it: &Choice| {
                let commands = context.commands.get(it.does.into());
                commands.contains(&Command::More)
                    && (commands.contains(&Command::Push(mode))
                        || commands.contains(&Command::Set(mode)))
            };
            let (head, _) = self
                .paths(lexer, from)
                .first(lexer.characters.unit, |state| reading(lexer, state, leads))?;
            Some([head, self.token(lexer, start(lexer, mode), gives)?].concat())
        })
    }

    fn word(&mut self, class: usize, name: Option<&[u8]>) -> Option<Vec<u8>> {
        let alphabet = self.alphabet;
        let is_right = |word: &Vec<u8>| {
            let symbol = Source::of_text(alphabet, word).symbol(0);
            symbol.class == Some(class) && (symbol.start, symbol.end) == (0, word.len())
        };
        let unnamed = (1..8).flat_map(|len| [b'x', b'X', b'0', b'?'].map(|byte| vec![byte; len]));
        name.map(<[u8]>::to_vec).into_iter().chain(unnamed).find(is_right).or_else(|| {
            let shapes = alphabet.shapes.as_deref()?;
            let is_shape =
                |it: &Choice| shapes.classes.get(usize::from(it.gives.0)) == Some(&(class as u32));
            let find = |state: u16| reading(&shapes.lexer, state, is_shape);
            let found = self.paths(&shapes.lexer, shapes.lexer.start).first(Unit::Chars, find);
            found.map(|it| it.0).filter(is_right)
        })
    }

    /// A shortest text that leads from `state` to a match.
    pub(super) fn ending(&self, state: u16) -> Option<Vec<u8>> {
        self.shortest(state, |it| it.opens == Choice::PLAIN)
    }

    fn shortest(&self, start: u16, wanted: fn(&Choice) -> bool) -> Option<Vec<u8>> {
        let lexer = self.lexer?;
        let find = |state: u16| reading(lexer, state, wanted);
        let paths = Paths::new(lexer, &self.letters, start, |state| find(state).is_some());
        Some(paths.first(lexer.characters.unit, find)?.0)
    }

    /// The closing of the enclosure that `opening` `opens`.
    pub(super) fn closing(&self, opens: u16, mut opening: &[u8]) -> Option<Vec<u8>> {
        let lexer = self.lexer?;
        let enclosure = lexer.context.as_ref()?.enclosures.get(usize::from(opens))?;
        if enclosure.parts.is_empty() {
            return self.shortest(enclosure.body, |it| it.gives == Enclosure::CLOSES);
        }
        let part = |&start: &u16| {
            let (mut state, mut len) = (start, 0);
            while let letter @ Letter { len: 1.., .. } = Letter::new(lexer, &opening[len..])
                && let next @ 1.. = lexer.advance(state.into(), letter.class)
            {
                (state, len) = (next, len + letter.len);
            }
            opening.split_off(..len).unwrap_or_default()
        };
        let parts: Vec<&[u8]> = enclosure.parts.iter().map(part).collect();
        let piece = |&piece: &u16| match piece.checked_sub(Enclosure::PART) {
            Some(part) => parts[usize::from(part)].to_vec(),
            None => vec![piece as u8],
        };
        Some(enclosure.closing.iter().flat_map(piece).collect())
    }
}

/// The state in which a `mode` begins.
fn start(lexer: &Lexer, mode: u16) -> u16 {
    lexer
        .context
        .as_ref()
        .and_then(|it| it.modes.get(usize::from(mode)).copied())
        .unwrap_or(lexer.start)
}

/// Whether all of `text` can be a match from `start` that `gives` this.
fn is_read_as(lexer: &Lexer, start: u16, text: &[u8], gives: Outcome) -> bool {
    let is_it = |it: &Choice| it.gives == gives && it.opens == Choice::PLAIN;
    reading(lexer, follow(lexer, start, text), is_it).is_some()
}
