//! The outside pass: how often each production is expected to be used in a sentence.
//!
//! An item's expected count is its inside times its outside weight over the sentence's. It flows
//! down from the root, shared among the item's derivations by their inside weights.

use std::ops::Range;
use std::vec::Vec;
use std::{format, vec};

use crate::tables::{Body, Derivations};
use crate::workbench::Error;
use crate::{Chart, Grammar};

/// Steps for one sentence.
const WORK: usize = 1_000_000_000;

/// A count that is not worth passing on, which is how a cycle comes to an end.
const NEGLIGIBLE: f64 = 1e-15;

/// `symbol` derives `span` with the logarithm `inside`. An empty span stands for all such.
struct Item {
    symbol: u32,
    span: Range<usize>,
    inside: f64,
}

/// The items of a sentence.
struct Items {
    /// Shortest first, so that an item comes after its parts unless both lie on a cycle.
    all: Vec<Item>,
    /// By position, the symbol, end and index of each item that starts there, ascending.
    starting: Vec<Vec<(u32, usize, usize)>>,
    /// By position, the symbol, start and index of each item that ends there, ascending.
    ending: Vec<Vec<(u32, usize, usize)>>,
}

impl Items {
    fn new(tables: &Derivations, chart: &Chart<'_>) -> Self {
        let len = chart.symbols().len();
        let empty =
            |symbol| Some(Item { symbol, span: 0..0, inside: tables.empty(symbol)?.mass.ln() });
        let mut all: Vec<Item> = (0..tables.symbols() as u32).filter_map(empty).collect();
        let anywhere =
            |at| all.iter().zip(0..).map(|(item, index)| (item.symbol, at, index)).collect();
        let mut starting: Vec<Vec<_>> = (0..=len).map(anywhere).collect();
        let mut ending = starting.clone();
        for span in (1..=len).flat_map(|length| (0..=len - length).map(move |at| at..at + length)) {
            let first = all.len();
            all.extend(chart.cell_with_helpers(span.clone()).map(|entry| Item {
                symbol: entry.symbol(),
                span: span.clone(),
                inside: entry.inside().ln(),
            }));
            all[first..].sort_by_key(|item| item.symbol);
            for (index, item) in all.iter().enumerate().skip(first) {
                starting[span.start].push((item.symbol, span.end, index));
                ending[span.end].push((item.symbol, span.start, index));
            }
        }
        starting.iter_mut().chain(&mut ending).for_each(|list| list.sort_unstable());
        Self { all, starting, ending }
    }

    fn find(&self, symbol: u32, span: &Range<usize>) -> Option<usize> {
        Some(within(&self.starting[span.start], symbol, &(span.end..span.end)).first()?.2)
    }

    /// Each two items of `left` and `right` that make up `span`.
    fn halves(
        &self,
        left: u32,
        right: u32,
        span: &Range<usize>,
    ) -> impl Iterator<Item = [usize; 2]> {
        let firsts = within(&self.starting[span.start], left, span);
        let seconds =
            if firsts.is_empty() { &[] } else { within(&self.ending[span.end], right, span) };
        let mut seconds = seconds.iter().peekable();
        firsts.iter().filter_map(move |&(_, split, first)| {
            while seconds.next_if(|second| second.1 < split).is_some() {}
            Some([first, seconds.next_if(|second| second.1 == split)?.2])
        })
    }
}

/// The part of `list` for `symbol` whose positions lie in `span` or at its end.
fn within<'a>(
    list: &'a [(u32, usize, usize)],
    symbol: u32,
    span: &Range<usize>,
) -> &'a [(u32, usize, usize)] {
    let rest = &list[list.partition_point(|entry| (entry.0, entry.1) < (symbol, span.start))..];
    &rest[..rest.iter().take_while(|entry| entry.0 == symbol && entry.1 <= span.end).count()]
}

/// Adds to `counts`, which are by production, those of an accepted `sentence`. Returns the
/// logarithm of its probability.
pub(super) fn add(
    grammar: &Grammar,
    sentence: &[u8],
    chart: &Chart<'_>,
    counts: &mut [f64],
) -> Result<f64, Error> {
    let (tables, spans) = (&*grammar.__tables.derivations, chart.symbols());
    let classes: Vec<usize> =
        grammar.parser().__symbols(sentence).into_iter().map(|it| it.1).collect();
    let items = Items::new(tables, chart);
    let Some(root) = items.find(tables.start, &(0..spans.len())) else {
        return Ok(f64::NEG_INFINITY);
    };
    let mut flows = vec![0.0; items.all.len()];
    flows[root] = 1.0;
    // No item from `end` on has anything left to pass on.
    let (mut end, mut work) = (root + 1, 0);
    while let Some(at) = flows[..end].iter().rposition(|&flow| flow > NEGLIGIBLE) {
        let (Item { symbol, span, inside }, flow) =
            (&items.all[at], std::mem::take(&mut flows[at]));
        (work, end) = (work + end - at, at);
        let mut take = |index: usize, parts: &[usize]| {
            let below: f64 = parts.iter().map(|&part| items.all[part].inside).sum();
            let share = flow * (tables.productions.items[index].score + below - inside).exp();
            counts[index] += share;
            for &part in parts {
                flows[part] += share;
                end = end.max(part + 1);
            }
        };
        if span.len() == 1 {
            let links = tables.rules.lexicon.get(classes[span.start]);
            for link in links.iter().filter(|link| link.head == *symbol) {
                take(link.step.production(), &[]);
            }
        }
        for index in tables.productions.range(*symbol as usize) {
            work += 4;
            match tables.productions.items[index].body {
                Body::Empty if span.is_empty() => take(index, &[]),
                Body::Empty | Body::Terminal => {}
                Body::Unit(child) => {
                    items.find(child, span).into_iter().for_each(|only| take(index, &[only]));
                }
                Body::Pair(left, right) => {
                    work += span.len();
                    items.halves(left, right, span).for_each(|halves| take(index, &halves));
                }
            }
        }
        if work > WORK {
            return Err(Error::Limit(format!(
                "a sentence took more than {WORK} steps to learn from"
            )));
        }
    }
    Ok(items.all[root].inside)
}
