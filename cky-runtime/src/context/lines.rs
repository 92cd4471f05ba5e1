//! The levels of indentation that are open, and the tokens of `#![layout]` that are due.
//!
//! The blanks of each open level begin those of the next. So two bits for each column of the innermost say
//! all: whether it is a tab, and whether a level ends with it. Those past the first 64 columns lie in scratch.

use core::cmp::Ordering;
use core::ops::Range;

use super::window::Window;
use crate::ErrorKind;
use crate::lex::Host;
use crate::tables::Layout;

/// The columns that need no scratch.
pub(super) const NARROW: usize = 64;

const TABS: usize = 0;
const LEVELS: usize = 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    bits: [u64; 2],
    /// The columns of the innermost level, and the number of levels.
    depth: usize,
    pub(super) levels: usize,
    /// The columns of this line's blanks, until the tokens that they call for are taken.
    pub(super) margin: Option<usize>,
    /// Whether those blanks neither extend the innermost level's nor are another's.
    pub(super) is_stray: bool,
    pub(super) has_token: bool,
    pub(super) brackets: usize,
}

impl Lines {
    fn word<'w>(
        &'w mut self,
        window: &'w mut Window<'_, '_>,
        kind: usize,
        column: usize,
    ) -> &'w mut u64 {
        match (column / NARROW).checked_sub(1) {
            None => &mut self.bits[kind],
            Some(index) => window.margin(2 * index + kind),
        }
    }

    /// Whether all of it is here, so that a copy can restore it.
    #[inline]
    pub(super) fn is_narrow(&self) -> bool {
        self.depth.max(self.margin.unwrap_or(0)) <= NARROW
    }

    /// Whether a line break here is a `Newline`.
    #[inline]
    pub(super) fn ends_line(&self) -> bool {
        self.has_token && self.brackets == 0
    }

    /// Begins a line, unless a bracket is open. `span` holds its blanks, after the line break if it has one.
    #[inline]
    pub(super) fn begin(
        &mut self,
        window: &mut Window<'_, '_>,
        mut span: Range<usize>,
    ) -> Result<(), ErrorKind> {
        if self.brackets > 0 {
            return Ok(());
        }
        span.start += match window.byte(span.start) {
            b'\r' => 2,
            byte => usize::from(byte == b'\n'),
        };
        let (len, depth, mut is_stray) = (span.len(), self.depth, false);
        if len > NARROW {
            window.widen(2 * (len / NARROW))?;
        }
        for first in (0..len).step_by(NARROW) {
            let columns = NARROW.min(len - first);
            let mut tabs = 0;
            for column in 0..columns {
                tabs |= u64::from(window.byte(span.start + first + column) == b'\t') << column;
            }
            let below = |count: usize| !u64::MAX.unbounded_shl(count.min(NARROW) as u32);
            let (word, open) = (self.word(window, TABS, first), below(depth.saturating_sub(first)));
            is_stray |= (*word ^ tabs) & open & below(columns) != 0;
            *word = *word & open | tabs & !open;
        }
        if 0 < len && len < depth {
            is_stray |= *self.word(window, LEVELS, len - 1) >> ((len - 1) % NARROW) & 1 == 0;
        }
        (self.margin, self.is_stray, self.has_token) = (Some(len), is_stray, false);
        Ok(())
    }

    /// The class of the token that must come before the first of a line that is not stray.
    #[inline]
    pub(super) fn due(&mut self, layout: Layout) -> Option<u16> {
        match self.margin?.cmp(&self.depth) {
            Ordering::Greater => Some(layout.indent()),
            Ordering::Less => Some(layout.dedent()),
            Ordering::Equal => self.margin.take().and(None),
        }
    }

    /// Notes that the token which was due is taken.
    pub(super) fn step(&mut self, window: &mut Window<'_, '_>) {
        let (margin, depth) = (self.margin.unwrap_or(0), self.depth);
        let column = margin.max(depth) - 1;
        *self.word(window, LEVELS, column) ^= 1 << (column % NARROW);
        if margin > depth {
            (self.depth, self.levels) = (margin, self.levels + 1);
            return;
        }
        let outer = (0..=column / NARROW).rev().find_map(|index| {
            let last = self.word(window, LEVELS, index * NARROW).checked_ilog2()?;
            Some(index * NARROW + last as usize + 1)
        });
        (self.depth, self.levels) = (outer.unwrap_or(0), self.levels - 1);
    }

    /// Notes a token of the text, which opens or closes a `bracket` or is none.
    #[inline]
    pub(super) fn pass(&mut self, bracket: i8) {
        self.brackets = self.brackets.saturating_add_signed(bracket.into());
        self.has_token = true;
    }
}
