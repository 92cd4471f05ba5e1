//! The place where an accepted input has several parses, and two of them there.

use std::collections::HashSet;
use std::ops::Range;

use annotate_snippets::{Group, Level};
use cky::{Error, Event, Parser, Tree};
use cky_draw::visible::{quoted, visible};

use crate::excerpt::Excerpt;
use crate::input::Input;
use crate::json::Object;
use crate::output::Stream;

/// The leaves that are shown at either end of a long run of them.
const ENDS: usize = 4;
/// The most leaves and brackets that are shown of one reading.
const LONGEST: usize = 80;

pub struct Ambiguity<'a> {
    input: &'a Input,
    error: Error,
    /// Two, unless a cycle or a limit keeps them from being found.
    readings: Vec<String>,
}

/// A node, by its name and its place.
type Key<'a> = (&'a str, Range<usize>);

impl<'a> Ambiguity<'a> {
    /// For an `input` that `parser` has refused with this `error`, of the kind `Ambiguous`.
    pub fn new(parser: &mut Parser<'_>, input: &'a Input, error: Error) -> Self {
        let (span, mut readings) = (error.span(), Vec::new());
        if let Some([one, other]) = &parser.__readings(&input.text) {
            let (ours, theirs) = (nodes(one, &span), nodes(other, &span));
            readings = vec![reading(one, &span, &theirs), reading(other, &span, &ours)];
        }
        Self { input, error, readings }
    }

    pub fn json(&self) -> Object {
        let Range { start, end } = self.error.span();
        Object::new().field("start", start).field("end", end).field("readings", &self.readings)
    }

    /// The warning, for standard error.
    pub fn text(&self) -> String {
        let (text, span) = (&self.input.text, self.error.span());
        let (line, column) = self.error.line_column(text);
        let (name, line) = self.input.origin.place(line);
        let notes = match &self.readings[..] {
            [one, other] if one == other => vec![
                "two readings have the same nodes, but other alternatives or repetitions"
                    .to_owned(),
            ],
            [one, other] => vec![format!("one reading: {one}"), format!("    another: {other}")],
            _ => Vec::new(),
        };
        let title = Level::WARNING.primary_title(visible(self.error.message().to_string()));
        let help =
            "`--top 2` shows two whole parses, and `--ordered` takes the earlier alternative";
        let report = Excerpt { name: &name, text, span, line, column }
            .add_to(Group::with_title(title), None)
            .elements(notes.into_iter().map(|note| Level::NOTE.message(note)))
            .element(Level::HELP.message(help));
        Stream::Stderr.render(report)
    }
}

fn is_within(inner: &Range<usize>, outer: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn nodes<'t>(tree: &'t Tree<'_, [u8]>, span: &Range<usize>) -> HashSet<Key<'t>> {
    let key = |event: Event<'t, [u8]>| match event {
        Event::Enter(node) if is_within(&node.span(), span) => Some((node.name(), node.span())),
        _ => None,
    };
    tree.walk().filter_map(key).collect()
}

/// The leaves of `tree` within `span`, with brackets round each node there that is not among the `shared`.
fn reading(tree: &Tree<'_, [u8]>, span: &Range<usize>, shared: &HashSet<Key<'_>>) -> String {
    let (mut parts, mut run) = (Vec::new(), Vec::new());
    let is_own = |key: Key<'_>| is_within(&key.1, span) && !shared.contains(&key);
    for event in tree.walk() {
        let bracket = match event {
            Event::Enter(node) if is_own((node.name(), node.span())) => {
                format!(" ({}", visible(node.name()))
            }
            Event::Leave(node) if is_own((node.name(), node.span())) => ")".to_owned(),
            Event::Leaf(leaf) if is_within(&leaf.span(), span) => {
                run.push(word(leaf.text()));
                continue;
            }
            _ => continue,
        };
        parts.extend(shortened(std::mem::take(&mut run), ENDS));
        parts.push(bracket);
    }
    parts.extend(shortened(run, ENDS));
    shortened(parts, LONGEST / 2).concat().trim_start().to_owned()
}

/// `parts`, or if there are many just so many at both `ends`.
fn shortened(mut parts: Vec<String>, ends: usize) -> Vec<String> {
    if parts.len() > 2 * ends + 1 {
        parts.splice(ends..parts.len() - ends, [" …".to_owned()]);
    }
    parts
}

/// A leaf after a space, in quotes if it could be taken for something else.
fn word(text: &[u8]) -> String {
    /// Characters that are shown of a long string or comment.
    const SHOWN: usize = 40;
    let (plain, safe) = (visible(text), quoted(text));
    let is_plain = plain.len() + 2 == safe.len()
        && plain.as_bytes() == text
        && !plain.contains(|c: char| c.is_whitespace() || "()…".contains(c));
    let shown = if is_plain { plain } else { safe };
    match shown.char_indices().nth(SHOWN) {
        Some((end, _)) => format!(" {}…{}", &shown[..end], if is_plain { "" } else { "\"" }),
        None => format!(" {shown}"),
    }
}
