//! Random grammars tried on words whose verdicts are known without a recognizer.

use std::string::String;
use std::vec::Vec;

use fastrand::Rng;

use super::{Error, Generator, Shape, Word, convert, random, shortest};
use crate::compile::{Form, Loader};
use crate::{Grammar, Probability};

/// One run of an [`experiment`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The kind of grammar.
    pub shape: Shape,
    /// The grammar, as a `.cky` file.
    pub grammar: String,
    /// The same in CNF.
    pub converted: String,
    /// The word.
    pub word: Word,
    /// Whether the word was made to be in the language.
    pub member: bool,
    /// The verdict of the grammar.
    pub accepted: bool,
    /// The inside probability, if the grammar has weights and accepts.
    pub probability: Option<Probability>,
    /// Whether both grammars gave the expected verdict, and the same probability.
    pub passed: bool,
}

/// Eight trials: weighted or not, CNF or general, a member or not.
///
/// A member is derived from the rules, and a non-member is missing from the list of all short words.
///
/// ```
/// let trials = cky::workbench::experiment(1)?;
/// assert_eq!(trials.iter().filter(|trial| trial.passed).count(), 8);
/// # Ok::<(), cky::workbench::Error>(())
/// ```
///
/// # Errors
///
/// If one of the tools that it uses fails.
pub fn experiment(seed: u64) -> Result<Vec<Trial>, Error> {
    let (mut seeds, mut trials) = (Rng::with_seed(seed), Vec::new());
    for (weighted, cnf) in [(false, true), (false, false), (true, true), (true, false)] {
        for member in [true, false] {
            trials.push(trial(Shape { cnf, weighted, ..Shape::default() }, member, &mut seeds)?);
        }
    }
    Ok(trials)
}

fn trial(shape: Shape, member: bool, seeds: &mut Rng) -> Result<Trial, Error> {
    let load = |text: &str| Loader::new().text(text).map_err(Error::reloading);
    let grammar = random(shape, seeds.u64(..))?;
    let written = load(&grammar)?;
    let converted = convert(&written, Form::Cnf)?;
    let word = if member {
        Generator::new(written.grammar(), 3..=30, seeds.u64(..))?.word()?
    } else {
        non_member(written.grammar(), shape, seeds)?
    };
    let ask = |grammar: &Grammar| {
        let inside = shape.weighted.then(|| grammar.parser().inside(word.as_bytes()).ok());
        (grammar.accepts(word.as_bytes()), inside.flatten())
    };
    let ((accepted, probability), again) =
        (ask(written.grammar()), ask(load(&converted)?.grammar()));
    let ln = |probability: Option<Probability>| probability.map_or(0.0, Probability::ln);
    let passed =
        accepted == member && again.0 == member && (ln(probability) - ln(again.1)).abs() < 1e-9;
    Ok(Trial { shape, grammar, converted, word, member, accepted, probability, passed })
}

fn non_member(grammar: &Grammar, shape: Shape, random: &mut Rng) -> Result<Word, Error> {
    const LENGTH: usize = 5;
    let members = shortest(grammar, 0..=LENGTH, 1000)?;
    let mut draw =
        || Word((0..LENGTH).map(|_| b'a' + random.u8(..shape.terminals as u8)).collect());
    let outside = (0..1000).map(|_| draw()).find(|word| !members.contains(word));
    // No random grammar has this terminal.
    Ok(outside.unwrap_or_else(|| Word(b"?".into())))
}
