//! A bounded search for the shortest word that has two parses.

use std::collections::HashSet;

use cky_runtime::{Count, Grammar, Limits};

use super::{Language, Levels};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Model, Unit};
use cky_grammar::syntax::spell;

/// The letters that `#![unambiguous]` may make, and the words that it may try.
const ATTRIBUTE_WORK: (usize, usize) = (20_000_000, 100_000);

/// The steps for counting the parses of one word.
const COUNT_WORK: u64 = 1_000_000_000;

/// How a search ended.
#[derive(Debug)]
pub enum Search {
    /// A shortest word with two parses, and both in brackets.
    Found(Vec<u8>, [String; 2]),
    /// No word up to the length that was asked for has two.
    Clear,
    /// No word shorter than this has two, and not all of this length were tried.
    Stopped(usize),
}

/// Tries every word up to `max_length`, making at most `work` letters, for as long as `proceed`
/// says so before each word.
pub fn search(
    grammar: &Grammar,
    max_length: usize,
    work: usize,
    mut proceed: impl FnMut() -> bool,
) -> Search {
    let language = Language::new(grammar, false);
    // Classes that the same symbols derive give the same numbers of parses, so one will do.
    let mut seen = HashSet::new();
    let letters = (0..language.letters.classes()).map(|class| {
        let links = language.tables.rules.lexicon.get(class);
        let heads: Vec<u32> = links.iter().map(|link| link.head).collect();
        language.letters.example(class).filter(|_| seen.insert(heads)).into_iter().collect()
    });
    let levels = Levels::new(&language, letters.collect(), usize::MAX, work);
    let mut parser = grammar.parser().with_limits(Limits::new().work(COUNT_WORK));
    for (length, words) in (0..=max_length).zip(levels) {
        let Ok(words) = words else { return Search::Stopped(length) };
        for letters in words {
            let word = language.letters.spell(&letters);
            match proceed().then(|| parser.count(&word)) {
                Some(Ok(Count::Exact(1))) => {}
                // Its tokens cannot stand next to each other.
                Some(_) if !language.letters.reads_back(&word, &letters) => {}
                Some(Ok(_)) => {
                    let parses = parser.parses(&word).into_iter().flatten().take(2).flatten();
                    let trees: Vec<String> = parses.map(|tree| tree.to_string()).collect();
                    let found = |trees| Search::Found(word, trees);
                    return trees.try_into().map_or(Search::Stopped(length), found);
                }
                _ => return Search::Stopped(length),
            }
        }
    }
    Search::Clear
}

/// An error unless `grammar` is shown to keep the promise of `#![unambiguous]`.
pub(crate) fn check(model: &Model, grammar: &Grammar) -> Option<Diagnostic> {
    let bound = model.unambiguous?;
    let error = |message: String| Diagnostic::error(bound.span, message);
    if model.unit == Unit::Tokens {
        let message = "a grammar of `#![tokens(T)]` cannot be searched for ambiguity";
        let help = "the macro cannot tell which patterns overlap: call `count` in a test";
        return Some(error(message.to_owned()).help(help));
    }
    let mut words = 0..ATTRIBUTE_WORK.1;
    match search(grammar, bound.value, ATTRIBUTE_WORK.0, || words.next().is_some()) {
        Search::Clear => None,
        Search::Found(word, [first, second]) => {
            let word = spell::input(&word);
            let help = if first == second {
                format!("both are {first}, but they take different alternatives or repetitions")
            } else {
                format!("one is {first} and another is {second}")
            };
            Some(error(format!("the grammar is ambiguous: {word} has two parses")).help(help))
        }
        Search::Stopped(length) => Some(
            error(format!("there are too many words of length {length} to try while compiling"))
                .help(format!(
                    "no shorter one has two parses: write `up_to = {}`",
                    length.max(1) - 1
                )),
        ),
    }
}
