//! Two small operations on the items of a model.

use cky_grammar::model::{Alternative, Expr, Item};

pub(super) fn alone(item: Item) -> Alternative {
    Alternative { span: item.span, items: vec![item], weight: None }
}

/// Calls `visit` on every item that is not made of others, taking `!(…)` for one.
pub(super) fn each_leaf(alternatives: &mut [Alternative], visit: &mut impl FnMut(&mut Item)) {
    fn leaves(item: &mut Item, visit: &mut impl FnMut(&mut Item)) {
        match &mut item.value {
            // `&_` and `&!_` ask for any token, and make none of their own.
            Expr::Ahead { item, .. } if matches!(&item.value, Expr::Not(it) if it.is_empty()) => {}
            Expr::Group(alternatives) => each_leaf(alternatives, visit),
            Expr::Repeat { item, .. } | Expr::Ahead { item, .. } | Expr::Reluctant(item) => {
                leaves(item, visit);
            }
            Expr::Separated { item: first, separator: second, .. }
            | Expr::Difference(first, second) => {
                leaves(first, visit);
                leaves(second, visit);
            }
            _ => visit(item),
        }
    }
    alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|item| leaves(item, visit));
}
