//! Colours for an input. A grammar does not say what its tokens are for, so their text must.

use std::ops::Range;

use cky::compile::{Loaded, Unit};
use cky::{Piece, Recovered};
use cky_draw::tree::{Figure, Label};
use serde::Serialize;

use crate::grammar::has_tokens;

/// The colours that rules take in turn, where there are no tokens.
const PALETTE: [&str; 6] = ["keyword", "number", "string", "other", "head", "sign"];

#[derive(Serialize)]
pub struct Colour {
    kind: &'static str,
    #[serde(flatten)]
    span: Range<usize>,
}

pub fn colours(loaded: &Loaded, parsed: &Recovered<'_, [u8]>, figure: &Figure<'_>) -> Vec<Colour> {
    if !has_tokens(loaded) {
        return by_rule(figure, loaded.unit());
    }
    // What a repair takes out lies between the tokens, but is no comment.
    let is_kept = |piece: &Piece<'_, [u8]>| {
        let (span, repairs) = (piece.span(), parsed.repairs());
        let next = repairs.get(repairs.partition_point(|it| it.span().end <= span.start));
        !piece.is_skipped() || next.is_none_or(|it| it.span().start > span.start)
    };
    let pieces = parsed.tree().pieces().filter(is_kept);
    pieces.filter_map(|it| Some(Colour { kind: kind(it)?, span: it.span() })).collect()
}

fn kind(piece: Piece<'_, [u8]>) -> Option<&'static str> {
    let text = String::from_utf8_lossy(piece.text());
    let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_');
    Some(match piece.name() {
        _ if text.trim().is_empty() => return None,
        _ if piece.is_skipped() => "comment",
        _ if text.trim_start_matches(['-', '.']).starts_with(char::is_numeric) => "number",
        None if is_word => "keyword",
        None => "sign",
        Some(_) if is_word => "name",
        Some(_) if text.ends_with(['"', '\'', '`']) => "string",
        Some(_) => "other",
    })
}

/// A word has the colour of its rule. So has a character, but it passes over rules such as `Digit`
/// that hold nothing else.
fn by_rule(figure: &Figure<'_>, unit: Unit) -> Vec<Colour> {
    let (mut names, mut colours) = (Vec::new(), Vec::<Colour>::new());
    for leaf in figure.nodes.iter().filter(|node| matches!(node.label, Label::Symbol(_))) {
        let above = std::iter::successors(leaf.parent, |&at| figure.nodes[at].parent);
        let mut rules = above.map(|at| &figure.nodes[at]);
        let rule = rules.find(|rule| unit == Unit::Words || rule.span != leaf.span);
        let Some(Label::Rule(name)) = rule.map(|rule| rule.label) else { continue };
        let turn = names.iter().position(|&known| known == name).unwrap_or_else(|| {
            names.push(name);
            names.len() - 1
        });
        let kind = PALETTE[turn % PALETTE.len()];
        match colours.last_mut() {
            Some(last) if last.kind == kind && last.span.end == leaf.span.start => {
                last.span.end = leaf.span.end;
            }
            _ => colours.push(Colour { kind, span: leaf.span.clone() }),
        }
    }
    colours
}
