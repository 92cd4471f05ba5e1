//! The conflicts of the LR automaton: for each, an input after which it is met, and if possible one with
//! two readings (Isradisaikul and Myers, *Finding Counterexamples from Parsing Conflicts*, 2015).

mod example;
mod paths;
mod readings;

use std::collections::{HashMap, HashSet};

use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::syntax::spell;
use cky_runtime::Grammar;

use super::lr::{Automaton, Choice};
use super::rules::Item;
use super::{Budget, Planner, Source};
use crate::normal::{Atom, Symbol};
use example::{Conflict, Example};
use paths::Paths;

/// Steps of the search for an input with two readings. The examples alone may take twenty times as many.
const CONFLICT_WORK: usize = 200_000;

const HELP: &str = "settle an ambiguity with `#[left]`, `#[right]` or `&!X`; otherwise let both ways share \
                    one rule until the next symbol tells them apart";

/// The error for the conflict with the shortest example, if there is any conflict.
pub(super) fn first(
    automaton: &Automaton,
    source: &Source,
    grammar: &Grammar,
) -> Option<Diagnostic> {
    distinct(automaton, source, grammar, 1).pop()
}

impl Planner {
    /// An error for each pair of alternatives between which the tables of `grammar` cannot decide, with the
    /// shortest examples first.
    #[must_use]
    pub fn conflicts(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        match (&self.source, self.automaton()) {
            (Some(source), Some(automaton)) => distinct(automaton, source, grammar, usize::MAX),
            _ => Vec::new(),
        }
    }

    /// Offers `take` inputs that two ways on at a conflict both lead to, until it takes one. Says whether the
    /// tables have a conflict, or are too large to tell.
    pub(crate) fn find_ambiguity(
        &self,
        grammar: &Grammar,
        take: &mut dyn FnMut(&[u8]) -> bool,
    ) -> bool {
        let Some(automaton) = self.automaton() else { return true };
        if !automaton.has_conflict() {
            return false;
        }
        let mut paths = Paths::new(automaton, grammar);
        let conflicts = conflicts(&mut paths);
        // Each gets a little work before any gets much.
        let mut open: Vec<&Conflict> = conflicts.iter().map(|it| &it.1).collect();
        for share in [CONFLICT_WORK / 200, CONFLICT_WORK / 8] {
            let mut left = CONFLICT_WORK / 2;
            for conflict in std::mem::take(&mut open) {
                let mut budget = Budget(share.min(left));
                let word = readings::search(&mut paths, conflict, &mut budget);
                if word.is_some_and(|word| take(&paths.spell(&word))) {
                    return true;
                }
                open.extend((budget.0 == 0).then_some(conflict));
                left -= share.min(left) - budget.0;
            }
        }
        true
    }
}

/// All pairs of ways on, each after how many others there are of the same two productions. Those with
/// few come first, and then those nearest to the start.
fn conflicts(paths: &mut Paths<'_>) -> Vec<(usize, Conflict)> {
    let Automaton { rules, states } = paths.automaton;
    let (mut all, mut counts) = (Vec::new(), HashMap::new());
    for state in paths.nearest.clone() {
        let mut classes: Vec<u32> = states[state as usize].disputed.iter().map(|it| it.0).collect();
        classes.dedup();
        classes.retain(|&class| paths.can_come(class));
        for class in classes {
            let takes = |item: &Item| matches!(rules.places[*item as usize].next, Some(Atom::Terminal(id)) if rules.classes[id.0 as usize].contains(&class));
            let mut ways: Vec<Item> = Vec::new();
            for choice in states[state as usize].options(class) {
                if let Choice::Reduce(production) = choice {
                    let production = &rules.productions[production as usize];
                    ways.push(production.first + production.len);
                }
            }
            let ending = ways.len();
            ways.extend(paths.closure(state).iter().copied().find(takes));
            for one in 0..ending.min(8) {
                for &other in ways[one + 1..].iter().rev().take(8) {
                    let items = [ways[one], other];
                    let count = counts.entry(items).and_modify(|it| *it += 1).or_insert(0);
                    all.push((*count, Conflict { state, class, items }));
                }
            }
        }
    }
    all.sort_by_key(|it| it.0);
    all
}

