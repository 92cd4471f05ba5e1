//! Alternatives that are written twice, however their terminals are spelt.

use std::collections::HashSet;

use super::heads::{Choice, Heads, is_broken};
use crate::diagnostic::{Diagnostic, Lint, Span, like_others};
use crate::model::key::keys;
use crate::model::{Expr, Model, Unit};

pub(super) fn check(model: &Model, heads: &Heads<'_>, found: &mut Vec<Diagnostic>) {
    let of_tokens = if model.has_tokens() { model.layers().outside } else { HashSet::new() };
    // In ABNF, `"a" / "A"` is a habit that some files have hundreds of times.
    let mut cases = Vec::new();
    for head in &heads.list {
        let unit = if of_tokens.contains(head.name) { Unit::Tokens } else { model.unit };
        repeated(head, unit, &mut cases, found);
        for alternative in &head.alternatives {
            alternative.walk(&mut |item| {
                head.group(item).inspect(|group| repeated(group, unit, &mut cases, found));
            });
        }
    }
    if let Some(&span) = cases.first() {
        let others = like_others(cases.len());
        let message =
            format!("this alternative is there twice, since quoted text ignores case{others}");
        let help = "remove it, or write `%s\"text\"` where case matters";
        found.push(Diagnostic::warning(Lint::Duplicate, span, message).help(help));
    }
}

fn repeated(choice: &Choice<'_>, unit: Unit, cases: &mut Vec<Span>, found: &mut Vec<Diagnostic>) {
    if choice.alternatives.len() > 1 {
        let mut seen = HashSet::new();
        for alternative in choice.alternatives.iter().filter(|&&a| !is_broken(a)) {
            if seen.insert(keys(&alternative.items, unit)) {
                continue;
            }
            if alternative.has(&|it| matches!(it, Expr::Caseless(_))) {
                cases.push(alternative.span);
            } else {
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
