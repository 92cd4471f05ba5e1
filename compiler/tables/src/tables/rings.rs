//! The cycles of the grammar as written, round which order lets no parse go.

use cky_grammar::diagnostic::Diagnostic;
use cky_runtime::tables::{Derivations, Nature};

use crate::collections::Graph;
use crate::normal::{Binary, Body, Symbol};

/// Each is all copies of some rules and groups that derive each other with no input beside.
pub(super) fn rings(grammar: &Binary) -> Vec<Vec<Symbol>> {
    let (nullable, mut firsts) = (grammar.nullable(), vec![None; grammar.symbols()]);
    // By symbol, the one that stands for its family.
    let heads: Vec<Symbol> = (Symbol::all(grammar.symbols()).zip(&grammar.origins))
        .map(|(it, origin)| {
            if origin.nature == Nature::Union {
                it
            } else {
                *firsts[origin.family as usize].get_or_insert(it)
            }
        })
        .collect();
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
