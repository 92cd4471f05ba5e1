//! The way to a normal form, for people to read. The grammar after each step has the language and
//! the inside probabilities of the grammar as written.
//!
//! Tokens are carried over as they are. Precedence and look-ahead are written out as copies of their
//! rules. Order says nothing about the language, and is left out.

mod input;
mod listing;
mod names;
mod terminals;
mod units;

use std::collections::{BTreeSet, HashMap, HashSet};

use cky_runtime::tables::{Skip, Step, Wide};

pub use listing::{Line, Listing, Piece};

use crate::normal::{Atom, Binary, Body, Origin, Plain, Production, Sequence, Symbol};
use crate::weights::Weighed;
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::limits::PRODUCTIONS;
use cky_grammar::model::{Form, Model, Node};
use cky_grammar::syntax::spell;
use input::Input;
use units::Bodies;

/// A grammar on its way to a normal form.
#[derive(Debug)]
pub struct Converter {
    plain: Plain,
    lifted: Plain,
    binary: Binary,
    input: Input,
    /// The names of the `#[token]` rules, which are among those of the input.
    tokens: HashSet<String>,
    /// By name, what a symbol makes in a tree, if not a node of that name.
    nodes: HashMap<String, Node>,
    /// By the `id` of a symbol's origin, and then two that are spare.
    pub names: Vec<String>,
}

impl Converter {
    /// Takes a `model` that compiles as far as 2NF.
    ///
    /// # Errors
    ///
    /// If it is past the limit on [`PRODUCTIONS`].
    pub fn new(model: &Model) -> Result<Self, Diagnostic> {
        let lowered = crate::lower(model).map_err(|mut errors| errors.remove(0))?;
        let (input, layers) = (Input::new(model, &lowered), model.layers());
        let shared = layers.inside.intersection(&layers.outside).copied();
        let shared = shared.filter(|name| !layers.tokens.contains(name)).collect();
        let mut this = Self::of(lowered.plain, input, &shared);
        this.tokens.extend(layers.tokens.into_iter().map(str::to_owned));

        let marked = model.rules.iter().filter(|rule| rule.marks.node != Node::Own);
        let marked: HashMap<_, _> = marked.map(|it| (&it.name.value, &it.marks.node)).collect();
        for (origin, name) in this.plain.origins.iter().zip(&this.names).filter(|it| it.0.is_rule) {
            let rule = &this.plain.names[origin.rule as usize];
            let copy = (rule != name).then(|| Node::Named(rule.clone()));
            let node = marked.get(rule).map(|&node| node.clone()).or(copy);
            this.nodes.extend(node.map(|node| (name.clone(), node)));
        }
        Ok(this)
    }

    /// The same for the parser's side alone, with a node for every symbol. If the grammar has tokens,
    /// its terminals are the characters whose codes are the lexer's classes.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn bare(model: &Model) -> Result<Self, Diagnostic> {
        let lowered = crate::lower(model).map_err(|mut errors| errors.remove(0))?;
        let input = match lowered.lexicon {
            Some(_) => Input::of_classes(&lowered.plain.terminals),
            None => Input::new(model, &lowered),
        };
        Ok(Self::of(lowered.plain, input, &HashSet::new()))
    }

    fn of(mut plain: Plain, input: Input, shared: &HashSet<&str>) -> Self {
        let mut lifted = plain.clone();
        let binary = lifted.binarize();
        let names = names::names(&plain, &binary, &input.spellings, shared);
        part_cases(&mut plain, &lifted, &input.spellings);
        let (tokens, nodes) = (HashSet::new(), HashMap::new());
        Self { plain, lifted, binary: binary.productive(), input, tokens, nodes, names }
    }

    /// Why its listings would not read back as the same grammar, if they would not.
    #[must_use]
    pub fn obstacle(&self) -> Option<&'static str> {
        self.input.obstacle
    }

    /// The user's rule that the symbol of this `name` is a copy of, or else that name.
    #[must_use]
    pub fn rule<'a>(&'a self, name: &'a str) -> &'a str {
        let mut symbols = self.plain.origins.iter().zip(&self.names);
        let copy = symbols.find(|(origin, own)| origin.is_rule && *own == name);
        copy.map_or(name, |(origin, _)| &self.plain.names[origin.rule as usize])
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
            Atom::Terminal(id) => self.input.spellings[id.0 as usize].clone(),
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
        rules.retain(|(head, lines)| !lines.is_empty() && !self.tokens.contains(head));
        let mut listing = Listing::new(rules, self.input.unit(), self.plain.weighted);
        listing.nodes.clone_from(&self.nodes);
        if self.tokens.contains(&self.names[start]) {
            listing.attributes.push(format!("#![start({})]", spell::name(&self.names[start])));
        } else if listing.nodes.get(&self.names[start]) == Some(&Node::Inline) {
            listing.nodes.remove(&self.names[start]);
        }
        self.input.add_to(&mut listing, &self.names[self.names.len() - 1]);
        listing
    }
}

/// Puts its `lifted` helper for each terminal that ignores case and shares a right side with one that
/// does not, since only a whole rule can be marked so.
fn part_cases(plain: &mut Plain, lifted: &Plain, spellings: &[Vec<Piece>]) {
    let pieces = |atom: &Atom| match atom {
        Atom::Terminal(id) => &spellings[id.0 as usize][..],
        Atom::Symbol(_) => &[],
    };
    let mut helpers = HashSet::new();
    for (Sequence { atoms, .. }, lifted) in plain.sequences.iter_mut().zip(&lifted.sequences) {
        if atoms.iter().flat_map(pieces).any(|it| matches!(it, Piece::Word(_) | Piece::Spelt(_))) {
            for (atom, &helper) in atoms.iter_mut().zip(&lifted.atoms) {
                if pieces(atom).iter().any(Piece::is_caseless) {
                    *atom = helper;
                    helpers.insert(helper);
                }
            }
        }
    }
    let added = lifted.sequences[plain.sequences.len()..].iter();
    plain.sequences.extend(added.filter(|it| helpers.contains(&Atom::Symbol(it.head))).cloned());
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
