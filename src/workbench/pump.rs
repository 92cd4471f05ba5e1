//! The pumping lemma of Bar-Hillel, Perles and Shamir (1961), on one word.

use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

use super::{Error, Word, convert};
use crate::compile::{Form, Loaded, Loader, Unit};
use crate::{Event, Limits, Tree};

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
/// If the input is rejected, passes the `limits`, or is too short for any nonterminal to repeat.
pub fn pump(loaded: &Loaded, input: impl AsRef<[u8]>, limits: Limits) -> Result<Pumping, Error> {
    let input = input.as_ref();
    let search = |loaded: &Loaded| -> Result<_, Error> {
        let mut parser = loaded.grammar().parser().with_limits(limits);
        let mut parses = parser.parses(input)?.take(PARSES);
        Ok(parses.find_map(|tree| tree.map(|tree| split(&tree)).transpose()).transpose()?)
    };
    let mut found = search(loaded)?;
    if found.is_none() {
        found = search(
            &Loader::new().text(&convert(loaded, Form::Binary)?).map_err(Error::reloading)?,
        )?;
    }
    let (rule, parts) = found.ok_or_else(|| {
        Error::NotFound(
            "too short to pump: no nonterminal repeats around any of its symbols".into(),
        )
    })?;
    let gap: &[u8] = if loaded.unit() == Unit::Words { b" " } else { b"" };
    let pumped = |times: usize| -> Result<_, Error> {
        let copies = parts.iter().zip([1, times, 1, times, 1]);
        let symbols = copies.flat_map(|(part, times)| std::iter::repeat_n(part, times)).flatten();
        let word = symbols.map(Vec::as_slice).collect::<Vec<_>>().join(gap);
        match loaded.grammar().parser().with_limits(limits).validate(&word) {
            Err(error) if !error.is_rejection() => Err(error.into()),
            verdict => Ok((times, Word(word), verdict.is_ok())),
        }
    };
    let pumped = [pumped(0)?, pumped(2)?, pumped(3)?];
    Ok(Pumping { rule, parts: parts.map(|part| Word(part.join(gap))), pumped })
}

/// The first node to end that holds a shorter one of its own rule, and the leaves of the five parts.
fn split(tree: &Tree<'_, [u8]>) -> Option<(String, [Vec<Vec<u8>>; 5])> {
    let (mut leaves, mut open, mut found) = (Vec::new(), Vec::new(), None);
    // By rule, the last node to end: when it was entered, and its leaves.
    let mut last = HashMap::new();
    for (time, event) in tree.walk().enumerate() {
        match event {
            Event::Enter(_) => open.push((time, leaves.len())),
            Event::Leaf(leaf) => leaves.push(leaf.text().to_vec()),
            Event::Leave(node) => {
                let ((entered, start), end) = (open.pop()?, leaves.len());
                if let Some((inner, from, to)) = last.insert(node.rule(), (entered, start, end))
                    && inner > entered
                    && to - from < end - start
                {
                    found.get_or_insert((node.name(), [start, from, to, end]));
                }
            }
        }
    }
    let (rule, [v, w, x, y]) = found?;
    Some((rule.into(), [0..v, v..w, w..x, x..y, y..leaves.len()].map(|part| leaves[part].to_vec())))
}
