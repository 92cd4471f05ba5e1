//! The places at which the indentation says that a bracket is missing or is one too many.
//!
//! A parser notices that only far on, often at the end of the input. These are guesses, which the search then tries.

use alloc::vec;
use alloc::vec::Vec;

use super::sorts::{Sort, Sorts};
use super::token::{Token, Words};

/// A token that is not blank.
#[derive(Clone, Copy)]
struct Seen {
    index: usize,
    /// Where something would be put before it: after the one before.
    gap: usize,
    class: usize,
    sort: Sort,
    /// The column that it stands in, if it is the first of its line.
    indent: Option<usize>,
}

/// The tokens of `tape` from `first` on.
fn seen<'a>(
    text: &'a [u8],
    tape: &'a [Words],
    first: usize,
    sorts: &'a Sorts<'_>,
) -> impl Iterator<Item = Seen> {
    let mut gap = first;
    (first..tape.len()).filter_map(move |index| {
        let Token { start, end, class } = Token::of(&tape[index]);
        text.get(start..end)?.first().filter(|byte| !byte.is_ascii_whitespace())?;
        let blanks = text[..start].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let line = start - blanks.count();
        let indent = (line == 0 || text[line - 1] == b'\n').then(|| column(&text[line..start]));
        let gap = core::mem::replace(&mut gap, index + 1);
        Some(Seen { index, gap, class, sort: sorts.of(class), indent })
    })
}

/// The column after the blanks that `line` begins with.
fn column(line: &[u8]) -> usize {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, &byte| if byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 })
}

/// The indentation of the line of the token at `first`, or of a stretch of it if the line is very long.
fn indent_at(text: &[u8], tape: &[Words], first: usize) -> usize {
    let start = tape.get(first).map_or(0, |words| Token::of(words).start).min(text.len());
    let before = &text[start.saturating_sub(512)..start];
    column(before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default())
}

struct Opened {
    index: usize,
    closing: u8,
    /// That of the line on which its statement begins.
    indent: usize,
    /// The gap before the first line that is indented no further.
    outdent: Option<usize>,
}

/// The indices on `tape`, from `first` on, at which a bracket may have to be put in or taken out; likelier ones first.
pub(super) fn brackets(text: &[u8], tape: &[Words], first: usize, sorts: &Sorts<'_>) -> Vec<usize> {
    let (mut open, mut hints) = (Vec::<Opened>::new(), Vec::new());
    // The indentation of this statement, and each that is open with the gap before its first line.
    let (mut indent, mut blocks) = (indent_at(text, tape, first), Vec::<(usize, usize)>::new());
    for token in seen(text, tape, first, sorts) {
        let mut ended = None;
        if let Some(column) = token.indent {
            indent = column;
            while let Some(block) = blocks.pop_if(|block| block.0 > column) {
                ended = Some(block.1);
            }
            if blocks.last().is_none_or(|block| block.0 < column) {
                blocks.push((column, token.gap));
            }
            if let Some(top) = open.last_mut() {
                let is_brace = matches!(token.sort, Sort::Opening(_))
                    || token.sort == Sort::Closing(top.closing);
                if column < top.indent || column == top.indent && !is_brace {
                    top.outdent.get_or_insert(token.gap);
                }
            }
        }
        match token.sort {
            Sort::Opening(closing) => {
                open.push(Opened { index: token.index, closing, indent, outdent: None });
            }
            Sort::Closing(closing) => {
                let opened = open.pop_if(|top| top.closing == closing);
                let outer = opened.as_ref().map_or(indent, |it| it.indent);
                match opened {
                    Some(opened) if indent < outer => {
                        hints.extend(opened.outdent.into_iter().chain([opened.index]));
                    }
                    None if token.indent.is_none() && closing == b'}' => hints.push(token.index),
                    _ if indent > outer && closing == b'}' => {
                        hints.extend([token.index].into_iter().chain(ended));
                    }
                    _ => {}
                }
                indent = outer.min(indent);
            }
            _ => {}
        }
    }
    for opened in open.iter().rev() {
        hints.extend(opened.outdent.into_iter().flat_map(|gap| [gap, opened.index]));
    }
    hints
}

/// The blocks of indented lines that no keyword ends: the index of the first token of each, and the gap after it.
/// Keywords such as `end` and `else` are those that `may_close`, and that mostly stand where a block ends.
pub(super) fn blocks(
    text: &[u8],
    tape: &[Words],
    first: usize,
    sorts: &Sorts<'_>,
    may_close: impl Fn(usize) -> bool,
) -> Vec<(usize, usize)> {
    // By class, how many more of its lines end a block than do not.
    let mut votes = vec![0_isize; sorts.count()];
    // Each block that has ended, and the class of the token that may have closed it.
    let (mut open, mut ended) = (vec![(indent_at(text, tape, first), None)], Vec::new());
    let mut last = Sort::Sign;
    for token in seen(text, tape, first, sorts) {
        let before = core::mem::replace(&mut last, token.sort);
        let Some(column) = token.indent else { continue };
        let depth = open.len();
        while let Some((_, start)) = open.pop_if(|block| block.0 > column) {
            let closer = open.last().is_none_or(|outer| outer.0 <= column).then_some(token.class);
            ended.extend(start.map(|start| (start, token.gap, closer)));
        }
        if let Some(votes) = votes.get_mut(token.class).filter(|_| token.sort == Sort::Keyword) {
            *votes += if open.len() < depth { 1 } else { -1 };
        }
        if open.last().is_none_or(|block| block.0 < column) {
            let goes_on = matches!(before, Sort::Sign | Sort::Opening(_) | Sort::Separator(b','))
                || token.sort == Sort::Sign;
            open.push((column, (!goes_on && open.len() == depth).then_some(token.index)));
        }
    }
    let is_closer =
        |class: usize| votes.get(class).is_some_and(|&votes| votes > 0) && may_close(class);
    ended.retain(|&(.., closer)| !closer.is_some_and(is_closer));
    ended.into_iter().map(|(start, gap, _)| (start, gap)).collect()
}
