//! The way to a normal form, for people to read. The grammar after each step has the language and
//! the inside probabilities of the grammar as written.

mod listing;
mod names;
mod units;

use std::collections::{BTreeSet, HashMap};

use cky_runtime::tables::{Skip, Step, Wide};

pub use listing::{Line, Listing, Piece};

use crate::diagnostic::Diagnostic;
use crate::limits::PRODUCTIONS;
use crate::model::{Form, Model, Unit};
use crate::normal::{Atom, Binary, Body, Origin, Plain, Production, Sequence, Symbol};
use crate::weights::Weighed;
use units::Bodies;

/// A grammar on its way to a normal form.
#[derive(Debug)]
pub struct Converter {
    plain: Plain,
    lifted: Plain,
    binary: Binary,
    unit: Unit,
    /// By the `id` of a symbol's origin, and last for a fresh start symbol.
    pub names: Vec<String>,
}

impl Converter {
    /// Takes a `model` that compiles as far as 2NF.
    ///
    /// # Errors
    ///
    /// If it is past the limit on [`PRODUCTIONS`].
    pub fn new(model: &Model) -> Result<Self, Diagnostic> {
        let plain = crate::lower(model).map_err(|mut errors| errors.remove(0))?.plain;
        let mut lifted = plain.clone();
        let binary = lifted.binarize();
        let names = names::names(&plain, &binary, model.unit);
        Ok(Self { plain, lifted, binary: binary.productive(), unit: model.unit, names })
    }

    /// The grammar with no groups, no repetitions and no rules that derive nothing.
    #[must_use]
    pub fn plain(&self) -> Listing {
        self.sequences(&self.plain)
    }

    /// The nullable symbols of 2NF.
    #[must_use]
    pub fn nullable(&self) -> Vec<String> {
        let all = self.names.iter().zip(self.binary.nullable());
        all.filter(|&(_, nullable)| nullable).map(|(name, _)| name.clone()).collect()
    }

    /// Each `(A, B)` of 2NF with a rule `A -> α B β` whose `α` and `β` are nullable.
    #[must_use]
    pub fn unit_relation(&self) -> Vec<(String, String)> {
        let (nullable, mut pairs) = (self.binary.nullable(), BTreeSet::new());
        for &Production { head, body, .. } in &self.binary.productions {
            match body {
                Body::Unit(child) => pairs.extend([(head, child)]),
                Body::Pair(left, right) => {
                    pairs.extend(nullable[right].then_some((head, left)));
                    pairs.extend(nullable[left].then_some((head, right)));
                }
                Body::Empty | Body::Terminal(_) => {}
            }
        }
        pairs.into_iter().map(|(a, b)| (self.names[a].clone(), self.names[b].clone())).collect()
    }

    /// What each step does and the grammar after it; unless `all`, just the last.
    ///
    /// # Errors
    ///
    /// If CNF is too large, or needs a weight that no `f64` holds.
    pub fn steps(&self, form: Form, all: bool) -> Result<Vec<(&'static str, Listing)>, Diagnostic> {
        let mut steps = Vec::new();
        let mut step = |title, last: bool, make: &dyn Fn() -> Listing| {
            steps.extend((all || last).then(|| (title, make())));
        };
        step("write out groups and repetitions", false, &|| self.plain());
        step("give terminals rules of their own", false, &|| self.sequences(&self.lifted));
        step("split long right sides", form == Form::Binary, &|| self.productions(&self.binary));
        if form == Form::Binary {
            return Ok(steps);
        }
        let started = self.with_fresh_start();
        step("keep the start symbol off right sides", false, &|| self.productions(&started));

        let weighed = Weighed::new(&started, &self.plain.names, self.plain.weighted)?;
        let mut rules = vec![Bodies::new(); weighed.solid.symbols()];
        for production in &weighed.solid.productions {
            let weight = if self.plain.weighted { weighed.weight(production) } else { Wide::ONE };
            units::add(&mut rules[production.head], production.body, weight);
        }
        step("remove empty rules", false, &|| self.productions(&assemble(&weighed, &rules)));

        let error = |message| Diagnostic::error(started.origins[started.start].span, message);
        let closed = units::close(&weighed, &rules, self.plain.weighted).ok_or_else(|| {
            error(format!(
                "CNF is past the limit of {PRODUCTIONS} productions; the binary form is not"
            ))
        })?;
        let cnf = assemble(&weighed, &closed);
        if self.plain.weighted && !cnf.productions.iter().all(|rule| rule.weight.is_normal()) {
            return Err(error(
                "CNF needs a weight too small or too large to write down".to_owned(),
            ));
        }
        step("remove unit rules", false, &|| self.productions(&cnf));
        step("remove unreachable symbols", true, &|| self.productions(&cnf.reachable()));
        Ok(steps)
    }

