//! Which rules of a grammar with tokens are made of characters, and which of tokens.

use std::collections::{HashMap, HashSet};
use std::slice;

use super::{Alternative, Expr, Item, Model, Rule, Ties};

/// The names of the rules on either side of the lexer. A rule that is used both inside a token and
/// outside is on both sides.
#[derive(Debug, Default)]
pub struct Layers<'a> {
    /// The `#[token]` rules.
    pub tokens: HashSet<&'a str>,
    /// The tokens, and all that they or `skip` use.
    pub inside: HashSet<&'a str>,
    /// The rules whose items are tokens; with no tokens, all rules.
    pub outside: HashSet<&'a str>,
}

impl Model {
    /// Whether its input is cut into tokens before it is parsed.
    #[must_use]
    pub fn has_tokens(&self) -> bool {
        self.ties == Ties::Order
            || !self.skip.is_empty()
            || self.layout.is_some()
            || self.rules.iter().any(|rule| rule.marks.token.is_some())
    }

    /// Whether its lexer has ANTLR's modes or `more`.
    #[must_use]
    pub fn has_modes(&self) -> bool {
        self.rules.iter().any(|rule| rule.marks.mode > 0 || !rule.marks.commands.is_empty())
    }

    /// The alternatives of each head, from all its rules.
    #[must_use]
    pub fn by_head(&self) -> HashMap<&str, Vec<&Alternative>> {
        let mut rules: HashMap<&str, Vec<&Alternative>> = HashMap::new();
        for rule in &self.rules {
            rules.entry(&rule.name.value).or_default().extend(&rule.alternatives);
        }
        rules
    }

    /// The heads that a start symbol, a token or `skip` leads to.
    #[must_use]
    pub fn reached(&self) -> HashSet<&str> {
        let mut roots: Vec<&str> = self.starts().iter().map(|start| &*start.value).collect();
        self.skip.iter().for_each(|alternative| names(alternative, &mut roots));
        for rule in self.rules.iter().filter(|rule| rule.marks.token.is_some()) {
            roots.push(&rule.name.value);
        }
        reach(&self.by_head(), roots, &HashSet::new())
    }

    /// Sorts the rules by their side of the lexer.
    #[must_use]
    pub fn layers(&self) -> Layers<'_> {
        let rules = self.by_head();
        let tokens = self.rules.iter().filter(|rule| rule.marks.token.is_some());
        let tokens: HashSet<&str> = tokens.map(|rule| rule.name.value.as_str()).collect();

        let mut roots: Vec<&str> = tokens.iter().copied().collect();
        self.skip.iter().for_each(|alternative| names(alternative, &mut roots));
        let fragments = self.rules.iter().filter(|rule| rule.marks.fragment);
        roots.extend(fragments.map(|rule| rule.name.value.as_str()));
        let inside = reach(&rules, roots, &HashSet::new());

        let roots = rules.keys().copied().filter(|name| !inside.contains(name));
        let roots =
            roots.chain(self.starts().into_iter().map(|start| start.value.as_str())).collect();
        let outside = reach(&rules, roots, &tokens);
        Layers { tokens, inside, outside }
    }
}

impl Rule {
    /// Calls `visit` on each name in a lexer rule of ANTLR, and says whether nothing can follow it there.
    pub fn uses<'a>(&'a self, visit: &mut dyn FnMut(&'a Item, &'a str, bool)) {
        self.alternatives.iter().for_each(|it| uses(&it.items, true, visit));
    }
}

fn uses<'a>(items: &'a [Item], is_last: bool, visit: &mut dyn FnMut(&'a Item, &'a str, bool)) {
    for (index, item) in items.iter().enumerate() {
        let is_last = is_last && index + 1 == items.len();
        match &item.value {
            Expr::Name(name) => visit(item, name, is_last),
            Expr::Group(group) => group.iter().for_each(|it| uses(&it.items, is_last, visit)),
            Expr::Repeat { item, max, .. } => {
                uses(slice::from_ref(item), is_last && *max == Some(1), visit);
            }
            Expr::Reluctant(item) => uses(slice::from_ref(item), false, visit),
            _ => {}
        }
    }
}

fn names<'a>(alternative: &'a Alternative, found: &mut Vec<&'a str>) {
    alternative.walk(&mut |item| {
        if let Expr::Name(name) = &item.value {
            found.push(name);
        }
    });
}

/// The rules that `pending` lead to, themselves included, without entering any of the `barred`.
fn reach<'a>(
    rules: &HashMap<&'a str, Vec<&'a Alternative>>,
    mut pending: Vec<&'a str>,
    barred: &HashSet<&str>,
) -> HashSet<&'a str> {
    let mut reached = HashSet::new();
    while let Some(name) = pending.pop() {
        if let Some(alternatives) = rules.get(name).filter(|_| !barred.contains(name))
            && reached.insert(name)
        {
            for alternative in alternatives {
                names(alternative, &mut pending);
            }
        }
    }
    reached
}
