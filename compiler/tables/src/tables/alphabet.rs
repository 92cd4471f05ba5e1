//! Groups input symbols into classes that no terminal tells apart.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use cky_runtime::tables::{self, Alphabet, ClassRange};

use crate::normal::{Binary, Body, END, Selection, Terminal, TerminalId};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::limits::LEXICON;
use cky_grammar::model::{Model, Unit};

/// The classes of each terminal, and last of the edge.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    /// The number of classes before the edge.
    pub(crate) count: usize,
    /// Whether an input symbol may be of several.
    pub(crate) overlap: bool,
    of: Vec<Vec<u32>>,
}

impl Classes {
    /// `None` if the terminals hold more than [`LEXICON`] classes between them.
    pub(crate) fn new(terminals: &[Terminal], unit: Unit) -> Option<(Self, Alphabet)> {
        let (mut sets, mut selections) = (Vec::new(), Vec::new());
        for terminal in terminals {
            match terminal {
                Terminal::Ranges(ranges) => sets.push(&ranges[..]),
                Terminal::Named(selection) => selections.push(selection),
            }
        }
        let (mut ranges, mut names) = (Vec::new(), Vec::new());
        let (unit, direct, mut of) = match unit {
            Unit::Chars => {
                let has_end = sets.iter().any(|set| *set == [END..=END]);
                let end = END + u32::from(has_end);
                (tables::Unit::Chars, 0..0x80, by_value(&sets, end, &mut ranges)?)
            }
            Unit::Bytes => (tables::Unit::Bytes, 0..0x100, by_value(&sets, 0x100, &mut ranges)?),
            Unit::Words => (tables::Unit::Words, 0..0, by_word(&selections, &mut names)?),
            Unit::Tokens => {
                for selection in selections {
                    names.push(selection.parts().map(describe).collect::<Vec<_>>().join(" & "));
                }
                (tables::Unit::Tokens, 0..0, (0..names.len() as u32).map(|id| vec![id]).collect())
            }
        };
        let classes = match ranges.iter().map(|range| range.class).max() {
            Some(last) => last + 1,
            None => names.len() as u32 + u32::from(unit == tables::Unit::Words),
        };
        of.push(vec![classes]);
        let mut alphabet = Alphabet {
            ranges: ranges.into_iter().collect(),
            names: names.into_iter().collect(),
            ..Alphabet::new(unit, classes)
        };
        // Classes are numbered by their lowest members, so those of single bytes fit in one.
        alphabet.direct = direct.map(|byte| alphabet.class_of(byte) as u8).collect();
        let overlap = unit == tables::Unit::Tokens;
        Some((Self { count: classes as usize, overlap, of }, alphabet))
    }

    /// For `terminals` whose ranges are of the `count` classes of a lexer already.
    pub(crate) fn numbered(terminals: &[Terminal], count: u32) -> Self {
        let members = |terminal: &Terminal| match terminal {
            Terminal::Ranges(ranges) => {
                ranges.iter().cloned().flatten().take_while(|&class| class < count).collect()
            }
            Terminal::Named(_) => Vec::new(),
        };
        let of = terminals.iter().map(members).chain([vec![count]]).collect();
        Self { count: count as usize, overlap: false, of }
    }

    /// For the `terminals` of a `model` of the user's tokens, if no token can match two of its patterns. It also
    /// gives the patterns of each class.
    pub(crate) fn exclusive(
        model: &Model,
        terminals: &[Terminal],
    ) -> Result<(Self, Alphabet, Vec<Selection>), Diagnostic> {
        let (patterns, mut of) = super::exclusive::classes(model, terminals)?;
        let (count, names) = (patterns.len(), patterns.iter().map(describe).collect());
        of.push(vec![count as u32]);
        let alphabet = Alphabet { names, ..Alphabet::new(tables::Unit::Tokens, count as u32) };
        Ok((Self { count, overlap: false, of }, alphabet, patterns))
    }

    /// Adds a terminal before the edge. If it `has_class`, that is a new one, and otherwise it matches nothing.
    pub(crate) fn add(&mut self, has_class: bool) -> TerminalId {
        let (terminal, first) = (self.edge(), self.count as u32);
        self.count += usize::from(has_class);
        self.of[terminal.0 as usize] = (first..self.count as u32).collect();
        self.of.push(vec![self.count as u32]);
        terminal
    }

