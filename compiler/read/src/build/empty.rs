//! Terminals that may have been meant as the empty word.

use std::collections::HashSet;

use crate::scan::literal::{EMPTY_WORDS, closing_quote};
use cky_grammar::diagnostic::{Diagnostic, Lint, Span};
use cky_grammar::model::{Alternative, Expr, Item, Model, Unit};

/// Terminals that some courses use for the empty word.
const MAYBE_EMPTY: &[&str] =
    &["$", "&", "#", "_", "^", "@", "~", "!", "∈", "€", "∅", "Ø", "e", "E", "empty", "nil", "null"];
/// Words that are in doubt only beside an alternative with a name, as any punctuation is.
#[rustfmt::skip]
const RARELY_EMPTY: &[&str] = &[
    "empty", "null", "nil", "none", "nothing", "void", "ep", "epsilom", "epslon", "epsylon", "épsilon",
    "varepsilon", "lamda", "lamba", "vazio", "vazia", "vacio", "vacío", "vide", "leer",
];
/// How many such symbols are looked into. Each takes a pass over the grammar.
const SUSPECTS: usize = 32;

/// Says how a symbol such as `$` or `nil` was read, if it only ever makes up a whole alternative and
/// the grammar has no other empty word.
pub(crate) fn doubts(text: &str, model: &Model, declared: &HashSet<&str>) -> Vec<Diagnostic> {
    let written = |span: Span| &text[span.start..span.end];
    let is_mark = |text: &str| !text.contains(|c: char| c.is_alphanumeric() || is_quote(c));
    let (mut all, mut inner) = (Vec::new(), HashSet::new());
    for rule in &model.rules {
        for alternative in &rule.alternatives {
            if alternative.items.is_empty() {
                return Vec::new();
            } else if alternative.items.iter().any(|item| matches!(item.value, Expr::Name(_))) {
                inner.insert(rule.name.value.as_str());
            }
            all.push(alternative);
        }
    }

    let mut suspects: Vec<Span> = Vec::new();
    for rule in &model.rules {
        let mut spellings = rule.alternatives.iter().map(|one| written(one.span));
        // One of a list is in no doubt, as in `Letter -> d | e` and `Operator -> + | &`.
        let has_d = spellings.clone().any(|other| other.eq_ignore_ascii_case("d"));
        let first_mark = spellings.find(|other| is_mark(other));
        let has_marks = spellings.any(|other| is_mark(other) && Some(other) != first_mark);
        for Alternative { items, span, .. } in &rule.alternatives {
            let symbol = written(*span);
            let is_listed = has_marks && is_mark(symbol) || has_d && matches!(symbol, "e" | "E");
            let is_sign = is_mark(symbol) && !symbol.contains([' ', ';', ',', '=']);
            if items.iter().all(|item| matches!(item.value, Expr::Text(_)))
                && (MAYBE_EMPTY.contains(&symbol)
                    || inner.contains(&*rule.name.value) && (is_sign || resembles_empty(symbol)))
                && !is_listed
                && !declared.contains(symbol)
                && suspects.len() < SUSPECTS
                && suspects.iter().all(|&known| written(known) != symbol)
            {
                suspects.push(*span);
            }
        }
    }

    let mut found = Vec::new();
    for span in suspects {
        let symbol = written(span);
        let counts_parts = model.unit != Unit::Words || !MAYBE_EMPTY.contains(&symbol);
        let is_part = |item: &Item| {
            let item = written(item.span);
            item == symbol || is_mark(symbol) && symbol.contains(item)
        };
        let mut is_used = false;
        for other in &all {
            is_used |= symbol == "e" && written(other.span) == "d";
            if counts_parts && written(other.span) != symbol {
                other.walk(&mut |item| is_used |= is_part(item));
            }
        }
        if !is_used {
            let message = format!("`{symbol}` was read as a terminal, not as the empty word");
            let help = format!(
                "pass `--epsilon '{symbol}'` if it is the empty word; otherwise put it in quotes"
            );
            found.push(Diagnostic::warning(Lint::Notation, span, message).help(help));
        }
    }
    found
}

fn is_quote(c: char) -> bool {
    closing_quote(c).is_some() || c == '`'
}

/// Whether bare text is a word for "empty", perhaps misspelt or in markup, as `$\epsilon$` is.
fn resembles_empty(symbol: &str) -> bool {
    let word = symbol.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    !symbol.contains(is_quote) && (RARELY_EMPTY.contains(&&*word) || EMPTY_WORDS.contains(&&*word))
}
