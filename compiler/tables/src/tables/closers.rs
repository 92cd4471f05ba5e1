//! The characters that are worth naming where almost any may come next.

use cky_runtime::tables::Held;

use super::Classes;
use crate::collections::Graph;
use crate::normal::{Binary, Body, Terminal};
use cky_grammar::model::Unit;

/// The classes of the single characters that can directly follow a terminal of more than half of all
/// characters, as the quote does in `'"' (!'"')* '"'`.
pub(crate) fn closers(
    grammar: &Binary,
    terminals: &[Terminal],
    classes: &Classes,
    unit: Unit,
) -> Held<[u32]> {
    let half = if unit == Unit::Bytes { 0x80 } else { u32::from(char::MAX) / 2 };
    let size = |body: Body| match body {
        Body::Terminal(id) => match &terminals[id.0 as usize] {
            Terminal::Ranges(ranges) => ranges.iter().map(|it| it.end() - it.start() + 1).sum(),
            Terminal::Named(_) => 0,
        },
        _ => 0,
    };
    if !grammar.productions.iter().any(|production| size(production.body) > half) {
        return Held::Static(&[]);
    }
    let grammar = grammar.without_empty();
    let (mut ends_wide, mut follows) = (vec![0; grammar.symbols()], vec![0; grammar.symbols()]);
    for production in &grammar.productions {
        ends_wide[production.head] |= u64::from(size(production.body) > half);
    }
    let ends =
        grammar.productions.iter().filter_map(|it| Some((it.body.children().last()?, it.head)));
    Graph::new(grammar.symbols(), ends).spread(&mut ends_wide);
    for production in &grammar.productions {
        if let Body::Pair(left, right) = production.body {
            follows[right] |= ends_wide[left];
        }
    }
    grammar.graph(|body| body.children().next()).spread(&mut follows);
    let mut closers: Vec<u32> = (grammar.productions.iter())
        .filter(|production| follows[production.head] != 0 && size(production.body) == 1)
        .filter_map(
            |it| if let Body::Terminal(id) = it.body { Some(classes.of(id)[0]) } else { None },
        )
        .collect();
    closers.sort_unstable();
    closers.dedup();
    closers.into_iter().collect()
}