    /// The same, with `terminal` for another name of the edge.
    pub(crate) fn with_edge(&self, terminal: TerminalId) -> Self {
        let mut copy = self.clone();
        copy.of[terminal.0 as usize] = vec![self.count as u32];
        copy
    }

    pub(crate) fn of(&self, terminal: TerminalId) -> &[u32] {
        &self.of[terminal.0 as usize]
    }

    /// The terminal that matches either end of the input.
    pub(crate) fn edge(&self) -> TerminalId {
        TerminalId(self.of.len() as u32 - 1)
    }

    /// Whether the lexicon of `grammar` stays within [`LEXICON`].
    pub(crate) fn fit(&self, grammar: &Binary) -> bool {
        let links = grammar.productions.iter().map(|production| match production.body {
            Body::Terminal(terminal) => self.of(terminal).len(),
            _ => 0,
        });
        links.sum::<usize>() <= LEXICON
    }
}

/// Splits the values below `end` at every bound of `sets`, and refines a partition of the pieces.
fn by_value(
    sets: &[&[RangeInclusive<u32>]],
    end: u32,
    ranges: &mut Vec<ClassRange>,
) -> Option<Vec<Vec<u32>>> {
    // The surrogates, which no input holds, go with whatever comes before them.
    let bound = |value: u32| if value == 0xD800 { 0xE000 } else { value };
    let all = sets.iter().copied().flatten();
    let bounds = all.flat_map(|range| [*range.start(), bound(range.end() + 1)]);
    let mut bounds: Vec<u32> = bounds.chain([0]).filter(|&value| value < end).collect();
    bounds.sort_unstable();
    bounds.dedup();
    let pieces = |range: &RangeInclusive<u32>| -> Range<usize> {
        bounds.partition_point(|first| first < range.start())
            ..bounds.partition_point(|first| first <= range.end())
    };
    if sets.iter().copied().flatten().map(|range| pieces(range).len()).sum::<usize>() > LEXICON {
        return None;
    }

    let (mut classes, mut count) = (vec![0; bounds.len()], 1);
    for set in sets {
        let mut split = HashMap::new();
        for piece in set.iter().flat_map(pieces) {
            let fresh = count + split.len();
            classes[piece] = *split.entry(classes[piece]).or_insert(fresh);
        }
        count += split.len();
    }
    let mut numbers = HashMap::new();
    for (class, &first) in classes.iter_mut().zip(&bounds) {
        let next = numbers.len();
        *class = *numbers.entry(*class).or_insert(next);
        ranges.push(ClassRange { first, class: *class as u32 });
    }
    ranges.dedup_by_key(|range| range.class);
    let members = |set: &&[RangeInclusive<u32>]| {
        let mut members: Vec<u32> =
            set.iter().flat_map(pieces).map(|p| classes[p] as u32).collect();
        members.sort_unstable();
        members.dedup();
        members
    };
    Some(sets.iter().map(members).collect())
}

/// Each word that is named is a class, and all others are one more.
fn by_word(selections: &[&Selection], words: &mut Vec<String>) -> Option<Vec<Vec<u32>>> {
    words.extend(selections.iter().flat_map(|selection| selection.names.iter().cloned()));
    words.sort_unstable();
    words.dedup();
    if selections.iter().filter(|selection| selection.negated).count() * words.len() > LEXICON {
        return None;
    }
    let members = |selection: &&Selection| {
        let named = selection.names.iter().map(|name| words.partition_point(|w| w < name) as u32);
        let named: Vec<u32> = named.collect();
        if selection.negated {
            (0..=words.len() as u32).filter(|class| named.binary_search(class).is_err()).collect()
        } else {
            named
        }
    };
    Some(selections.iter().map(members).collect())
}

/// How an error message names a token class.
fn describe(Selection { names, negated, .. }: &Selection) -> String {
    match (negated, names.join(" | ")) {
        (false, patterns) => patterns,
        (true, patterns) if patterns.is_empty() => "_".to_owned(),
        (true, patterns) => format!("!({patterns})"),
    }
}
