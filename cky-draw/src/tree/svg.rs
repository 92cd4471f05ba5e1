//! Trees as a picture. Each subtree has a column of its own, so nothing overlaps.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Figure, Label};
use crate::picture::{self, CHARACTER, escape};

/// Lengths in pixels.
const GAP: usize = 16;
const LEVEL: usize = 52;
const CAPTION: usize = 30;
const MARGIN: usize = 16;

/// One picture, with the figures below each other.
pub fn svg(figures: &[Figure<'_>]) -> String {
    let (mut edges, mut labels) = (String::new(), String::new());
    let (mut width, mut top) = (0, MARGIN);
    for figure in figures {
        if !figure.caption.is_empty() {
            let (y, caption) = (top + 14, escape(&figure.caption));
            _ = writeln!(
                labels,
                r##"<text x="{MARGIN}" y="{y}" text-anchor="start" class="faint" fill="#57606a">{caption}</text>"##
            );
            (width, top) = (width.max(figure.caption.width() * CHARACTER), top + CAPTION);
        }
        let texts: Vec<String> = figure.nodes.iter().map(|node| node.label.drawn()).collect();
        let (centres, figure_width) = centres(figure, &texts);
        let mut bottom = top;
        for ((node, text), centre) in figure.nodes.iter().zip(&texts).zip(&centres) {
            let (x, y) = (MARGIN + centre, top + node.depth * LEVEL + 14);
            if let Some(parent) = node.parent {
                let (from_x, from_y) = (MARGIN + centres[parent], y + 7 - LEVEL);
                _ = writeln!(edges, r#"<path d="M{from_x} {from_y}L{x} {}"/>"#, y - 16);
            }
            let style = match node.label {
                Label::Rule(_) => r##"class="rule" fill="#0550ae" font-weight="bold""##,
                Label::Symbol(_) => r##"class="symbol" fill="#1f2328""##,
                Label::Missing => r##"class="missing" fill="#cf222e" font-style="italic""##,
                Label::Empty => r##"class="faint" fill="#8c959f""##,
            };
            let (span, text) = (&node.span, escape(text));
            _ = writeln!(
                labels,
                r#"<text x="{x}" y="{y}" {style} data-span="{span:?}">{text}</text>"#
            );
            bottom = bottom.max(y);
        }
        (width, top) = (width.max(figure_width), bottom + 2 * MARGIN);
    }
    picture::svg(width + 2 * MARGIN, top - MARGIN / 2, &edges, &labels)
}

/// Where the middle of each label is, and the width of the whole figure.
fn centres(figure: &Figure<'_>, texts: &[String]) -> (Vec<usize>, usize) {
    let nodes = &figure.nodes;
    // Even widths halve exactly, which keeps the edge to an only child upright.
    let own = |at: usize| (texts[at].width() * CHARACTER + GAP).next_multiple_of(2);
    // Children come after their parent, so going backwards finishes them first.
    let mut below = vec![0; nodes.len()];
    for (at, node) in nodes.iter().enumerate().rev() {
        if let Some(parent) = node.parent {
            below[parent] += below[at].max(own(at));
        }
    }
    let width = |at: usize| below[at].max(own(at));

    // The left edge of each column, and of the next child's in it.
    let (mut left, mut next) = (vec![0; nodes.len()], vec![0; nodes.len()]);
    for (at, node) in nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            left[at] = next[parent];
            next[parent] += width(at);
        }
        next[at] = left[at] + (width(at) - below[at]) / 2;
    }

    // A rule stands midway between its first and last children, as far as its column allows.
    let (mut centres, mut last_child) = (vec![0; nodes.len()], vec![None; nodes.len()]);
    for (at, node) in nodes.iter().enumerate().rev() {
        let wanted = last_child[at].map_or(0, |last| usize::midpoint(centres[at + 1], last));
        centres[at] = wanted.clamp(left[at] + own(at) / 2, left[at] + width(at) - own(at) / 2);
        if let Some(parent) = node.parent.filter(|_| node.is_last_child) {
            last_child[parent] = Some(centres[at]);
        }
    }
    (centres, width(0))
}
