//! Alternatives that are written twice, however their terminals are spelt.

use std::collections::HashSet;

use super::{Choice, Heads, is_broken};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::key::keys;
use crate::model::{Model, Unit};

pub(super) fn check(model: &Model, heads: &Heads<'_>, found: &mut Vec<Diagnostic>) {
    let of_tokens = if model.has_tokens() { model.layers().outside } else { HashSet::new() };
    for head in &heads.list {
        let unit = if of_tokens.contains(head.name) { Unit::Tokens } else { model.unit };
        repeated(head, unit, found);
        for alternative in &head.alternatives {
            alternative.walk(&mut |item| {
                head.group(item).inspect(|group| repeated(group, unit, found));
            });
        }
    }
}

fn repeated(choice: &Choice<'_>, unit: Unit, found: &mut Vec<Diagnostic>) {
    if choice.alternatives.len() > 1 {
        let mut seen = HashSet::new();
        for alternative in choice.alternatives.iter().filter(|&&a| !is_broken(a)) {
            if !seen.insert(keys(&alternative.items, unit)) {
                let message = format!("{} already has this alternative", choice.subject());
                let help = match alternative.weight {
                    Some(_) => "write it once, with the sum of the weights",
                    None => "remove it: the two count as one",
                };
                found.push(
                    Diagnostic::warning(Lint::Duplicate, alternative.span, message).help(help),
                );
            }
        }
    }
}
