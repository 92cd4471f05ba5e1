//! Breaks real files as a typist might.

use std::ops::Range;

use cky::{Event, Grammar};
use fastrand::Rng;

/// A text in the place of a span.
pub struct Slip {
    pub span: Range<usize>,
    pub text: String,
}

/// `file` with its `slips`, which are in order.
pub fn apply(file: &str, slips: &[Slip]) -> String {
    let mut broken = file.to_owned();
    slips.iter().rev().for_each(|slip| broken.replace_range(slip.span.clone(), &slip.text));
    broken
}

/// Where a `span` is after the `slips`, unless one touches it.
pub fn moved(span: &Range<usize>, slips: &[Slip]) -> Option<Range<usize>> {
    let (before, after) = slips.split_at(slips.partition_point(|slip| slip.span.end < span.start));
    let shift = |at: usize| before.iter().fold(at, |at, it| at + it.text.len() - it.span.len());
    let is_touched = after.first().is_some_and(|slip| slip.span.start <= span.end);
    (!is_touched).then(|| shift(span.start)..shift(span.end))
}

/// One slip in each of `count` nodes that are called one of the `functions` and do not overlap, if `file` has so many.
/// A token is dropped, or any token of the file is put before it or in its place. Each slip alone is an error.
pub fn make(
    grammar: &Grammar,
    functions: &[&str],
    file: &str,
    count: usize,
    random: &mut Rng,
) -> Option<Vec<Slip>> {
    let mut parser = grammar.parser();
    let (mut tokens, mut starts, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
    for event in parser.best(file).ok()?.walk() {
        match event {
            Event::Leaf(leaf) => tokens.push(leaf.span()),
            Event::Enter(node) if functions.contains(&node.name()) => starts.push(tokens.len()),
            Event::Leave(node) if functions.contains(&node.name()) => {
                bodies.push(starts.pop()?..tokens.len())
            }
            _ => {}
        }
    }
    let mut slips = Vec::new();
    while slips.len() < count {
        let body = random.choice(&bodies)?.clone();
        bodies.retain(|other| other.end <= body.start || body.end <= other.start);
        let slip = loop {
            let (span, other) = (&tokens[random.usize(body.clone())], random.choice(&tokens)?);
            let slip = [slip(file, span.clone(), &file[other.clone()], random)];
            if !parser.accepts(&apply(file, &slip)) {
                break slip;
            }
        };
        slips.extend(slip);
    }
    slips.sort_by_key(|slip| slip.span.start);
    Some(slips)
}

/// It keeps the tokens apart, and the indentation as it is.
fn slip(file: &str, mut span: Range<usize>, other: &str, random: &mut Rng) -> Slip {
    let space =
        if span.start == 0 || file[..span.start].ends_with([' ', '\t', '\n']) { "" } else { " " };
    let mut text = format!("{space}{other} ");
    match random.u8(..3) {
        0 => {
            (span.end, text) =
                (file.len() - file[span.end..].trim_start_matches(' ').len(), space.to_owned())
        }
        1 => span.end = span.start,
        _ => {}
    }
    Slip { span, text }
}
