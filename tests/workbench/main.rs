//! The workbench's tools, most of them on random grammars against `cky_oracle`.

mod advice;
mod charts;
mod conversion;
mod tokens;
mod training;
mod treebank;
mod words;

use std::path::Path;

use cky::compile::{Format, Loaded, Loader};
use cky_oracle::{Oracle, Shape};
use fastrand::Rng;

struct Case {
    text: String,
    written: cky_oracle::Grammar,
    loaded: Loaded,
    oracle: Oracle,
    /// Every word over the alphabet up to `LONGEST`, shortest first and then in order.
    words: Vec<String>,
}

const LONGEST: usize = 5;

/// `count` grammars of each small shape over `a` and `b`.
fn cases(count: u64, weighted: bool) -> impl Iterator<Item = Case> {
    let shapes = [(1, false), (3, false), (4, false), (2, true)].into_iter();
    shapes.flat_map(move |(rules, extended)| {
        (0..count).map(move |seed| {
            let shape = Shape { rules, letters: 2, extended, weighted };
            let written = cky_oracle::Grammar::random(&mut Rng::with_seed(seed), shape);
            let text = written.to_string();
            let loaded = Loader::new().format(Format::Cky).text(&text).unwrap();
            Case { oracle: Oracle::new(&written), text, written, loaded, words: words() }
        })
    })
}

fn words() -> Vec<String> {
    let word =
        |length, bits: usize| (0..length).rev().map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=LONGEST).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

impl Case {
    fn accepts(&self, word: &str) -> bool {
        self.oracle.chart(word).accepts()
    }

    /// Whether `words` are all the short words that it could have.
    fn names_its_letters(&self) -> bool {
        !self.text.contains(['_', '!'])
    }
}

fn load(text: &str) -> Loaded {
    Loader::new().text(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn textbook(name: &str) -> Loaded {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/textbook");
    Loader::new().file(folder.join(name)).unwrap()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(1.0)
}
