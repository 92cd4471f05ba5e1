//! CNF against 2NF, in the manner of Lange and Leiß (2009).

use std::time::{Duration, Instant};
use std::vec::Vec;

use cky_grammar::model::{Form, Model};
use cky_tables::convert::Converter;

use super::Error;
use crate::Limits;
use crate::compile::Loaded;

/// Each job is repeated for this long, and its fastest run counts.
const PATIENCE: Duration = Duration::from_millis(50);

/// What [`compare`] measured.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Chomsky normal form.
    pub cnf: Measurement,
    /// Binary normal form.
    pub binary: Measurement,
}

/// One side of a [`Comparison`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The nonterminals in what [`convert`](super::convert()) gives.
    pub nonterminals: usize,
    /// Its productions.
    pub productions: usize,
    /// The symbols on both sides of all its productions.
    pub size: usize,
    /// The time to convert the grammar.
    pub conversion: Duration,
    /// The time to recognize all inputs on the chart, with no DFA and a fresh parser for each.
    pub recognition: Duration,
    /// Whether each input was accepted.
    pub verdicts: Vec<bool>,
}

/// Converts the grammar to both normal forms and runs `inputs` through each.
///
/// ```
/// let loaded = cky::compile::Loader::new().text("S → aSb | ε")?;
/// let comparison = cky::workbench::compare(&loaded, &["aabb", "aab"], cky::Limits::new())?;
/// assert_eq!(comparison.cnf.verdicts, [true, false]);
/// assert_eq!(comparison.binary.verdicts, [true, false]);
/// assert!(comparison.binary.size < comparison.cnf.size);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If CNF is too large, or an input passes the `limits`.
pub fn compare(
    loaded: &Loaded,
    inputs: &[impl AsRef<[u8]>],
    limits: Limits,
) -> Result<Comparison, Error> {
    let inputs: Vec<&[u8]> = inputs.iter().map(AsRef::as_ref).collect();
    let measure =
        |form| measure(&Model { form: Some(form), ..loaded.model.clone() }, form, &inputs, limits);
    Ok(Comparison { cnf: measure(Form::Cnf)?, binary: measure(Form::Binary)? })
}

fn measure(
    model: &Model,
    form: Form,
    inputs: &[&[u8]],
    limits: Limits,
) -> Result<Measurement, Error> {
    let (steps, conversion) = time(|| Converter::new(model)?.steps(form, false));
    let (_, listing) = steps.map_err(Error::conversion)?.remove(0);
    let compiled = cky_tables::compile(model).map_err(|mut found| {
        found.sort_by_key(|diagnostic| diagnostic.lint.is_some());
        Error::conversion(found.remove(0))
    });
    let mut grammar = compiled?.grammar;
    grammar.__tables.forget_steps();
    let verdict = |input: &&[u8]| match grammar.parser().with_limits(limits).validate(input) {
        Err(error) if !error.is_rejection() => Err(error),
        verdict => Ok(verdict.is_ok()),
    };
    let (verdicts, recognition) = time(|| inputs.iter().map(verdict).collect::<Result<_, _>>());
    Ok(Measurement {
        nonterminals: listing.rules.len(),
        productions: listing.productions(),
        size: listing.size(),
        conversion,
        recognition,
        verdicts: verdicts?,
    })
}

fn time<T>(job: impl Fn() -> T) -> (T, Duration) {
    let (began, mut fastest) = (Instant::now(), Duration::MAX);
    loop {
        let run = Instant::now();
        let result = std::hint::black_box(job());
        fastest = fastest.min(run.elapsed());
        if began.elapsed() >= PATIENCE {
            return (result, fastest);
        }
    }
}
