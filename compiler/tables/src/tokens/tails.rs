//! Takes off the end of a token what no automaton of its text can match: look-ahead, and the rest of a
//! `#[nested]` or a `#[fenced]` rule after its opening.
//!
//! A token that can end in several such ways is taken apart into *variants*, one for each.

use std::collections::{HashMap, HashSet};
use std::slice;

use super::items::alone;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::limits::{NESTING, TOKEN_ENDS};
use cky_grammar::model::{Alternative, Enclosed, Expr, Item, Marks, Node, Rule, Spanned};

/// Some of the texts of a token. Its items hold nothing of the above, and none ignores case.
#[derive(Clone, Default)]
pub(super) struct Variant<'a> {
    pub(super) items: Vec<Item>,
    /// Indices of [`Tails::aheads`], all of which must hold after it.
    pub(super) aheads: Vec<usize>,
    /// If it is an opening, the rule and the alternative of that.
    pub(super) opens: Option<(&'a Rule, Enclosed<'a>)>,
    /// The index of the item at which each part begins that has a name or follows one.
    pub(super) parts: Vec<usize>,
}

pub(super) struct Tails<'a> {
    rules: HashMap<&'a str, Vec<&'a Rule>>,
    /// The rules that have such an end, or use one that has.
    special: HashSet<&'a str>,
    /// What each look-ahead seeks, and whether it is negated.
    pub(super) aheads: Vec<(Item, bool)>,
    /// The rules that variants use: the plain ones, and one for each run of items that ignores case.
    pub(super) helpers: Vec<Rule>,
    /// The rules that are being taken apart.
    open: Vec<&'a Rule>,
    work: usize,
}

