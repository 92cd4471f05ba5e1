//! Writes a model's groups and repetitions out as plain rules, adding no ambiguity.
//!
//! Repetition recurses to the left, and a bounded one takes a number of rules logarithmic in its
//! bound.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::slice;

use super::{Atom, Origin, Plain, Sequence, Symbol, Terminal, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::limits::PRODUCTIONS;
use crate::model::key::{Key, keys};
use crate::model::{Alternative, Expr, Item, Model, Unit};

/// Why an alternative was not written out.
enum Halt {
    /// It derives nothing.
    Barren,
    Refused(Diagnostic),
}

struct Expander<'a> {
    plain: Plain,
    unit: Unit,
    heads: HashMap<&'a str, Symbol>,
    terminals: HashMap<Terminal, TerminalId>,
    /// What each group and repetition was written out as.
    expanded: HashMap<Vec<Key<'a>>, Vec<Atom>>,
    /// The rule that is being written out.
    owner: Symbol,
    /// An upper bound on the productions that binarising will make.
    size: usize,
}

impl Plain {
    /// The rules of a `model` that has passed the checks.
    ///
    /// # Errors
    ///
    /// If it is past the limit on [`PRODUCTIONS`].
    pub fn new(model: &Model) -> Result<Self, Diagnostic> {
        let (mut names, mut origins) = (Vec::new(), Vec::new());
        let mut heads = HashMap::new();
        let mut choices: Vec<Vec<&Alternative>> = Vec::new();
        for rule in &model.rules {
            let head = *heads.entry(rule.name.value.as_str()).or_insert_with(|| {
                let id = names.len() as u32;
                names.push(rule.name.value.clone());
                origins.push(Origin { id, rule: id, is_rule: true, span: rule.name.span });
                choices.push(Vec::new());
                Symbol(id)
            });
            choices[head].extend(&rule.alternatives);
        }
        let start = model.start.as_ref().map_or(Symbol(0), |start| heads[start.value.as_str()]);
        let mut weighted = choices.iter().flatten().any(|choice| choice.weight.is_some());
        model.walk(&mut |item| {
            if let Expr::Group(group) = &item.value {
                weighted |= group.iter().any(|choice| choice.weight.is_some());
            }
        });
        let (terminals, sequences) = (Vec::new(), Vec::new());
        let mut expander = Expander {
            plain: Self { names, origins, terminals, sequences, start, weighted },
            unit: model.unit,
            heads,
            terminals: HashMap::new(),
            expanded: HashMap::new(),
            owner: start,
            size: 0,
        };
        for (head, alternatives) in Symbol::all(choices.len()).zip(choices) {
            expander.owner = head;
            expander.choice(head, alternatives)?;
        }
        Ok(expander.plain)
    }
}

impl<'a> Expander<'a> {
    fn choice(
        &mut self,
        head: Symbol,
        alternatives: impl IntoIterator<Item = &'a Alternative>,
    ) -> Result<(), Diagnostic> {
        let mut seen: HashMap<_, usize> = HashMap::new();
        for (index, written) in alternatives.into_iter().enumerate() {
            let weight = written.weight.map(|weight| weight.value);
            match seen.entry(keys(&written.items, self.unit)) {
                Entry::Occupied(first) => {
                    let sum = &mut self.plain.sequences[*first.get()].weight;
                    *sum += weight.unwrap_or(0.0);
                    if sum.is_infinite() {
                        let message = "the weights of this repeated alternative sum to infinity";
                        return Err(
                            Diagnostic::error(written.span, message).help("scale them down")
                        );
                    }
                }
                Entry::Vacant(first) => match self.sequence(&written.items) {
                    Ok(atoms) => {
                        first.insert(self.plain.sequences.len());
                        let (alternative, weight) = (index as u32, weight.unwrap_or(1.0));
                        self.push(Sequence { head, atoms, alternative, weight });
                    }
                    Err(Halt::Barren) => {}
                    Err(Halt::Refused(error)) => return Err(error),
                },
            }
        }
        Ok(())
    }

    fn push(&mut self, sequence: Sequence) {
        self.size += sequence.atoms.len().max(2) - 1;
        self.plain.sequences.push(sequence);
    }

    fn sequence(&mut self, items: &'a [Item]) -> Result<Vec<Atom>, Halt> {
        let mut atoms = Vec::with_capacity(items.len());
        for item in items {
            self.item(item, &mut atoms)?;
            if self.size + atoms.len() > PRODUCTIONS {
                let message =
                    format!("here the grammar passes the limit of {PRODUCTIONS} productions");
                let help = "each symbol of a right side takes one: shorten the rules, or split the grammar";
                return Err(Halt::Refused(Diagnostic::error(item.span, message).help(help)));
            }
        }
        Ok(atoms)
    }

