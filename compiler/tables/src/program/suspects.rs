//! Words that are likely to have two parses, and too long for a search of all words to reach.
//!
//! Each symbol has a shortest derivation. A *detour* takes another rule at one node and goes on in
//! the shortest way. Two operators, or an `if` within an `if`, are two detours however large the
//! grammar is. So the suspects are the words that one symbol derives twice with two detours at most.

use std::collections::{HashSet, VecDeque};

use crate::language::{Language, Side};

type Word = Vec<u32>;

/// Letters in the longest word that is made.
const LONGEST: usize = 60;
/// Words made, for all symbols together.
const WORK: usize = 200_000;

/// The suspects, as words of the whole language, shortest first.
pub(super) fn suspects(language: &Language<'_>) -> Vec<Word> {
    let (shortest, order) = shortest(language);
    // By the number of detours and by symbol.
    let mut words: [Vec<Vec<Word>>; 3] = std::array::from_fn(|_| vec![Vec::new(); shortest.len()]);
    let (mut work, mut twice) = (WORK, Vec::new());
    for detours in 0..words.len() {
        for &symbol in &order {
            let usual = shortest[symbol].as_ref().map(|shortest| shortest.0);
            let mut made = Vec::new();
            for (index, &(side, _)) in language.rules[symbol].iter().enumerate() {
                let Some(left) = detours.checked_sub((usual != Some(index)).into()) else {
                    continue;
                };
                let before = made.len();
                made.extend(derive(language, side, left, &words).take(work));
                work -= made.len() - before;
            }
            let mut seen: HashSet<_> = words[..detours].iter().flat_map(|by| &by[symbol]).collect();
            let again = made.iter().filter(|word| !seen.insert(word)).min_by_key(|word| word.len());
            twice.extend(again.map(|word| (symbol, word.clone())));
            words[detours][symbol] = made;
        }
    }
    let contexts = contexts(language, &words[0]);
    let placed = twice.into_iter().filter_map(|(symbol, word)| {
        contexts[symbol].as_ref().map(|[before, after]| [&before[..], &word, after].concat())
    });
    let mut placed: Vec<Word> = placed.collect();
    placed.sort_by_key(Vec::len);
    placed
}

/// The words of a right side, with that many `detours` in its children.
fn derive<'a>(
    language: &Language<'_>,
    side: Side,
    detours: usize,
    words: &'a [Vec<Vec<Word>>],
) -> Box<dyn Iterator<Item = Word> + 'a> {
    match side {
        Side::Class(class) => Box::new(
            language.letters.example(class).filter(|_| detours == 0).map(|it| vec![it]).into_iter(),
        ),
        Side::Unit(child) => Box::new(words[detours][child].iter().cloned()),
        Side::Pair(left, right) => Box::new((0..=detours).flat_map(move |early| {
            let (heads, tails) = (&words[early][left], &words[detours - early][right]);
            heads
                .iter()
                .flat_map(move |head| tails.iter().map(move |tail| [&head[..], tail].concat()))
        })),
    }
}

/// By symbol, the rule and the length of its shortest word; and the symbols, each after the
/// children of that rule.
fn shortest(language: &Language<'_>) -> (Vec<Option<(usize, usize)>>, Vec<usize>) {
    let mut best: Vec<Option<(usize, usize)>> = vec![None; language.rules.len()];
    let (mut settled, mut time, mut before) = (vec![0; best.len()], 1, 0);
    while std::mem::replace(&mut before, time) < time {
        for (symbol, rules) in language.rules.iter().enumerate() {
            for (index, &(side, _)) in rules.iter().enumerate() {
                let of = |child: usize| best[child].map(|best| best.1);
                let length = match side {
                    Side::Class(class) => language.letters.example(class).map(|_| 1),
                    Side::Unit(child) => of(child),
                    Side::Pair(left, right) => of(left).zip(of(right)).map(|(a, b)| a + b),
                };
                if let Some(length) =
                    length.filter(|&length| length < of(symbol).unwrap_or(LONGEST))
                {
                    (best[symbol], settled[symbol], time) = (Some((index, length)), time, time + 1);
                }
            }
        }
    }
    let mut order: Vec<usize> = (0..best.len()).filter(|&symbol| best[symbol].is_some()).collect();
    order.sort_by_key(|&symbol| settled[symbol]);
    (best, order)
}

/// By symbol, the least that must stand before and after it, given the `shortest` words.
fn contexts(language: &Language<'_>, shortest: &[Vec<Word>]) -> Vec<Option<[Word; 2]>> {
    let mut contexts: Vec<Option<[Word; 2]>> = vec![None; shortest.len()];
    let mut pending = VecDeque::from([(language.start, [Word::new(), Word::new()])]);
    let length = |context: &[Word; 2]| context[0].len() + context[1].len();
    while let Some((symbol, context)) = pending.pop_front() {
        if length(&context) >= contexts[symbol].as_ref().map_or(LONGEST, length) {
            continue;
        }
        let [before, after] = contexts[symbol].insert(context);
        for &(side, _) in &language.rules[symbol] {
            match side {
                Side::Class(_) => {}
                Side::Unit(child) => pending.push_front((child, [before.clone(), after.clone()])),
                Side::Pair(left, right) => {
                    if let ([head], [tail]) = (&shortest[left][..], &shortest[right][..]) {
                        pending.push_back((left, [before.clone(), [&tail[..], after].concat()]));
                        pending.push_back((right, [[&before[..], head].concat(), after.clone()]));
                    }
                }
            }
        }
    }
    contexts
}
