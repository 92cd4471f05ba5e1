//! Weights that are missing, out of range or do not sum to 1.
//!
//! One weight anywhere makes a grammar weighted. Then every choice needs weights, so repetition
//! whose count is a choice is refused. Whether cycles converge is for the compiler to find.

use super::{Choice, flaw, is_broken};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Alternative, Expr, Model, Spanned};

/// How far from 1 a sum may be, since courses round their probabilities.
const TOLERANCE: f64 = 0.02;

pub(super) fn check(model: &Model, choices: &[Choice<'_>], found: &mut Vec<Diagnostic>) {
    let weights = || choices.iter().flat_map(|c| &c.alternatives).filter_map(|a| a.weight);
    let Some(first) = weights().min_by_key(|weight| weight.span) else { return };
    let missing = choices.iter().flat_map(unweighted).count();
    if missing > 1 && missing > weights().count() {
        let message = format!("this alternative has a probability, but {missing} others have none");
        let error = Diagnostic::error(first.span, message);
        found.push(error.help("give every alternative a probability, or none"));
        return;
    }
    for choice in choices {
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
    model.walk(&mut |item| {
        if let Expr::Repeat { min, max, .. } = item.value
            && max.is_none_or(|max| min < max)
        {
            let example = match (min, max) {
                (_, Some(_)) => "Maybe -> X [0.5] | [0.5]",
                (0, None) => "Many -> Many X [0.5] | [0.5]",
                (_, None) => "Many -> Many X [0.5] | X [0.5]",
            };
            let message =
                "in a weighted grammar, this repetition gives its counts no probabilities";
            let help =
                format!("write it out as a rule with its probabilities, such as `{example};`");
            found.push(Diagnostic::error(item.span, message).help(help));
        }
    });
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
