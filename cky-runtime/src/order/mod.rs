//! Chooses among parses by order, on the chart, and finds the place where two of them part.
//!
//! The chart lists which symbols derive which spans. Then a walk from the top takes, at each choice, the first way
//! that still leads to a parse (after Frisch and Cardelli, *Greedy Regular Expression Matching*, 2004).
//!
//! ```text
//! scratch  items | a word for each position | frames … records | records of earlier walks
//! ```

mod frame;
mod items;
mod walk;

use core::ops::Range;

use crate::scratch::Scratch;
use crate::source::Source;
use crate::stop::Stop;
use crate::tables::{Derivations, Label, Tables, Wide};
use crate::tree::{Ambiguity, Built, Record};
use crate::word::shift;
use crate::{ErrorKind, Probability};
use items::Extent;
use walk::{Halt, Reading, Walked, Walker};

/// Which parse to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// The first, as if every choice were ordered.
    First,
    /// The same, and the place where another that it does not beat differs from it.
    Sole,
    /// That other, if there is one.
    #[cfg(feature = "alloc")]
    Rival,
}

/// The items of one input, at the front of scratch.
struct Chart<'a, 's> {
    grammar: &'a Derivations,
    source: &'a Source<'a>,
    scratch: &'a mut Scratch<'s>,
    extent: Extent,
}

/// Builds a parse of `source` at the front of scratch, not yet linked.
pub(crate) fn build(
    tables: &Tables,
    source: &Source<'_>,
    scratch: &mut Scratch<'_>,
    wanted: Wanted,
) -> Result<Built, Stop> {
    if u32::try_from(source.len).is_err() {
        return Err(Stop { kind: ErrorKind::MemoryLimit, offset: 0 });
    }
    let grammar = &*tables.derivations;
    let extent = Extent::find(grammar, source, scratch)?;
    let built = Chart { grammar, source, scratch, extent }.build(tables, wanted);
    built.map_err(|kind| Stop { kind, offset: source.len })
}

impl Chart<'_, '_> {
    fn build(&mut self, tables: &Tables, wanted: Wanted) -> Result<Built, ErrorKind> {
        let mut walked = self.walk(Reading::default(), 0)?;
        let mut span = None;
        if let Some(tie) = walked.tie.filter(|_| wanted != Wanted::First) {
            span = Some(self.difference(tie)?);
            let dissent = Some(tie).filter(|_| wanted != Wanted::Sole);
            walked = self.walk(Reading { dissent, outline: false }, 0)?;
        }
        let (words, len) = (self.scratch.words(), Record::LEN * walked.records);
        shift(words, words.len() - len..words.len(), 0);
        let records = words[..len].as_chunks_mut().0;
        records.reverse();
        let ambiguous = span.map(|span| {
            let around = |record: &Record| {
                let own = record.span();
                own.start <= span.start
                    && span.end <= own.end
                    && record.kind(&tables.kinds).node != Label::HIDDEN
            };
            let node = records.iter().map(|&words| Record::new(words)).find(around);
            let node = node.unwrap_or(Record::new(records[records.len() - 1]));
            Ambiguity::new(span, node, &tables.kinds)
        });
        Ok(Built { len, probability: Probability::new(Wide::ONE), ambiguous })
    }

    /// Writes the records of `reading` before the `kept` words at the end of scratch.
    fn walk(&mut self, reading: Reading, kept: usize) -> Result<Walked, ErrorKind> {
        let (front, positions) = (self.extent.len(), self.extent.positions);
        loop {
            let (allowed, words) = (self.scratch.work(), self.scratch.words());
            if let Some(room) = words.len().checked_sub(front + positions + kept) {
                let (items, rest) = words.split_at_mut(front);
                let (latest, rest) = rest.split_at_mut(positions);
                let items = self.extent.items(self.grammar, self.source, items);
                let mut walker = Walker::new(items, latest, &mut rest[..room], reading, allowed);
                let (outcome, walked) = (walker.run(), walker.walked);
                match outcome {
                    Ok(()) => {
                        self.scratch.note(front + positions + kept + walked.peak);
                        return self.scratch.spend(walked.work).map(|()| walked);
                    }
                    Err(Halt::NoWork) => return Err(ErrorKind::WorkLimit),
                    Err(Halt::NoRoom) => {}
                }
            }
            self.scratch.grow(kept)?;
        }
    }

    /// The span over which the first parse differs from that which takes the other way at `tie`.
    fn difference(&mut self, tie: u32) -> Result<Range<usize>, ErrorKind> {
        let first = self.walk(Reading { dissent: None, outline: true }, 0)?.records;
        let second =
            self.walk(Reading { dissent: Some(tie), outline: true }, Record::LEN * first)?.records;
        let records = self.scratch.words().as_rchunks().1;
        let (mut second, mut first) = records[records.len() - first - second..].split_at(second);
        let are_alike = |a: [u64; Record::LEN], b: [u64; Record::LEN]| {
            let (a, b) = (Record::new(a), Record::new(b));
            (a.span(), a.kind_index()) == (b.span(), b.kind_index())
        };
        while let ([rest @ .., a], [others @ .., b]) = (first, second)
            && are_alike(*a, *b)
        {
            (first, second) = (rest, others);
        }
        while let ([a, rest @ ..], [b, others @ ..]) = (first, second)
            && are_alike(*a, *b)
        {
            (first, second) = (rest, others);
        }
        let spans = first.iter().chain(second).map(|&words| Record::new(words).span());
        let hull = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        Ok(hull.unwrap_or(0..self.source.len))
    }
}
