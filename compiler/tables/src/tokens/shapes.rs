//! What a word stands for that the grammar does not name: one that it names in another case, or
//! the word of the first `#![unknown]` whose shape it has.

use std::collections::{BTreeMap, BTreeSet};

use cky_runtime::tables::{Alphabet, Ending, Outcome};

use super::automaton::{Failure, automaton};
use super::items::alone;
use super::{lexer, table};
use crate::normal::{Plain, Selection, Terminal};
use crate::regular::LEXER;
use cky_grammar::diagnostic::{Diagnostic, Span};
use cky_grammar::model::{Expr, Item, Model, Unit};

impl Plain {
    /// Lets each caseless word of the terminals match the words that others spell exactly. Returns the
    /// caseless words.
    pub(crate) fn merge_cases(&mut self) -> Vec<String> {
        let mut selections: Vec<&mut Selection> = (self.terminals.iter_mut())
            .filter_map(
                |it| if let Terminal::Named(selection) = it { Some(selection) } else { None },
            )
            .collect();
        let names = || selections.iter().flat_map(|selection| &selection.names);
        let mut exact: BTreeMap<String, BTreeSet<String>> = names()
            .filter(|it| it.ends_with(' '))
            .map(|it| (it.clone(), BTreeSet::new()))
            .collect();
        if exact.is_empty() {
            return Vec::new();
        }
        for name in names() {
            exact.entry(name.to_lowercase() + " ").and_modify(|all| _ = all.insert(name.clone()));
        }
        // The mark stays only where it tells two classes apart.
        let class = |marked: &String| match marked.trim_end() {
            word if exact[marked].contains(word) => marked.clone(),
            word => word.to_owned(),
        };
        for selection in &mut selections {
            let names = selection.names.iter().flat_map(|name| match exact.get(name) {
                Some(others) => others.iter().cloned().chain([class(name)]).collect(),
                None => vec![name.clone()],
            });
            selection.names = names.collect::<BTreeSet<_>>().into_iter().collect();
        }
        exact.keys().map(class).collect()
    }
}

/// Gives an `alphabet` of words the automaton that finds a class for other words, if it needs one.
pub(crate) fn shapes(
    model: &Model,
    caseless: &[String],
    alphabet: Alphabet,
) -> Result<Alphabet, Diagnostic> {
    let item = |value: Expr, span: Span| Item { value, span };
    let spelt = caseless.iter().map(|word| {
        (word, alone(item(Expr::Text(word.trim_end().to_owned()), Span::default())), true)
    });
    let shaped = model.unknown.iter().map(|unknown| {
        let span = unknown.word.span;
        let any = Box::new(item(Expr::Not(Vec::new()), span));
        let shape = match &unknown.shape[..] {
            [] => Expr::Repeat { item: any, min: 1, max: None },
            shape => Expr::Group(shape.to_vec()),
        };
        (&unknown.word.value, alone(item(shape, span)), false)
    });
    let (words, roots): (Vec<_>, Vec<_>) =
        spelt.chain(shaped).map(|(word, root, caseless)| (word, (root, caseless))).unzip();
    let Some(span) = roots.last().map(|root| root.0.span) else { return Ok(alphabet) };
    let part = automaton(roots, &[], Vec::new(), Unit::Chars, LEXER).map_err(|it| match it {
        Failure::Reported(error) => error,
        _ => lexer::too_large(span),
    })?;
    let automaton = part.automaton.map(|matches| {
        let outcome = matches.whole.first().map_or(Outcome::NONE, |&root| Outcome(root as u16));
        Ending { before_word: outcome, before_other: outcome, within: Ending::NOWHERE }
    });
    let lexer = table::plain(automaton, part.alphabet).ok_or_else(|| lexer::too_large(span))?;
    let other = alphabet.names.count();
    let class = |word: &String| {
        let lower = || alphabet.class_of_word(word.to_lowercase().as_bytes());
        alphabet.class_of_word(word.as_bytes()).or_else(lower).unwrap_or(other) as u32
    };
    let classes = words.into_iter().map(class).collect();
    Ok(alphabet.with_shapes(lexer, classes))
}
