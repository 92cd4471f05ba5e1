//! What can be said of a file only once its start symbol is known.

use std::collections::{HashMap, HashSet};

use crate::build::edit::Extents;
use crate::build::parsed::Parsed;
use crate::format::Format;
use crate::text::source::Sources;
use cky_grammar::diagnostic::{Diagnostic, Lint, Severity};
use cky_grammar::model::{Alternative, Expr, Item, Model, Rule, Spanned, Strictness};

pub(crate) fn review(format: Format, parsed: &mut Parsed, sources: &Sources) {
    if format != Format::Cky {
        drop_impossible(parsed);
    }
    // Our own syntax must be right, and in the other two an error is no matter of one rule alone.
    if !matches!(format, Format::Cky | Format::Classroom | Format::Jflap) {
        forgive_unreached(parsed);
    }
    if parsed.errors() == 0 {
        let warning = empty_language(parsed, sources);
        parsed.diagnostics.extend(warning);
    }
}

/// Leaves out the alternatives of probability zero, which training writes.
fn drop_impossible(Parsed { model, diagnostics, .. }: &mut Parsed) {
    let (mut first, mut count) = (None, 0);
    for rule in &mut model.rules {
        rule.alternatives.retain(|alternative| {
            let zero = alternative.weight.filter(|weight| weight.value == 0.0);
            (first, count) = (first.or(zero), count + usize::from(zero.is_some()));
            zero.is_none()
        });
    }
    diagnostics.extend(first.map(|weight| {
        let others = if count > 1 { format!(", like {} more", count - 1) } else { String::new() };
        let message = format!("this alternative has probability zero and was left out{others}");
        Diagnostic::warning(Lint::Notation, weight.span, message)
            .help("remove it, or give it a positive weight")
    }));
}

fn start(model: &Model) -> &Spanned<String> {
    model.start.as_ref().unwrap_or(&model.rules[0].name)
}

fn by_head(model: &Model) -> HashMap<&str, Vec<&Alternative>> {
    let mut heads: HashMap<&str, Vec<&Alternative>> = HashMap::new();
    for rule in &model.rules {
        heads.entry(&rule.name.value).or_default().extend(&rule.alternatives);
    }
    heads
}

/// The names that the start symbol and the lexer lead to, and all the items of their rules.
fn reach(model: &Model) -> (HashSet<&str>, Vec<&Item>) {
    let heads = by_head(model);
    let tokens = model.rules.iter().filter(|rule| rule.marks.token.is_some());
    let mut names: HashSet<&str> = tokens.map(|rule| rule.name.value.as_str()).collect();
    names.insert(&start(model).value);
    let mut pending: Vec<&Alternative> = model.skip.iter().collect();
    pending.extend(names.iter().filter_map(|name| heads.get(name)).flatten());
    let mut items = Vec::new();
    while let Some(alternative) = pending.pop() {
        alternative.walk(&mut |item| {
            items.push(item);
            if let Expr::Name(name) = &item.value
                && names.insert(name)
            {
                pending.extend(heads.get(name.as_str()).into_iter().flatten());
            }
        });
    }
    (names, items)
}

/// Makes a warning of each error in a rule that is never reached, and empties that rule.
fn forgive_unreached(Parsed { model, diagnostics, .. }: &mut Parsed) {
    let (reached, items) = reach(model);
    let is_idle = |rule: &Rule| !reached.contains(rule.name.value.as_str());
    let idle: Vec<bool> = model.rules.iter().map(is_idle).collect();
    // A rule that could not be read may use any other.
    if !idle.contains(&true) || items.iter().any(|item| matches!(item.value, Expr::Invalid)) {
        return;
    }
    let extents = Extents::new(&model.rules);
    let idle_rule = |found: &Diagnostic| {
        let is_error = found.severity() == Severity::Error;
        extents.rule_at(found.span).filter(|&rule| is_error && idle[rule])
    };
    diagnostics
        .extend(cky_grammar::check::check(model).into_iter().filter(|e| idle_rule(e).is_some()));
    let weighted =
        model.rules.iter().flat_map(|rule| &rule.alternatives).any(|a| a.weight.is_some());
    for found in diagnostics {
        let Some(index) = idle_rule(found) else { continue };
        let Rule { name: Spanned { value: name, span }, alternatives, .. } =
            &mut model.rules[index];
        found.lint = Some(Lint::Notation);
        found.message = format!("{}; the start symbol does not need `{name}`", found.message);
        let items = vec![Spanned { value: Expr::Set(Vec::new()), span: *span }];
        let weight = weighted.then_some(Spanned { value: 1.0, span: *span });
        *alternatives = vec![Alternative { items, weight, span: *span }];
    }
}

