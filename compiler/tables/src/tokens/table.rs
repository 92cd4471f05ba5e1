//! Lays the automaton of a lexer out as its table.

use std::hash::Hash;

use cky_runtime::tables::{Alphabet, Ending, Held, Lexer, Move, Outcome};

use crate::normal::END;
use crate::regular::Automaton;
use cky_grammar::limits::LEXER_CELLS;

/// What the table needs to know of a state.
pub(super) trait Label: Clone + Eq + Hash {
    fn ending(&self) -> Ending;

    /// Whether a batch must leave it to a more careful lexer.
    fn halts(&self) -> bool {
        false
    }
}

impl Label for Ending {
    fn ending(&self) -> Ending {
        *self
    }
}

/// The class of ANTLR's `EOF`, if a token has it.
pub(super) fn end_class(characters: &Alphabet) -> Option<usize> {
    characters.ranges.last().filter(|range| range.first == END).map(|range| range.class as usize)
}

/// The minimal automaton, with the states that halt first. It has a start of its own, which matches `nothing`
/// even if what is skipped may be empty.
pub(super) fn minimal<L: Label>(mut automaton: Automaton<L>, nothing: L) -> Automaton<L> {
    automaton.rows.push(automaton.rows[usize::from(automaton.start)].clone());
    automaton.labels.push(nothing);
    automaton.start = (automaton.rows.len() - 1) as u16;
    let Automaton { mut rows, mut labels, mut start, mut entries } = automaton.minimal();
    let (mut numbers, mut front): (Vec<u16>, _) = ((0..rows.len() as u16).collect(), 1);
    let mut order = numbers.clone();
    for state in 1..rows.len() {
        if labels[state].halts() {
            rows.swap(front, state);
            labels.swap(front, state);
            order.swap(front, state);
            front += 1;
        }
    }
    order.into_iter().zip(0..).for_each(|(old, new)| numbers[usize::from(old)] = new);
    for state in rows.iter_mut().flatten().chain(&mut entries).chain([&mut start]) {
        *state = numbers[usize::from(*state)];
    }
    Automaton { rows, labels, start, entries }
}

/// The table of a lexer with no context, unless it is too large.
pub(super) fn plain(automaton: Automaton<Ending>, characters: Alphabet) -> Option<Lexer> {
    let (automaton, edge, end) =
        (minimal(automaton, Ending::NOTHING), characters.edge(), end_class(&characters));
    let Automaton { rows, labels, .. } = &automaton;
    tabulate(&automaton, characters, &|state, class, is_word| {
        let beyond = end.filter(|_| class == edge).map(|end| labels[usize::from(rows[state][end])]);
        let own = if is_word { labels[state].before_word } else { labels[state].before_other };
        beyond.map(|it| it.before_other).filter(|&it| it != Outcome::NONE).unwrap_or(own)
    })
}

/// The table of a [`minimal`] automaton, with no spellings, unless it is too large. It is told what has `ended` in a
/// state before a class, which is of word characters or not.
pub(super) fn tabulate<L: Label>(
    Automaton { rows, labels, start, .. }: &Automaton<L>,
    characters: Alphabet,
    ended: &dyn Fn(usize, usize, bool) -> Outcome,
) -> Option<Lexer> {
    let classes = characters.edge();
    if rows.len() * classes > LEXER_CELLS {
        return None;
    }
    let mut moves = Vec::with_capacity(rows.len() * (classes + 2));
    for class in 0..classes + 2 {
        let byte = characters.direct.iter().position(|&direct| usize::from(direct) == class);
        let is_word = byte.is_some_and(|byte| Lexer::is_word_byte(byte as u8));
        for (state, row) in rows.iter().enumerate() {
            let step = match (row.get(class), ended(state, class, is_word)) {
                (Some(&next @ 1..), _) => Move { next, ended: Outcome::NONE },
                (Some(0), ended) if ended != Outcome::NONE => {
                    Move { next: rows[usize::from(*start)][class], ended }
                }
                (_, ended) => Move { next: 0, ended },
            };
            moves.push(step.to_bytes());
        }
    }
    Some(Lexer {
        characters: Held::Owned(Box::new(characters)),
        moves: moves.into_iter().collect(),
        endings: labels.iter().map(Label::ending).collect(),
        spellings: Held::Static(&[]),
        start: *start,
        halts: labels.iter().filter(|label| label.halts()).count() as u16,
        context: None,
    })
}
