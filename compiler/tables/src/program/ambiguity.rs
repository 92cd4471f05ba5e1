//! The warning of an input with two readings.

use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::{Model, Unit};
use cky_grammar::syntax::spell;
use cky_runtime::{ErrorKind, Event, Grammar};

use super::edits;
use super::reading::{LEAVES, Reading, Trial};
use crate::Compiled;
use crate::language::ambiguity::{Search, search};

/// The letters that the search of all words may make, and the words that it may try.
const WORK: (usize, usize) = (50_000, 300);

/// The warning for the `written` rules, which were `compiled` with their hidden ones.
#[must_use]
pub fn warning(written: &Model, compiled: &Compiled) -> Option<Diagnostic> {
    let has_say = compiled.grammar.__tables.weighted || written.ordered;
    if has_say || written.allowed.contains(&Lint::Ambiguity) {
        return None;
    }
    let of_words = if written.unit == Unit::Tokens { Some(Trial::new(written)?) } else { None };
    let (entry, input) = witness(of_words.as_ref().map_or(compiled, |trial| &trial.compiled))?;

    let start = written.starts()[entry].clone();
    let model = Model { start: Some(start), entries: Vec::new(), ..written.clone() };
    let trial = Trial::new(&model)?;
    let input = shrunk(&trial.compiled.grammar, input);
    let mut parser = trial.compiled.grammar.parser();
    let trees = parser.parses(&input).ok()?.take(2).flatten();
    let readings: Vec<Reading> = trees.map(|tree| Reading::new(&model, &tree)).collect();
    let readings @ [first, second] = readings.first_chunk()?;

    let both = if first.text == second.text {
        format!("both are {}, but they take different alternatives or repetitions", first.text)
    } else {
        format!("{}\n  {}", first.text, second.text)
    };
    let message =
        format!("{} has two readings, so `parse` would refuse it:\n  {both}", spell::input(&input));
    let (span, help) = edits::advise(&model, &trial, &input, readings);
    Some(Diagnostic::warning(Lint::Ambiguity, span, message).help(help))
}

fn refuses(grammar: &Grammar, input: &[u8]) -> bool {
    grammar.parse(input).is_err_and(|error| error.kind() == ErrorKind::Ambiguous)
}

/// A short input that `parse` refuses as ambiguous, after the index of the entry that does.
fn witness(compiled: &Compiled) -> Option<(usize, Vec<u8>)> {
    let all: Vec<&Grammar> = std::iter::once(&compiled.grammar).chain(&compiled.entries).collect();
    let refused =
        |input: &[u8]| Some((all.iter().position(|it| refuses(it, input))?, input.to_vec()));
    let mut found = None;
    let has_conflict = compiled.planner.find_ambiguity(all[0], &mut |input| {
        found = refused(input);
        found.is_some()
    });
    if found.is_some() || !has_conflict {
        return found;
    }
    // That search needs tables, and follows only the shortest ways to each conflict.
    all.iter().find_map(|grammar| {
        let mut words = 0..WORK.1;
        match search(grammar, usize::MAX, WORK.0, || words.next().is_some()) {
            Search::Found(input, _) => refused(&input),
            _ => None,
        }
    })
}

/// `input` without the runs of leaves that it is ambiguous without, which may have brought a third reading.
fn shrunk(grammar: &Grammar, mut input: Vec<u8>) -> Vec<u8> {
    loop {
        let mut starts = Vec::new();
        if let Ok(tree) = grammar.parser().best(&input) {
            starts.extend(tree.walk().filter_map(|event| match event {
                Event::Leaf(leaf) => Some(leaf.span().start),
                _ => None,
            }));
        }
        starts.truncate(LEAVES);
        starts.push(input.len());
        let mut runs = starts.iter().flat_map(|&from| starts.iter().rev().map(move |&to| from..to));
        let shorter = runs.find_map(|run| {
            let rest =
                (!run.is_empty()).then(|| [&input[..run.start], &input[run.end..]].concat())?;
            refuses(grammar, &rest).then_some(rest)
        });
        let Some(shorter) = shorter else { return input };
        input = shorter;
    }
}
