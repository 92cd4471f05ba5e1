//! Names for helpers, and spellings for terminals.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Piece;
use crate::model::Unit;
use crate::normal::{Binary, Body, Plain, Production, Selection, Symbol, Terminal};
use crate::syntax::spell;

/// By symbol of `binary`, and then for a fresh start symbol, a name that no other has. A helper is
/// called after its terminal, as `T_a`, or after its rule, as `List_1`.
pub(super) fn names(plain: &Plain, binary: &Binary, unit: Unit) -> Vec<String> {
    let mut names = plain.names.clone();
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut fresh = |mut name: String| {
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    let (mut numbers, mut terminals) = (vec![0; names.len()], 0);
    for symbol in Symbol::all(binary.symbols()).skip(names.len()) {
        let name = if let [Production { body: Body::Terminal(id), .. }] = *binary.of(symbol) {
            let text = match &pieces(&plain.terminals[id.0 as usize], unit)[..] {
                [Piece::Word(word)] => word.clone(),
                [Piece::Spelt(text)] => text.trim_matches('\'').to_owned(),
                _ => String::new(),
            };
            if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric()) {
                format!("T_{text}")
            } else {
                terminals += 1;
                format!("T{terminals}")
            }
        } else {
            let rule = binary.origins[symbol].rule as usize;
            numbers[rule] += 1;
            format!("{}_{}", plain.names[rule], numbers[rule])
        };
        names.push(fresh(name));
    }
    names.push(fresh(format!("{}_0", plain.names[plain.start])));
    names
}

/// Terminals that do not overlap and together match what `terminal` does.
pub(super) fn pieces(terminal: &Terminal, unit: Unit) -> Vec<Piece> {
    let except = |parts: Vec<String>| {
        let text =
            if parts.is_empty() { "_".to_owned() } else { format!("!({})", parts.join(" | ")) };
        vec![Piece::Spelt(text)]
    };
    match terminal {
        Terminal::Named(Selection { names, negated: true }) => {
            except(names.iter().map(|name| spell::literal(name)).collect())
        }
        Terminal::Named(selection) => selection.names.iter().cloned().map(Piece::Word).collect(),
        Terminal::Ranges(ranges) => {
            let spelt = |range: &RangeInclusive<u32>| spell::range(range, unit);
            let last = if unit == Unit::Bytes { 0xFF } else { char::MAX.into() };
            if ranges.first().is_some_and(|r| *r.start() == 0)
                && ranges.iter().any(|r| *r.end() == last)
            {
                let gaps =
                    ranges.windows(2).map(|pair| match (pair[0].end() + 1, pair[1].start() - 1) {
                        (0xD800, high) => 0xE000..=high,
                        (low, 0xDFFF) => low..=0xD7FF,
                        (low, high) => low..=high,
                    });
                except(gaps.filter(|gap| !gap.is_empty()).map(|gap| spelt(&gap)).collect())
            } else {
                ranges.iter().map(spelt).map(Piece::Spelt).collect()
            }
        }
    }
}
