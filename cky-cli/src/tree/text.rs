//! A tree as an outline for the terminal.

use std::fmt::Write;

use anstyle::Style;
use cky_draw::visible::{quoted, visible};

use super::{Figure, Label};
use crate::output::{FAINT, NAME, Stream};

/// Deeper levels are numbered instead of indented, or the output would be quadratic.
const INDENTED: usize = 32;

/// The outline, with the colours of `stream` if there is one. An only child that is a leaf shares
/// its parent's line.
pub fn text(figure: &Figure<'_>, stream: Option<Stream>) -> String {
    let mut text = String::new();
    let mut put = |style: Style, part: &str| match stream {
        Some(stream) => _ = write!(text, "{}", stream.paint(style, part)),
        None => text += part,
    };
    // For each level down to the current node, the line that runs past its children.
    let mut rails: Vec<&str> = Vec::new();
    for (at, node) in figure.nodes.iter().enumerate() {
        let is_leaf = !matches!(node.label, Label::Rule(_));
        if is_leaf && node.is_last_child && node.parent == Some(at - 1) {
            put(Style::new(), " ");
        } else if node.depth > 0 {
            rails.truncate(node.depth - 1);
            let mut lead = rails[..rails.len().min(INDENTED)].concat();
            if rails.len() > INDENTED {
                _ = write!(lead, "[{}] ", node.depth);
            }
            lead += if node.is_last_child { "└─ " } else { "├─ " };
            rails.push(if node.is_last_child { "   " } else { "│  " });
            put(Style::new(), "\n");
            put(FAINT, &lead);
        }
        match node.label {
            Label::Rule(name) => put(NAME, &visible(name)),
            Label::Symbol(symbol) => put(Style::new(), &quoted(symbol)),
            Label::Missing => put(FAINT, "missing"),
            Label::Empty => put(FAINT, "ε"),
        }
    }
    text + "\n"
}