    fn item(&mut self, item: &'a Item, atoms: &mut Vec<Atom>) -> Result<(), Halt> {
        let alone = slice::from_ref(item);
        match &item.value {
            Expr::Name(name) => {
                atoms.push(Atom::Symbol(*self.heads.get(name.as_str()).ok_or(Halt::Barren)?));
            }
            Expr::Text(text) => {
                for terminal in Terminal::of_text(text, self.unit).take(PRODUCTIONS + 1) {
                    atoms.push(self.terminal(terminal)?);
                }
            }
            Expr::Set(_) | Expr::Pattern(_) => {
                atoms.push(self.terminal(Terminal::of_items(alone, false, self.unit))?);
            }
            Expr::Not(items) => {
                atoms.push(self.terminal(Terminal::of_items(items, true, self.unit))?);
            }
            Expr::Group(group) if group.len() == 1 && group[0].weight.is_none() => {
                atoms.extend(self.sequence(&group[0].items)?);
            }
            Expr::Group(group) => atoms.extend(self.once(alone, |this| {
                let head = Symbol::helper(&mut this.plain.origins, this.owner);
                this.choice(head, group).map_err(Halt::Refused)?;
                Ok(vec![Atom::Symbol(head)])
            })?),
            Expr::Repeat { item, min, max } => {
                atoms.extend(self.once(
                    alone,
                    |this| match this.sequence(slice::from_ref(item)) {
                        Err(Halt::Barren) if *min == 0 => Ok(Vec::new()),
                        body => Ok(this.repeat(body?, *min, *max)),
                    },
                )?);
            }
            _ => return Err(Halt::Barren),
        }
        Ok(())
    }

    fn terminal(&mut self, terminal: Terminal) -> Result<Atom, Halt> {
        if terminal.is_empty() {
            return Err(Halt::Barren);
        }
        Ok(Atom::Terminal(*self.terminals.entry(terminal).or_insert_with_key(|terminal| {
            self.plain.terminals.push(terminal.clone());
            TerminalId(self.plain.terminals.len() as u32 - 1)
        })))
    }

    /// What `items` were written out as before, or else what `expand` makes of them.
    fn once(
        &mut self,
        items: &'a [Item],
        expand: impl FnOnce(&mut Self) -> Result<Vec<Atom>, Halt>,
    ) -> Result<Vec<Atom>, Halt> {
        let key = keys(items, self.unit);
        if let Some(atoms) = self.expanded.get(&key) {
            return Ok(atoms.clone());
        }
        let atoms = expand(self)?;
        self.expanded.insert(key, atoms.clone());
        Ok(atoms)
    }

    /// A new helper with the right sides that `sides` makes, given the helper itself.
    fn helper<const N: usize>(&mut self, sides: impl FnOnce(Atom) -> [Vec<Atom>; N]) -> Atom {
        let head = Symbol::helper(&mut self.plain.origins, self.owner);
        for atoms in sides(Atom::Symbol(head)) {
            self.push(Sequence::helper(head, atoms));
        }
        Atom::Symbol(head)
    }

    fn repeat(&mut self, body: Vec<Atom>, min: u32, max: Option<u32>) -> Vec<Atom> {
        let again = |body: &[Atom], this: Atom| [&[this], body].concat();
        match (min, max) {
            (0, None) => return vec![self.helper(|this| [again(&body, this), Vec::new()])],
            (1, None) => return vec![self.helper(|this| [again(&body, this), body])],
            (0, Some(1)) => return vec![self.helper(|_| [body, Vec::new()])],
            _ => {}
        }
        // The body 1, 2, 4, … times.
        let mut powers = vec![if let [only] = body[..] { only } else { self.helper(|_| [body]) }];
        let spare = max.map_or(0, |max| max - min);
        while min.max(spare) >> powers.len() != 0 {
            let half = powers[powers.len() - 1];
            powers.push(self.helper(|_| [vec![half, half]]));
        }
        let bits = (0..powers.len()).rev().filter(|bit| min >> bit & 1 != 0);
        let mut atoms: Vec<Atom> = bits.map(|bit| powers[bit]).collect();
        atoms.extend(match max {
            None => self.repeat(vec![powers[0]], 0, None),
            Some(_) => self.at_most(&powers, spare),
        });
        atoms
    }

    /// The first of `powers` up to `count` times, each number of times in one way.
    fn at_most(&mut self, powers: &[Atom], count: u32) -> Vec<Atom> {
        if count == 0 {
            Vec::new()
        } else if count % 2 == 1 {
            let mut atoms = self.at_most(&powers[1..], count / 2);
            atoms.push(self.helper(|_| [vec![powers[0]], Vec::new()]));
            atoms
        } else {
            let atoms = [vec![powers[0]], self.at_most(powers, count - 1)].concat();
            vec![self.helper(|_| [atoms, Vec::new()])]
        }
    }
}
