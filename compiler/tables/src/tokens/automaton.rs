//! The automaton of some alternatives, each of which is a *root*.

use crate::normal::{Plain, Symbol, Terminal};
use crate::regular::{Cap, Obstacle, Part, Recursion, apply_operations};
use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::{Alternative, Marks, Model, Rule, Spanned, Unit};

/// Why some roots have no automaton.
pub(super) enum Failure {
    Reported(Diagnostic),
    /// The root of this index leads to the rule of this name, which embeds itself.
    SelfEmbedding(usize, String),
    TooLarge,
}

/// The automaton of `roots`, each caseless or not, which may use `rules`. It has a start for each of
/// the sets of their indices in `starts`, or else one for all.
pub(super) fn automaton(
    roots: Vec<(Alternative, bool)>,
    starts: &[Vec<u32>],
    rules: Vec<Rule>,
    unit: Unit,
    cap: Cap,
) -> Result<Part, Failure> {
    let symbols: Vec<Symbol> = Symbol::all(roots.len()).collect();
    let roots = roots.into_iter().enumerate().map(|(index, (alternative, ignore_case))| Rule {
        name: Spanned { value: format!("\0{index}"), span: alternative.span },
        alternatives: vec![alternative],
        marks: Marks { ignore_case, ..Marks::default() },
    });
    let model = Model { rules: roots.chain(rules).collect(), unit, ..Model::default() };
    let mut plain = Plain::new(&model).map_err(Failure::Reported)?;
    apply_operations(&mut plain, unit, Recursion::Right).map_err(Failure::Reported)?;
    let word = [b'0'..=b'9', b'A'..=b'Z', b'_'..=b'_', b'a'..=b'z'];
    let word = word.map(|range| (*range.start()).into()..=(*range.end()).into());
    let apart = [Terminal::Ranges(word.into()), Terminal::Ranges(vec![0..=0x7F])];
    Part::new(&plain, &plain.by_head(), (&symbols, starts), &apart, unit, cap).map_err(|obstacle| {
        match obstacle {
            Obstacle::SelfEmbedding(origin, root) => {
                Failure::SelfEmbedding(root, plain.names[origin.rule as usize].clone())
            }
            Obstacle::TooLarge | Obstacle::Patterns => Failure::TooLarge,
        }
    })
}
