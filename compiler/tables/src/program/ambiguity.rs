//! A quick search for an input with two readings, and for the marks that would settle it.

use std::collections::{BTreeSet, HashMap, HashSet};

use cky_runtime::{Count, Event, Grammar, Tree};

use super::suspects::suspects;
use crate::language::Language;
use crate::language::ambiguity::{Search, search};
use crate::{Compiled, compile};
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::model::{
    Alternative, Associativity, Expr, Item, Level, Model, Rule, Spanned, Unit,
};
use cky_grammar::syntax::spell;

/// The letters that the search of all words may make, and the words that it may try.
const WORK: (usize, usize) = (200_000, 300);
/// The suspects that are tried after it.
const SUSPECTS: usize = 20;

/// An alternative, as the index of its rule and its position there.
type Place = (usize, usize);

/// The warning for the `written` rules, which were `compiled` in their `lowered` form.
pub(super) fn warning(written: &Model, lowered: &Model, compiled: &Compiled) -> Option<Diagnostic> {
    if compiled.grammar.__tables.weighted || written.allowed.contains(&Lint::Ambiguity) {
        return None;
    }
    let mut model = Model { examples: Vec::new(), unambiguous: None, ..lowered.clone() };
    (model.regular, model.deterministic, model.allowed) = (None, None, Vec::new());
    let of_words = if model.unit == Unit::Tokens { Some(as_words(&mut model)?) } else { None };
    let Compiled { grammar, entries, planner, .. } = of_words.as_ref().unwrap_or(compiled);
    // Tables that cover every input prove that there is nothing to find.
    planner.deterministic(grammar).err()?;
    let mut all = std::iter::once(grammar).chain(entries).zip(written.starts());
    let (grammar, start, input) = all.find_map(|it| Some((it.0, it.1, witness(it.0)?)))?;
    (model.start, model.entries) = (Some(start.clone()), Vec::new());
    let mut parser = grammar.parser();
    let trees: Vec<_> = parser.parses(&input).ok()?.take(2).flatten().collect();
    let [first, second] = &trees[..] else { return None };

    let [ours, theirs]: [HashSet<_>; 2] =
        [first, second].map(|tree| tree.__reductions().map(|it| (it.kind, it.span)).collect());
    let places = places(written);
    let differing = ours.symmetric_difference(&theirs);
    let differing = differing.map(|node| grammar.__tables.kinds[node.0]);
    let differing = differing.filter_map(|it| places.get(&(it.rule, it.alternative)).copied());
    let differing: BTreeSet<Place> = differing.collect();
    let marks = settle(model, &differing, &input);
    let blamed = marks.first().map(|mark| &mark.0).or(differing.first());
    let span = if let Some(&(rule, position)) = blamed {
        written.rules[rule].alternatives[position].span
    } else {
        let rule = grammar.parse(&input).err()?.rule()?;
        let name = first.walk().find_map(|event| match event {
            Event::Enter(node) if node.rule() == rule => Some(node.name()),
            _ => None,
        });
        let named = written.rules.iter().find(|rule| Some(rule.name.value.as_str()) == name);
        named.unwrap_or(&written.rules[0]).name.span
    };

    let (first, second) = (reading(first), reading(second));
    let readings = if first == second {
        format!("both are {first}, but they take different alternatives or repetitions")
    } else {
        format!("{first}\n  {second}")
    };
    let message = format!(
        "{} has two readings, so `parse` would refuse it:\n  {readings}",
        spell::input(&input)
    );
    Some(Diagnostic::warning(Lint::Ambiguity, span, message).help(help(written, &marks)))
}

/// `tree` in brackets, with quotes around the leaves that could be taken for those or overlooked.
fn reading(tree: &Tree<'_, [u8]>) -> String {
    let piece = |event| match event {
        Event::Enter(node) => format!(" ({}", node.name()),
        Event::Leave(_) => ")".to_owned(),
        Event::Leaf(leaf) => match str::from_utf8(leaf.text()) {
            Ok(text) if !text.starts_with(|c: char| "()".contains(c) || c <= ' ') => {
                format!(" {text}")
            }
            _ => format!(" {}", spell::input(leaf.text())),
        },
    };
    tree.walk().map(piece).collect::<String>().trim_start().to_owned()
}

