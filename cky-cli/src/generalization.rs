//! The arguments that say how a grammar reaches past its trees.

use cky::workbench::Generalization;
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Generalizing")]
#[allow(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct GeneralizationArgs {
    /// From trees, make a .cky grammar for unseen sentences and words too
    #[arg(long, alias = "generalise")]
    generalize: bool,

    /// Keep labels such as NP-SBJ whole
    #[arg(long, requires = "generalize")]
    keep_function_tags: bool,

    /// Keep the words that are tagged -NONE-
    #[arg(long, requires = "generalize")]
    keep_traces: bool,

    /// How many labels above a phrase tell it from others of its label
    #[arg(long, value_name = "N", requires = "generalize", default_value_t = Generalization::default().parents)]
    parents: usize,

    /// Do not tell nodes apart by what they hold
    #[arg(long, requires = "generalize")]
    no_splits: bool,

    /// How many neighbours a child of a long rule depends on, or `all` to keep rules whole
    #[arg(long, value_name = "N", requires = "generalize", value_parser = siblings, default_value_t = Generalization::default().siblings)]
    siblings: usize,

    /// Give words seen at most N times the tags of their shape too; 0 rejects unseen words
    #[arg(long, value_name = "N", requires = "generalize", default_value_t = Generalization::default().rare)]
    rare: usize,

    /// Treat all rare and unseen words alike, whatever their shape
    #[arg(long, requires = "generalize")]
    no_shapes: bool,

    /// Reject a sentence that the rules cannot parse, rather than list its fragments
    #[arg(long, requires = "generalize")]
    no_fallback: bool,
}

fn siblings(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().map_err(|_| "write a number or `all`") }
}

impl GeneralizationArgs {
    /// The steps, if the grammar is to be generalized.
    pub fn steps(&self) -> Option<Generalization> {
        let mut steps = Generalization::default();
        steps.cut_function_tags = !self.keep_function_tags;
        steps.cut_traces = !self.keep_traces;
        steps.parents = self.parents;
        steps.splits = !self.no_splits;
        steps.siblings = self.siblings;
        steps.rare = self.rare;
        steps.shapes = !self.no_shapes;
        steps.fallback = !self.no_fallback;
        self.generalize.then_some(steps)
    }
}
