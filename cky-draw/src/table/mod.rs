//! The CKY table as rows of text. The longest span is at the top, and the input is below the bottom row.

mod svg;

use cky::Probability;
use cky::workbench::{Entry, Table};
pub use svg::svg;
use unicode_width::UnicodeWidthStr;

use crate::visible::{drawn, visible};

/// A table with the text of its cells.
#[derive(Debug)]
pub struct Grid {
    /// The input, as it is shown.
    pub symbols: Vec<String>,
    /// From the top, so a row has one cell more than the one before.
    pub rows: Vec<Vec<Cell>>,
}

/// One line for the set of its symbols or, with probabilities, one for each symbol.
pub type Cell = Vec<Line>;

/// One line of a [`Cell`].
#[derive(Debug)]
pub struct Line {
    /// What it says.
    pub text: String,
    /// Whether it names a node of the best parse.
    pub in_best_parse: bool,
}

impl Grid {
    /// Spells out the cells of `table`.
    pub fn new(table: &Table) -> Self {
        let row = |row: &Vec<Vec<Entry>>| row.iter().map(|entries| cell(entries)).collect();
        Self {
            symbols: table.symbols.iter().map(|symbol| drawn(symbol.as_bytes())).collect(),
            rows: table.rows.iter().rev().map(row).collect(),
        }
    }

    /// The rows, each with the length of its spans.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, &[Cell])> {
        (1..=self.rows.len()).rev().zip(self.rows.iter().map(Vec::as_slice))
    }

    /// The width of each column in characters, where a line of the best parse takes `mark` more.
    pub fn widths(&self, mark: usize) -> Vec<usize> {
        let width = |(column, symbol): (usize, &String)| {
            let lines = self.rows.iter().filter_map(|row| row.get(column)).flatten();
            let widths =
                lines.map(|line| line.text.width() + mark * usize::from(line.in_best_parse));
            widths.fold(symbol.width().max(1), usize::max)
        };
        self.symbols.iter().enumerate().map(width).collect()
    }
}

/// The lines of the tallest cell.
pub fn height(row: &[Cell]) -> usize {
    row.iter().map(Vec::len).fold(1, usize::max)
}

fn cell(entries: &[Entry]) -> Cell {
    let weighed = entries.iter().map(|entry| {
        let (name, best, sum) = (visible(&entry.name), short(entry.best?), short(entry.inside?));
        let text = if best == sum {
            format!("{name} {best}")
        } else {
            format!("{name} {best} (sum {sum})")
        };
        Some(Line { text, in_best_parse: entry.in_best_parse })
    });
    weighed.collect::<Option<_>>().unwrap_or_else(|| {
        let names: Vec<String> = entries.iter().map(|entry| visible(&entry.name)).collect();
        let in_best_parse = entries.iter().any(|entry| entry.in_best_parse);
        vec![Line { text: format!("{{{}}}", names.join(",")), in_best_parse }]
    })
}

/// To four significant digits.
pub fn short(probability: Probability) -> String {
    let power = (probability.ln() / std::f64::consts::LN_10).floor();
    let decimals = [(-4.0, 7), (-3.0, 6), (-2.0, 5), (-1.0, 4)]
        .into_iter()
        .find(|&(of, _)| (power - of).abs() < 0.5);
    let text = format!("{probability:.*}", decimals.map_or(3, |(_, decimals)| decimals));
    let (digits, exponent) =
        text.split_at(text.find('e').filter(|_| text.contains('.')).unwrap_or(text.len()));
    format!("{}{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
}
