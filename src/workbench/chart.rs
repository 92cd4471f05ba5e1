//! The CKY table with all that it takes to draw it.

use std::collections::HashSet;
use std::ops::Range;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use cky_grammar::model::LAYOUT;
use cky_tables::convert::Converter;

use super::{Error, Word};
use crate::compile::Loaded;
use crate::{ChartEntry, Event, Limits, Probability};

/// The longest input whose table is made.
const SYMBOLS: usize = 500;

/// The whole triangular table, from [`chart`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The symbols of the input. Those of `#![layout]` are their names.
    pub symbols: Vec<Word>,
    /// `rows[length - 1][start]` holds what derives those symbols.
    pub rows: Vec<Vec<Vec<Entry>>>,
    /// Whether the start symbol derives the whole input.
    pub accepted: bool,
}

/// A nonterminal in a cell of a [`Table`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name of a rule, or the one that [`convert`](super::convert()) gives a helper.
    pub name: String,
    /// If the grammar has weights, the sum over its derivations.
    pub inside: Option<Probability>,
    /// If the grammar has weights, its best derivation's.
    pub best: Option<Probability>,
    /// Whether it is a node of the best parse.
    pub in_best_parse: bool,
}

/// The unfiltered table for `input`, accepted or not, with the `helpers` of the binary form or not.
///
/// ```
/// let loaded = cky::compile::Loader::new().text("S → aSb | ab")?;
/// let table = cky::workbench::chart(&loaded, "aab", false, cky::Limits::new())?;
/// assert!(!table.accepted);
/// assert_eq!(table.rows[1][1][0].name, "S");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the input has more than 500 symbols, or passes the `limits`.
pub fn chart(
    loaded: &Loaded,
    input: impl AsRef<[u8]>,
    helpers: bool,
    limits: Limits,
) -> Result<Table, Error> {
    let (grammar, input) = (loaded.grammar(), input.as_ref());
    let symbols = grammar.parser().with_limits(limits).__symbols(input);
    let count = symbols.len();
    if count > SYMBOLS {
        return Err(Error::Limit(format!("a table shows up to {SYMBOLS} symbols, not {count}")));
    }
    let mut parser = grammar.parser().with_limits(limits);
    let chart = parser.chart(input)?;
    let spans = chart.symbols();
    let mut nodes = HashSet::new();
    if chart.is_accepted() {
        for event in parser.best(input)?.walk() {
            if let Event::Enter(node) = event {
                nodes.insert((node.rule(), node.span()));
            }
        }
    }
    let names = if helpers {
        Converter::new(&loaded.model).map_err(Error::conversion)?.names
    } else {
        vec![]
    };
    let labels = &grammar.__tables.derivations.labels;
    let cell = |span: Range<usize>| {
        // A node's span leaves out the tokens of the layout at its ends.
        let solid = || spans[span.clone()].iter().filter(|symbol| !symbol.is_empty());
        let bytes =
            solid().next().map_or(1, |it| it.start)..solid().next_back().map_or(0, |it| it.end);
        let entry = |entry: ChartEntry<'_>| Entry {
            name: (names.get(labels[entry.symbol() as usize].name as usize))
                .filter(|_| entry.name().is_empty())
                .map_or(entry.name(), String::as_str)
                .into(),
            inside: grammar.is_weighted().then(|| entry.inside()),
            best: grammar.is_weighted().then(|| entry.best()),
            in_best_parse: nodes.contains(&(entry.rule(), bytes.clone())),
        };
        if helpers {
            chart.cell_with_helpers(span.clone()).map(entry).collect()
        } else {
            chart.cell(span.clone()).map(entry).collect()
        }
    };
    let row =
        |length| (0..=spans.len() - length).map(|start| cell(start..start + length)).collect();
    let layout = grammar.__tables.alphabet.layout();
    let symbol = |(span, class): (Range<usize>, usize)| match layout.filter(|it| it.has(class)) {
        Some(layout) => Word(LAYOUT[class - usize::from(layout.newline)].into()),
        None => Word(input[span].into()),
    };
    Ok(Table {
        symbols: symbols.into_iter().map(symbol).collect(),
        rows: (1..=spans.len()).map(row).collect(),
        accepted: chart.is_accepted(),
    })
}
