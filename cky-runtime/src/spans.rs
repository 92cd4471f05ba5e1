//! From places among the user's tokens to places in their source, under `#![spans]`.

use core::ops::Range;

/// Gives the place of a token in its source.
pub type Spans<T> = fn(&T) -> Range<usize>;

/// The place in the source of the `tokens` in `span`. An empty span lies after the token before it, or
/// else before the first.
#[inline]
pub fn in_source<T>(spans: Spans<T>, tokens: &[T], span: Range<usize>) -> Range<usize> {
    let end = match tokens.get(..span.end).unwrap_or(tokens).last() {
        Some(last) => spans(last).end,
        None => tokens.first().map_or(0, |first| spans(first).start),
    };
    let first = tokens.get(span.start).filter(|_| !span.is_empty());
    first.map_or(end, |first| spans(first).start.min(end))..end
}
