//! Random texts for the tokens of a grammar: walks through its lexer.

use std::collections::{HashMap, VecDeque};
use std::vec;
use std::vec::Vec;

use cky_tables::language::{Contextual, Letters, letters};
use fastrand::Rng;

use super::draw::{below, letter};
use crate::tables::{Choice, Lexer, Outcome};

/// From this many characters on, a walk takes the shortest way to its end.
const WANDER: usize = 12;

/// A class of characters is chosen by its printable members, up to this many.
const WIDEST: usize = 16;

pub(super) struct Walker<'a> {
    lexer: &'a Lexer,
    context: Option<Contextual<'a>>,
    characters: Letters<'a>,
    /// By state, those that lead to it.
    before: Vec<Vec<usize>>,
    /// By class of tokens and state, the fewest characters to a text of that class.
    distances: HashMap<usize, Vec<Option<u16>>>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(lexer: &'a Lexer) -> Self {
        let (characters, before) =
            (Letters::new(&lexer.characters), vec![Vec::new(); lexer.endings.len()]);
        let mut this = Self {
            lexer,
            context: Contextual::new(lexer),
            characters,
            before,
            distances: HashMap::new(),
        };
        for state in 1..lexer.endings.len() {
            let mut targets: Vec<usize> = this.moves(state).map(|(_, next)| next).collect();
            targets.sort_unstable();
            targets.dedup();
            for next in targets {
                this.before[next].push(state);
            }
        }
        this
    }

    /// Each class of characters that goes on from `state`, and the state after it.
    fn moves(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        let classes =
            (0..self.characters.classes()).filter(|&it| !self.characters.of(it).is_empty());
        let moves =
            classes.map(move |class| (class, usize::from(self.lexer.advance(state, class))));
        moves.filter(|&(_, next)| next != 0)
    }

    /// A text that the lexer takes for `class`; an empty one if there is none.
    pub(super) fn draw(&mut self, class: usize, random: &mut Rng) -> Vec<u8> {
        if !self.distances.contains_key(&class) {
            self.distances.insert(class, self.measure(class));
        }
        let distances = &self.distances[&class];
        let starts = self.context.map_or(vec![self.lexer.start.into()], Contextual::starts);
        let start = starts.into_iter().find(|&start| distances[start].is_some());
        let (mut state, mut word) = (start.unwrap_or(0), Vec::new());
        while let Some(distance) = distances[state].filter(|&left| left > 0 || random.u8(..3) > 0) {
            let most = if word.len() < WANDER { u16::MAX } else { distance };
            let open =
                self.moves(state).filter(|&(_, next)| distances[next].is_some_and(|it| it < most));
            let lots = open.flat_map(|step| {
                let printable = self.characters.printable(step.0).take(WIDEST).count();
                std::iter::repeat_n(step, 1 + 8 * printable)
            });
            let lots: Vec<(usize, usize)> = lots.collect();
            if lots.is_empty() {
                break;
            }
            let characters;
            (characters, state) = lots[below(random, lots.len())];
            word.push(letter(&self.characters, characters, random));
        }
        let mut text = self.characters.spell(&word);
        if let Some((context, choice)) = self.context.zip(self.choice(state, class))
            && choice.opens != Choice::PLAIN
        {
            let closing = context.closing(choice, &text, &letters(&self.lexer.characters));
            text.extend((0..random.u8(..4)).map(|_| random.lowercase() as u8).chain(closing));
        }
        text
    }

    /// How a lexer with a context takes the text that leads to `state` for `class`, or for its opening.
    fn choice(&self, state: usize, class: usize) -> Option<Choice> {
        let context = self.context?;
        context.choices(state).find(|&it| usize::from(it.gives.0) == class && context.is_own(it))
    }

    fn measure(&self, class: usize) -> Vec<Option<u16>> {
        let ends =
            self.lexer.endings.iter().enumerate().map(|(state, ending)| match self.context {
                Some(_) => self.choice(state, class).is_some(),
                None => ending.before_other == Outcome(class as u16),
            });
        let mut distances: Vec<Option<u16>> = ends.map(|ends| ends.then_some(0)).collect();
        let mut queue: VecDeque<_> =
            (0..distances.len()).filter_map(|state| Some((state, distances[state]?))).collect();
        while let Some((state, distance)) = queue.pop_front() {
            for &earlier in &self.before[state] {
                if distances[earlier].is_none() {
                    distances[earlier] = Some(distance + 1);
                    queue.push_back((earlier, distance + 1));
                }
            }
        }
        distances
    }
}
