//! Parse trees, written out. A tree can be as deep as its input is long, so nothing here recurses.

mod dot;
mod json;
mod text;

use cky::Tree;
use cky_draw::tree::Label;
pub use cky_draw::tree::{Figure, svg};
pub use dot::dot;
pub use text::text;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// A drawing for the terminal
    Text,
    /// One line, as NLTK and the Penn Treebank have it
    Brackets,
    /// Nested objects
    Json,
    /// A graph for Graphviz
    Dot,
    /// A picture
    Svg,
}

impl Notation {
    /// One tree, with no caption and no colour.
    pub fn write(self, tree: &Tree<'_, [u8]>) -> String {
        let figure = || Figure::new(tree, String::new());
        match self {
            Self::Text => text(&figure(), None),
            Self::Brackets => tree.to_string(),
            Self::Json => json::json(tree),
            Self::Dot => dot(&[figure()]),
            Self::Svg => svg(&[figure()]),
        }
    }
}
