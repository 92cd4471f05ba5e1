//! Tells the signs that open a token from its body.
//!
//! An error says that a token breaks off only once it has opened. `"a` is a string with no end, but `/` is
//! no doc comment merely because `///` begins one.

use crate::regular::Part;

/// Marks the states of `part` in which a root has only had, and can only go on with, punctuation.
pub(super) fn mark(Part { automaton, alphabet }: &mut Part) {
    let mut is_sign = vec![true; alphabet.edge()];
    for (first, last, class) in alphabet.spans() {
        is_sign[class] &=
            first == last && char::from_u32(first).is_some_and(|c| c.is_ascii_punctuation());
    }
    let mut pending: Vec<(u16, u32)> = Vec::new();
    for &start in &automaton.entries {
        for (&next, _) in automaton.rows[usize::from(start)].iter().zip(&is_sign).filter(|it| *it.1)
        {
            pending
                .extend(automaton.labels[usize::from(next)].begun.iter().map(|&root| (next, root)));
        }
    }
    while let Some((state, root)) = pending.pop() {
        let (row, labels) = (&automaton.rows[usize::from(state)], &mut automaton.labels);
        let goes_on = |class: &usize| {
            let next = &labels[usize::from(row[*class])];
            next.whole.contains(&root) || next.begun.contains(&root)
        };
        let classes: Vec<usize> = (0..row.len().min(is_sign.len())).filter(goes_on).collect();
        let own = &mut labels[usize::from(state)];
        if classes.iter().all(|&class| is_sign[class]) && !own.unopened.contains(&root) {
            own.unopened.push(root);
            pending.extend(classes.into_iter().map(|class| (row[class], root)));
        }
    }
}
