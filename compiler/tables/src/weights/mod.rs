//! What conversion would lose if nobody kept it: the ways of deriving the empty string, and of
//! going round a cycle of unit steps.

mod empty;
mod linear;
mod newton;

use cky_runtime::tables::{Cycle, Elimination, Empty, Skip, Step, Wide};

use crate::normal::{Binary, Body, Production, Symbol};
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::limits::CYCLE_WORK;

/// Why the sum over a symbol's derivations was not found.
#[derive(Clone, Copy, Debug)]
enum Failure {
    Diverges,
    TooLarge,
}

/// The multiplications that are left.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.0 = self.0.checked_sub(work).ok_or(Failure::TooLarge)?;
        Ok(())
    }
}

/// A productive grammar in 2NF, with all that it takes to weigh its derivations exactly.
#[derive(Debug)]
pub(crate) struct Weighed {
    /// A symbol comes after all that it derives by unit steps, unless both lie on a cycle.
    pub(crate) grammar: Binary,
    /// The same without its empty rules.
    pub(crate) solid: Binary,
    /// By production.
    pub(crate) scores: Vec<f64>,
    /// By symbol, if it is nullable.
    pub(crate) empties: Vec<Option<Empty>>,
    /// By symbol, the productions in its best derivation of the empty string.
    pub(crate) empty_sizes: Vec<u32>,
    pub(crate) cycles: Vec<(Cycle, Vec<Elimination>)>,
}

impl Weighed {
    /// `names` are those of the user's rules. Symbols that are last, in order, and in no other's
    /// unit rules stay last.
    pub(crate) fn new(
        grammar: &Binary,
        names: &[String],
        weighted: bool,
    ) -> Result<Self, Diagnostic> {
        let units = grammar.without_empty().units();
        let components = units.components().members;
        let grammar = grammar.renumbered(components.items());
        let solid = grammar.without_empty();

        // Helpers cost a little, so that a smallest tree is also a finite derivation.
        let size = |head: Symbol| {
            if grammar.origins[head].is_rule { -1.0 } else { -(0.5_f64.powi(20)) }
        };
        let score = |rule: &Production| if weighted { rule.weight.ln() } else { size(rule.head) };
        let scores: Vec<f64> = grammar.productions.iter().map(score).collect();

        let mut budget = Budget(CYCLE_WORK);
        let (empties, empty_sizes) = empty::solve(&grammar, &scores, weighted, &mut budget)
            .map_err(|(failure, members)| explain(failure, &grammar, &members, names))?;
        let mut this = Self { grammar, solid, scores, empties, empty_sizes, cycles: Vec::new() };
        let mut first = 0;
        for members in components.iter() {
            let cycle = Cycle { first, end: first + members.len() as u32 };
            first = cycle.end;
            if units.is_cycle(members) {
                let program =
                    if weighted { this.eliminate(cycle, &mut budget) } else { Ok(Vec::new()) };
                let program = program.map_err(|failure| {
                    let members: Vec<_> = (cycle.first..cycle.end).map(Symbol).collect();
                    explain(failure, &this.grammar, &members, names)
                })?;
                this.cycles.push((cycle, program));
            }
        }
        Ok(this)
    }

    /// Whether any of its choices is ordered.
    pub(crate) fn is_ordered(&self) -> bool {
        self.grammar.origins.iter().any(|origin| origin.ordered)
    }

    /// The half of a pair that `step` leaves out.
    pub(crate) fn skipped(&self, step: Step) -> Option<Symbol> {
        match (step.skip(), self.grammar.productions[step.production()].body) {
            (Skip::Left, Body::Pair(half, _)) | (Skip::Right, Body::Pair(_, half)) => Some(half),
            _ => None,
        }
    }

    /// The weight of a production of `solid`, with all the ways of deriving what it leaves out.
    pub(crate) fn weight(&self, production: &Production) -> Wide {
        let skipped = self.skipped(production.step).and_then(|half| self.empties[half]);
        (Wide::new(production.weight) * skipped.map_or(Wide::ONE, |empty| empty.mass)).normal()
    }

    fn eliminate(&self, cycle: Cycle, budget: &mut Budget) -> Result<Vec<Elimination>, Failure> {
        let members = cycle.first..cycle.end;
        let productions = members.clone().flat_map(|head| self.solid.of(Symbol(head)));
        let entries = productions.filter_map(|production| match production.body {
            Body::Unit(Symbol(child)) if members.contains(&child) => Some(Elimination {
                to: production.head.0 - cycle.first,
                from: child - cycle.first,
                factor: self.weight(production),
            }),
            _ => None,
        });
        // Weights such as 0.7 and 0.3 sum to 1 but for rounding.
        linear::factor(members.len(), entries, 1e-12, budget)
    }
}

/// The error for a cycle through `members`, at the first of the user's rules that it involves.
fn explain(failure: Failure, grammar: &Binary, members: &[Symbol], names: &[String]) -> Diagnostic {
    let origins = members.iter().map(|&member| grammar.origins[member]);
    let origin = origins.min_by_key(|origin| origin.id).unwrap_or(grammar.origins[grammar.start]);
    let name = &names[origin.rule as usize];
    let (message, help) = match failure {
        Failure::Diverges => (
            format!(
                "`{name}` derives itself without reading input, in ways whose weights sum to infinity"
            ),
            "lower the weights of the unit and empty rules on that cycle, or remove one of them",
        ),
        Failure::TooLarge => (
            format!(
                "the cycles of unit and empty rules through `{name}` are past the limit of {CYCLE_WORK} steps to solve"
            ),
            "let fewer rules derive each other without reading input",
        ),
    };
    Diagnostic::error(origin.span, message).help(help)
}

/// A warning if derivations from the start symbol of a productive `grammar` may go on for ever.
///
/// Each head's weights are scaled to sum to 1, so that their rounding is not taken for a loss. A
/// grammar too tangled to solve quickly gets the benefit of the doubt.
pub(crate) fn lost_mass(grammar: &Binary, names: &[String]) -> Option<Diagnostic> {
    /// More than rounding can lose where a grammar is just on the brink.
    const NOTICEABLE: f64 = 1e-3;
    let grammar = grammar.reachable();
    let grammar =
        grammar.with(grammar.productions.chunk_by(|a, b| a.head == b.head).flat_map(|all| {
            let sum: f64 = all.iter().map(|production| production.weight).sum();
            all.iter().map(move |&rule| Production { weight: rule.weight / sum, ..rule })
        }));
    let mut masses = vec![Wide::ZERO; grammar.symbols()];
    let (mut budget, mut culprit) = (Budget(CYCLE_WORK / 25), None);
    for members in grammar.graph(Body::children).components().members.iter() {
        newton::solve(&grammar, members, &mut masses, &mut budget).ok()?;
        if culprit.is_none() && members.iter().any(|&m| masses[m].to_f64() < 1.0 - NOTICEABLE) {
            culprit = members.iter().map(|&m| grammar.origins[m]).min_by_key(|origin| origin.id);
        }
    }
    let (origin, mass) = (culprit?, masses[grammar.start].to_f64());
    let name = &names[origin.rule as usize];
    let message = format!(
        "derivations from `{name}` may never end, so the probabilities of all words sum to {mass:.3}, not 1"
    );
    let help = "move weight from its recursive alternatives to the others";
    let warning = Diagnostic::warning(Lint::LostMass, origin.span, message).help(help);
    (mass < 1.0 - NOTICEABLE && !grammar.productions.is_empty()).then_some(warning)
}
