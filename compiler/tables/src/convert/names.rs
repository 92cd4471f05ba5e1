//! Names for the symbols of a conversion.

use std::collections::HashSet;

use super::Piece;
use crate::normal::{Binary, Body, Plain, Production, Symbol};

/// By symbol of `binary`, then for a fresh start symbol, and last for a rule of unused terminals: a
/// name that no other has.
///
/// A helper is called after its terminal, as `T_a`, or after its rule, as `List_1`. So are the copies
/// of a rule, and the parser's side of one that tokens use too, which are `shared`.
pub(super) fn names(
    plain: &Plain,
    binary: &Binary,
    spellings: &[Vec<Piece>],
    shared: &HashSet<&str>,
) -> Vec<String> {
    let mut taken: HashSet<String> = plain.names.iter().cloned().collect();
    let mut fresh = |mut name: String| {
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    let (mut names, mut numbers, mut terminals) = (Vec::new(), vec![0; plain.names.len()], 0);
    for symbol in Symbol::all(binary.symbols()) {
        let origin = binary.origins[symbol];
        let own = plain.names.get(symbol.index()).filter(|name| !shared.contains(name.as_str()));
        names.push(match (own, binary.of(symbol)) {
            (Some(name), _) => name.clone(),
            (_, &[Production { body: Body::Terminal(id), .. }]) if !origin.is_rule => {
                let text = match &spellings[id.0 as usize][..] {
                    [Piece::Word(word)] => word,
                    [Piece::Spelt(text) | Piece::Caseless(text)] => text.trim_matches(['\'', '"']),
                    _ => "",
                };
                if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric()) {
                    fresh(format!("T_{text}"))
                } else {
                    terminals += 1;
                    fresh(format!("T{terminals}"))
                }
            }
            _ => {
                let rule = origin.rule as usize;
                numbers[rule] += 1;
                fresh(format!("{}_{}", plain.names[rule], numbers[rule]))
            }
        });
    }
    let start = &plain.names[plain.origins[plain.start].rule as usize];
    names.extend([fresh(format!("{start}_0")), fresh("Reserved".to_owned())]);
    names
}
