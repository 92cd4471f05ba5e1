//! Splits a grammar with tokens into a lexer, and rules whose terminals are its classes.
//!
//! A *class* is what the lexer can find: first each token by itself, and then each set of tokens that
//! can tie. A token stands in the rules for all the classes that it is in.

mod automaton;
mod context;
mod inventory;
mod items;
mod lexer;
mod openings;
mod recursion;
mod referee;
mod roots;
mod shapes;
mod table;
mod tails;
mod verbatim;
mod warnings;

use cky_runtime::tables::Alphabet;

pub use inventory::Token;
pub(crate) use shapes::shapes;
pub(crate) use warnings::confirm;

use crate::normal::Terminal;
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Expr, Item, Marks, Model, Rule, Ties, Unit};
use inventory::Inventory;
use items::{alone, each_leaf};

/// The tokens of a grammar and their lexer.
#[derive(Debug)]
pub struct Lexicon {
    /// In the order in which they are first written.
    pub tokens: Vec<Token>,
    /// By token, the classes that it stands for in the rules.
    pub terminals: Vec<Terminal>,
    pub(crate) alphabet: Alphabet,
    overlaps: Vec<warnings::Overlap>,
    /// The warnings that came of making the lexer.
    remarks: Vec<Diagnostic>,
}

impl Lexicon {
    /// For each token, and then each alternative of `skip`, the rule that it is.
    pub(crate) fn rules(&self, model: &Model) -> Vec<Option<String>> {
        inventory::names(&self.tokens, model).map(|name| name.map(String::from)).collect()
    }
}

/// The lexer of `model`, and the same rules with each token replaced by its classes.
pub(crate) fn split(model: &Model) -> Result<(Lexicon, Model), Vec<Diagnostic>> {
    let layers = model.layers();
    let inventory = Inventory::new(model, &layers);
    let mut remarks = Vec::new();
    let (alphabet, classes, overlaps) = lexer::build(model, &layers, &inventory, &mut remarks)?;
    let set = |classes: &[u32]| classes.iter().map(|&class| class..=class).collect::<Vec<_>>();

    let replace = |item: &mut Item, caseless: bool| {
        item.value = match (&item.value, inventory.find(item, model.unit, caseless)) {
            (Expr::Not(items), _) if model.ties == Ties::Order => {
                let excluded = items.iter().map(|item| inventory.find(item, model.unit, caseless));
                let excluded: Vec<usize> = excluded.flatten().collect();
                let others = (0..classes.len()).filter(|token| !excluded.contains(token));
                Expr::Set(others.flat_map(|token| set(&classes[token])).collect())
            }
            (Expr::Name(_), _) | (_, None) => return,
            (_, Some(token)) => Expr::Set(set(&classes[token])),
        };
    };
    let mut defined = vec![false; classes.len()];
    let rules = model.rules.iter().map(|Rule { name, alternatives, marks }| {
        let caseless = model.ignore_case || marks.ignore_case;
        let head = Item { value: Expr::Name(name.value.clone()), span: name.span };
        let (mut kept, mut marks) = (Vec::new(), Marks { ignore_case: false, ..marks.clone() });
        if layers.outside.contains(name.value.as_str()) {
            kept.clone_from(alternatives);
            each_leaf(&mut kept, &mut |item| replace(item, caseless));
        } else {
            marks.lazy = None;
            if let Some(token) = inventory.find(&head, model.unit, false)
                && !std::mem::replace(&mut defined[token], true)
            {
                kept.push(alone(Item { value: Expr::Set(set(&classes[token])), ..head }));
            }
        }
        Rule { name: name.clone(), alternatives: kept, marks }
    });
    let outer = Model {
        rules: rules.collect(),
        start: model.start.clone(),
        entries: model.entries.clone(),
        ordered: model.ordered,
        ..Model::default()
    };
    let terminal =
        |classes: &Vec<u32>| Terminal::of_ranges(set(classes), false, Unit::Chars, false);
    let terminals = classes.iter().map(terminal).collect();
    Ok((Lexicon { tokens: inventory.tokens, terminals, alphabet, overlaps, remarks }, outer))
}