/// A shortest input with two parses that a quick search finds.
fn witness(grammar: &Grammar) -> Option<Vec<u8>> {
    let mut words = 0..WORK.1;
    match search(grammar, usize::MAX, WORK.0, || words.next().is_some()) {
        Search::Found(input, _) => Some(input),
        Search::Clear => None,
        Search::Stopped(_) => {
            let (language, mut parser) = (Language::new(grammar, false), grammar.parser());
            let suspects = suspects(&language).into_iter().take(SUSPECTS);
            let mut inputs = suspects.map(|word| language.letters.spell(&word));
            inputs.find(|input| parser.count(input).is_ok_and(|count| count != Count::Exact(1)))
        }
    }
}

/// Makes each pattern of `model` a word, and compiles that. Which patterns overlap is not known, so
/// an ambiguity that needs them to is missed.
fn as_words(model: &mut Model) -> Option<Compiled> {
    let mut replace = |item: &mut Item| {
        if let Expr::Pattern(pattern) = &item.value {
            item.value = Expr::Text(pattern.split_whitespace().collect());
        }
    };
    let alternatives = model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    alternatives.flat_map(|it| &mut it.items).for_each(|item| item.walk_mut(&mut replace));
    (model.unit, model.token_type, model.spans) = (Unit::Words, None, None);
    compile(model).ok()
}

/// The place of each alternative, by the index of its head and its number there.
fn places(model: &Model) -> HashMap<(u32, u32), Place> {
    let (mut heads, mut places) = (HashMap::new(), HashMap::new());
    for (index, rule) in model.rules.iter().enumerate() {
        let fresh = (heads.len() as u32, 0);
        let next = heads.entry(&rule.name.value).or_insert(fresh);
        for position in 0..rule.alternatives.len() {
            places.insert(*next, (index, position));
            next.1 += 1;
        }
    }
    places
}

/// Marks for some of the `differing` alternatives that leave `input` one parse, if there are any.
fn settle(
    mut model: Model,
    differing: &BTreeSet<Place>,
    input: &[u8],
) -> Vec<(Place, Associativity)> {
    let mut marks = Vec::new();
    for &(index, position) in differing.iter().rev() {
        let rule = &mut model.rules[index];
        if rule.marks.level.is_none() {
            let alternative = rule.alternatives.remove(position);
            let associativity = match alternative.items.first().map(|item| &item.value) {
                Some(Expr::Name(_)) => Associativity::Left,
                _ => Associativity::Right,
            };
            let (span, mut rule) =
                (alternative.span, Rule { alternatives: vec![alternative], ..rule.clone() });
            let rank = u32::MAX - marks.len() as u32;
            rule.marks.level = Some(Spanned { value: Level { rank, associativity }, span });
            model.rules.push(rule);
            marks.push(((index, position), associativity, span));
        }
    }
    let settled = |it: &Compiled| it.grammar.parser().count(input) == Ok(Count::Exact(1));
    let Some(trial) = compile(&model).ok().filter(settled) else { return Vec::new() };
    let idle =
        |span| trial.warnings.iter().any(|it| it.lint == Some(Lint::Precedence) && it.span == span);
    marks.into_iter().rev().filter(|mark| !idle(mark.2)).map(|mark| (mark.0, mark.1)).collect()
}

fn help(model: &Model, marks: &[(Place, Associativity)]) -> String {
    let spelt = marks.iter().filter_map(|&((index, position), associativity)| {
        let rule = &model.rules[index];
        let side: &[Alternative] = &rule.alternatives[position..=position];
        let (name, side) = (spell::name(&rule.name.value), spell::alternatives(side, model.unit)?);
        Some(format!("`#[{}] {name} -> {side}`", spell::associativity(associativity)))
    });
    match &spelt.collect::<Vec<_>>()[..] {
        [] if matches!(model.unit, Unit::Chars | Unit::Bytes) => {
            "no level settles this: mark a rule `#[token]` if it should take its longest match, or \
             rewrite the rules so that one reading is left"
                .to_owned()
        }
        [] => "no level settles this: rewrite the rules so that one reading is left, or give them \
               probabilities"
            .to_owned(),
        [only] => format!("give it a level, as in {only}; later levels bind tighter"),
        all => format!("give them levels, as in {}; later levels bind tighter", all.join(" and ")),
    }
}
