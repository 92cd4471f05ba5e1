//! The chart as a recognizer: its columns, and the memo in front of them.
//!
//! A grammar reaches this code only through its [`Chart`], so one whose steps made ahead cover every input
//! links none of it.

mod column;
mod columns;
#[cfg(feature = "alloc")]
mod memo;
#[cfg(feature = "alloc")]
mod open;
#[cfg(feature = "alloc")]
mod states;
mod sweep;

use core::fmt;
use core::ops::Range;

pub(super) use columns::Columns;
pub(crate) use columns::scratch_len;
#[cfg(feature = "alloc")]
pub(crate) use memo::Memo;
#[cfg(feature = "alloc")]
pub(crate) use open::Open;

use crate::scratch::Scratch;
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::Rules;
use crate::{ErrorKind, Expected};

/// Without an allocator there is nothing to remember steps in.
#[cfg(not(feature = "alloc"))]
pub(crate) enum Memo {}

/// The grammar in CNF or 2NF, and the code that runs it.
#[derive(Debug)]
pub struct Chart {
    /// The grammar.
    pub rules: Rules,
    /// Always [`Code::CHART`].
    pub code: Code,
}

/// The entry points of the chart.
#[derive(Clone, Copy)]
pub struct Code {
    #[allow(clippy::type_complexity, reason = "it is that of `take`")]
    pub(super) take: fn(
        &Rules,
        &mut Columns,
        Option<&mut Memo>,
        &mut Scratch<'_>,
        &Source<'_>,
        Range<usize>,
    ) -> Result<(), Stop>,
    pub(super) admits: fn(&Rules, &mut Columns, &mut Scratch<'_>, usize) -> Result<bool, ErrorKind>,
    pub(super) expect:
        fn(&Rules, &mut Columns, &mut Scratch<'_>, &mut Expected, bool) -> Result<(), ErrorKind>,
}

impl Code {
    /// The only one.
    pub const CHART: Self = Self { take, admits, expect };
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Code")
    }
}

/// Takes the symbols of `source` that start in `span`, or stops before one that it cannot take.
#[cfg_attr(
    not(feature = "alloc"),
    allow(unused_variables, unused_mut, clippy::needless_pass_by_value)
)]
fn take(
    rules: &Rules,
    columns: &mut Columns,
    memo: Option<&mut Memo>,
    scratch: &mut Scratch<'_>,
    source: &Source<'_>,
    mut span: Range<usize>,
) -> Result<(), Stop> {
    columns.open(rules, scratch).map_err(|kind| Stop { kind, offset: span.start })?;
    #[cfg(feature = "alloc")]
    if let Some(memo) = memo {
        span.start = memo.run(rules, columns, scratch, source, span.clone())?;
    }
    columns.take(rules, scratch, source, source.symbol(span.start), span.end).map(drop)
}

/// Whether a symbol of `class` could come next.
fn admits(
    rules: &Rules,
    columns: &mut Columns,
    scratch: &mut Scratch<'_>,
    class: usize,
) -> Result<bool, ErrorKind> {
    let (predicted, work) = columns.peek(rules, scratch, rules.lookahead[class])?;
    let admits = rules.admits(predicted, class);
    scratch.spend(work).map(|()| admits)
}

/// Fills `expected` with the classes that could come next.
fn expect(
    rules: &Rules,
    columns: &mut Columns,
    scratch: &mut Scratch<'_>,
    expected: &mut Expected,
    may_allocate: bool,
) -> Result<(), ErrorKind> {
    let (predicted, _) = columns.peek(rules, scratch, Rules::ANYTHING)?;
    expected.fill(may_allocate, &mut |class| rules.admits(predicted, class));
    Ok(())
}
