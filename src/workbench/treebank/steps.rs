//! Which steps to take from a treebank to a parser.

/// The steps of [`Treebank::generalize`](super::Treebank::generalize). By default all are taken.
///
/// ```
/// let mut steps = cky::workbench::Generalization::default();
/// steps.parents = 2;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::struct_excessive_bools, reason = "each is a step that can be left out")]
pub struct Generalization {
    /// Whether `NP-SBJ-1` becomes `NP`.
    pub cut_function_tags: bool,
    /// Whether the words tagged `-NONE-` are left out, with the phrases that hold nothing else.
    pub cut_traces: bool,
    /// How many labels above a phrase tell it from others of its label. A tag knows at most one.
    pub parents: usize,
    /// Whether what a node holds tells it from others of its label: one child, only tags, the tag
    /// that a phrase begins with, or a frequent word.
    pub splits: bool,
    /// How many of its neighbours a child of a long rule depends on. With `usize::MAX`, rules stay
    /// whole.
    pub siblings: usize,
    /// A word that is seen at most this often may also have the tags of its shape. With 0, words
    /// have only the tags that they were seen with, and unseen words are rejected.
    pub rare: usize,
    /// Whether case, digits, hyphens and endings sort the rare and unseen words. If not, all have
    /// one shape.
    pub shapes: bool,
    /// Whether a sentence that the rules cannot parse becomes a row of fragments under the root.
    pub fallback: bool,
}

impl Default for Generalization {
    fn default() -> Self {
        Self {
            cut_function_tags: true,
            cut_traces: true,
            parents: 1,
            splits: true,
            siblings: 1,
            rare: 10,
            shapes: true,
            fallback: true,
        }
    }
}
