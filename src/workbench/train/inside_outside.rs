//! Expectation maximisation for a PCFG (Baker, 1979; Lari and Young, 1990).

use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use cky_tables::convert::Listing;
use fastrand::Rng;

use super::counts;
use crate::compile::{Form, Format, Loaded, Loader};
use crate::tables::Derivations;
use crate::workbench::convert::converter;
use crate::workbench::{Error, cores, write};
use crate::{Grammar, Limits};

/// The least share of its head that an alternative keeps, so that the language stays the same.
const FLOOR: f64 = 1e-12;

/// A gain in log-likelihood that is not worth another round.
const SETTLED: f64 = 1e-9;

/// The sentences that a thread takes at once.
const BATCH: usize = 8;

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
    listing: Listing,
}

impl Trained {
    /// The grammar in [`Format::Nltk`] or [`Format::Cky`].
    ///
    /// # Errors
    ///
    /// If the format cannot hold it.
    pub fn grammar_in(&self, format: Format) -> Result<String, Error> {
        write::in_format(&self.listing, format)
    }
}

/// Fits the weights of a grammar to `sentences`, for `rounds` or until the likelihood stops rising.
///
/// It starts from the grammar's weights, scaled to sum to 1, or with none from nearly even ones that
/// `seed` varies. Groups, repetitions and levels of precedence become rules of their own. The sentences are shared among
/// all cores, and the result does not depend on how many there are.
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
    let mut listing = converter(loaded)?.plain();
    if !listing.weighted {
        let mut random = Rng::with_seed(seed);
        for (_, weight) in listing.rules.iter_mut().flat_map(|(_, lines)| lines) {
            *weight = f64::from(random.u32(900..1100));
        }
    }
    let sentences: Vec<(usize, &[u8])> = sentences.iter().map(AsRef::as_ref).enumerate().collect();
    let mut log_likelihoods: Vec<f64> = Vec::new();
    loop {
        listing.normalize();
        let current = Loader::new().form(Form::Binary).text(&listing.to_string());
        let grammar = current.map_err(Error::reloading)?.into_grammar();
        let Evidence { counts, sum, rejected } = gather(&grammar, &sentences, limits)?;
        if rejected.len() == sentences.len() {
            return Err(Error::Invalid("no sentence is in the grammar's language".into()));
        }
        let is_settled = log_likelihoods.last().is_some_and(|last| sum - last < SETTLED);
        log_likelihoods.push(sum);
        if is_settled || log_likelihoods.len() > rounds {
            let grammar = write::recognizably(&listing);
            return Ok(Trained { grammar, log_likelihoods, rejected, listing });
        }
        reweigh(&mut listing, &grammar.__tables.derivations, &counts);
    }
}

/// What some sentences say of a grammar.
struct Evidence {
    /// By production, how often it is expected to be used.
    counts: Vec<f64>,
    /// The logarithm of the probability of those that are accepted.
    sum: f64,
    rejected: Vec<usize>,
}

/// The evidence of `sentences`, each of which comes with its index.
fn gather(
    grammar: &Grammar,
    sentences: &[(usize, &[u8])],
    limits: Limits,
) -> Result<Evidence, Error> {
    let productions = grammar.__tables.derivations.productions.items.len();
    let none = || Evidence { counts: vec![0.0; productions], sum: 0.0, rejected: Vec::new() };
    let worker = || {
        let mut parser = grammar.parser().with_limits(limits);
        move |batch: &&[(usize, &[u8])]| {
            let mut found = none();
            for &(index, sentence) in *batch {
                let chart = parser.chart(sentence)?;
                if chart.is_accepted() {
                    found.sum += counts::add(grammar, sentence, &chart, &mut found.counts)?;
                } else {
                    found.rejected.push(index);
                }
            }
            Ok(found)
        }
    };
    let (batches, mut all): (Vec<_>, _) = (sentences.chunks(BATCH).collect(), none());
    cores::share(&batches, None, worker, |found| {
        all.counts.iter_mut().zip(found.counts).for_each(|(sum, count)| *sum += count);
        all.sum += found.sum;
        all.rejected.extend(found.rejected);
    })?;
    Ok(all)
}

/// Gives each alternative its count. A rule that no sentence uses keeps its weights.
fn reweigh(listing: &mut Listing, tables: &Derivations, counts: &[f64]) {
    for symbol in 0..tables.symbols() {
        let range = tables.productions.range(symbol);
        let total: f64 = counts[range.clone()].iter().sum();
        // The tokens come after the rules, and have no weights.
        let rule = tables.rule(symbol as u32).and_then(|rule| listing.rules.get_mut(rule as usize));
        if let Some((_, lines)) = rule.filter(|_| total > 0.0) {
            for (production, count) in tables.productions.get(symbol).iter().zip(&counts[range]) {
                lines[production.alternative as usize].1 = (count / total).max(FLOOR);
            }
        }
    }
}
