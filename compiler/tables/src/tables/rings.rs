//! The cycles of the grammar as written, round which order lets no parse go.

use std::collections::HashMap;

use cky_grammar::diagnostic::Diagnostic;
use cky_runtime::tables::{Derivations, Nature};

use crate::collections::Graph;
use crate::normal::{Binary, Body, Origin, Symbol};

/// By symbol, the one that stands for all copies of its rule or group.
pub(crate) fn families(origins: &[Origin]) -> Vec<Symbol> {
    let mut firsts = HashMap::new();
    let head = |(symbol, origin): (Symbol, &Origin)| match origin.nature {
        Nature::Union => symbol,
        _ => *firsts.entry(origin.family).or_insert(symbol),
    };
    Symbol::all(origins.len()).zip(origins).map(head).collect()
}

/// Each is all copies of some rules and groups that derive each other with no input beside.
pub(super) fn rings(grammar: &Binary) -> Vec<Vec<Symbol>> {
    let (nullable, heads) = (grammar.nullable(), families(&grammar.origins));
    let mut edges = Vec::new();
    for production in &grammar.productions {
        let alone = match production.body {
            Body::Pair(left, right) => {
                [nullable[right].then_some(left), nullable[left].then_some(right)]
            }
            body => [body.children().next(), None],
        };
        edges.extend(
            alone.into_iter().flatten().map(|child| (heads[production.head], heads[child])),
        );
    }
    let graph = Graph::new(grammar.symbols(), edges);
    let components = graph.components();
    let mut rings = vec![Vec::new(); components.members.len()];
    for symbol in Symbol::all(grammar.symbols()) {
        let component = components.of[heads[symbol]];
        rings[component].extend(graph.is_cycle(&components.members[component]).then_some(symbol));
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}

/// An error if `grammar` has a ring that is too long for order. `names` are those of the user's rules.
pub(crate) fn check_rings(grammar: &Binary, names: &[String]) -> Result<(), Diagnostic> {
    let most = Derivations::LONGEST_RING;
    let Some(ring) = rings(grammar).into_iter().find(|ring| ring.len() > most) else {
        return Ok(());
    };
    let origin = ring
        .iter()
        .map(|&it| grammar.origins[it])
        .min_by_key(|it| it.id)
        .unwrap_or(grammar.origins[ring[0]]);
    let name = &names[origin.rule as usize];
    let message = format!(
        "`{name}` derives itself without reading input, by more than the {most} rules and groups that order can follow"
    );
    Err(Diagnostic::error(origin.span, message)
        .help("let fewer rules derive each other, or do without `ordered`"))
}
