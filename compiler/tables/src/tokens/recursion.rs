//! Writes out to a fixed depth the tokens of ANTLR that use themselves between other symbols.
//!
//! Where an inner opening may also be plain text, the automaton grows exponentially with the depth. So each
//! cycle of rules is tried by itself, and goes as deep as its own automaton stays small.

use std::collections::{HashMap, HashSet};

use super::automaton::automaton;
use super::items::alone;
use crate::collections::Graph;
use crate::normal::Symbol;
use crate::regular::Cap;
use cky_grammar::diagnostic::{Diagnostic, Lint};
use cky_grammar::limits::{DFA_WORK, TOKEN_DEPTH, TOKEN_STATES};
use cky_grammar::model::{Expr, Item, Marks, Rule, Spanned, Unit};

/// Leaves only regular recursion in `rules`, each of which has a head of its own. Returns a warning for
/// each cycle among the `reached`.
pub(super) fn unroll(
    rules: &mut Vec<Rule>,
    reached: &HashSet<&str>,
    unit: Unit,
) -> Vec<Diagnostic> {
    let symbols: HashMap<&str, Symbol> =
        rules.iter().map(|rule| &*rule.name.value).zip(Symbol::all(rules.len())).collect();
    // Each use, and where it is written unless it ends its rule. One that does is a loop, and goes no deeper.
    let mut uses = Vec::new();
    for (user, rule) in Symbol::all(rules.len()).zip(&*rules) {
        rule.uses(&mut |item, name, is_last| {
            uses.extend(
                symbols.get(name).map(|&used| (user, used, (!is_last).then_some(item.span.start))),
            );
        });
    }
    let graph = Graph::new(rules.len(), uses.iter().map(|it| (it.0, it.1)));
    let (components, mut warnings) = (graph.components(), Vec::new());
    let mut inner = vec![HashSet::new(); components.members.len()];
    for (user, used, place) in uses {
        inner[components.of[user]]
            .extend(place.filter(|_| components.of[user] == components.of[used]));
    }
    // The cycles below one come first, and are regular by the time that it is tried.
    // By rule, one that was written and that it is a level of, or else itself.
    let mut origins: Vec<Symbol> = Symbol::all(rules.len()).collect();
    for (members, inner) in components.members.iter().zip(inner).filter(|it| !it.1.is_empty()) {
        let mut cycle: Vec<Rule> =
            members.iter().map(|member| rules[member.index()].clone()).collect();
        cycle.sort_by_key(|rule| rule.name.span);
        let Spanned { value: name, span } = &cycle[0].name;
        if !reached.contains(&**name) {
            continue;
        }
        let below = graph.reachable(members[0]);
        let is_below = |&(_, origin): &(&Rule, &Symbol)| {
            below[*origin] && components.of[*origin] != components.of[members[0]]
        };
        let others: Vec<Rule> =
            rules.iter().zip(&origins).filter(is_below).map(|it| it.0.clone()).collect();
        let fits = |&depth: &u32| {
            let root = |rule: &Rule| {
                (alone(Item { value: Expr::Name(rule.name.value.clone()), span: *span }), false)
            };
            let (all, cap) =
                (levels(&cycle, &inner, depth), Cap { states: TOKEN_STATES, work: DFA_WORK });
            automaton(
                cycle.iter().map(root).collect(),
                &[],
                [&all[..], &others].concat(),
                unit,
                cap,
            )
            .is_ok()
        };
        let depth = (2..=TOKEN_DEPTH).take_while(fits).last().unwrap_or(1);
        let mut levels = levels(&cycle, &inner, depth).into_iter();
        for (member, rule) in members.iter().zip(&mut levels) {
            rules[member.index()] = rule;
        }
        rules.extend(levels);
        origins.resize(rules.len(), members[0]);
        let message = format!("`{name}` is recursive, and is followed only to a depth of {depth}");
        let help = "a token that nests deeper is cut otherwise than by ANTLR; let a parser rule do such nesting";
        warnings.push(Diagnostic::warning(Lint::Notation, *span, message).help(help));
    }
    warnings
}

/// The rules of `cycle` once for each depth up to the `last`. The uses that begin at the `inner` places go deeper.
fn levels(cycle: &[Rule], inner: &HashSet<usize>, last: u32) -> Vec<Rule> {
    let own: HashSet<&str> = cycle.iter().map(|rule| &*rule.name.value).collect();
    let at = |name: &str, depth: u32| {
        if depth == 0 { name.to_owned() } else { format!("{name}#{depth}") }
    };
    let mut rules = Vec::new();
    for depth in 0..=last {
        for Rule { name, mut alternatives, .. } in cycle.iter().cloned() {
            for item in alternatives.iter_mut().flat_map(|it| &mut it.items) {
                item.walk_mut(&mut |item| {
                    if let Expr::Name(name) = &item.value
                        && own.contains(&**name)
                    {
                        item.value = match depth + u32::from(inner.contains(&item.span.start)) {
                            depth if depth > last => Expr::Group(Vec::new()),
                            depth => Expr::Name(at(name, depth)),
                        };
                    }
                });
            }
            let name = Spanned { value: at(&name.value, depth), ..name };
            rules.push(Rule { name, alternatives, marks: Marks::default() });
        }
    }
    rules
}
