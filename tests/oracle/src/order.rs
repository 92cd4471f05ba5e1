//! Order, by listing every parse that goes round no cycle with the choices that it makes.

use std::ops::Range;

use crate::grammar::{Alternative, Grammar, Item};

/// More parses than this of one part are too many to list.
const MOST: usize = 3000;

/// One parse, or a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reading {
    /// From the top down and from left to right: which way it takes, and in which rule that is written.
    pub choices: Vec<(usize, usize)>,
    /// Its nodes in the same order: the rule, the alternative, and the characters from one to another.
    pub nodes: Vec<(usize, usize, usize, usize)>,
}

/// What lies above a part with the same span: rules, groups and repetitions.
type Above<'a> = &'a [Item];

struct Lister<'a> {
    grammar: &'a Grammar,
    input: Vec<char>,
    work: usize,
}

impl Grammar {
    /// The parses of `input` in which nothing lies inside itself over the same span, first in order first. `None`
    /// if they are too many.
    #[must_use]
    pub fn readings(&self, input: &str) -> Option<Vec<Reading>> {
        let mut lister = Lister { grammar: self, input: input.chars().collect(), work: 20 * MOST };
        let mut all = lister.item(&Item::Rule(0), 0, 0..input.chars().count(), &[])?;
        all.sort();
        Some(all)
    }
}

impl Reading {
    /// The rule in which it first chooses otherwise than `other`.
    #[must_use]
    pub fn parts_from(&self, other: &Self) -> Option<usize> {
        self.choices.iter().zip(&other.choices).find(|(a, b)| a != b).map(|(a, _)| a.1)
    }

    fn choice(way: usize, rule: usize) -> Self {
        Self { choices: vec![(way, rule)], nodes: Vec::new() }
    }

    fn then(&self, next: &Self) -> Self {
        Self {
            choices: [&self.choices[..], &next.choices].concat(),
            nodes: [&self.nodes[..], &next.nodes].concat(),
        }
    }
}

fn product(firsts: &[Reading], seconds: &[Reading]) -> Option<Vec<Reading>> {
    (firsts.len() * seconds.len() <= MOST).then(|| {
        firsts.iter().flat_map(|first| seconds.iter().map(|second| first.then(second))).collect()
    })
}

/// What lies above the `part` of something with this `whole` span.
fn inherited<'a>(above: Above<'a>, whole: &Range<usize>, part: &Range<usize>) -> Above<'a> {
    if whole == part { above } else { &[] }
}

impl Lister<'_> {
    fn item(
        &mut self,
        item: &Item,
        rule: usize,
        span: Range<usize>,
        above: Above<'_>,
    ) -> Option<Vec<Reading>> {
        self.work = self.work.checked_sub(1)?;
        let only_if = |holds: bool| Some(if holds { vec![Reading::default()] } else { Vec::new() });
        let inside = || [above, std::slice::from_ref(item)].concat();
        match item {
            Item::Terminal(set) => only_if(span.len() == 1 && set.matches(self.input[span.start])),
            Item::Ahead(..) => only_if(
                span.is_empty()
                    && item.holds(self.input.get(span.start..=span.start).unwrap_or(&[])),
            ),
            Item::Rule(_) if above.contains(item) => only_if(false),
            &Item::Rule(rule) => {
                self.choice(&self.grammar.rules[rule], rule, true, span, &inside())
            }
            Item::Group(group) => self.choice(group, rule, false, span, above),
            Item::Repeat(body, min, max) => {
                self.repeat(body, rule, (*min, *max), (&span, span.start), above)
            }
        }
    }

    fn choice(
        &mut self,
        alternatives: &[Alternative],
        rule: usize,
        is_rule: bool,
        span: Range<usize>,
        above: Above<'_>,
    ) -> Option<Vec<Reading>> {
        let mut all = Vec::new();
        for (way, alternative) in alternatives.iter().enumerate() {
            let mut own = Reading::choice(way, rule);
            own.nodes.extend(is_rule.then_some((rule, way, span.start, span.end)));
            all.extend(product(
                &[own],
                &self.sequence(&alternative.items, rule, (&span, span.start), above)?,
            )?);
        }
        Some(all)
    }

    /// The parses of `items` from a position to the end of the `whole` span.
    fn sequence(
        &mut self,
        items: &[Item],
        rule: usize,
        (whole, start): (&Range<usize>, usize),
        above: Above<'_>,
    ) -> Option<Vec<Reading>> {
        let [first, rest @ ..] = items else {
            return Some(if start == whole.end { vec![Reading::default()] } else { Vec::new() });
        };
        let mut all = Vec::new();
        for end in if rest.is_empty() { whole.end } else { start }..=whole.end {
            let firsts =
                self.item(first, rule, start..end, inherited(above, whole, &(start..end)))?;
            if !firsts.is_empty() {
                all.extend(product(&firsts, &self.sequence(rest, rule, (whole, end), above)?)?);
            }
        }
        Some(all)
    }

    /// The same for `body` from `min` to `max` times. Where that has no bound, it is never empty unless it must be there.
    fn repeat(
        &mut self,
        body: &Item,
        rule: usize,
        (min, max): (usize, Option<usize>),
        (whole, start): (&Range<usize>, usize),
        above: Above<'_>,
    ) -> Option<Vec<Reading>> {
        let mut all = Vec::new();
        if min == 0 && start == whole.end {
            all.push(Reading::choice(1, rule));
        }
        let least = start + usize::from(min == 0 && max.is_none());
        for end in (least..=whole.end).filter(|_| max != Some(0)) {
            let firsts =
                self.item(body, rule, start..end, inherited(above, whole, &(start..end)))?;
            if !firsts.is_empty() {
                let bounds = (min.saturating_sub(1), max.map(|max| max - 1));
                let rest = self.repeat(body, rule, bounds, (whole, end), above)?;
                all.extend(product(&product(&[Reading::choice(0, rule)], &firsts)?, &rest)?);
            }
        }
        Some(all)
    }
}
