//! A table as boxes for the terminal. A star marks the best parse.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Grid, Line, height};
use crate::output::{FAINT, GOOD, STRONG, Stream};

pub(super) fn text(grid: &Grid) -> String {
    let (widths, stream) = (grid.widths(1), Stream::Stdout);
    let margin = grid.rows.len().to_string().len();
    let bar = stream.paint(FAINT, "│").to_string();
    let rule = |above: usize, below: usize| {
        let rule = stream.paint(FAINT, rule(&widths, above, below));
        format!("{:margin$} {rule}\n", "")
    };
    let mut text = String::new();
    for (length, row) in grid.numbered() {
        text += &rule(row.len() - 1, row.len());
        for at in 0..height(row) {
            let label = if at == 0 { length.to_string() } else { String::new() };
            _ = write!(text, "{} {bar}", stream.paint(FAINT, format!("{label:>margin$}")));
            for (cell, width) in row.iter().zip(&widths) {
                let (shown, used) = match cell.get(at) {
                    Some(Line { text, in_best_parse: true }) => {
                        (stream.paint(GOOD, format!("{text}*")).to_string(), text.width() + 1)
                    }
                    Some(Line { text, .. }) => (text.clone(), text.width()),
                    None => (String::new(), 0),
                };
                _ = write!(text, " {shown}{} {bar}", " ".repeat(width - used));
            }
            text.push('\n');
        }
    }
    if !widths.is_empty() {
        text += &rule(widths.len(), 0);
        let mut gap = margin + 3;
        for (symbol, width) in grid.symbols.iter().zip(&widths) {
            _ = write!(text, "{}{}", " ".repeat(gap), stream.paint(STRONG, symbol));
            gap = width - symbol.width() + 3;
        }
        text.push('\n');
    }
    text
}

/// The line between a row of `above` cells and one of `below`, where 0 is no row.
fn rule(widths: &[usize], above: usize, below: usize) -> String {
    let mut rule = String::from(match (above, below) {
        (0, _) => '┌',
        (_, 0) => '└',
        _ => '├',
    });
    let cells = above.max(below);
    for (width, edge) in widths[..cells].iter().zip(1..) {
        rule += &"─".repeat(width + 2);
        rule.push(match (below > 0, edge == cells) {
            (true, true) => '┐',
            (true, false) => '┼',
            (false, true) => '┘',
            (false, false) => '┴',
        });
    }
    rule
}
