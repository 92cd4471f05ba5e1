//! A grammar in a normal form, as text.

use std::collections::HashSet;
use std::string::{String, ToString};
use std::vec::Vec;

use cky_tables::convert::Converter;

use super::Error;
use crate::compile::{Form, Loaded};

/// The way to a normal form, from [`convert_in_steps`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// In order. The last gives the normal form.
    pub steps: Vec<Step>,
    /// The symbols of the binary form that derive the empty word. Tokens
    /// stay as they are written, and precedence becomes copies of its rules.
    pub nullable: Vec<String>,
    /// Each `(A, B)` of the binary form with a rule `A -> α B β` whose `α` and `β` are nullable.
    pub unit_relation: Vec<(String, String)>,
}

/// One step of a [`Conversion`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What it does, in words for people.
    pub title: &'static str,
    /// The grammar after it, as a `.cky` file.
    pub grammar: String,
    /// The productions that the step before did not have. The first step lists none.
    pub added: Vec<String>,
    /// The productions of the step before that are gone.
    pub removed: Vec<String>,
}

/// The grammar in `form`, as a `.cky` file with the same language and inside probabilities.
///
/// In CNF the start symbol stands on no right side, and only it may derive the empty word. Precedence
/// and look-ahead become copies of their rules. `ordered` is left out, since the trees are not the same.
///
/// ```
/// use cky::compile::{Form, Loader};
///
/// let loaded = Loader::new().text("S → aSb | ε")?;
/// let text = cky::workbench::convert(&loaded, Form::Cnf)?;
/// assert!(text.contains("T_a -> 'a';"));
/// assert!(Loader::new().text(&text)?.grammar().accepts("aabb"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If CNF takes more than two million productions, or a weight that no `f64` holds. If the
/// grammar has the tokens of ANTLR, which the syntax cannot spell.
pub fn convert(loaded: &Loaded, form: Form) -> Result<String, Error> {
    let steps = converter(loaded)?.steps(form.to_model(), false);
    Ok(steps.map_err(Error::conversion)?.iter().map(|(_, listing)| listing.to_string()).collect())
}

/// Like [`convert`], with the grammar after each step.
///
/// ```
/// use cky::compile::{Form, Loader};
///
/// let loaded = Loader::new().text("S → aSb | ε")?;
/// let conversion = cky::workbench::convert_in_steps(&loaded, Form::Binary)?;
/// assert_eq!(conversion.nullable, ["S"]);
/// assert_eq!(conversion.steps[1].removed, ["S -> 'a' S 'b'"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`convert`].
pub fn convert_in_steps(loaded: &Loaded, form: Form) -> Result<Conversion, Error> {
    let converter = converter(loaded)?;
    let (mut steps, mut previous) = (Vec::new(), None);
    for (title, listing) in converter.steps(form.to_model(), true).map_err(Error::conversion)? {
        let after = listing.spelt();
        let before = previous.replace(after.clone()).unwrap_or_else(|| after.clone());
        let (added, removed) = (without(&after, &before), without(&before, &after));
        steps.push(Step { title, grammar: listing.to_string(), added, removed });
    }
    Ok(Conversion {
        steps,
        nullable: converter.nullable(),
        unit_relation: converter.unit_relation(),
    })
}

/// Unless the `.cky` syntax cannot spell the grammar.
pub(super) fn converter(loaded: &Loaded) -> Result<Converter, Error> {
    let converter = Converter::new(&loaded.model).map_err(Error::conversion)?;
    converter.obstacle().map_or(Ok(converter), |obstacle| Err(Error::Invalid(obstacle.into())))
}

fn without(all: &[String], others: &[String]) -> Vec<String> {
    let others: HashSet<_> = others.iter().collect();
    all.iter().filter(|line| !others.contains(line)).cloned().collect()
}
