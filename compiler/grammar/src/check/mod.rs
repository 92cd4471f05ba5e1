//! Everything that can be said against a grammar from its model alone.
//!
//! One mistake gives one diagnostic: whatever was already blamed, here or by a reader, is taken to
//! be right by every later check. Time is linear in the model, and nothing recurses on the graph
//! of rules.

mod context;
mod duplicates;
mod heads;
mod items;
mod marks;
mod names;
mod productive;
mod suggest;
mod unknown;
mod weights;

use crate::diagnostic::{Diagnostic, Span};
use crate::model::Model;
use heads::Heads;

/// Whether the rules of `name` derive any word, if undefined names and prose match nothing.
#[must_use]
pub fn derives(model: &Model, name: &str) -> bool {
    let heads = Heads::new(model);
    heads.find(name).is_some_and(|head| productive::derives(&heads, head))
}

/// The errors and warnings of `model`, in the order of their places. Warnings that the model
/// allows are among them.
#[must_use]
pub fn check(model: &Model) -> Vec<Diagnostic> {
    if model.rules.is_empty() {
        let error = Diagnostic::error(Span::default(), "the grammar has no rules");
        return vec![error.help("write at least one, such as `S -> a S b | ;`")];
    }
    let heads = Heads::new(model);
    let mut found = Vec::new();
    names::check(model, &heads, &mut found);
    productive::check(model, &heads, &mut found);
    items::check(model, &mut found);
    marks::check(model, &mut found);
    context::check(model, &mut found);
    unknown::check(model, &mut found);
    duplicates::check(model, &heads, &mut found);
    weights::check(model, &heads, &mut found);
    crate::diagnostic::sort(&mut found);
    found
}
