//! The CKY table as textbooks draw it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::evaluate::{Arithmetic, Best, Item, Scope, evaluate};
use crate::scratch::{Allowance, Scratch};
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Label, Tables, Wide};
use crate::{Probability, Rule};

/// For every span of an input, the rules that derive it, whether or not they fit into a parse.
///
/// ```
/// # use cky::{Grammar, grammar};
/// static G: Grammar = grammar! { S -> A B | B A; A -> a; B -> b | S B };
///
/// let chart = G.parser().chart("abb")?;
/// let names = |span| chart.cell(span).map(|entry| entry.name()).collect::<Vec<_>>();
/// assert_eq!(names(0..2), ["S"]);
/// assert_eq!(names(0..3), ["B"]);
/// assert!(!chart.is_accepted());
/// # Ok::<(), cky::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chart<'a> {
    symbols: Vec<Range<usize>>,
    /// By start, end and rule.
    entries: Vec<ChartEntry<'a>>,
    accepted: bool,
}

/// A rule that derives a span of the input.
#[derive(Clone, Copy, Debug)]
pub struct ChartEntry<'a> {
    span: (u32, u32),
    rule: Rule,
    /// `None` for a helper.
    name: Option<&'a str>,
    symbol: u32,
    inside: Probability,
    best: Probability,
}

impl<'a> Chart<'a> {
    /// The place in the input of each of its symbols, in bytes, or in tokens for token input.
    #[must_use]
    pub fn symbols(&self) -> &[Range<usize>] {
        &self.symbols
    }

    /// Whether the input is a word of the language.
    #[must_use]
    pub fn is_accepted(&self) -> bool {
        self.accepted
    }

    /// The rules that derive the [symbols](Self::symbols) with these indices, in the order written.
    /// The table has no cells for empty spans.
    pub fn cell(&self, symbols: Range<usize>) -> impl Iterator<Item = ChartEntry<'a>> {
        self.cell_with_helpers(symbols).filter(|entry| entry.name.is_some())
    }

    /// Not a stable interface.
    #[doc(hidden)]
    pub fn cell_with_helpers(&self, symbols: Range<usize>) -> impl Iterator<Item = ChartEntry<'a>> {
        let span = |entry: &ChartEntry<'_>| (entry.span.0 as usize, entry.span.1 as usize);
        let wanted = (symbols.start, symbols.end);
        let from = self.entries.partition_point(|entry| span(entry) < wanted);
        self.entries[from..].iter().copied().take_while(move |entry| span(entry) == wanted)
    }
}

impl<'a> ChartEntry<'a> {
    /// The rule.
    #[must_use]
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The name of the rule.
    #[must_use]
    pub fn name(&self) -> &'a str {
        self.name.unwrap_or_default()
    }

    /// The sum over all the ways in which it derives the span.
    #[must_use]
    pub fn inside(&self) -> Probability {
        self.inside
    }

    /// The probability of the best way in which it derives the span.
    #[must_use]
    pub fn best(&self) -> Probability {
        self.best
    }

    /// Its symbol in the table format. Not a stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn symbol(&self) -> u32 {
        self.symbol
    }
}

pub(crate) fn fill<'a>(
    tables: &'a Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
) -> Result<Chart<'a>, Stop> {
    let grammar = &*tables.derivations;
    let mut allowance: Allowance = scratch.halve();
    let mut entries = Vec::new();
    let mut record = |Item { symbol, start, end, value }| {
        let rule = Rule(grammar.rule(symbol).unwrap_or(Label::NONE));
        let name = grammar.rule(symbol).map(|rule| tables.names.get(rule as usize));
        let (inside, best) = (Probability::new(value), Probability::new(Wide::ONE));
        allowance
            .push(&mut entries, ChartEntry { span: (start, end), rule, name, symbol, inside, best })
    };
    let whole = evaluate::<Wide>(grammar, source, scratch, Scope::All, Some(&mut record))?.value;
    entries.sort_unstable_by_key(|entry| (entry.span, entry.symbol));

    if tables.weighted {
        let mut record = |item: Item<Best>| {
            let key = ((item.start, item.end), item.symbol);
            if let Ok(at) = entries.binary_search_by_key(&key, |entry| (entry.span, entry.symbol)) {
                entries[at].best = Probability::new(Wide::exp(item.value.score));
            }
            Ok(())
        };
        evaluate(grammar, source, scratch, Scope::All, Some(&mut record))?;
    }
    // Precedence makes copies of a rule, each with some of its parses. The one with the most stands for it.
    let order = |entry: &ChartEntry<'_>| {
        (
            entry.span,
            entry.rule.0,
            entry.name.map_or(grammar.labels[entry.symbol as usize].name, |_| 0),
        )
    };
    entries.sort_unstable_by(|a, b| {
        order(a).cmp(&order(b)).then(b.inside.ln().total_cmp(&a.inside.ln()))
    });
    entries.dedup_by_key(|entry| order(entry));
    let mut symbols = Vec::new();
    for span in source.spans() {
        allowance
            .push(&mut symbols, source.tape.span(span))
            .map_err(|kind| Stop { kind, offset: source.len })?;
    }
    Ok(Chart { symbols, entries, accepted: !Arithmetic::is_zero(whole) })
}
