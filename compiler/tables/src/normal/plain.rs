//! A grammar whose right sides are plain sequences, and its way to 2NF.

use std::collections::{HashMap, HashSet};

use cky_runtime::tables::{Nature, Skip, Step};

use super::{Binary, Body, Origin, Production, Symbol, Terminal, TerminalId};
use cky_grammar::diagnostic::{Diagnostic, Span};

/// A grammar with names resolved, duplicates merged, and no groups or repetitions.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    /// The names of the user's rules, which are the first symbols.
    pub names: Vec<String>,
    /// By symbol.
    pub origins: Vec<Origin>,
    /// Distinct, and none is empty.
    pub terminals: Vec<Terminal>,
    /// All right sides.
    pub sequences: Vec<Sequence>,
    /// The start symbol. With several entries it is a helper, whose alternatives are their rules.
    pub start: Symbol,
    /// Whether any weight was written. If not, all are 1.
    pub weighted: bool,
    /// Heads that have no sequences until these are worked out.
    pub(crate) operations: Vec<Operation>,
    /// The helpers that stand for look-ahead.
    pub(crate) guards: Vec<Guard>,
    /// The helpers of ANTLR's non-greedy loops.
    pub(crate) reluctant: Vec<Symbol>,
}

/// `head -> kept - removed`; with nothing removed, `#[lazy] head -> kept`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub(crate) head: Symbol,
    pub(crate) kept: Symbol,
    pub(crate) removed: Option<Symbol>,
    pub(crate) span: Span,
}

/// `head -> &sought` or `head -> &!sought`. Until that is written out, `head` has one empty sequence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guard {
    pub(crate) head: Symbol,
    pub(crate) sought: Symbol,
    pub(crate) negated: bool,
    pub(crate) span: Span,
}

/// `head -> atom atom …`
#[derive(Clone, Debug)]
pub struct Sequence {
    /// The left side.
    pub head: Symbol,
    /// The right side.
    pub atoms: Vec<Atom>,
    /// Which of its head's alternatives it is, as written.
    pub alternative: u32,
    /// Its weight.
    pub weight: f64,
}

/// One element of a [`Sequence`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A nonterminal.
    Symbol(Symbol),
    /// One symbol of input.
    Terminal(TerminalId),
}

impl Plain {
    /// By head, the indices of its sequences.
    pub(crate) fn by_head(&self) -> Vec<Vec<usize>> {
        let mut indices = vec![Vec::new(); self.origins.len()];
        for (index, sequence) in self.sequences.iter().enumerate() {
            indices[sequence.head].push(index);
        }
        indices
    }

    /// The terminals that `guard` looks for, once the operations are worked out.
    ///
    /// # Errors
    ///
    /// If it looks for anything but one symbol.
    pub(crate) fn sought(
        &self,
        guard: &Guard,
        by_head: &[Vec<usize>],
    ) -> Result<Vec<TerminalId>, Diagnostic> {
        let (mut terminals, mut symbols) = (Vec::new(), vec![guard.sought]);
        let mut seen = HashSet::new();
        while let Some(symbol) = symbols.pop() {
            for &index in &by_head[symbol] {
                match self.sequences[index].atoms[..] {
                    [Atom::Terminal(terminal)] => terminals.push(terminal),
                    [Atom::Symbol(only)] => symbols.extend(seen.insert(only).then_some(only)),
                    _ => {
                        let message = "look-ahead sees one symbol, but this is not always one";
                        let help = "list what it begins with, as in `&!('a'..='z' | '_')`; \
                            outside the tokens of a grammar that has some, a whole token is one symbol";
                        return Err(Diagnostic::error(guard.span, message).help(help));
                    }
                }
            }
        }
        Ok(terminals)
    }

    /// Gives each terminal that does not stand alone a helper of its own.
    pub fn lift(&mut self) {
        let mut helpers = vec![None; self.terminals.len()];
        let mut added = Vec::new();
        for sequence in self.sequences.iter_mut().filter(|sequence| sequence.atoms.len() > 1) {
            for atom in &mut sequence.atoms {
                if let Atom::Terminal(TerminalId(id)) = *atom {
                    *atom = Atom::Symbol(*helpers[id as usize].get_or_insert_with(|| {
                        let head = Symbol::helper(&mut self.origins, sequence.head);
                        added.push(Sequence::helper(head, vec![*atom]));
                        head
                    }));
                }
            }
        }
        self.sequences.extend(added);
    }

    /// [Lifts](Self::lift) the terminals and splits long right sides from the left. Equal prefixes
    /// share a helper.
    #[must_use]
    pub fn binarize(&mut self) -> Binary {
        self.lift();
        let mut origins = self.origins.clone();
        let mut productions = Vec::with_capacity(self.sequences.len());
        let mut prefixes = HashMap::new();
        let step = Step::new(0, Skip::Neither);
        for &Sequence { head, ref atoms, alternative, weight } in &self.sequences {
            let body = atoms.iter().fold(Body::Empty, |prefix, &atom| match (prefix, atom) {
                (_, Atom::Terminal(terminal)) => Body::Terminal(terminal),
                (Body::Empty, Atom::Symbol(only)) => Body::Unit(only),
                (Body::Unit(left), Atom::Symbol(right)) => Body::Pair(left, right),
                (body, Atom::Symbol(right)) => {
                    let left = prefixes.entry(body).or_insert_with(|| {
                        let head = Symbol::of_nature(&mut origins, head, Nature::Prefix);
                        productions.push(Production {
                            head,
                            body,
                            alternative: 0,
                            weight: 1.0,
                            step,
                        });
                        head
                    });
                    Body::Pair(*left, right)
                }
            });
            productions.push(Production { head, body, alternative, weight, step });
        }
        Binary::new(origins, productions, self.start)
    }
}

impl Sequence {
    /// A right side that costs nothing.
    pub(crate) fn helper(head: Symbol, atoms: Vec<Atom>) -> Self {
        Self { head, atoms, alternative: 0, weight: 1.0 }
    }
}
