//! Alternatives that are written twice, however their terminals are spelt.

use std::collections::HashSet;

use super::{Choice, is_broken};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::Model;
use crate::model::key::keys;

pub(super) fn check(model: &Model, choices: &[Choice<'_>], found: &mut Vec<Diagnostic>) {
    for choice in choices.iter().filter(|choice| choice.alternatives.len() > 1) {
        let mut seen = HashSet::new();
        for alternative in choice.alternatives.iter().filter(|&&a| !is_broken(a)) {
            if !seen.insert(keys(&alternative.items, model.unit)) {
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