/// The errors for at most that many conflicts.
fn distinct(
    automaton: &Automaton,
    source: &Source,
    grammar: &Grammar,
    most: usize,
) -> Vec<Diagnostic> {
    if !automaton.has_conflict() {
        return Vec::new();
    }
    let (mut paths, mut budget) = (Paths::new(automaton, grammar), Budget(20 * CONFLICT_WORK));
    // By what is to blame, the shortest example.
    let (mut found, mut longest) = (Vec::<(Example, Conflict, [Blame; 2])>::new(), usize::MAX);
    for (_, conflict) in conflicts(&mut paths) {
        if most == 1 && paths.distance(conflict.state) >= longest {
            continue;
        }
        let Some(example) =
            example::search(&mut paths, &conflict, &mut budget, &mut |_, _, _| true)
        else {
            continue;
        };
        let blamed =
            conflict.items.map(|item| blame(&mut paths, source, &example, conflict.class, item));
        longest = longest.min(example.word.len());
        found.push((example, conflict, blamed));
    }
    found.sort_by_key(|it| it.0.word.len());
    let (mut seen, mut errors) = (HashSet::new(), Vec::<Diagnostic>::new());
    for (example, conflict, blamed) in &found {
        if errors.len() < most && seen.insert(*blamed) {
            let error = describe(&paths, source, &example.word, conflict.class, *blamed);
            errors.extend(errors.iter().all(|it| it.message != error.message).then_some(error));
        }
    }
    let is_met = |state: &u32| !automaton.states[*state as usize].disputed.is_empty();
    if errors.is_empty() && paths.nearest.iter().any(is_met) {
        let message = "its tables have a conflict, for which no short input was found";
        errors.push(Diagnostic::error(Span::default(), message).help(HELP));
    }
    errors
}

/// The alternative of a written rule that a way on belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Blame {
    /// The rule and its alternative, unless the input itself ends.
    place: Option<(u32, u32)>,
    /// Whether it is a group or a repetition in there.
    is_part: bool,
}

/// Equal groups are one symbol, so it is the rules around `item` in this `example` that tell whose it is.
fn blame(
    paths: &mut Paths<'_>,
    source: &Source,
    example: &Example,
    class: u32,
    item: Item,
) -> Blame {
    let rules = &paths.automaton.rules;
    let place = |item: Item| {
        let production = &rules.productions[rules.places[item as usize].production as usize];
        let origin = source.origins.get(production.head.index())?;
        // `parser!` calls the rules that it adds `Owner#3`.
        let name = source.name(production.head).trim_end_matches('#');
        let is_added = name.rsplit_once('#').is_some_and(|it| it.1.parse::<u32>().is_ok());
        (origin.is_rule && !is_added).then_some((origin.rule, production.alternative))
    };
    let around = example.around(paths, class, item, &|item| place(item).is_some());
    Blame { place: around.and_then(place), is_part: around != Some(item) }
}

fn describe(
    paths: &Paths<'_>,
    source: &Source,
    word: &[u32],
    class: u32,
    blamed: [Blame; 2],
) -> Diagnostic {
    let (before, next) = (paths.spell(word), paths.spell(&[class]));
    let before = if before.is_empty() {
        "at the start".to_owned()
    } else {
        format!("after {}", spell::input(&before))
    };
    let next = if next.is_empty() { "the end".to_owned() } else { spell::input(&next) };
    let [own, rival] = blamed.map(|Blame { place, is_part }| match place {
        None => "the input".to_owned(),
        Some((rule, _)) => {
            format!("{}`{}`", if is_part { "a part of " } else { "" }, source.name(Symbol(rule)))
        }
    });
    let ways = if own == rival {
        format!("whether {own} ends here, or as which alternative")
    } else {
        format!("whether {own} ends here or this belongs to {rival}")
    };
    let message = format!("{before}, with {next} next, the tables cannot decide {ways}");
    let place = blamed[0].place.or(blamed[1].place);
    let span = place.map_or(Span::default(), |place| source.origins[place.0 as usize].span);
    Diagnostic::error(span, message).help(HELP)
}
