//! Weights that are missing, out of range or do not sum to 1.
//!
//! One weight anywhere makes a grammar weighted. Then every choice needs weights, so repetition
//! whose count is a choice is refused. Whether cycles converge is for the compiler to find.
//!
//! Tokens, `skip`, lazy rules, differences and look-ahead become automata, which make no choices. What is used
//! only there takes no weights and may repeat.

use std::collections::HashSet;
use std::ptr;

use super::heads::{Choice, Heads, flaw, is_broken};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Alternative, Expr, Item, Model, Spanned};

/// How far from 1 a sum may be, since courses round their probabilities.
const TOLERANCE: f64 = 0.02;

pub(super) fn check(model: &Model, heads: &Heads<'_>, found: &mut Vec<Diagnostic>) {
    let mut written: Vec<_> = model.rules.iter().flat_map(|rule| &rule.alternatives).collect();
    written.extend(&model.skip);
    model.walk(&mut |item| {
        if let Expr::Group(group) = &item.value {
            written.extend(group);
        }
    });
    written.retain(|alternative| alternative.weight.is_some());
    if written.is_empty() {
        return;
    }
    let (mut choices, mut items) = (Vec::new(), Vec::new());
    for head in weighed(model, heads) {
        let from = items.len();
        head.alternatives.iter().for_each(|alternative| chosen(alternative, &mut items));
        choices.push(head.clone());
        choices.extend(items[from..].iter().filter_map(|item| head.group(item)));
    }
    let counted = choices.iter().flat_map(|choice| &choice.alternatives);
    let counted: HashSet<_> = counted.map(|&alternative| ptr::from_ref(alternative)).collect();
    let idle = written.into_iter().filter(|&written| !counted.contains(&ptr::from_ref(written)));
    found.extend(idle.filter_map(|a| a.weight).min_by_key(|weight| weight.span).map(|weight| {
        let message = "a probability means nothing inside a token, `skip`, a lazy rule or a `-`";
        flaw(model, Lint::WeightSum, weight.span, message.to_owned())
            .help("remove it: the rules that use them have the probabilities")
    }));

    let weights = || choices.iter().flat_map(|c| &c.alternatives).filter_map(|a| a.weight);
    let Some(first) = weights().min_by_key(|weight| weight.span) else { return };
    if model.ordered || model.rules.iter().any(|rule| rule.marks.ordered) {
        let message = "a grammar that is `ordered` cannot have weights";
        let help = "each says which parse is best: remove `ordered`, or the weights";
        found.push(Diagnostic::error(first.span, message).help(help));
        return;
    }
    let missing = choices.iter().flat_map(unweighted).count();
    if missing > 1 && missing > weights().count() {
        let message = format!("this alternative has a probability, but {missing} others have none");
        let error = Diagnostic::error(first.span, message);
        found.push(error.help("give every alternative a probability, or none"));
        return;
    }
    for choice in &choices {
        let before = found.len();
        found.extend(choice.alternatives.iter().filter_map(|a| out_of_range(a.weight?)));
        found.extend(unweighted(choice).map(|alternative| {
            let message = format!("an alternative of {} has no probability", choice.subject());
            Diagnostic::error(alternative.span, message)
                .help("write one after it, such as `[0.5]`: a weighted grammar needs them all")
        }));
        if found.len() == before && !model.unnormalized {
            found.extend(sum(model, choice));
        }
    }
    found.extend(items.into_iter().filter_map(repetition));
}

