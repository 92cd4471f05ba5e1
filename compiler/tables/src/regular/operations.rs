//! `A - B` and `#[lazy]`, which are worked out on automata and written back as plain rules.
//!
//! The rules follow a DFA, so each word has one derivation in them.

use std::collections::{BTreeMap, HashMap};

use cky_runtime::tables::{Alphabet, Nature};

use super::LEXER;
use super::{Automaton, Obstacle, Part};
use crate::collections::Graph;
use crate::normal::{Atom, Operation, Plain, Sequence, Symbol, Terminal, TerminalId};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::PRODUCTIONS;
use cky_grammar::model::Unit;

/// The side on which the rules that are written recurse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recursion {
    /// The chart takes these in constant space.
    Left,
    /// These unfold to an NFA of their own size.
    Right,
}

/// Gives the head of each of the operations of `plain` its rules, innermost first.
pub(crate) fn apply_operations(
    plain: &mut Plain,
    unit: Unit,
    recursion: Recursion,
) -> Result<(), Diagnostic> {
    let operations = std::mem::take(&mut plain.operations);
    if operations.is_empty() {
        return Ok(());
    }
    let uses = plain.sequences.iter().flat_map(|sequence| {
        sequence.atoms.iter().filter_map(|atom| match *atom {
            Atom::Symbol(used) => Some((sequence.head, used)),
            Atom::Terminal(_) => None,
        })
    });
    let operands = operations.iter().flat_map(|it| it.operands().map(|operand| (it.head, operand)));
    let graph = Graph::new(plain.origins.len(), uses.chain(operands));
    let components = graph.components();
    let mut operations = operations;
    operations.sort_by_key(|operation| components.of[operation.head]);

    let terminals = plain.terminals.iter().cloned().zip((0..).map(TerminalId)).collect();
    let mut writer = Writer { sequences: plain.by_head(), terminals, plain, recursion };
    for operation in operations {
        if graph.is_cycle(&components.members[components.of[operation.head]]) {
            let rule = &writer.plain.names[writer.plain.origins[operation.head].rule as usize];
            let message =
                format!("{} must be regular, but it uses `{rule}` again", operation.noun());
            return Err(Diagnostic::error(operation.span, message).help(USE_REPETITION));
        }
        let roots: Vec<Symbol> = operation.operands().collect();
        let Part { automaton, alphabet } =
            Part::new(writer.plain, &writer.sequences, (&roots, &[]), &[], unit, LEXER)
                .map_err(|obstacle| explain(&obstacle, operation, &writer.plain.names))?;
        let mut automaton = automaton.map(|matches| matches.whole == [0]);
        if operation.removed.is_none() {
            let accepting = automaton.rows.iter_mut().zip(&automaton.labels).filter(|it| *it.1);
            accepting.for_each(|(row, _)| row.fill(0));
        }
        writer.write(operation.head, &automaton.trimmed().minimal(), &alphabet);
        if writer.plain.sequences.len() > PRODUCTIONS {
            return Err(too_large(operation.span));
        }
    }
    Ok(())
}

const USE_REPETITION: &str = "write the repetition with `*` or `+`";

impl Operation {
    fn operands(&self) -> impl Iterator<Item = Symbol> {
        std::iter::once(self.kept).chain(self.removed)
    }

    fn noun(&self) -> &'static str {
        if self.removed.is_some() { "each side of a difference" } else { "a lazy rule" }
    }
}

fn explain(obstacle: &Obstacle, operation: Operation, names: &[String]) -> Diagnostic {
    let (cause, help) = match *obstacle {
        Obstacle::SelfEmbedding(origin, _) => (
            format!("`{}` embeds itself between other symbols", names[origin.rule as usize]),
            "let it recurse on one side only, or use `*` or `+`",
        ),
        Obstacle::Patterns => (
            "a value may match several patterns, which no DFA can follow".to_owned(),
            "write `!(…)` for any token but some",
        ),
        Obstacle::TooLarge => return too_large(operation.span),
    };
    let message = format!("{} must be regular, but {cause}", operation.noun());
    Diagnostic::error(operation.span, message).help(help)
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!("the automaton for this is past the limit of {} states", LEXER.states);
    Diagnostic::error(span, message).help("lower the bounds of its repetitions")
}

struct Writer<'a> {
    plain: &'a mut Plain,
    /// By head, the indices of its sequences.
    sequences: Vec<Vec<usize>>,
    terminals: HashMap<Terminal, TerminalId>,
    recursion: Recursion,
}

impl Writer<'_> {
    /// Makes `head` derive what `automaton` accepts, through a helper for each state.
    fn write(&mut self, head: Symbol, automaton: &Automaton<bool>, alphabet: &Alphabet) {
        let Automaton { rows, labels: accepts, start, .. } = automaton;
        let start = usize::from(*start);
        let mut moves = Vec::new();
        for (from, row) in rows.iter().enumerate() {
            let mut classes: BTreeMap<usize, Vec<bool>> = BTreeMap::new();
            for (class, &to) in row.iter().enumerate().filter(|&(_, &to)| to != 0) {
                classes.entry(to.into()).or_insert_with(|| vec![false; row.len()])[class] = true;
            }
            for (to, classes) in classes {
                moves.push((from, self.terminal(Terminal::of_classes(&classes, alphabet)), to));
            }
        }
        if let [(from, only, to)] = moves[..]
            && from != to
            && !accepts[from]
        {
            return self.push(head, vec![only]);
        }
        let states: Vec<Symbol> =
            rows.iter().map(|_| Symbol::helper(&mut self.plain.origins, head)).collect();
        if self.recursion == Recursion::Left {
            // To order they are one repetition, of a symbol at a time.
            for &state in &states {
                let origin = &mut self.plain.origins[state];
                (origin.family, origin.nature) = (states[0].0, Nature::Repetition);
            }
        }
        self.sequences.resize(self.plain.origins.len(), Vec::new());
        let accepting = (0..rows.len()).filter(|&state| accepts[state]);
        let (outer, inner): (Vec<usize>, Vec<usize>) = match self.recursion {
            _ if start == 0 => return,
            Recursion::Left => (accepting.collect(), vec![start]),
            Recursion::Right => (vec![start], accepting.collect()),
        };
        for state in outer {
            self.push(head, vec![Atom::Symbol(states[state])]);
        }
        for state in inner {
            self.push(states[state], Vec::new());
        }
        for (from, terminal, to) in moves {
            match self.recursion {
                Recursion::Left => {
                    self.push(states[to], vec![Atom::Symbol(states[from]), terminal]);
                }
                Recursion::Right => {
                    self.push(states[from], vec![terminal, Atom::Symbol(states[to])]);
                }
            }
        }
    }

    fn push(&mut self, head: Symbol, atoms: Vec<Atom>) {
        self.sequences[head].push(self.plain.sequences.len());
        self.plain.sequences.push(Sequence::helper(head, atoms));
    }

    fn terminal(&mut self, terminal: Terminal) -> Atom {
        Atom::Terminal(*self.terminals.entry(terminal).or_insert_with_key(|terminal| {
            self.plain.terminals.push(terminal.clone());
            TerminalId(self.plain.terminals.len() as u32 - 1)
        }))
    }
}
