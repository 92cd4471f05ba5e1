//! The outside pass: how often each production is expected to be used in a sentence.
//!
//! An item's expected count is its inside times its outside weight over the sentence's. It flows
//! down from the root, shared among the item's derivations by their inside weights.

use std::collections::{BTreeMap, HashMap};
use std::format;

use crate::tables::{Alphabet, Body, Unit};
use crate::workbench::Error;
use crate::{Chart, Grammar};

/// Steps for one sentence.
const WORK: usize = 1_000_000_000;

/// A count that is not worth passing on, which is how a cycle comes to an end.
const NEGLIGIBLE: f64 = 1e-15;

/// Length, start and symbol, so that an item sorts after its parts unless both lie on a cycle.
type Item = (usize, usize, u32);

/// Adds to `counts`, which are by production, those of an accepted `sentence`. Returns the
/// logarithm of its probability.
pub(super) fn add(
    grammar: &Grammar,
    sentence: &[u8],
    chart: &Chart<'_>,
    counts: &mut [f64],
) -> Result<f64, Error> {
    let (tables, spans) = (&*grammar.__tables.derivations, chart.symbols());
    let mut insides = HashMap::new();
    for length in 1..=spans.len() {
        for start in 0..=spans.len() - length {
            let cell = chart.cell_with_helpers(start..start + length);
            insides
                .extend(cell.map(|entry| ((length, start, entry.symbol()), entry.inside().ln())));
        }
    }
    let inside = |item: Item| match item {
        (0, _, symbol) => tables.empty(symbol).map(|empty| empty.mass.ln()),
        _ => insides.get(&item).copied(),
    };
    let root = (spans.len(), 0, tables.start);
    let (mut pending, mut work) = (BTreeMap::from([(root, 1.0)]), 0);
    while let Some((item @ (length, start, symbol), flow)) = pending.pop_last() {
        let Some(total) = inside(item).filter(|_| flow > NEGLIGIBLE) else { continue };
        let mut take = |index: usize, parts: &[Item]| {
            if let Some(below) = parts.iter().map(|&part| inside(part)).sum::<Option<f64>>() {
                let share = flow * (tables.productions.items[index].score + below - total).exp();
                counts[index] += share;
                for &part in parts {
                    *pending.entry(if part.0 == 0 { (0, 0, part.2) } else { part }).or_default() +=
                        share;
                }
            }
        };
        if length == 1 {
            let class = class(&grammar.__tables.alphabet, &sentence[spans[start].clone()]);
            for link in tables.rules.lexicon.get(class).iter().filter(|link| link.head == symbol) {
                take(link.step.production(), &[]);
            }
        }
        for index in tables.productions.range(symbol as usize) {
            work += 4;
            match tables.productions.items[index].body {
                Body::Empty if length == 0 => take(index, &[]),
                Body::Empty | Body::Terminal => {}
                Body::Unit(child) => take(index, &[(length, start, child)]),
                Body::Pair(left, right) => {
                    work += length;
                    for split in 0..=length {
                        take(
                            index,
                            &[(split, start, left), (length - split, start + split, right)],
                        );
                    }
                }
            }
        }
        if work > WORK {
            return Err(Error::Limit(format!(
                "a sentence took more than {WORK} steps to learn from"
            )));
        }
    }
    Ok(inside(root).unwrap_or(f64::NEG_INFINITY))
}

fn class(alphabet: &Alphabet, symbol: &[u8]) -> usize {
    match alphabet.unit {
        Unit::Words => alphabet.class_of_word(symbol).unwrap_or(alphabet.names.count()),
        Unit::Bytes => alphabet.class_of(symbol[0].into()),
        Unit::Chars | Unit::Tokens => {
            let c = str::from_utf8(symbol).ok().and_then(|text| text.chars().next());
            c.map_or(alphabet.invalid(), |c| alphabet.class_of(c.into()))
        }
    }
}
