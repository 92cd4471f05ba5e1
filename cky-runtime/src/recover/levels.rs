//! The levels of indentation under `#![layout]`, as repairs leave them.
//!
//! A line that is put at a level gives that level a second margin, so that the lines after it which are indented
//! alike are no further errors. Levels are never changed, only added, so that a copy of [`Lines`] restores them all.

use alloc::vec;
use alloc::vec::Vec;

use crate::tables::Layout;

/// What a level that was made up is indented by.
const STEP: &[u8] = b"    ";

#[derive(Clone, Copy, Default)]
pub(super) struct Lines<'a> {
    /// The innermost level. The outermost is its own parent.
    level: usize,
    /// The blanks of this line, until the tokens that they call for are dealt with.
    pub(super) margin: Option<&'a [u8]>,
    /// Where the last line with a token ended.
    pub(super) broke: usize,
    pub(super) has_token: bool,
    pub(super) brackets: usize,
}

#[derive(Clone, Copy, Default)]
struct Level<'a> {
    parent: usize,
    /// The levels around it.
    depth: usize,
    blanks: &'a [u8],
    alias: Option<&'a [u8]>,
    /// How many levels were made up since the one whose `blanks` it has.
    invented: usize,
}

pub(super) struct Levels<'a> {
    pub(super) layout: Layout,
    /// The class of a margin that is no level's.
    stray: usize,
    all: Vec<Level<'a>>,
}

impl<'a> Levels<'a> {
    pub(super) fn new(layout: Layout, stray: usize) -> Self {
        Self { layout, stray, all: vec![Level::default()] }
    }

    fn enter(&mut self, lines: &mut Lines<'a>, level: Level<'a>) {
        lines.level = self.all.len();
        self.all.push(level);
    }

    /// Whether any level is open.
    pub(super) fn is_indented(&self, lines: &Lines<'_>) -> bool {
        self.all[lines.level].depth > 0
    }

    /// The margin of a line at the innermost level.
    pub(super) fn blanks(&self, lines: &Lines<'_>) -> Vec<u8> {
        let level = &self.all[lines.level];
        [level.blanks, &STEP.repeat(level.invented)].concat()
    }

    /// The class of the token that must come before the first of a line, if any.
    #[inline]
    pub(super) fn due(&mut self, lines: &mut Lines<'a>) -> Option<usize> {
        let (margin, level) = (lines.margin?, self.all[lines.level]);
        let extends = |blanks: &[u8]| margin.len() > blanks.len() && margin.starts_with(blanks);
        if level.invented > 0 && extends(level.blanks) {
            self.enter(lines, Level { blanks: margin, invented: 0, alias: None, ..level });
        } else if level.invented == 0 && margin == level.blanks {
            if level.alias.is_some() {
                self.enter(lines, Level { alias: None, ..level });
            }
        } else if level.alias != Some(margin) {
            let parent = &self.all[level.parent];
            let is_outer = parent.blanks.starts_with(margin) || parent.alias == Some(margin);
            return Some(match (extends(level.blanks), is_outer && level.depth > 0) {
                (true, _) => self.layout.indent().into(),
                (false, true) => self.layout.dedent().into(),
                (false, false) => self.stray,
            });
        }
        lines.margin = None;
        None
    }

    /// Notes that the parser has taken a token of `class` which was read, and which may be a `bracket`.
    #[inline]
    pub(super) fn take(&mut self, lines: &mut Lines<'a>, class: usize, bracket: i8) {
        if !self.layout.has(class) {
            lines.brackets = lines.brackets.saturating_add_signed(bracket.into());
            lines.has_token = true;
        } else if class == self.layout.newline.into() {
            lines.has_token = false;
        } else if class == self.layout.dedent().into() {
            lines.level = self.all[lines.level].parent;
        } else {
            let (parent, blanks) = (lines.level, lines.margin.take().unwrap_or_default());
            let depth = self.all[parent].depth + 1;
            self.enter(lines, Level { parent, depth, blanks, alias: None, invented: 0 });
        }
    }

    /// Notes that it has taken one which was made up. After an `Indent` or a `Dedent` the line is at the new level.
    pub(super) fn put(&mut self, lines: &mut Lines<'a>, class: usize, bracket: i8) {
        let (index, level) = (lines.level, self.all[lines.level]);
        if class == self.layout.indent().into() {
            let (depth, invented) = (level.depth + 1, level.invented + 1);
            self.enter(lines, Level { parent: index, depth, invented, alias: None, ..level });
            lines.margin = None;
        } else if class == self.layout.dedent().into() {
            let alias = lines.margin.take().or(level.alias);
            self.enter(lines, Level { alias, ..self.all[level.parent] });
        } else {
            if !lines.has_token {
                self.due(lines);
            }
            self.take(lines, class, bracket);
        }
    }

    /// Notes that a token with no text is left out: the line stays at this level, or goes on with the last.
    pub(super) fn leave_out(&mut self, lines: &mut Lines<'a>, class: usize) {
        let alias = lines.margin.take();
        if class == self.layout.indent().into() || class == self.stray {
            self.enter(lines, Level { alias, ..self.all[lines.level] });
        }
    }
}
