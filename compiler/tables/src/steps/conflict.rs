//! A short input at which the steps cannot decide, and the ways on that they have there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cky_runtime::Grammar;

use super::Source;
use super::lr::{Automaton, Choice};
use super::rules::Rules;
use crate::language::{Language, Letters};
use crate::normal::{Atom, Symbol};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::syntax::spell;

/// No example is longer than this many symbols.
const LONGEST: usize = 200;

/// A conflict: its state and its class.
type Conflict = (u32, u32);

/// The error for the conflict with the shortest example, if there is any conflict.
pub(super) fn first(
    automaton: &Automaton,
    source: &Source,
    grammar: &Grammar,
) -> Option<Diagnostic> {
    let Automaton { rules, states } = automaton;
    if !automaton.has_conflict() {
        return None;
    }
    let letters = Language::new(grammar, false).letters;
    let reached = prefixes(automaton, &yields(rules, &letters), &letters);
    let conflicts = || {
        let classes = |state: u32| states[state as usize].rivals.iter().map(|rival| rival.0);
        reached.iter().flat_map(move |(state, word)| {
            classes(*state).map(move |class| (word, (*state, class)))
        })
    };
    let is_real = |class: u32| {
        class as usize == letters.classes() || letters.example(class as usize).is_some()
    };
    // The shortest way to a state may not be one after which the class can come, or may meet a conflict sooner.
    let tried = conflicts().filter(|it| is_real(it.1.1)).find_map(|(word, (_, class))| {
        let word = [&word[..], &[class]].concat();
        run(automaton, &word).map(|(len, conflict)| (word[..len].to_vec(), conflict))
    });
    let (word, (state, class)) =
        tried.or_else(|| conflicts().next().map(|it| (it.0.clone(), it.1)))?;

    let state = &states[state as usize];
    let Some(Choice::Conflict(own)) = state.choice(class) else { return None };
    let rival = state.rivals.iter().find(|rival| rival.0 == class)?.1;
    let [own, rival] = [own, rival].map(|production| rules.productions[production as usize].head);
    let show = |word: &[u32]| {
        let word: Vec<u32> =
            word.iter().filter_map(|&class| letters.example(class as usize)).collect();
        spell::input(&letters.spell(&word))
    };
    let before = if word.iter().all(|&it| letters.example(it as usize).is_none()) {
        "at the start".to_owned()
    } else {
        format!("after {}", show(&word))
    };
    let next =
        if class as usize == letters.classes() { "the end".to_owned() } else { show(&[class]) };
    let part = |symbol: Symbol| match source.origins.get(symbol.index()) {
        None => "the input".to_owned(),
        Some(origin) => {
            // `parser!` calls the rules that it adds `Owner#3`.
            let name = source.name(symbol);
            let owner = name.split('#').next().filter(|it| !it.is_empty()).unwrap_or(name);
            format!("{}`{owner}`", if origin.is_rule && owner == name { "" } else { "a part of " })
        }
    };
    let ways = if part(own) == part(rival) {
        format!("whether {} ends here, or as which alternative", part(own))
    } else {
        format!("whether {} ends here or this belongs to {}", part(own), part(rival))
    };
    let message = format!("{before}, with {next} next, the tables cannot decide {ways}");
    Some(Diagnostic::error(source.origins[own].span, message).help(
        "settle an ambiguity with `#[left]` or `#[right]`; otherwise let both ways share one rule until the next symbol tells them apart",
    ))
}

/// The first conflict that `word` meets, and how many of its classes come before that.
fn run(Automaton { rules, states }: &Automaton, word: &[u32]) -> Option<(usize, Conflict)> {
    let (mut stack, mut at) = (vec![0], 0);
    for _ in 0..LONGEST * states.len() {
        let (&top, &class) = (stack.last()?, word.get(at)?);
        match states[top as usize].choice(class)? {
            Choice::Conflict(_) => return Some((at, (top, class))),
            Choice::Shift(next) => {
                stack.push(next);
                at += 1;
            }
            Choice::Reduce(production) => {
                let production = rules.productions[production as usize];
                stack.truncate(stack.len() - production.len as usize);
                stack.push(states[*stack.last()? as usize].goto(production.head)?);
            }
        }
    }
    None
}

/// Of some `classes`, one that can be written, and if possible read.
fn pick(classes: &[u32], letters: &Letters<'_>) -> Option<u32> {
    let written = |&class: &u32| {
        (class as usize) < letters.classes() && letters.example(class as usize).is_some()
    };
    classes.iter().copied().min_by_key(|it| {
        (!written(it), written(it) && letters.printable(*it as usize).next().is_none())
    })
}

/// By symbol, the classes of a shortest word, cut short past [`LONGEST`].
fn yields(rules: &Rules, letters: &Letters<'_>) -> Vec<Option<Vec<u32>>> {
    let (users, mut words) = (rules.users(), vec![None::<Vec<u32>>; rules.starts.len()]);
    let spell = |production: usize, words: &[Option<Vec<u32>>]| {
        let production = &rules.productions[production];
        let mut word = Vec::new();
        for atom in rules.atoms(production) {
            match atom {
                Atom::Symbol(symbol) => word.extend(words[symbol].as_ref()?),
                Atom::Terminal(id) => word.push(pick(&rules.classes[id.0 as usize], letters)?),
            }
            word.truncate(LONGEST);
        }
        Some(Reverse((word.len(), word, production.head)))
    };
    let mut queue: BinaryHeap<_> =
        (1..rules.productions.len()).filter_map(|it| spell(it, &words)).collect();
    while let Some(Reverse((_, word, head))) = queue.pop() {
        if words[head].is_none() {
            words[head] = Some(word);
            queue.extend(users[head].iter().filter_map(|&user| spell(user, &words)));
        }
    }
    words
}

/// The states that can be reached, nearest first, each with a shortest word that leads there.
fn prefixes(
    automaton: &Automaton,
    yields: &[Option<Vec<u32>>],
    letters: &Letters<'_>,
) -> Vec<(u32, Vec<u32>)> {
    let (mut reached, mut is_reached) = (Vec::new(), vec![false; automaton.states.len()]);
    let mut queue = BinaryHeap::from([Reverse((0, Vec::new(), 0))]);
    while let Some(Reverse((_, word, number))) = queue.pop() {
        if std::mem::replace(&mut is_reached[number as usize], true) {
            continue;
        }
        let state = &automaton.states[number as usize];
        let mut offer = |more: &[u32], next: u32| {
            let longer: Vec<u32> = word.iter().chain(more).copied().take(LONGEST).collect();
            queue.push(Reverse((longer.len(), longer, next)));
        };
        let mut shifts: Vec<(Choice, u32)> = state.choices.iter().map(|it| (it.1, it.0)).collect();
        shifts.sort_unstable();
        for alike in shifts.chunk_by(|a, b| a.0 == b.0) {
            if let Choice::Shift(next) = alike[0].0 {
                let classes: Vec<u32> = alike.iter().map(|it| it.1).collect();
                offer(pick(&classes, letters).as_slice(), next);
            }
        }
        for &(symbol, next) in &state.gotos {
            yields[symbol].iter().for_each(|word| offer(word, next));
        }
        reached.push((number, word));
    }
    reached
}
