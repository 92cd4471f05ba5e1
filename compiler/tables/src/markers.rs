//! Labels and entries, as classes of input symbols that no input has: *markers*.
//!
//! A rule with a label gets one more alternative, its marker, in the tables that validate. So any engine
//! that can say what may come next also says whether that rule could begin.
//!
//! With several entries the start symbol is `marker A | marker B`, and all share the tables of that
//! grammar. An entry's steps start where its marker leads, and to its chart that marker is the first edge.

use cky_grammar::model::Model;
use cky_runtime::tables::{Ahead, Alphabet, Held, Labeller, Labels, Later, Steps, Tables};
use once_cell::sync::OnceCell;

use crate::normal::{Atom, Binary, Body, Plain, Sequence, Symbol, Terminal, TerminalId};
use crate::tables::Classes;

pub(crate) struct Markers<'a> {
    /// For each rule that has a label: that, the rule and its copies, and its marker.
    labels: Vec<(&'a str, Vec<Symbol>, TerminalId)>,
    /// By entry, if there are several.
    pub(crate) entries: Vec<Entry>,
    /// A terminal that nothing matches, if there are labels.
    nothing: Option<TerminalId>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) marker: TerminalId,
    pub(crate) start: Symbol,
}

impl<'a> Markers<'a> {
    /// Adds the markers of `model` to the terminals of `plain`, to its `classes` and to its `alphabet`.
    /// `binary` is productive.
    pub(crate) fn new(
        model: &'a Model,
        plain: &mut Plain,
        binary: &Binary,
        classes: &mut Classes,
        alphabet: &mut Alphabet,
    ) -> Self {
        let mut labels: Vec<(&str, Vec<Symbol>, TerminalId)> = Vec::new();
        let mut solid = None;
        for rule in &model.rules {
            let Some(label) = &rule.marks.label else { continue };
            let solid = solid.get_or_insert_with(|| binary.solid());
            let is_copy = |&it: &Symbol| {
                let origin = binary.origins[it];
                origin.is_rule && solid[it] && plain.names[origin.rule as usize] == rule.name.value
            };
            let copies: Vec<Symbol> = Symbol::all(binary.symbols()).filter(is_copy).collect();
            if labels.iter().all(|known| known.1 != copies) {
                labels.push((&label.value, copies, classes.add(true)));
            }
        }
        let mut entries = Vec::new();
        for index in 0..model.entries.len() + usize::from(!model.entries.is_empty()) {
            let own = binary.of(binary.start).iter().find(|it| it.alternative as usize == index);
            // If it derives nothing, neither does the start symbol once its marker is the only one.
            let start = own.and_then(|it| it.body.children().next()).unwrap_or(binary.start);
            entries.push(Entry { marker: classes.add(true), start });
        }
        alphabet.markers = (labels.len() + entries.len()) as u32;
        alphabet.classes += alphabet.markers;
        let nothing = (!labels.is_empty()).then(|| classes.add(false));
        plain.terminals.resize(classes.edge().0 as usize, Terminal::Ranges(Vec::new()));
        Self { labels, entries, nothing }
    }

    /// Puts each entry's marker before its start symbol, and says whether there are any.
    pub(crate) fn add_entries(&self, plain: &mut Plain) -> bool {
        for sequence in plain.sequences.iter_mut().filter(|it| it.head == plain.start) {
            if let Some(entry) = self.entries.get(sequence.alternative as usize) {
                sequence.atoms.insert(0, Atom::Terminal(entry.marker));
            }
        }
        !self.entries.is_empty()
    }