/// Says so if the start symbol derives no word, with the likeliest cause.
fn empty_language(parsed: &Parsed, sources: &Sources) -> Option<Diagnostic> {
    let model = &parsed.model;
    let start = start(model);
    let heads = by_head(model);
    let (_, items) = reach(model);
    let is_missing = |item: &&&Item| match &item.value {
        Expr::Name(name) => !heads.contains_key(name.as_str()),
        value => matches!(value, Expr::Prose(_)),
    };
    let missing = items.iter().filter(is_missing).min_by_key(|item| item.span);
    let fails_anyway = missing.is_some() && model.strictness == Strictness::Specification;
    let own = heads.get(start.value.as_str())?;
    if fails_anyway || Derivers::new(model).derives(&start.value) {
        return None;
    }

    let doubt = parsed.diagnostics.iter().find(|found| found.lint == Some(Lint::Notation));
    let cause = if let Some(missing) = missing {
        let written = sources.written(missing.span);
        let stands_alone = heads.values().flatten().any(|all| all.span == missing.span);
        if matches!(missing.value, Expr::Name(_)) && stands_alone {
            format!("`{written}` has no rule; if it is the empty word, pass `--epsilon {written}`")
        } else {
            format!("`{written}` matches nothing until a rule spells it out")
        }
    } else if let Some(doubt) = doubt {
        format!("the likely cause is that {}", doubt.message)
    } else if heads.values().all(|all| all.len() == 1) && own[0].items.len() > 1 {
        "no rule has a second alternative; if commas or spaces part them, write `|`".to_owned()
    } else {
        "some rule needs an alternative that does not recur".to_owned()
    };
    let head = model.rules.iter().find(|rule| rule.name.value == start.value)?;
    let message = format!("the language is empty: `{}` matches no input", start.value);
    Some(Diagnostic::warning(Lint::Unproductive, head.name.span, message).help(cause))
}

/// Finds the heads that derive a word. A *node* is a head, a group or an alternative, and derives
/// one once as many of its parts do as it awaits: all for an alternative, and otherwise one.
#[derive(Default)]
struct Derivers<'a> {
    heads: HashMap<&'a str, usize>,
    /// For each node, how many parts it awaits, and the nodes that it is a part of.
    nodes: Vec<(usize, Vec<usize>)>,
}

impl<'a> Derivers<'a> {
    fn new(model: &'a Model) -> Self {
        let mut this = Self::default();
        for rule in &model.rules {
            let head = this.head(&rule.name.value);
            this.choice(head, &rule.alternatives);
        }
        this
    }

    fn node(&mut self, awaits: usize, wholes: Vec<usize>) -> usize {
        self.nodes.push((awaits, wholes));
        self.nodes.len() - 1
    }

    fn head(&mut self, name: &'a str) -> usize {
        let head = self.heads.get(name).copied().unwrap_or_else(|| self.node(1, Vec::new()));
        *self.heads.entry(name).or_insert(head)
    }

    fn choice(&mut self, whole: usize, alternatives: &'a [Alternative]) {
        for alternative in alternatives {
            let parts: Vec<usize> = alternative.items.iter().filter_map(|i| self.part(i)).collect();
            let node = self.node(parts.len(), vec![whole]);
            for part in parts {
                self.nodes[part].1.push(node);
            }
        }
    }

    /// The node that `item` cannot do without.
    fn part(&mut self, item: &'a Item) -> Option<usize> {
        match &item.value {
            Expr::Name(name) => Some(self.head(name)),
            Expr::Prose(_) => Some(self.node(1, Vec::new())),
            Expr::Repeat { item, min: 1.., .. }
            | Expr::Separated { item, min: 1.., .. }
            | Expr::Difference(item, _) => self.part(item),
            Expr::Group(alternatives) => {
                let group = self.node(1, Vec::new());
                self.choice(group, alternatives);
                Some(group)
            }
            _ => None,
        }
    }

    fn derives(mut self, name: &str) -> bool {
        let mut ready: Vec<usize> =
            (0..self.nodes.len()).filter(|&n| self.nodes[n].0 == 0).collect();
        while let Some(node) = ready.pop() {
            for whole in std::mem::take(&mut self.nodes[node].1) {
                let awaits = &mut self.nodes[whole].0;
                ready.extend((*awaits == 1).then_some(whole));
                *awaits = awaits.saturating_sub(1);
            }
        }
        self.nodes[self.heads[name]].0 == 0
    }
}
