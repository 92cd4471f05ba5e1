//! Writes a model's groups and repetitions out as plain rules, adding no ambiguity.
//!
//! Repetition recurses to the left, and a bounded one takes a number of rules logarithmic in its
//! bound, unless the grammar has order.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::slice;

use cky_runtime::tables::Nature;

use super::{Atom, END, Guard, Operation, Origin, Plain, Sequence, Symbol, Terminal, TerminalId};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::limits::PRODUCTIONS;
use cky_grammar::model::key::{Key, keys};
use cky_grammar::model::{Alternative, Expr, Item, Model, Unit};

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
    /// What each group and repetition was written out as, by whether it is caseless and whether it is ordered.
    expanded: HashMap<(Vec<Key<'a>>, [bool; 2]), Vec<Atom>>,
    /// Whether any rule is ordered.
    has_order: bool,
    /// The rule that is being written out.
    owner: Symbol,
    /// Whether the letters of that rule match in either case.
    caseless: bool,
    /// An upper bound on the productions that binarising will make.
    size: usize,
}

impl Plain {
    /// The rules of a `model` that has passed the checks, as if it had no tokens and no precedence.
    ///
    /// # Errors
    ///
    /// If it is past the limit on [`PRODUCTIONS`].
    pub(crate) fn new(model: &Model) -> Result<Self, Diagnostic> {
        let (mut names, mut origins) = (Vec::new(), Vec::new());
        let mut heads = HashMap::new();
        let mut choices: Vec<Vec<(&Alternative, bool)>> = Vec::new();
        let mut lazy = HashMap::new();
        for rule in &model.rules {
            let head = *heads.entry(rule.name.value.as_str()).or_insert_with(|| {
                let id = names.len() as u32;
                names.push(rule.name.value.clone());
                let (span, ordered) = (rule.name.span, model.ordered);
                let nature = if rule.marks.repeats { Nature::Repetition } else { Nature::Choice };
                origins.push(Origin {
                    id,
                    rule: id,
                    is_rule: true,
                    span,
                    family: id,
                    nature,
                    ordered,
                });
                choices.push(Vec::new());
                Symbol(id)
            });
            origins[head].ordered |= rule.marks.ordered;
            let caseless = model.ignore_case || rule.marks.ignore_case;
            choices[head].extend(rule.alternatives.iter().map(|written| (written, caseless)));
            lazy.extend(rule.marks.lazy.map(|span| (head, span)));
        }
        let start = model.start.as_ref().map_or(Symbol(0), |start| heads[start.value.as_str()]);
        let mut weighted = choices.iter().flatten().any(|choice| choice.0.weight.is_some());
        model.walk(&mut |item| {
            if let Expr::Group(group) = &item.value {
                weighted |= group.iter().any(|choice| choice.weight.is_some());
            }
        });
        let mut expander = Expander {
            has_order: origins.iter().any(|origin| origin.ordered),
            plain: Self { names, origins, start, weighted, ..Self::default() },
            unit: model.unit,
            heads,
            terminals: HashMap::new(),
            expanded: HashMap::new(),
            owner: start,
            caseless: false,
            size: 0,
        };
        for (head, alternatives) in Symbol::all(choices.len()).zip(choices) {
            expander.owner = head;
            let mut kept = head;
            if let Some(&span) = lazy.get(&head) {
                kept = expander.symbol();
                expander.plain.operations.push(Operation { head, kept, removed: None, span });
            }
            expander.choice(kept, alternatives)?;
        }
        if !model.entries.is_empty() {
            expander.owner = start;
            expander.plain.start = expander.symbol();
            for (entry, alternative) in model.starts().into_iter().zip(0..) {
                let atoms = vec![Atom::Symbol(expander.heads[entry.value.as_str()])];
                expander.push(Sequence {
                    alternative,
                    ..Sequence::helper(expander.plain.start, atoms)
                });
            }
        }
        Ok(expander.plain)
    }
}