impl<'a> Tails<'a> {
    pub(super) fn new(inside: &[&'a Rule]) -> Self {
        let (mut rules, mut users) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        let mut pending = Vec::new();
        for &rule in inside {
            let head = rule.name.value.as_str();
            rules.entry(head).or_default().push(rule);
            pending.extend(rule.marks.enclosure.map(|_| head));
            for alternative in &rule.alternatives {
                alternative.walk(&mut |item| match &item.value {
                    Expr::Name(name) => users.entry(name.as_str()).or_default().push(head),
                    Expr::Ahead { .. } => pending.push(head),
                    _ => {}
                });
            }
        }
        let mut special = HashSet::new();
        while let Some(head) = pending.pop() {
            if special.insert(head) {
                pending.extend(users.get(head).into_iter().flatten());
            }
        }
        let plain = inside.iter().filter(|rule| !special.contains(&*rule.name.value));
        let helpers = plain.map(|&rule| rule.clone()).collect();
        Self { rules, special, aheads: Vec::new(), helpers, open: Vec::new(), work: 0 }
    }

    /// The first part of `items` that must come last.
    pub(super) fn find<'i>(&self, items: &'i [Item]) -> Option<&'i Item> {
        let mut found = None;
        for item in items {
            item.walk(&mut |part| match &part.value {
                Expr::Name(name) if !self.special.contains(name.as_str()) => {}
                Expr::Name(_) | Expr::Ahead { .. } => _ = found.get_or_insert(part),
                _ => {}
            });
        }
        found
    }

    /// What stands for `items`, which have more after them and are in a rule that is `caseless` or not.
    pub(super) fn plain(
        &mut self,
        items: &[Item],
        caseless: bool,
    ) -> Result<Vec<Item>, Diagnostic> {
        if let Some(item) = self.find(items) {
            return Err(misplaced(item));
        }
        let mut items = items.to_vec();
        for item in &mut items {
            if let Expr::Named(_, inner) = &item.value {
                *item = (**inner).clone();
            }
        }
        let Some(span) = items.first().map(|item| item.span).filter(|_| caseless) else {
            return Ok(items);
        };
        let name = format!("\0caseless {}", self.helpers.len());
        self.helpers.push(Rule {
            name: Spanned { value: name.clone(), span },
            alternatives: vec![Alternative { items, weight: None, span }],
            marks: Marks { ignore_case: true, ..Marks::default() },
        });
        Ok(vec![Item { value: Expr::Name(name), span }])
    }

    /// `items` without the look-ahead at their end, and that.
    pub(super) fn strip<'i>(
        &mut self,
        mut items: &'i [Item],
        caseless: bool,
    ) -> Result<(&'i [Item], Vec<usize>), Diagnostic> {
        let mut aheads = Vec::new();
        while let [front @ .., Item { value: Expr::Ahead { item, negated }, span }] = items {
            let sought = self.plain(slice::from_ref(item), caseless)?.remove(0);
            aheads.push(self.aheads.len());
            self.aheads.push((Item { span: *span, ..sought }, *negated));
            items = front;
        }
        Ok((items, aheads))
    }

    /// The variants of a sequence that ends a token.
    pub(super) fn variants(
        &mut self,
        items: &[Item],
        caseless: bool,
    ) -> Result<Vec<Variant<'a>>, Diagnostic> {
        let (rest, aheads) = self.strip(items, caseless)?;
        let (front, mut variants) = match rest {
            [front @ .., last] if self.find(slice::from_ref(last)).is_some() => {
                let variants = self.last(last, caseless)?;
                if !aheads.is_empty() && variants.iter().any(|variant| variant.opens.is_some()) {
                    return Err(misplaced(last));
                }
                (front, variants)
            }
            _ => (rest, vec![Variant::default()]),
        };
        let front = self.plain(front, caseless)?;
        for variant in &mut variants {
            variant.items.splice(..0, front.iter().cloned());
            variant.parts.iter_mut().for_each(|index| *index += front.len());
            variant.aheads.extend(&aheads);
        }
        Ok(variants)
    }

    fn last(&mut self, item: &Item, caseless: bool) -> Result<Vec<Variant<'a>>, Diagnostic> {
        let mut variants = Vec::new();
        match &item.value {
            Expr::Name(name) => {
                for rule in self.rules[name.as_str()].clone() {
                    variants.extend(self.rule(rule, item)?);
                }
            }
            Expr::Group(group) => {
                for alternative in group {
                    variants.extend(self.variants(&alternative.items, caseless)?);
                }
            }
            Expr::Repeat { item, min: 0, max: Some(1) } => {
                variants = self.variants(slice::from_ref(item), caseless)?;
                variants.push(Variant::default());
            }
            // `parser!` makes a token of each alternative of one, less what the earlier ones match.
            Expr::Difference(kept, removed)
                if self.open.last().is_some_and(|rule| rule.marks.node == Node::Hidden) =>
            {
                let mut removed = self.variants(slice::from_ref(removed), caseless)?;
                removed.retain(|variant| variant.opens.is_none() && variant.aheads.is_empty());
                variants = self.variants(slice::from_ref(kept), caseless)?;
                for variant in variants.iter_mut().filter(|variant| variant.opens.is_none()) {
                    let sides = [slice::from_ref(variant), &removed].map(|it| group(it, item.span));
                    let [kept, removed] = sides.map(Box::new);
                    variant.items = vec![Item { value: Expr::Difference(kept, removed), ..*item }];
                }
            }
            _ => return Err(misplaced(self.find(slice::from_ref(item)).unwrap_or(item))),
        }
        self.work += variants.len();
        if self.work > TOKEN_ENDS {
            let message = format!("the tokens are past the limit of {TOKEN_ENDS} ways to end");
            let help = "write the look-ahead once, at the end of the token itself";
            return Err(Diagnostic::error(item.span, message).help(help));
        }
        Ok(variants)
    }

    /// The variants of a `rule` that is used `here`.
    fn rule(&mut self, rule: &'a Rule, here: &Item) -> Result<Vec<Variant<'a>>, Diagnostic> {
        let (name, caseless) = (&rule.name.value, rule.marks.ignore_case);
        if self.open.len() == NESTING || self.open.iter().any(|open| open.name.value == *name) {
            let message = match self.open.len() {
                NESTING => format!("`{name}` lies more than {NESTING} rules deep in a token"),
                _ => format!("`{name}` must end a token, and so cannot use itself"),
            };
            let help = "write the repetition with `*` or `+`, and what ends the token after it";
            return Err(Diagnostic::error(here.span, message).help(help));
        } else if let Some(span) = rule.marks.lazy {
            let message = format!("the lazy rule `{name}` cannot end in look-ahead or an opening");
            let help = "mark it `#[fenced]` instead, which also ends at the first closing";
            return Err(Diagnostic::error(span, message).help(help));
        }
        self.open.push(rule);
        let mut variants = Vec::new();
        for alternative in &rule.alternatives {
            match rule.marks.enclosure.and_then(|_| Enclosed::new(alternative)) {
                Some(enclosed) => variants.extend(self.openings(rule, enclosed)?),
                None => variants.extend(self.variants(&alternative.items, caseless)?),
            }
        }
        self.open.pop();
        Ok(variants)
    }

    /// The variants of the opening of one alternative of `rule`.
    pub(super) fn openings(
        &mut self,
        rule: &'a Rule,
        enclosed: Enclosed<'a>,
    ) -> Result<Vec<Variant<'a>>, Diagnostic> {
        let (caseless, opens) = (rule.marks.ignore_case, Some((rule, enclosed)));
        let is_named = |item: &Item| matches!(item.value, Expr::Named(..));
        let Some(first) = enclosed.opening.iter().position(is_named) else {
            let variants = self.edge(enclosed.opening, caseless)?.into_iter();
            return Ok(variants.map(|variant| Variant { opens, ..variant }).collect());
        };
        let (opening, aheads) = self.strip(enclosed.opening, caseless)?;
        let (mut items, mut parts) = (self.plain(&opening[..first], caseless)?, Vec::new());
        for part in Enclosed::parts(&opening[first..]) {
            parts.push(items.len());
            items.extend(self.plain(part, caseless)?);
        }
        Ok(vec![Variant { items, aheads, opens, parts }])
    }

    /// The variants of an opening or a closing, which can have no other in it.
    pub(super) fn edge(
        &mut self,
        items: &[Item],
        caseless: bool,
    ) -> Result<Vec<Variant<'a>>, Diagnostic> {
        let variants = self.variants(items, caseless)?;
        match variants.iter().find_map(|variant| variant.opens).zip(items.last()) {
            Some(((rule, _), last)) => {
                let message =
                    format!("`{}` cannot be part of an opening or a closing", rule.name.value);
                Err(Diagnostic::error(last.span, message)
                    .help("write the text that it begins with"))
            }
            None => Ok(variants),
        }
    }
}

/// Any of `variants`.
fn group(variants: &[Variant<'_>], span: Span) -> Item {
    let alternative = |variant: &Variant<'_>| Alternative {
        items: variant.items.clone(),
        ..alone(Item { value: Expr::Invalid, span })
    };
    Item { value: Expr::Group(variants.iter().map(alternative).collect()), span }
}

fn misplaced(item: &Item) -> Diagnostic {
    let (message, help) = match &item.value {
        Expr::Name(name) => (
            format!(
                "`{name}` must come last in a token, since it is nested or fenced, or looks ahead"
            ),
            "let the token end with it, and leave what follows or repeats to the rules; \
             what is skipped repeats by itself",
        ),
        _ => (
            "inside a token, look-ahead must come last".to_owned(),
            "move it to the end of the token, or write `!X` or `A - B` for what may come here",
        ),
    };
    Diagnostic::error(item.span, message).help(help)
}
