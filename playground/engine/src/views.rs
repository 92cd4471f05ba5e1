//! What the views beside the tree show.

use std::ops::Range;

use cky::Count;
use cky::compile::{Form, Loaded};
use cky::workbench::{self, Generator, Word};
use cky_draw::table::{self, Grid, short};
use cky_draw::tree::Figure;
use cky_draw::visible::visible;
use serde::Serialize;

use crate::limits::{CHART_SYMBOLS, LIMITS, LINES, NODES, Outcome, parser, reason};
use crate::tree::Tree;

/// In digits, which may be more than a number of JavaScript holds, or else in words.
pub fn count(loaded: &Loaded, input: &str) -> Outcome<String> {
    Ok(match parser(loaded, input)?.count(input).map_err(|error| reason(&error, input))? {
        Count::Exact(count) => count.to_string(),
        Count::Overflow => "2¹²⁸ or more".into(),
        Count::Infinite => "infinitely many".into(),
    })
}

#[derive(Serialize)]
pub struct Parses {
    count: String,
    /// The sum of the probabilities, if the grammar has some.
    total: Option<String>,
    /// Best first.
    parses: Vec<Parse>,
    /// Why there are fewer than were asked for, if that is not all of them.
    stopped: Option<String>,
}

#[derive(Serialize)]
struct Parse {
    tree: Tree,
    probability: Option<String>,
    /// Its part of the total, from 0 to 1.
    share: Option<f64>,
}

pub fn parses(loaded: &Loaded, input: &str, wanted: usize) -> Outcome<Parses> {
    let (mut parser, why) = (parser(loaded, input)?, |error| reason(&error, input));
    let total =
        loaded.grammar().is_weighted().then(|| parser.inside(input)).transpose().map_err(why)?;
    let (mut parses, mut nodes) = (Vec::new(), 0);
    let listed = parser.parses(input.as_bytes()).map_err(why)?.take(wanted).try_for_each(|tree| {
        let tree = tree.map_err(why)?;
        let (probability, tree) =
            (tree.probability(), Tree::new(&Figure::new(&tree, String::new()))?);
        nodes += tree.nodes.len();
        if nodes > NODES {
            return Err("further trees are too large to show".to_owned());
        }
        let share = total.map(|total| (probability.ln() - total.ln()).exp());
        parses.push(Parse { tree, probability: total.map(|_| short(probability)), share });
        Ok(())
    });
    Ok(Parses {
        count: count(loaded, input)?,
        total: total.map(short),
        parses,
        stopped: listed.err(),
    })
}

#[derive(Serialize)]
pub struct Chart {
    svg: String,
    /// The bytes of each symbol.
    symbols: Vec<Range<usize>>,
    accepted: bool,
}

pub fn chart(loaded: &Loaded, input: &str, helpers: bool) -> Outcome<Chart> {
    let symbols = workbench::symbols(loaded.grammar(), input);
    if symbols.len() > CHART_SYMBOLS {
        let count = symbols.len();
        return Err(format!(
            "a chart is drawn for up to {CHART_SYMBOLS} symbols, and this input has {count}"
        ));
    }
    let table =
        workbench::chart(loaded, input, helpers, LIMITS).map_err(|error| error.to_string())?;
    Ok(Chart { svg: table::svg(&Grid::new(&table)), symbols, accepted: table.accepted })
}

#[derive(Serialize)]
pub struct Step {
    title: &'static str,
    grammar: Listing,
    added: Listing,
    removed: Listing,
}

/// The first few of `count` lines.
#[derive(Serialize)]
struct Listing {
    lines: Vec<String>,
    count: usize,
}

impl Listing {
    fn new<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Self {
        Self { count: lines.clone().count(), lines: lines.take(LINES).map(Into::into).collect() }
    }
}

pub fn steps(loaded: &Loaded) -> Outcome<Vec<Step>> {
    let conversion =
        workbench::convert_in_steps(loaded, Form::Cnf).map_err(|error| error.to_string())?;
    let step = |step: &workbench::Step| Step {
        title: step.title,
        grammar: Listing::new(step.grammar.lines()),
        added: Listing::new(step.added.iter().map(String::as_str)),
        removed: Listing::new(step.removed.iter().map(String::as_str)),
    };
    Ok(conversion.steps.iter().map(step).collect())
}

#[derive(Serialize)]
pub struct Words {
    shortest: Outcome<Vec<Sample>>,
    random: Outcome<Vec<Sample>>,
    misses: Outcome<Vec<Sample>>,
}

#[derive(Serialize, PartialEq)]
struct Sample {
    shown: String,
    /// There is none if it is not UTF-8.
    text: Option<String>,
}

/// The words of each kind.
const WORDS: usize = 10;
/// How much longer than the shortest a random word may be.
const SLACK: usize = 20;

pub fn words(loaded: &Loaded, seed: u64) -> Words {
    let grammar = loaded.grammar();
    let shortest = workbench::shortest(grammar, 0..=usize::MAX, WORDS);
    let least = shortest
        .iter()
        .flatten()
        .next()
        .map_or(0, |it| workbench::symbols(grammar, it.as_bytes()).len());
    let mut generator = Generator::new(grammar, 0..=least + SLACK, seed);
    let mut draw = |one: fn(&mut Generator<'_>) -> Result<Word, workbench::Error>| {
        let generator = generator.as_mut().map_err(|error| error.clone())?;
        (0..WORDS).map(|_| one(generator)).collect()
    };
    #[allow(clippy::redundant_closure_for_method_calls, reason = "a path would fix a lifetime")]
    let (random, misses) = (draw(|it| it.word()), draw(|it| Ok(it.near_miss()?.word)));
    Words { shortest: samples(shortest), random: samples(random), misses: samples(misses) }
}

fn samples(words: Result<Vec<Word>, workbench::Error>) -> Outcome<Vec<Sample>> {
    let mut samples = Vec::new();
    for word in words.map_err(|error| error.to_string())? {
        let text = str::from_utf8(word.as_bytes()).ok().map(Into::into);
        let sample = Sample { shown: visible(word.as_bytes()), text };
        if !samples.contains(&sample) {
            samples.push(sample);
        }
    }
    Ok(samples)
}
