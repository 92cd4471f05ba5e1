//! All that the automaton of a lexer with a context must match, and from which of its starts.

use std::slice;

use cky_runtime::tables::Enclosure;

use super::inventory::Inventory;
use super::tails::{Tails, Variant};
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Alternative, Enclosed, Expr, Item, Model, Rule, Unit, Way};

/// The starts that every such lexer has. Any other is of one mode, opening or look-ahead.
pub(super) const MAIN: usize = 0;
pub(super) const VERBATIM: usize = 1;
pub(super) const MARGIN: usize = 2;

/// What it means that a root matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    /// The token, or after those the alternative of `skip`, of this index.
    Whole(usize),
    /// The same, and the index of the [`Opening`] that it is.
    Opening(usize, usize),
    /// A line break with its blanks. Only where verbatim text can come must the parser want one.
    Line { is_asked: bool },
    /// Text that ends in a closing, or else in a further opening.
    Body { closes: bool },
    /// Nothing: its states are of use by themselves.
    Probe,
}

pub(super) struct Root {
    pub(super) alternative: Alternative,
    pub(super) sense: Sense,
    /// Indices of [`Roots::aheads`].
    pub(super) aheads: Vec<usize>,
}

/// An [`Enclosure`], with indices of starts for its states.
pub(super) struct Opening<'a> {
    pub(super) rule: &'a Rule,
    pub(super) owner: usize,
    pub(super) body: usize,
    /// For each part, its own start, that of all that follows it, and the place of the name that depends on it.
    pub(super) parts: Vec<(usize, usize, Span)>,
    pub(super) closing: Vec<u16>,
}

#[derive(Default)]
pub(super) struct Roots<'a> {
    pub(super) list: Vec<Root>,
    /// By start, its roots.
    pub(super) starts: Vec<Vec<u32>>,
    /// The start of each of ANTLR's modes, if any rule has one or has commands.
    pub(super) modes: Vec<usize>,
    pub(super) openings: Vec<Opening<'a>>,
    /// For each look-ahead, the start of what it seeks, whether it is negated, and its place.
    pub(super) aheads: Vec<(usize, bool, Span)>,
}

impl<'a> Roots<'a> {
    pub(super) fn new(
        model: &Model,
        inventory: &Inventory,
        tails: &mut Tails<'a>,
    ) -> Result<Self, Diagnostic> {
        let mut this = Self { starts: vec![Vec::new(); 3], ..Self::default() };
        if model.has_modes() {
            let last = model.rules.iter().map(|rule| rule.marks.mode).max().unwrap_or(0);
            this.modes =
                (0..=last).map(|mode| if mode == 0 { MAIN } else { this.start() }).collect();
        }
        let (rules, modes) = (inventory.rules(model), this.modes.clone());
        let own = |owner: usize| {
            rules[owner].and_then(|rule| modes.get(rule.marks.mode)).map_or(MAIN, |it| *it)
        };
        let has_verbatim = inventory.tokens.iter().any(|token| token.is_verbatim);
        for (owner, token) in inventory.tokens.iter().enumerate() {
            let starts = match token.item.value {
                Expr::Layout(_) => continue,
                _ if token.is_verbatim => &[VERBATIM][..],
                _ if has_verbatim => &[MAIN, VERBATIM],
                _ => &[own(owner)],
            };
            for variant in tails.variants(slice::from_ref(&token.item), token.ignore_case)? {
                this.variant(variant, (owner, token.item.span), starts, model.unit, tails)?;
            }
        }
        for (skipped, owner) in model.skip.iter().zip(inventory.tokens.len()..) {
            for variant in tails.variants(&skipped.items, false)? {
                this.variant(variant, (owner, skipped.span), &[own(owner)], model.unit, tails)?;
            }
        }
        if let Some(span) = model.layout.as_ref().map(|layout| layout.span) {
            let item = |value: Expr| Item { value, span };
            let repeat =
                |value, min, max| item(Expr::Repeat { item: item(value).into(), min, max });
            let blanks = |min: u32| repeat(Expr::Set(vec![9..=9, 32..=32]), min, None);
            let text = |text: &str| Expr::Text(text.to_owned());
            let line = [repeat(text("\r"), 0, Some(1)), item(text("\n")), blanks(0)];
            this.add(&[MAIN], &line, &[], Sense::Line { is_asked: false }, span);
            this.add(&[MARGIN], &[blanks(1)], &[], Sense::Line { is_asked: false }, span);
            if has_verbatim {
                this.add(&[VERBATIM], &line, &[], Sense::Line { is_asked: true }, span);
            }
        }
        for (item, negated) in &tails.aheads {
            let start = this.probe(slice::from_ref(item), item.span);
            this.aheads.push((start, *negated, item.span));
        }
        Ok(this)
    }