/// The nonterminals that are more than parts of automata.
fn weighed<'h, 'a>(model: &'a Model, heads: &'h Heads<'a>) -> Vec<&'h Choice<'a>> {
    let named = |item: &Item| match &item.value {
        Expr::Name(name) => heads.find(name),
        _ => None,
    };
    let (mut barred, mut pending) = (vec![false; heads.list.len()], Vec::new());
    for rule in &model.rules {
        if rule.marks.token.is_some() || rule.marks.lazy.is_some() || rule.marks.fragment {
            pending.extend(heads.find(&rule.name.value).inspect(|&head| barred[head] = true));
        }
    }
    model.skip.iter().for_each(|skip| skip.walk(&mut |item| pending.extend(named(item))));
    model.walk(&mut |item| {
        if matches!(item.value, Expr::Difference(..) | Expr::Ahead { .. }) {
            item.walk(&mut |part| pending.extend(named(part)));
        }
    });
    let mut part = vec![false; barred.len()];
    while let Some(head) = pending.pop() {
        if !std::mem::replace(&mut part[head], true) {
            for alternative in &heads.list[head].alternatives {
                alternative.walk(&mut |item| pending.extend(named(item)));
            }
        }
    }
    let starts = model.starts().into_iter().filter_map(|start| heads.find(&start.value));
    pending.extend((0..part.len()).filter(|&head| !part[head]).chain(starts));
    let (mut weighed, mut items) = (vec![false; part.len()], Vec::new());
    while let Some(head) = pending.pop() {
        if !barred[head] && !std::mem::replace(&mut weighed[head], true) {
            heads.list[head].alternatives.iter().for_each(|inner| chosen(inner, &mut items));
            pending.extend(items.drain(..).filter_map(named));
        }
    }
    heads.list.iter().zip(weighed).filter_map(|(head, weighed)| weighed.then_some(head)).collect()
}

/// Lists the items of `alternative` at any depth, but for the parts of differences and look-ahead.
fn chosen<'a>(alternative: &'a Alternative, items: &mut Vec<&'a Item>) {
    let mut parts_left = 0_usize;
    alternative.walk(&mut |item| {
        if parts_left == 0 {
            items.push(item);
            match item.value {
                Expr::Difference(..) | Expr::Ahead { .. } => item.walk(&mut |_| parts_left += 1),
                _ => return,
            }
        }
        parts_left -= 1;
    });
}

/// The error for `item`, if it repeats a number of times that is a choice.
fn repetition(item: &Item) -> Option<Diagnostic> {
    let example = match item.value {
        Expr::Repeat { min, max: Some(max), .. } if min < max => "Maybe -> X [0.5] | [0.5]",
        Expr::Repeat { min: 0, max: None, .. } => "Many -> Many X [0.5] | [0.5]",
        Expr::Repeat { max: None, .. } => "Many -> Many X [0.5] | X [0.5]",
        Expr::Separated { .. } => "Many -> Many ',' X [0.5] | X [0.5]",
        _ => return None,
    };
    let message = "in a weighted grammar, this repetition gives its counts no probabilities";
    let help = format!("write it out as a rule with its probabilities, such as `{example};`");
    Some(Diagnostic::error(item.span, message).help(help))
}

/// The alternatives that need a weight and have none.
fn unweighted<'a>(choice: &Choice<'a>) -> impl Iterator<Item = &'a Alternative> {
    let no_choice = choice.is_group && choice.alternatives.len() == 1;
    let alternatives = choice.alternatives.iter().copied();
    alternatives.filter(move |a| !no_choice && a.weight.is_none() && !is_broken(a))
}

fn out_of_range(weight: Spanned<f64>) -> Option<Diagnostic> {
    let (message, help) = match weight.value {
        value if !value.is_finite() => ("this weight is not finite", "write a number such as 0.25"),
        0.0 => ("this weight is zero", "remove the alternative, or give it a positive weight"),
        ..0.0 => ("this weight is negative", "write the probability itself, not its logarithm"),
        _ => return None,
    };
    Some(Diagnostic::error(weight.span, message).help(help))
}

fn sum(model: &Model, choice: &Choice<'_>) -> Option<Diagnostic> {
    let weight = |a: &&Alternative| a.weight.filter(|_| !is_broken(a)).map(|weight| weight.value);
    let sum: f64 = choice.alternatives.iter().map(weight).sum::<Option<f64>>()?;
    // The slack admits a sum of exactly 0.98 or 1.02, whichever way its terms were rounded.
    if choice.alternatives.is_empty() || (sum - 1.0).abs() <= TOLERANCE + 1e-9 {
        return None;
    }
    let shown: f64 = format!("{sum:.8e}").parse().unwrap_or(sum);
    let shown = if (1e-6..1e9).contains(&sum) { format!("{shown}") } else { format!("{shown:e}") };
    let message = format!("the probabilities of {} sum to {shown}, not 1", choice.subject());
    let help = "correct them, or mark the grammar `unnormalized` to use any positive weights";
    Some(flaw(model, Lint::WeightSum, choice.span, message).help(help))
}
