//! The words that stand for unknown words, and the shapes that choose among them.

use std::collections::HashSet;

use super::items;
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Expr, Model, Unit};

pub(super) fn check(model: &Model, found: &mut Vec<Diagnostic>) {
    let Some(first) = model.unknown.first() else { return };
    if model.unit != Unit::Words {
        let message = "`unknown` stands in for words, but the input is not words";
        found.push(Diagnostic::error(first.word.span, message).help("add `#![words]`"));
        return;
    }
    let (mut words, mut letters) = (HashSet::new(), Vec::new());
    model.walk(&mut |item| match &item.value {
        Expr::Text(text) => words.extend(text.split_whitespace()),
        Expr::Set(ranges) => letters.extend(ranges),
        _ => {}
    });
    let mut takes_all = None;
    for unknown in &model.unknown {
        let (word, span) = (unknown.word.value.as_str(), unknown.word.span);
        let in_range = |c: char| letters.iter().any(|range| range.contains(&c.into()));
        if !words.contains(word) && !word.parse().is_ok_and(in_range) {
            let help = format!("use it where an unknown word may stand, as in `Noun -> {word:?};`");
            found
                .push(Diagnostic::error(span, format!("no rule has the word {word:?}")).help(help));
        } else if let Some(earlier) = takes_all {
            let message = format!("every unknown word already stands for {earlier:?}");
            let help = "the first `unknown` that matches counts: put the one with no shape last";
            found.push(Diagnostic::warning(Lint::Unreachable, span, message).help(help));
        }
        takes_all = takes_all.or(unknown.shape.is_empty().then_some(word));

        items::check_shape(&unknown.shape, found);
        let mut weights: Vec<_> = unknown.shape.iter().filter_map(|a| a.weight).collect();
        for alternative in &unknown.shape {
            alternative.walk(&mut |item| match &item.value {
                Expr::Name(name) => {
                    let message = "the shape of an unknown word cannot name a rule";
                    let help = format!("write its characters out, or {name:?} for the text itself");
                    found.push(Diagnostic::error(item.span, message).help(help));
                }
                Expr::Group(group) => weights.extend(group.iter().filter_map(|a| a.weight)),
                _ => {}
            });
        }
        found.extend(weights.first().map(|weight| {
            Diagnostic::error(weight.span, "the shape of an unknown word takes no probability")
                .help(format!("give it to the rules that have the word {word:?}"))
        }));
    }
}
