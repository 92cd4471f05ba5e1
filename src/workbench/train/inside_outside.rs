//! Expectation maximisation for a PCFG (Baker, 1979; Lari and Young, 1990).

use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use cky_grammar::convert::{Converter, Listing};
use fastrand::Rng;

use super::counts;
use crate::Limits;
use crate::compile::{Form, Loaded, Loader};
use crate::tables::Derivations;
use crate::workbench::Error;

/// The least share of its head that an alternative keeps, so that the language stays the same.
const FLOOR: f64 = 1e-12;

/// A gain in log-likelihood that is not worth another round.
const SETTLED: f64 = 1e-9;

/// What [`inside_outside`] learnt.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The grammar, in NLTK's notation where it fits and otherwise as a `.cky` file.
    pub grammar: String,
    /// The natural logarithm of the sentences' probability, at first and after each round.
    pub log_likelihoods: Vec<f64>,
    /// The indices of the sentences that are not in the language, and were left out.
    pub rejected: Vec<usize>,
}

/// Fits the weights of a grammar to `sentences`, for `rounds` or until the likelihood stops rising.
///
/// It starts from the grammar's weights, scaled to sum to 1, or with none from nearly even ones that
/// `seed` varies. Groups and repetitions become rules of their own.
///
/// ```
/// let loaded = cky::compile::Loader::new().text("S → aS | b")?;
/// let trained = cky::workbench::inside_outside(&loaded, &["aaab"], 10, 0, cky::Limits::new())?;
/// let best = (0.75_f64.powi(3) * 0.25).ln();
/// assert!((trained.log_likelihoods[1] - best).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If no sentence is in the language, or one passes the `limits` or takes more than a billion
/// steps to learn from.
pub fn inside_outside(
    loaded: &Loaded,
    sentences: &[impl AsRef<[u8]>],
    rounds: usize,
    seed: u64,
    limits: Limits,
) -> Result<Trained, Error> {
    let mut listing = Converter::new(&loaded.model).map_err(Error::conversion)?.plain();
    if !listing.weighted {
        let mut random = Rng::with_seed(seed);
        for (_, weight) in listing.rules.iter_mut().flat_map(|(_, lines)| lines) {
            *weight = f64::from(random.u32(900..1100));
        }
    }
    let mut log_likelihoods: Vec<f64> = Vec::new();
    loop {
        listing.normalize();
        let current = Loader::new().form(Form::Binary).text(&listing.to_string());
        let grammar = current.map_err(Error::reloading)?.into_grammar();
        let (mut parser, tables) =
            (grammar.parser().with_limits(limits), &*grammar.__tables.derivations);
        let mut counts = vec![0.0; tables.productions.items.len()];
        let (mut sum, mut rejected) = (0.0, Vec::new());
        for (index, sentence) in sentences.iter().map(AsRef::as_ref).enumerate() {
            let chart = parser.chart(sentence)?;
            if chart.is_accepted() {
                sum += counts::add(&grammar, sentence, &chart, &mut counts)?;
            } else {
                rejected.push(index);
            }
        }
        if rejected.len() == sentences.len() {
            return Err(Error::Invalid("no sentence is in the grammar's language".into()));
        }
        let is_settled = log_likelihoods.last().is_some_and(|last| sum - last < SETTLED);
        log_likelihoods.push(sum);
        if is_settled || log_likelihoods.len() > rounds {
            return Ok(Trained { grammar: super::write(&listing), log_likelihoods, rejected });
        }
        reweigh(&mut listing, tables, &counts);
    }
}

/// Gives each alternative its count. A rule that no sentence uses keeps its weights.
fn reweigh(listing: &mut Listing, tables: &Derivations, counts: &[f64]) {
    for symbol in 0..tables.symbols() {
        let range = tables.productions.range(symbol);
        let total: f64 = counts[range.clone()].iter().sum();
        if let Some(rule) = tables.rule(symbol as u32).filter(|_| total > 0.0) {
            for (production, count) in tables.productions.get(symbol).iter().zip(&counts[range]) {
                let line = &mut listing.rules[rule as usize].1[production.alternative as usize];
                line.1 = (count / total).max(FLOOR);
            }
        }
    }
}
