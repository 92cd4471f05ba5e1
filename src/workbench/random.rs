//! Random grammars with no useless symbol.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use cky_grammar::model::Unit;
use cky_tables::convert::{Line, Listing, Piece};
use fastrand::Rng;

use super::Error;
use super::draw::below;

/// What kind of grammar [`random`] makes. Change the fields of the default.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// The number of nonterminals, from 1 to 100,000. By default 4.
    pub nonterminals: usize,
    /// The number of letters to draw terminals from, from 1 to 26. By default 3.
    pub terminals: usize,
    /// Whether every right side is one terminal or two nonterminals.
    pub cnf: bool,
    /// Whether it has probabilities. With them, derivations end with probability 1.
    pub weighted: bool,
}

impl Default for Shape {
    fn default() -> Self {
        Self { nonterminals: 4, terminals: 3, cnf: false, weighted: false }
    }
}

/// A recursive grammar whose symbols are all reachable and productive, as a `.cky` file.
///
/// ```
/// let mut shape = cky::workbench::Shape::default();
/// shape.nonterminals = 6;
/// let loaded = cky::compile::Loader::new().text(&cky::workbench::random(shape, 1)?)?;
/// assert_eq!(loaded.sizes().rules, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a number in `shape` is out of its range.
pub fn random(shape: Shape, seed: u64) -> Result<String, Error> {
    if !(1..=100_000).contains(&shape.nonterminals) || !(1..=26).contains(&shape.terminals) {
        let message = "a random grammar has 1 to 100000 nonterminals and 1 to 26 terminals";
        return Err(Error::Invalid(message.into()));
    }
    let mut maker = Maker { shape, random: Rng::with_seed(seed) };
    // By head, what it must use: each symbol hangs from an earlier one, and the last from the first.
    let mut children = vec![Vec::new(); shape.nonterminals];
    for child in 1..shape.nonterminals {
        children[below(&mut maker.random, child)].push(child);
    }
    children[shape.nonterminals - 1].push(0);
    let rules =
        children.into_iter().enumerate().map(|(head, used)| (name(head), maker.lines(used)));
    Ok(Listing::new(rules.collect(), Unit::Chars, shape.weighted).to_string())
}

fn name(symbol: usize) -> String {
    const LETTERS: &str = "SABCDEFGHIJKLMNOPQRTUVWXYZ";
    LETTERS.get(symbol..=symbol).map_or_else(|| format!("N{symbol}"), String::from)
}

struct Maker {
    shape: Shape,
    random: Rng,
}

impl Maker {
    fn terminal(&mut self) -> Piece {
        let letter = b'a' + self.random.u8(..self.shape.terminals as u8);
        Piece::Spelt(format!("{:?}", char::from(letter)))
    }

    /// A right side with `child`, something beside it, and at most two nonterminals.
    fn body(&mut self, child: usize) -> Vec<Piece> {
        let mut body = vec![Piece::Name(name(child))];
        let mut others = Vec::new();
        if self.shape.cnf || self.random.bool() {
            others.push(Piece::Name(name(below(&mut self.random, self.shape.nonterminals))));
        }
        if !self.shape.cnf {
            let count = self.random.u8(u8::from(others.is_empty())..3);
            others.extend((0..count).map(|_| self.terminal()));
        }
        for piece in others {
            body.insert(below(&mut self.random, body.len() + 1), piece);
        }
        body
    }

    fn lines(&mut self, mut used: Vec<usize>) -> Vec<Line> {
        if used.is_empty() || self.random.bool() {
            used.push(below(&mut self.random, self.shape.nonterminals));
        }
        let mut bodies = Vec::new();
        for child in used {
            let body = self.body(child);
            if !bodies.contains(&body) {
                bodies.push(body);
            }
        }
        // Under half of the weight goes to nonterminals, so a symbol has on average under one child.
        let most = (450 / bodies.len() as u32).max(1);
        let shares: Vec<u32> =
            bodies.iter().map(|_| self.random.u32(most.div_ceil(3)..=most)).collect();
        let rest = 1000 - shares.iter().sum::<u32>();
        let length = if self.shape.cnf { 1 } else { [0, 1, 1, 1, 2][self.random.u8(..5) as usize] };
        bodies.push((0..length).map(|_| self.terminal()).collect());
        let weights = shares.into_iter().chain([rest]).map(|share| f64::from(share) / 1000.0);
        bodies.into_iter().zip(weights).collect()
    }
}