impl<'a> Expander<'a> {
    fn choice(
        &mut self,
        head: Symbol,
        alternatives: impl IntoIterator<Item = (&'a Alternative, bool)>,
    ) -> Result<(), Diagnostic> {
        let mut seen: HashMap<_, usize> = HashMap::new();
        for (index, (written, caseless)) in alternatives.into_iter().enumerate() {
            self.caseless = caseless;
            let weight = written.weight.map(|weight| weight.value);
            match seen.entry((keys(&written.items, self.unit), caseless)) {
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
        match &item.value {
            Expr::Name(name) => {
                atoms.push(Atom::Symbol(*self.heads.get(name.as_str()).ok_or(Halt::Barren)?));
            }
            Expr::Group(group) if group.len() == 1 && group[0].weight.is_none() => {
                atoms.extend(self.sequence(&group[0].items)?);
            }
            _ => match Terminal::spelling(item, self.unit, self.caseless) {
                Some(terminals) => {
                    for terminal in terminals.take(PRODUCTIONS + 1) {
                        atoms.push(self.terminal(terminal)?);
                    }
                }
                None => atoms.extend(self.once(slice::from_ref(item), |this| this.compound(item))?),
            },
        }
        Ok(())
    }

    /// Writes out an item that is made of others.
    fn compound(&mut self, whole: &'a Item) -> Result<Vec<Atom>, Halt> {
        Ok(match &whole.value {
            Expr::Group(group) => {
                let (head, caseless) = (self.symbol(), self.caseless);
                self.choice(head, group.iter().map(|it| (it, caseless))).map_err(Halt::Refused)?;
                vec![Atom::Symbol(head)]
            }
            Expr::Repeat { item, min, max } => match self.unless_barren(item)? {
                None if *min == 0 => Vec::new(),
                body => self.repeat(body.ok_or(Halt::Barren)?, *min, *max),
            },
            Expr::Separated { item, separator, min } => {
                let body = match self.unless_barren(item)? {
                    None if *min == 0 => return Ok(Vec::new()),
                    body => body.ok_or(Halt::Barren)?,
                };
                let list = match self.unless_barren(separator)? {
                    Some(between) => {
                        vec![self.repetition(&[between, body.clone()].concat(), body)]
                    }
                    None => body,
                };
                if *min == 0 { self.repeat(list, 0, Some(1)) } else { list }
            }
            Expr::Difference(kept, removed) => {
                let (kept, removed) = (self.operand(kept)?, Some(self.operand(removed)?));
                let head = self.symbol();
                self.plain.operations.push(Operation { head, kept, removed, span: whole.span });
                vec![Atom::Symbol(head)]
            }
            &Expr::Ahead { ref item, negated } => {
                let (sought, head) = (self.operand(item)?, self.symbol());
                self.push(Sequence::helper(head, Vec::new()));
                self.plain.guards.push(Guard { head, sought, negated, span: whole.span });
                vec![Atom::Symbol(head)]
            }
            Expr::Reluctant(repeat) => {
                let Expr::Repeat { item, min, max } = &repeat.value else {
                    return Err(Halt::Barren);
                };
                let (body, head) = (Atom::Symbol(self.operand(item)?), self.symbol());
                let again = max.is_none().then_some(Atom::Symbol(head));
                self.define(head, [Vec::new(), [body].into_iter().chain(again).collect()]);
                self.plain.reluctant.push(head);
                (0..*min).map(|_| body).chain([Atom::Symbol(head)]).collect()
            }
            Expr::End => vec![self.terminal(Terminal::Ranges(vec![END..=END]))?],
            _ => return Err(Halt::Barren),
        })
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
        let key = (keys(items, self.unit), [self.caseless, self.plain.origins[self.owner].ordered]);
        if let Some(atoms) = self.expanded.get(&key) {
            return Ok(atoms.clone());
        }
        let atoms = expand(self)?;
        self.expanded.insert(key, atoms.clone());
        Ok(atoms)
    }

    /// A new helper with no right sides yet.
    fn symbol(&mut self) -> Symbol {
        Symbol::helper(&mut self.plain.origins, self.owner)
    }

    /// A new helper that derives what `item` does, which may be nothing.
    fn operand(&mut self, item: &'a Item) -> Result<Symbol, Halt> {
        let head = self.symbol();
        if let Some(atoms) = self.unless_barren(item)? {
            self.push(Sequence::helper(head, atoms));
        }
        Ok(head)
    }

    fn unless_barren(&mut self, item: &'a Item) -> Result<Option<Vec<Atom>>, Halt> {
        match self.sequence(slice::from_ref(item)) {
            Err(Halt::Barren) => Ok(None),
            atoms => atoms.map(Some),
        }
    }

    fn define<const N: usize>(&mut self, head: Symbol, sides: [Vec<Atom>; N]) -> Atom {
        for (atoms, alternative) in sides.into_iter().zip(0..) {
            self.push(Sequence { alternative, ..Sequence::helper(head, atoms) });
        }
        Atom::Symbol(head)
    }

    /// A new helper with these right `sides`.
    fn helper<const N: usize>(&mut self, sides: [Vec<Atom>; N]) -> Atom {
        let head = self.symbol();
        self.define(head, sides)
    }

    /// A new helper for `first`, and then `more` any number of times.
    fn repetition(&mut self, more: &[Atom], first: Vec<Atom>) -> Atom {
        let head = Symbol::of_nature(&mut self.plain.origins, self.owner, Nature::Repetition);
        self.define(head, [[&[Atom::Symbol(head)], more].concat(), first])
    }

    fn repeat(&mut self, body: Vec<Atom>, min: u32, max: Option<u32>) -> Vec<Atom> {
        match (min, max) {
            (0, None) => return vec![self.repetition(&body, Vec::new())],
            (1, None) => return vec![self.repetition(&body, body.clone())],
            (0, Some(1)) => return vec![self.helper([body, Vec::new()])],
            _ => {}
        }
        // The body 1, 2, 4, … times.
        let mut powers = vec![if let [only] = body[..] { only } else { self.helper([body]) }];
        let spare = max.map_or(0, |max| max - min);
        while min.max(spare) >> powers.len() != 0 {
            let half = powers[powers.len() - 1];
            powers.push(self.helper([vec![half, half]]));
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
        } else if self.has_order {
            // Order must meet each time's choices before that of one more time.
            let mut rest = Vec::new();
            for _ in 0..count.min(PRODUCTIONS.saturating_sub(self.size) as u32) {
                rest = vec![self.helper([[vec![powers[0]], rest].concat(), Vec::new()])];
            }
            rest
        } else if count % 2 == 1 {
            let mut atoms = self.at_most(&powers[1..], count / 2);
            atoms.push(self.helper([vec![powers[0]], Vec::new()]));
            atoms
        } else {
            let atoms = [vec![powers[0]], self.at_most(powers, count - 1)].concat();
            vec![self.helper([atoms, Vec::new()])]
        }
    }
}
