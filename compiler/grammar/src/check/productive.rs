//! Rules that derive no word, because their recursion has no way out.
//!
//! Only the cycle at fault is blamed, not the rules that depend on it: cycles are taken from the
//! bottom up, and each one that is blamed counts as mended from then on.

use super::heads::{Heads, flaw};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Alternative, Expr, Item, Model};

pub(super) fn check(model: &Model, heads: &Heads<'_>, found: &mut Vec<Diagnostic>) {
    let mut needs = Needs::new(heads, None);
    for component in components(&needs.blockers()) {
        // Every cycle passes through a nonterminal, and those come before the groups.
        let stuck = || {
            component
                .iter()
                .copied()
                .filter(|&node| node < heads.list.len() && !needs.derives[node])
        };
        let Some(culprit) = stuck().min_by_key(|&head| (!needs.always_recurs(head), head)) else {
            continue;
        };
        let head = &heads.list[culprit];
        let name = head.name;
        let (cause, help) = match stuck().filter(|&other| other != culprit).min() {
            _ if head.alternatives.is_empty() => {
                ("it has no alternatives".to_owned(), "give it one".to_owned())
            }
            Some(other) if !needs.always_recurs(culprit) => (
                format!("its recursion through `{}` never ends", heads.list[other].name),
                "give one of them an alternative that does not recur".to_owned(),
            ),
            _ => (
                format!("every alternative needs another `{name}`"),
                format!("add an alternative without `{name}`"),
            ),
        };
        let message = format!("`{name}` derives nothing: {cause}");
        found.push(flaw(model, Lint::Unproductive, head.span, message).help(help));
        needs.grant(component);
    }
}

pub(super) fn derives(heads: &Heads<'_>, head: usize) -> bool {
    Needs::new(heads, Some(heads.list.len())).derives[head]
}

/// What must derive a word for each nonterminal and group, the *nodes*, to derive one.
struct Needs {
    clauses: Vec<Clause>,
    /// For each node, its own clauses.
    owned: Vec<Vec<usize>>,
    /// For each node, the clauses that need it.
    users: Vec<Vec<usize>>,
    derives: Vec<bool>,
    /// The node of undefined names and prose, unless they are taken to be mended.
    missing: Option<usize>,
}

/// An alternative: `owner` derives a word once all that it `needs` do.
struct Clause {
    owner: usize,
    needs: Vec<usize>,
    pending: usize,
}

impl Needs {
    fn new(heads: &Heads<'_>, missing: Option<usize>) -> Self {
        let owned = vec![Vec::new(); heads.list.len() + 1];
        let mut this =
            Self { clauses: Vec::new(), owned, users: Vec::new(), derives: Vec::new(), missing };
        for (owner, head) in heads.list.iter().enumerate() {
            head.alternatives.iter().for_each(|alternative| this.add(heads, owner, alternative));
        }
        this.derives = vec![false; this.owned.len()];
        this.users = vec![Vec::new(); this.owned.len()];
        for (index, clause) in this.clauses.iter().enumerate() {
            clause.needs.iter().for_each(|&node| this.users[node].push(index));
        }
        this.grant(this.clauses.iter().filter(|c| c.pending == 0).map(|c| c.owner).collect());
        this
    }

    fn add(&mut self, heads: &Heads<'_>, owner: usize, alternative: &Alternative) {
        let needs: Vec<usize> =
            alternative.items.iter().filter_map(|item| self.node(heads, item)).collect();
        self.owned[owner].push(self.clauses.len());
        self.clauses.push(Clause { owner, pending: needs.len(), needs });
    }

    /// The node that `item` cannot do without.
    fn node(&mut self, heads: &Heads<'_>, item: &Item) -> Option<usize> {
        match &item.value {
            Expr::Name(name) => heads.find(name).or(self.missing),
            Expr::Prose(_) => self.missing,
            Expr::Repeat { item, min: 1.., .. }
            | Expr::Separated { item, min: 1.., .. }
            | Expr::Difference(item, _)
            | Expr::Reluctant(item) => self.node(heads, item),
            Expr::Group(alternatives) if !alternatives.is_empty() => {
                let group = self.owned.len();
                self.owned.push(Vec::new());
                for alternative in alternatives {
                    self.add(heads, group, alternative);
                }
                Some(group)
            }
            _ => None,
        }
    }

    /// Takes `nodes` to derive a word, and so everything that waited only for them.
    fn grant(&mut self, mut nodes: Vec<usize>) {
        while let Some(node) = nodes.pop() {
            if std::mem::replace(&mut self.derives[node], true) {
                continue;
            }
            for &user in &self.users[node] {
                let clause = &mut self.clauses[user];
                clause.pending -= 1;
                if clause.pending == 0 {
                    nodes.push(clause.owner);
                }
            }
        }
    }

    fn always_recurs(&self, node: usize) -> bool {
        self.owned[node].iter().all(|&clause| self.clauses[clause].needs.contains(&node))
    }

    /// For each node that derives nothing, those of its needs that derive nothing either.
    fn blockers(&self) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); self.owned.len()];
        for clause in self.clauses.iter().filter(|clause| !self.derives[clause.owner]) {
            edges[clause.owner].extend(clause.needs.iter().filter(|&&node| !self.derives[node]));
        }
        edges
    }
}

/// The strongly connected components, each after all that it leads to (Kosaraju's algorithm).
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    let postorder = |edges: &[Vec<usize>], root: usize, seen: &mut [bool]| {
        let (mut order, mut stack) = (Vec::new(), vec![(root, false)]);
        while let Some((node, done)) = stack.pop() {
            if done {
                order.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                stack.push((node, true));
                stack.extend(edges[node].iter().map(|&next| (next, false)));
            }
        }
        order
    };
    let mut seen = vec![false; edges.len()];
    let order: Vec<usize> =
        (0..edges.len()).flat_map(|root| postorder(&reversed, root, &mut seen)).collect();
    seen.fill(false);
    order.iter().rev().map(|&root| postorder(edges, root, &mut seen)).collect()
}