    /// With a new start symbol, if the old one is nullable or stands on a right side.
    fn with_fresh_start(&self) -> Binary {
        let Binary { origins, productions, start, .. } = &self.binary;
        let is_used = productions.iter().any(|rule| rule.body.children().any(|c| c == *start));
        if !is_used && !self.binary.nullable()[*start] {
            return self.binary.clone();
        }
        let head = Symbol(origins.len() as u32);
        let origins = [&origins[..], &[Origin { id: head.0, ..origins[*start] }]].concat();
        let added = production(head, Body::Unit(*start), 1.0);
        Binary::new(origins, [&productions[..], &[added]].concat(), head)
    }

    fn sequences(&self, plain: &Plain) -> Listing {
        let derives =
            |atom: &Atom| !matches!(*atom, Atom::Symbol(s) if self.binary.of(s).is_empty());
        let useful = plain.sequences.iter().filter(|sequence| sequence.atoms.iter().all(derives));
        self.list(plain.start, useful.cloned())
    }

    fn productions(&self, binary: &Binary) -> Listing {
        let id = |symbol: Symbol| Symbol(binary.origins[symbol].id);
        let sequences =
            binary.productions.iter().map(|&Production { head, body, weight, .. }| {
                let atoms = match body {
                    Body::Terminal(terminal) => vec![Atom::Terminal(terminal)],
                    _ => body.children().map(id).map(Atom::Symbol).collect(),
                };
                Sequence { head: id(head), atoms, alternative: 0, weight }
            });
        self.list(id(binary.start), sequences)
    }

    fn list(&self, start: Symbol, sequences: impl Iterator<Item = Sequence>) -> Listing {
        let mut lines: Vec<Vec<Line>> = vec![Vec::new(); self.names.len()];
        let mut places = HashMap::new();
        let pieces = |atom: &Atom| match *atom {
            Atom::Symbol(symbol) => vec![Piece::Name(self.names[symbol].clone())],
            Atom::Terminal(id) => names::pieces(&self.plain.terminals[id.0 as usize], self.unit),
        };
        let one =
            |mut all: Vec<Piece>| if all.len() == 1 { all.remove(0) } else { Piece::Choice(all) };
        for Sequence { head, atoms, weight, .. } in sequences {
            let bodies: Vec<Vec<Piece>> = match &atoms[..] {
                [only] => pieces(only).into_iter().map(|piece| vec![piece]).collect(),
                _ => vec![atoms.iter().map(pieces).map(one).collect()],
            };
            for body in bodies {
                let place = *places.entry((head, body.clone())).or_insert(lines[head].len());
                match lines[head].get_mut(place) {
                    Some(line) => line.1 += weight,
                    None => lines[head].push((body, weight)),
                }
            }
        }
        if lines[start].is_empty() {
            // The language is empty, and a rule must have some alternative.
            lines[start].push((vec![Piece::Name(self.names[start].clone()); 2], 1.0));
        }
        let mut rules: Vec<_> = self.names.iter().cloned().zip(lines).collect();
        rules[..=start.index()].rotate_right(1);
        rules.retain(|(_, lines)| !lines.is_empty());
        Listing::new(rules, self.unit, self.plain.weighted)
    }
}

fn production(head: Symbol, body: Body, weight: f64) -> Production {
    Production { head, body, alternative: 0, weight, step: Step::new(0, Skip::Neither) }
}

/// The grammar of `rules`, with the empty word if the start symbol derived it.
fn assemble(weighed: &Weighed, rules: &[Bodies]) -> Binary {
    let start = weighed.solid.start;
    let empty = weighed.empties[start].map(|e| production(start, Body::Empty, e.mass.to_f64()));
    let solid = Symbol::all(rules.len()).zip(rules).flat_map(|(head, bodies)| {
        bodies.iter().map(move |(&body, weight)| production(head, body, weight.to_f64()))
    });
    weighed.solid.with(solid.chain(empty))
}
