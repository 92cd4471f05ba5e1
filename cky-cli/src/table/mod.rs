//! The CKY table, written out.

mod json;
mod markup;
mod text;

use std::path::Path;

use cky::workbench::Table;
use cky_draw::table::{Cell, Grid, Line, height, svg};
pub use json::json;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// A drawing for the terminal
    Text,
    /// A table in GitHub's Markdown
    #[value(alias = "md")]
    Markdown,
    /// A `tabular` that needs no package
    #[value(alias = "tex")]
    Latex,
    /// A picture
    Svg,
}

impl Notation {
    /// The one that the extension of `path` stands for.
    pub fn of(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub fn write(self, table: &Table) -> String {
        let grid = Grid::new(table);
        match self {
            Self::Text => text::text(&grid),
            Self::Markdown => markup::markdown(&grid),
            Self::Latex => markup::latex(&grid),
            Self::Svg => svg(&grid),
        }
    }
}
