//! Shortest words: of each symbol, up to each state, and from a stack to the end of the input.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::rc::Rc;

use cky_runtime::Grammar;

use crate::language::Letters;
use crate::normal::{Atom, Symbol};
use crate::steps::lr::{Automaton, Choice};
use crate::steps::rules::{Item, Production};

/// No word of a symbol is longer than this.
const LONGEST: usize = 200;

/// Classes.
pub(super) type Word = Vec<u32>;

/// What leads from one state to another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Class(u32),
    Symbol(Symbol),
}

pub(super) struct Paths<'a> {
    pub(super) automaton: &'a Automaton,
    letters: Letters<'a>,
    /// By class, how hard it is to read, unless no text is taken for it.
    ranks: Vec<Option<u8>>,
    /// By symbol.
    words: Vec<Option<Word>>,
    /// The states that an input can reach, nearest first.
    pub(super) nearest: Vec<u32>,
    /// By state, the length of a shortest word that leads there.
    distances: Vec<usize>,
    /// By state, those below it. The first lies on a shortest way.
    pub(super) before: Vec<Vec<(u32, Label)>>,
    closures: Vec<Option<Rc<[Item]>>>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(automaton: &'a Automaton, grammar: &'a Grammar) -> Self {
        let (alphabet, states) = (&grammar.__tables.alphabet, automaton.states.len());
        let letters = Letters::new(alphabet);
        // Markers and the edge need no text.
        let rank = |class: usize| match class {
            _ if class >= alphabet.first_marker() => Some(2),
            _ => {
                letters.example(class).map(|_| u8::from(letters.printable(class).next().is_none()))
            }
        };
        let mut this = Self {
            automaton,
            ranks: (0..=alphabet.edge()).map(rank).collect(),
            letters,
            words: vec![None; automaton.rules.starts.len()],
            nearest: Vec::new(),
            distances: vec![usize::MAX; states],
            before: vec![Vec::new(); states],
            closures: vec![None; states],
        };
        this.find_words();
        this.find_prefixes();
        this
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_words(&mut self) {
        let rules = &self.automaton.rules;
        let users = rules.users();
        let offer = |this: &Self, index: usize| {
            let Production { head, first, .. } = rules.productions[index];
            let word = this.words[head].is_none().then(|| this.rest(first))??;
            Some(Reverse((word.len(), word, head)))
        };
        let mut queue: BinaryHeap<_> =
            (1..rules.productions.len()).filter_map(|it| offer(self, it)).collect();
        while let Some(Reverse((length, word, head))) = queue.pop() {
            if self.words[head].is_none() && length <= LONGEST {
                self.words[head] = Some(word);
                queue.extend(users[head].iter().filter_map(|&user| offer(self, user)));
            }
        }
    }

    fn find_prefixes(&mut self) {
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        let mut tentative = self.distances.clone();
        while let Some(Reverse((distance, _, number))) = queue.pop() {
            if self.distances[number as usize] != usize::MAX {
                continue;
            }
            self.distances[number as usize] = distance;
            self.nearest.push(number);
            let mut moves = self.moves(number);
            moves.sort_by_key(|&(label, to)| (to, self.rank(label)));
            moves.dedup_by_key(|it| it.1);
            for (label, to) in moves {
                let further = distance + self.word(&label).len();
                let before = &mut self.before[to as usize];
                before.push((number, label));
                if further < tentative[to as usize] {
                    tentative[to as usize] = further;
                    before.rotate_right(1);
                    queue.push(Reverse((further, self.nearest.len(), to)));
                }
            }
        }
    }

    fn rank(&self, label: Label) -> Option<u8> {
        match label {
            Label::Class(class) => self.ranks[class as usize],
            Label::Symbol(symbol) => self.words[symbol].as_ref().map(|_| 0),
        }
    }

    /// Whether `class` is one that an input can have, or its end.
    pub(super) fn can_come(&self, class: u32) -> bool {
        self.ranks[class as usize].is_some_and(|rank| rank < 2)
            || class as usize + 1 == self.ranks.len()
    }

    /// The moves from a state for which there is a word.
    pub(super) fn moves(&self, state: u32) -> Vec<(Label, u32)> {
        let state = &self.automaton.states[state as usize];
        let mut moves: Vec<_> = state.gotos.iter().map(|it| (Label::Symbol(it.0), it.1)).collect();
        for &(class, choice) in state.choices.iter().chain(&state.disputed) {
            if let Choice::Shift(to) = choice {
                moves.push((Label::Class(class), to));
            }
        }
        moves.retain(|it| self.rank(it.0).is_some());
        moves
    }

    /// A shortest word of one of the [`moves`](Self::moves).
    pub(super) fn word<'s>(&'s self, label: &'s Label) -> &'s [u32] {
        match label {
            Label::Class(class) => std::slice::from_ref(class),
            Label::Symbol(symbol) => self.words[*symbol].as_deref().unwrap_or_default(),
        }
    }

    /// A shortest word of all that comes after `item`.
    pub(super) fn rest(&self, item: Item) -> Option<Word> {
        let (rules, mut word) = (&self.automaton.rules, Vec::new());
        for atom in rules.places[item as usize..].iter().map_while(|place| place.next) {
            match atom {
                Atom::Symbol(symbol) => word.extend(self.words[symbol].as_ref()?),
                Atom::Terminal(id) => {
                    let classes = rules.classes[id.0 as usize].iter();
                    word.push(
                        classes.filter_map(|&it| Some((self.ranks[it as usize]?, it))).min()?.1,
                    );
                }
            }
        }
        Some(word)
    }

    pub(super) fn distance(&self, state: u32) -> usize {
        self.distances[state as usize]
    }

    /// The fewest atoms that an item of the kernel of a state still needs.
    pub(super) fn unfinished(&self, state: u32) -> usize {
        let Automaton { rules, states } = self.automaton;
        let needs = |&item: &Item| {
            rules.places[item as usize..].iter().take_while(|it| it.next.is_some()).count()
        };
        states[state as usize].kernel.iter().map(needs).min().unwrap_or(0)
    }

    /// The items of a state: its kernel, and then those that it predicts.
    pub(super) fn closure(&mut self, state: u32) -> Rc<[Item]> {
        let Automaton { rules, states } = self.automaton;
        Rc::clone(self.closures[state as usize].get_or_insert_with(|| {
            let state = &states[state as usize];
            let predicted = state.gotos.iter().flat_map(|goto| &rules.starts[goto.0]);
            state.kernel.iter().chain(predicted).copied().collect()
        }))
    }

    /// The head of `item`, and how many atoms come before it.
    pub(super) fn head(&self, item: Item) -> (Symbol, usize) {
        let rules = &self.automaton.rules;
        let production = &rules.productions[rules.places[item as usize].production as usize];
        (production.head, (item - production.first) as usize)
    }

    /// A shortest word that leads from a `stack` of states to the end of the input.
    pub(super) fn completion(&self, stack: &[u32]) -> Option<Word> {
        let (states, mut seen) = (&self.automaton.states, HashSet::new());
        // A word, and what it leaves: how many of the states, and one more unless all is done.
        let mut queue =
            BinaryHeap::from([Reverse((0, Word::new(), stack.len() - 1, stack.last().copied()))]);
        while let Some(Reverse((_, word, kept, top))) = queue.pop() {
            let Some(top) = top else { return Some(word) };
            if !seen.insert((kept, top)) {
                continue;
            }
            for &item in &states[top as usize].kernel {
                let ((head, dot), Some(rest)) = (self.head(item), self.rest(item)) else {
                    continue;
                };
                let longer = [&word[..], &rest].concat();
                let next = states[stack[kept - dot] as usize].goto(head);
                queue.push(Reverse((longer.len(), longer, kept - dot + 1, next)));
            }
        }
        None
    }

    /// `word` as input.
    pub(super) fn spell(&self, word: &[u32]) -> Vec<u8> {
        let written = word.iter().filter(|&&class| self.ranks[class as usize] < Some(2));
        let letters = written.filter_map(|&class| self.letters.example(class as usize));
        self.letters.spell(&letters.collect::<Word>())
    }
}
