//! A table as a picture. The cells of the best parse are shaded.

use std::fmt::Write;

use super::{Grid, height};
use crate::picture::{self, CHARACTER, escape};

/// Lengths in pixels.
const LINE: usize = 20;
const PADDING: usize = 10;
const LEFT: usize = 48;
const MARGIN: usize = 16;

/// The picture of `grid`.
pub fn svg(grid: &Grid) -> String {
    let widths = grid.widths(0).into_iter().map(|width| width * CHARACTER + 2 * PADDING);
    let columns: Vec<(usize, usize)> = widths
        .scan(LEFT, |left, width| Some((std::mem::replace(left, *left + width), width)))
        .collect();
    let (mut boxes, mut texts, mut top) = (String::new(), String::new(), MARGIN);
    let mut label = |x: usize, top: usize, style: &str, text: &str| {
        _ = writeln!(texts, r#"<text x="{x}" y="{}" {style}>{}</text>"#, top + 15, escape(text));
    };
    for (length, row) in grid.numbered() {
        let tall = height(row) * LINE + 2 * PADDING;
        label(
            LEFT / 2,
            top + (tall - LINE) / 2,
            r##"class="faint" fill="#8c959f""##,
            &length.to_string(),
        );
        for (start, (cell, &(left, width))) in row.iter().zip(&columns).enumerate() {
            let is_marked = cell.iter().any(|line| line.in_best_parse);
            let style =
                if is_marked { r##"class="best" fill="#ddf4ff""## } else { r#"fill="none""# };
            let span = start..start + length;
            _ = writeln!(
                boxes,
                r#"<rect x="{left}" y="{top}" width="{width}" height="{tall}" {style} data-span="{span:?}"/>"#
            );
            for (at, line) in cell.iter().enumerate() {
                let style = if line.in_best_parse {
                    r##"class="rule" fill="#0550ae" font-weight="bold""##
                } else {
                    r##"class="symbol" fill="#1f2328""##
                };
                label(
                    left + width / 2,
                    top + (tall - cell.len() * LINE) / 2 + at * LINE,
                    style,
                    &line.text,
                );
            }
        }
        top += tall;
    }
    for (symbol, &(left, width)) in grid.symbols.iter().zip(&columns) {
        label(
            left + width / 2,
            top + PADDING / 2,
            r##"class="symbol" fill="#1f2328" font-weight="bold""##,
            symbol,
        );
    }
    let right = columns.last().map_or(LEFT, |(left, width)| left + width);
    picture::svg(right + MARGIN, top + LINE + MARGIN, &boxes, &texts)
}
