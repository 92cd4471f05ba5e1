//! The pumping lemma of Bar-Hillel, Perles and Shamir (1961), on one word.

use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;

use cky_grammar::model::{Form, Marks, Node};
use cky_tables::convert::Converter;
use cky_tables::language::Letters;

use super::{Error, Word};
use crate::compile::{Loaded, Loader};
use crate::{Event, Grammar, Limits, Tree};

/// The parses that are looked through.
const PARSES: usize = 100;

/// A split that can be pumped, from [`pump`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pumping {
    /// The nonterminal that derives both `v w x` and `w`.
    pub rule: String,
    /// `u`, `v`, `w`, `x` and `y`, where `v x` is not empty.
    pub parts: [Word; 5],
    /// For `i` = 0, 2 and 3: `i`, the word `u vⁱ w xⁱ y`, and whether the grammar accepted it.
    pub pumped: [(usize, Word, bool); 3],
}

/// Splits `input` at a nonterminal that repeats in one of its 100 best parses. If only a repetition
/// such as `*` repeats, the nonterminal is its helper in the binary form.
///
/// ```
/// let loaded = cky::compile::Loader::new().text("S → aSb | c")?;
/// let pumping = cky::workbench::pump(&loaded, "acb", cky::Limits::new())?;
/// assert_eq!(pumping.parts.map(|part| part.to_string()), ["", "a", "c", "b", ""]);
/// assert_eq!(pumping.pumped[2].1.to_string(), "aaacbbb");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the input is rejected, passes the `limits`, or is too short for any nonterminal to repeat. If the
/// grammar has `#![layout]`.
pub fn pump(loaded: &Loaded, input: impl AsRef<[u8]>, limits: Limits) -> Result<Pumping, Error> {
    let (input, alphabet) = (input.as_ref(), &*loaded.grammar().__tables.alphabet);
    if loaded.model.layout.is_some() {
        let message = "`pump` cannot serve a grammar with `#![layout]`, whose tokens are not all pieces of the text";
        return Err(Error::Invalid(message.into()));
    }
    let search = |grammar: &Grammar, input: &[u8]| -> Result<_, Error> {
        let mut parser = grammar.parser().with_limits(limits);
        let mut parses = parser.parses(input)?.take(PARSES);
        Ok(parses.find_map(|tree| tree.map(|tree| split(&tree)).transpose()).transpose()?)
    };
    // Two nodes of one name cannot replace each other if they are different symbols underneath.
    let is_plain = |marks: &Marks| !matches!(marks.node, Node::Named(_));
    let mut found = search(loaded.grammar(), input)?.filter(|_| {
        !cky_tables::forbids_parses(&loaded.model)
            && loaded.model.rules.iter().all(|rule| is_plain(&rule.marks))
    });
    let (spans, classes): (Vec<_>, Vec<_>) =
        loaded.grammar().parser().__symbols(input).into_iter().unzip();
    if found.is_none() {
        let converter = Converter::bare(&loaded.model).map_err(Error::conversion)?;
        let (_, binary) =
            converter.steps(Form::Binary, false).map_err(Error::conversion)?.remove(0);
        let binary = Loader::new().text(&binary.to_string()).map_err(Error::reloading)?;
        let codes: String = classes.iter().filter_map(|&it| char::from_u32(it as u32)).collect();
        let input = if alphabet.lexer.is_some() { codes.as_bytes() } else { input };
        found = search(binary.grammar(), input)?
            .map(|(name, cuts)| (converter.rule(&name).into(), cuts));
    }
    let (rule, [v, w, x, y]) = found.ok_or_else(|| {
        Error::NotFound(
            "too short to pump: no nonterminal repeats around any of its symbols".into(),
        )
    })?;
    let symbols: Vec<(u32, &[u8])> =
        spans.into_iter().zip(classes).map(|(span, class)| (class as u32, &input[span])).collect();
    let parts = [0..v, v..w, w..x, x..y, y..symbols.len()].map(|part| &symbols[part]);
    let letters = Letters::of_grammar(loaded.grammar());
    let join = |symbols: &[(u32, &[u8])]| match letters.texts() {
        Some(texts) => texts.join(symbols).0,
        None => symbols
            .iter()
            .map(|symbol| symbol.1)
            .collect::<Vec<_>>()
            .join(if alphabet.has_gaps() { &b" "[..] } else { b"" }),
    };
    let pumped = |times: usize| -> Result<_, Error> {
        let copies = parts.iter().zip([1, times, 1, times, 1]);
        let word = join(&copies.flat_map(|(part, times)| part.repeat(times)).collect::<Vec<_>>());
        match loaded.grammar().parser().with_limits(limits).validate(&word) {
            Err(error) if !error.is_rejection() => Err(error.into()),
            verdict => Ok((times, Word(word), verdict.is_ok())),
        }
    };
    let pumped = [pumped(0)?, pumped(2)?, pumped(3)?];
    Ok(Pumping { rule, parts: parts.map(|part| Word(join(part))), pumped })
}

/// The first node to end that holds a shorter one of its own rule, and the leaves at which `v`, `w`, `x`
/// and `y` start.
fn split(tree: &Tree<'_, [u8]>) -> Option<(String, [usize; 4])> {
    let (mut leaves, mut open, mut found) = (0, Vec::new(), None);
    // By rule, the last node to end: when it was entered, and its leaves.
    let mut last = HashMap::new();
    for (time, event) in tree.walk().enumerate() {
        match event {
            Event::Enter(_) => open.push((time, leaves)),
            Event::Leaf(_) => leaves += 1,
            Event::Leave(node) => {
                let ((entered, start), end) = (open.pop()?, leaves);
                if let Some((inner, from, to)) = last.insert(node.rule(), (entered, start, end))
                    && inner > entered
                    && to - from < end - start
                {
                    found.get_or_insert((node.name(), [start, from, to, end]));
                }
            }
        }
    }
    found.map(|(rule, cuts)| (rule.into(), cuts))
}