    /// The productive grammar of `plain` with the markers of labels in it, if there are any. `alphabet`
    /// is told of them. `unmarked` is that grammar without them.
    pub(crate) fn add_labels(
        &self,
        plain: &mut Plain,
        unmarked: &Binary,
        classes: &Classes,
        alphabet: &mut Alphabet,
    ) -> Option<Binary> {
        let (nothing, first) = (self.nothing?, plain.sequences.len());
        let nullable = unmarked.nullable();
        for (_, copies, marker) in &self.labels {
            let sequence = |copy: Symbol| Sequence::helper(copy, vec![Atom::Terminal(*marker)]);
            plain.sequences.extend(bearers(unmarked, &nullable, copies, classes).map(sequence));
        }
        let (added, binary) = (first..plain.sequences.len(), plain.binarize().productive());
        // The steps are made of `plain`. There a marker leads nowhere, and so to no conflict.
        for sequence in &mut plain.sequences[added] {
            sequence.atoms.push(Atom::Terminal(nothing));
        }
        let nullable = binary.nullable();
        let firsts = self.labels.iter().map(|it| firsts(&binary, &nullable, &it.1, classes));
        let names = self.labels.iter().map(|label| label.0).collect();
        alphabet.labels = Some(Held::Owned(Box::new(Labels {
            names,
            firsts: firsts.collect(),
            code: Labeller::CODE,
        })));
        Some(binary)
    }
}

/// Those `copies` of a rule that get its marker. Look-ahead may have split them by their first symbol, so the marker
/// stands just where one of those does: the commonest. Otherwise it would lead two ways where no input does.
fn bearers(
    binary: &Binary,
    nullable: &[bool],
    copies: &[Symbol],
    classes: &Classes,
) -> impl Iterator<Item = Symbol> {
    let all: Vec<_> = copies.iter().map(|&it| firsts(binary, nullable, &[it], classes)).collect();
    let mut votes = vec![0; classes.count];
    for firsts in &all {
        for &class in firsts {
            votes[class as usize] += firsts.len();
        }
    }
    let commonest = (0..classes.count as u32).max_by_key(|&class| votes[class as usize]);
    let bears = move |firsts: &Vec<u32>| commonest.is_some_and(|class| firsts.contains(&class));
    copies.iter().zip(all).filter(move |(_, firsts)| bears(firsts)).map(|(&copy, _)| copy)
}

/// The classes that can begin any of the `symbols`, in ascending order.
fn firsts(binary: &Binary, nullable: &[bool], symbols: &[Symbol], classes: &Classes) -> Vec<u32> {
    let (mut pending, mut seen) = (symbols.to_vec(), vec![false; binary.symbols()]);
    let mut found = vec![false; classes.count];
    while let Some(symbol) = pending.pop() {
        if std::mem::replace(&mut seen[symbol], true) {
            continue;
        }
        for production in binary.of(symbol) {
            match production.body {
                Body::Terminal(id) => {
                    classes.of(id).iter().for_each(|&it| found[it as usize] = true);
                }
                Body::Pair(left, _) if !nullable[left] => pending.push(left),
                body => pending.extend(body.children()),
            }
        }
    }
    (0..classes.count as u32).filter(|&class| found[class as usize]).collect()
}

/// Makes the steps of `tables`, which are for all entries, those of the one whose marker is of this `class`.
pub(crate) fn enter(tables: &mut Tables, class: usize) {
    for ahead in [&mut tables.steps, &mut tables.tree_steps, &mut tables.value_steps] {
        if let all @ (Ahead::Made(_) | Ahead::Later(_)) = std::mem::replace(ahead, Ahead::None) {
            *ahead = Ahead::Later(Box::new(Entered { all, class, own: OnceCell::new() }));
        }
    }
}

#[derive(Debug)]
struct Entered {
    all: Ahead,
    class: usize,
    own: OnceCell<Option<Steps>>,
}

impl Later for Entered {
    fn get(&self, len: usize) -> Option<&Steps> {
        let all = self.all.get(len)?;
        let enter = || {
            let (row, class) = (all.start as usize, self.class);
            let start = Steps::target(&all.cells, row, class);
            // No node begins before the marker and no rule recurs through it, so its step only moves.
            let only_moves = all.programs.get(row + class).is_none_or(|&program| program == [0; 2]);
            (start < Steps::ACTIONS && only_moves)
                .then(|| Steps { start: start as u32, ..all.clone() })
        };
        self.own.get_or_init(enter).as_ref()
    }
}
