//! Walks over a model that is already read, and changes to it.

use std::collections::HashSet;

use cky_grammar::diagnostic::Span;
use cky_grammar::model::{Alternative, Expr, Item, Model, Rule};

/// One with no weight.
pub(crate) fn alternative(items: Vec<Item>, span: Span) -> Alternative {
    Alternative { items, weight: None, span }
}

/// Calls `visit` on every item of `alternatives` at any depth, an item after its parts.
pub(crate) fn each_item(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Item)) {
    alternatives.iter_mut().flat_map(|all| &mut all.items).for_each(|item| item.walk_mut(visit));
}

/// The items of the rules with these `names`, at any depth, each with the name of its rule.
pub(crate) fn items<'a>(model: &'a Model, names: &HashSet<&str>) -> Vec<(&'a str, &'a Item)> {
    let mut items = Vec::new();
    for Rule { name, alternatives, .. } in &model.rules {
        for alternative in alternatives.iter().filter(|_| names.contains(&*name.value)) {
            alternative.walk(&mut |item| items.push((&*name.value, item)));
        }
    }
    items
}

/// Where `span` lies once its text begins `by` bytes later.
pub(crate) fn shifted(span: Span, by: usize) -> Span {
    Span::new(span.start + by, span.end + by)
}

/// Puts each span of `rule` where `to` says.
pub(crate) fn relocate(rule: &mut Rule, to: &dyn Fn(Span) -> Span) {
    let own = |alternative: &mut Alternative| {
        alternative.span = to(alternative.span);
        alternative.weight.iter_mut().for_each(|weight| weight.span = to(weight.span));
    };
    rule.alternatives.iter_mut().for_each(own);
    each_item(&mut rule.alternatives, &mut |item| {
        item.span = to(item.span);
        if let Expr::Group(alternatives) = &mut item.value {
            alternatives.iter_mut().for_each(own);
        }
    });
    let marks = &mut rule.marks;
    let spans = [
        Some(&mut rule.name.span),
        marks.token.as_mut().map(|it| &mut it.span),
        marks.label.as_mut().map(|it| &mut it.span),
        marks.level.as_mut().map(|it| &mut it.span),
        marks.enclosure.as_mut().map(|it| &mut it.span),
        marks.lazy.as_mut(),
        marks.verbatim.as_mut(),
    ];
    for span in spans.into_iter().flatten() {
        *span = to(*span);
    }
}

/// From the head of a rule to the end of its last alternative.
pub(crate) fn extent(rule: &Rule) -> Span {
    let weights = rule.alternatives.iter().filter_map(|all| Some(all.weight?.span));
    rule.alternatives.iter().map(|all| all.span).chain(weights).fold(rule.name.span, Span::to)
}

/// Finds the rule that a place lies in.
pub(crate) struct Extents(Vec<(Span, usize)>);

impl Extents {
    pub fn new(rules: &[Rule]) -> Self {
        // A core rule of ABNF has no text, but the span of the name that first uses it.
        let written = |(span, index): &(Span, usize)| *span != rules[*index].name.span;
        let mut extents: Vec<_> = rules.iter().map(extent).zip(0..).filter(written).collect();
        extents.sort_unstable();
        Self(extents)
    }

    pub fn rule_at(&self, place: Span) -> Option<usize> {
        let before = self.0.partition_point(|(extent, _)| extent.start <= place.start);
        let &(extent, index) = self.0[..before].last()?;
        (place != Span::default() && place.end <= extent.end).then_some(index)
    }
}
