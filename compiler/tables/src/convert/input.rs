//! All that says how a grammar reads its input, which a conversion carries over as it is.

use std::collections::HashSet;

use super::terminals::{self, Spelt, Tokens, Words};
use super::{Listing, Piece};
use crate::Lowered;
use crate::normal::{Atom, Terminal, TerminalId};
use cky_grammar::model::{Alternative, Expr, Item, Marks, Model, Rule, Ties, Unit};
use cky_grammar::syntax::spell;

#[derive(Debug)]
pub(super) struct Input {
    unit: Unit,
    /// By terminal.
    pub(super) spellings: Vec<Vec<Piece>>,
    attributes: Vec<String>,
    /// The tokens and the rules inside them.
    rules: Vec<String>,
    /// The terminals that change how input is read by standing in some rule, even one that is not used.
    reserved: Vec<Piece>,
    /// What the syntax cannot spell, if anything. All else is then good only for counting.
    pub(super) obstacle: Option<&'static str>,
}

impl Input {
    pub(super) fn new(model: &Model, lowered: &Lowered) -> Self {
        let Lowered { plain, lexicon, caseless, .. } = lowered;
        let words = Words::new(&plain.terminals, caseless);
        let tokens = lexicon.as_ref().map(|lexicon| Tokens::new(lexicon, model.unit));
        let mut obstacle = (model.ties == Ties::Order && lexicon.is_some()).then_some(
            "the .cky syntax cannot spell this grammar: ANTLR settles a tie between tokens by \
             their order, and .cky leaves it to the parser",
        );
        let spell = |terminal: &Terminal| -> Spelt {
            match (terminal, &tokens) {
                (Terminal::Named(selection), _) => words.spell(selection),
                (_, Some(tokens)) => tokens.spell(terminal),
                (Terminal::Ranges(ranges), None) => Some(
                    terminals::ranges(ranges, model.unit).into_iter().map(Piece::Spelt).collect(),
                ),
            }
        };
        let used = plain.sequences.iter().flat_map(|sequence| &sequence.atoms);
        let used: HashSet<_> = used.collect();
        let spellings = plain.terminals.iter().zip(0..).map(|(terminal, id)| {
            let atom = Atom::Terminal(TerminalId(id));
            let spelt = if used.contains(&atom) { spell(terminal) } else { Some(Vec::new()) };
            spelt.unwrap_or_else(|| {
                obstacle.get_or_insert(
                    "the .cky syntax cannot spell a difference between terminals of which only \
                     some ignore case",
                );
                vec![Piece::Spelt("_".to_owned())]
            })
        });
        let spellings = spellings.collect();

        let reserved = match tokens {
            Some(tokens) => tokens.pieces.into_iter().flatten().flatten().collect(),
            None if model.unknown.is_empty() => Vec::new(),
            None => words.all.iter().map(|word| words.piece(word)).collect(),
        };
        // Each terminal says for itself whether it ignores case.
        let (unit, skip, unknown) = (model.unit, model.skip.clone(), model.unknown.clone());
        let (contextual, layout) = (model.contextual, model.layout.clone());
        let header = spell::input_attributes(&Model {
            unit,
            skip,
            unknown,
            contextual,
            layout,
            ..Model::default()
        });
        let inside = if lexicon.is_some() { model.layers().inside } else { HashSet::new() };
        let rules = model.rules.iter().filter(|rule| inside.contains(&*rule.name.value));
        let rules: Option<Vec<String>> =
            rules.map(|rule| spell::rule(&unweighted(rule), unit)).collect();
        if header.is_none() || rules.is_none() {
            obstacle.get_or_insert("the .cky syntax cannot spell the tokens of this grammar");
        }
        let is_unit = |line: &str| matches!(line, "#![words]" | "#![bytes]");
        let attributes = header.iter().flat_map(|header| header.lines());
        let attributes = attributes.filter(|line| !is_unit(line)).map(str::to_owned).collect();
        Self { unit, spellings, attributes, rules: rules.unwrap_or_default(), reserved, obstacle }
    }

    /// Takes the classes of a lexer for characters with those codes, and has no tokens.
    pub(super) fn of_classes(terminals: &[Terminal]) -> Self {
        let spell = |terminal: &Terminal| match terminal {
            Terminal::Ranges(ranges) => {
                terminals::ranges(ranges, Unit::Chars).into_iter().map(Piece::Spelt).collect()
            }
            Terminal::Named(_) => Vec::new(),
        };
        let spellings = terminals.iter().map(spell).collect();
        let (attributes, rules, reserved) = (Vec::new(), Vec::new(), Vec::new());
        Self { unit: Unit::Chars, spellings, attributes, rules, reserved, obstacle: None }
    }

    pub(super) fn unit(&self) -> Unit {
        self.unit
    }

    /// Makes `listing` read its input as the grammar did. `spare` is a name that no rule has.
    pub(super) fn add_to(&self, listing: &mut Listing, spare: &str) {
        listing.attributes.extend_from_slice(&self.attributes);
        listing.appendix.extend_from_slice(&self.rules);
        let mut pending: Vec<&Piece> = Vec::new();
        if !self.reserved.is_empty() {
            pending
                .extend(listing.rules.iter().flat_map(|(_, lines)| lines).flat_map(|line| &line.0));
        }
        let mut used = HashSet::new();
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Choice(pieces) => pending.extend(pieces),
                _ => _ = used.insert(piece),
            }
        }
        let unused: Vec<&Piece> =
            self.reserved.iter().filter(|piece| !used.contains(piece)).collect();
        if unused.is_empty() {
            return;
        }
        let literals = unused.into_iter().filter(|piece| !matches!(piece, Piece::Name(_)));
        let mut lines: Vec<_> = literals.map(|piece| (vec![piece.clone()], 1.0)).collect();
        let share = (lines.len() as f64).recip();
        for line in &mut lines {
            line.1 = share;
        }
        listing.attributes.push("#![allow(unreachable)]".to_owned());
        listing.appendix.extend((!lines.is_empty()).then(|| listing.rule(spare, &lines)));
    }
}

/// A rule as a token uses it, where it has no weights even if the parser uses it too.
fn unweighted(rule: &Rule) -> Rule {
    fn strip(alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            alternative.weight = None;
            alternative.items.iter_mut().for_each(strip_item);
        }
    }
    fn strip_item(item: &mut Item) {
        match &mut item.value {
            Expr::Group(group) => strip(group),
            Expr::Repeat { item, .. } => strip_item(item),
            _ => {}
        }
    }
    let mut rule =
        Rule { marks: Marks { level: None, ordered: false, ..rule.marks.clone() }, ..rule.clone() };
    strip(&mut rule.alternatives);
    rule
}
