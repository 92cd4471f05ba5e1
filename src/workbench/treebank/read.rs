//! Files of bracketed trees, as treebanks are distributed and as a parse tree prints itself.

use std::format;
use std::string::String;
use std::vec::Vec;

use cky_read::Locator;

use super::tree::{Builder, ROOT, Tree};
use crate::workbench::Error;

/// What a line between trees starts with, if it is a comment or markup.
const COMMENTS: [&str; 6] = ["#", "%", ";", "//", "*", "<"];

const NO_TREE: &str = "a tree must begin with `(`";

/// An offset, and what is wrong there.
type Fault = (usize, &'static str);

/// All the trees of a file.
pub(super) fn trees(text: &str) -> Result<Vec<Tree>, Error> {
    let text = text.trim_start_matches('\u{feff}');
    // Some treebanks write a bracket as `\)`, and others a backslash as `(SYM \)`.
    let escapes = text.contains("\\(");
    let trees = read(text, escapes).or_else(|fault| read(text, !escapes).map_err(|_| fault));
    trees.map_err(|(offset, message)| {
        let (line, column) = Locator::new(text).line_column(offset);
        Error::Invalid(format!("{line}:{column}: {message}"))
    })
}

/// With `escapes`, a bracket after a backslash is part of a word.
fn read(text: &str, escapes: bool) -> Result<Vec<Tree>, Fault> {
    let (mut trees, mut builder) = (Vec::new(), Builder::default());
    let (mut rest, mut root) = (text.trim_start(), 0);
    let first = text.len() - rest.len();
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let line = || rest.lines().next().unwrap_or(rest);
        if !builder.is_inside() && (is_remark(rest) || trees.is_empty() && is_banner(line())) {
            rest = &rest[line().len()..];
        } else if let Some(after) = rest.strip_prefix('(') {
            let label;
            (label, rest) = token(after.trim_start(), escapes, char::is_whitespace);
            if label.is_empty() && (builder.is_inside() || !rest.starts_with('(')) {
                return Err((offset, "this bracket has no label"));
            }
            root = if builder.is_inside() { root } else { offset };
            builder.enter(if label.is_empty() { ROOT.into() } else { unescape(label, true) });
        } else if !builder.is_inside() {
            let closes = rest.starts_with(')');
            return Err((offset, if closes { "this `)` closes nothing" } else { NO_TREE }));
        } else if let Some(after) = rest.strip_prefix(')') {
            trees.extend(builder.leave());
            rest = after;
        } else {
            let word;
            (word, rest) = token(rest, escapes, |c| c.is_ascii() && c.is_whitespace());
            // As for EVALB, a no-break space inside a word is a part of it.
            builder.word(unescape(word.trim_end(), false));
        }
        rest = rest.trim_start();
    }
    if builder.is_inside() {
        Err((root, "this `(` is never closed"))
    } else if trees.is_empty() && !text.lines().map(str::trim).all(is_remark) {
        Err((first, NO_TREE))
    } else {
        Ok(trees)
    }
}

fn is_remark(line: &str) -> bool {
    line.is_empty() || COMMENTS.iter().any(|mark| line.starts_with(mark))
}

/// Whether a line above the first tree is prose, and not a tree that has lost its beginning.
fn is_banner(line: &str) -> bool {
    match line.strip_prefix("(c)").or_else(|| line.strip_prefix("(C)")) {
        Some(notice) => notice.trim_start().starts_with(char::is_alphanumeric),
        None => !line.starts_with(['(', ')']) && !line.trim_end().ends_with("))"),
    }
}

/// The label or word at the start of `text`, and the rest.
fn token(text: &str, escapes: bool, is_space: fn(char) -> bool) -> (&str, &str) {
    let mut ends = text.match_indices(|c: char| is_space(c) || "()".contains(c));
    let end = ends.find(|&(at, c)| !(escapes && "()".contains(c) && text[..at].ends_with('\\')));
    text.split_at(end.map_or(text.len(), |(at, _)| at))
}

/// Undoes `\(`, `\)` and the escapes that a parse tree prints. Any other backslash is itself.
///
/// White space parts the words of an input, so a word keeps the escape for it.
fn unescape(token: &str, is_label: bool) -> String {
    let escaped = |rest: &str| -> Option<(char, usize)> {
        let (digits, len) = match rest.as_bytes().first()? {
            bracket @ (b'(' | b')') => return Some(((*bracket).into(), 1)),
            b'x' => (rest.get(1..3).filter(|digits| digits.as_bytes()[0] < b'8')?, 3),
            _ => rest.strip_prefix("u{")?.split_once('}').map(|(hex, _)| (hex, hex.len() + 3))?,
        };
        let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
        (if c.is_whitespace() { is_label } else { c == '\\' || c.is_control() }).then_some((c, len))
    };
    let mut pieces = token.split('\\');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (c, len) = escaped(piece).unwrap_or(('\\', 0));
        text.push(c);
        text += &piece[len..];
    }
    text
}