    fn add(
        &mut self,
        starts: &[usize],
        items: &[Item],
        aheads: &[usize],
        sense: Sense,
        span: Span,
    ) {
        for &start in starts {
            self.starts[start].push(self.list.len() as u32);
        }
        let alternative = Alternative { items: items.to_vec(), weight: None, span };
        self.list.push(Root { alternative, sense, aheads: aheads.to_vec() });
    }

    fn start(&mut self) -> usize {
        self.starts.push(Vec::new());
        self.starts.len() - 1
    }

    /// A new start from which just `items` match.
    fn probe(&mut self, items: &[Item], span: Span) -> usize {
        let start = self.start();
        self.add(&[start], items, &[], Sense::Probe, span);
        start
    }

    /// Adds a `variant` of a token or of what is skipped.
    fn variant(
        &mut self,
        variant: Variant<'a>,
        (owner, span): (usize, Span),
        starts: &[usize],
        unit: Unit,
        tails: &mut Tails<'a>,
    ) -> Result<(), Diagnostic> {
        let Variant { items, aheads, opens, parts } = variant;
        let Some((rule, enclosed)) = opens else {
            self.add(starts, &items, &aheads, Sense::Whole(owner), span);
            return Ok(());
        };
        self.add(starts, &items, &aheads, Sense::Opening(owner, self.openings.len()), span);
        let (body, caseless, span) = (self.start(), rule.marks.ignore_case, rule.name.span);
        let mut opening = Opening { rule, owner, body, parts: Vec::new(), closing: Vec::new() };
        if parts.is_empty() {
            let nests = rule.marks.enclosure.is_some_and(|mark| mark.value == Way::Nested);
            let edges = [(enclosed.closing, true), (enclosed.opening, false)];
            for &(edge, closes) in &edges[..=usize::from(nests)] {
                for Variant { mut items, aheads, .. } in tails.edge(edge, caseless)? {
                    items.insert(0, enclosed.body.clone());
                    self.add(&[body], &items, &aheads, Sense::Body { closes }, span);
                }
            }
        } else {
            let (closing, aheads) = tails.strip(enclosed.closing, caseless)?;
            self.add(&[body], &[], &aheads, Sense::Body { closes: true }, span);
            let names = names(enclosed);
            opening.closing = closing.iter().flat_map(|it| pieces(it, &names, unit)).collect();
            let bounds = [&[0], &parts[..], &[items.len()]].concat();
            for (index, bounds) in bounds.windows(2).enumerate() {
                let Some(name) = names.iter().skip(index).flatten().next() else { break };
                let own = self.probe(&items[bounds[0]..bounds[1]], span);
                opening.parts.push((own, self.probe(&items[bounds[1]..], span), name.span));
            }
        }
        self.openings.push(opening);
        Ok(())
    }
}

/// By part of the opening, the item that is all of it, if that has a name. The first part comes before any.
fn names(enclosed: Enclosed<'_>) -> Vec<Option<&Item>> {
    let is_named = |item: &&Item| matches!(item.value, Expr::Named(..));
    let first = enclosed.opening.iter().take_while(|item| !is_named(item)).count();
    let parts = Enclosed::parts(&enclosed.opening[first..]);
    [None].into_iter().chain(parts.map(|part| part.first().filter(is_named))).collect()
}

/// What an `item` of a closing adds to [`Enclosure::closing`].
fn pieces(item: &Item, names: &[Option<&Item>], unit: Unit) -> Vec<u16> {
    let Expr::Echo(echo) = &item.value else {
        return Enclosed::literal(item, unit).into_iter().flatten().map(u16::from).collect();
    };
    let is_meant = |item: &Item| matches!(&item.value, Expr::Named(name, _) if name == echo);
    let part = names.iter().position(|name| name.is_some_and(is_meant));
    part.map(|part| Enclosure::PART + part as u16).into_iter().collect()
}
