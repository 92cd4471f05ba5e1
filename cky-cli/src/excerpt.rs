//! The line of a text that a message points at, cut to a width that can be read.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};
use cky_draw::visible::visible;

/// Bytes shown before the caret, under it, and after it.
const CONTEXT: usize = 60;

/// Where a caret points.
pub struct Excerpt<'a> {
    /// What the text is called.
    pub name: &'a str,
    pub text: &'a [u8],
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
}

impl Excerpt<'_> {
    /// Adds the place and the line to `report`, with `label` beside the caret.
    pub fn add_to<'r>(&self, report: Group<'r>, label: Option<String>) -> Group<'r> {
        let (text, start) = (self.text, self.span.start.min(self.text.len()));
        let mut first = self.boundary(start.saturating_sub(CONTEXT));
        first += text[first..start].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let end = self.boundary(self.span.end.clamp(start, start + CONTEXT));
        let mut last = self.boundary(end + CONTEXT);
        last = text[start..last].iter().position(|&b| b == b'\n').map_or(last, |at| start + at);
        let end = end.min(last);
        if end < last && text[last - 1] == b'\r' {
            last -= 1;
        }

        // The renderer lines the caret up under tabs.
        let show = |part: Range<usize>| {
            text[part].split(|&byte| byte == b'\t').map(visible).collect::<Vec<_>>().join("\t")
        };
        let cut = |beyond: Option<&u8>| match beyond {
            None | Some(b'\n' | b'\r') => "",
            Some(_) => "…",
        };
        let before = cut(text[..first].last()).to_owned() + &show(first..start);
        let marked = show(start..end);
        let caret = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        let line = [&before, &marked, &show(end..last), cut(text.get(last)), "\n"].concat();
        let snippet = Snippet::source(line).line_start(self.line).annotation(caret.label(label));
        // The renderer counts the column itself, which is wrong after a cut or an escape.
        let name = visible(self.name);
        if before.chars().count() + 1 == self.column {
            return report.element(snippet.path(name));
        }
        let place = format!("at {name}:{}:{}", self.line, self.column);
        report.element(snippet).element(Level::NOTE.message(place))
    }

    /// The first offset from `at` that is not inside a character.
    fn boundary(&self, at: usize) -> usize {
        let at = at.min(self.text.len());
        let inside = self.text[at..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80);
        let follows_lead = self.text[..at].last().is_some_and(|byte| !byte.is_ascii());
        at + if follows_lead { inside.count() } else { 0 }
    }
}
