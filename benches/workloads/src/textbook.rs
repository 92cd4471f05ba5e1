//! CKY as textbooks give it: a loop over every span, split and rule.

use crate::inputs::{SEEDG1_LETTERS, SEEDG1_PAIRS};

/// A grammar in CNF whose start symbol is 0, with the alternatives of each rule equally likely.
#[derive(Clone, Copy, Debug)]
pub struct Cnf {
    symbols: usize,
    /// Head, left and right.
    pairs: &'static [[usize; 3]],
    letters: &'static [(usize, u8)],
}

/// The grammar of [`CATALAN`](crate::CATALAN).
pub const CATALAN: Cnf = Cnf { symbols: 1, pairs: &[[0, 0, 0]], letters: &[(0, b'a')] };
/// The grammar of [`SEEDG1`](crate::SEEDG1) and [`WEIGHTED_SEEDG1`](crate::WEIGHTED_SEEDG1).
pub const SEEDG1: Cnf = Cnf { symbols: 5, pairs: &SEEDG1_PAIRS, letters: &SEEDG1_LETTERS };

impl Cnf {
    /// Whether the grammar derives `input`.
    #[must_use]
    pub fn accepts(&self, input: &str) -> bool {
        self.fill(input, false, |_| true, |a, b| a | b, |a, b| a & b)
    }

    /// The logarithm of the probability of the best parse. It keeps no back-pointers.
    #[must_use]
    pub fn best(&self, input: &str) -> f64 {
        let max = |a: f64, b: f64| if b > a { b } else { a };
        self.fill(input, f64::NEG_INFINITY, f64::ln, max, |a, b| a + b)
    }

    /// The sum over all parses. It underflows on long inputs.
    #[must_use]
    pub fn inside(&self, input: &str) -> f64 {
        self.fill(input, 0.0, |weight| weight, |a, b| a + b, |a, b| a * b)
    }

    fn fill<T: Copy>(
        &self,
        input: &str,
        zero: T,
        lift: impl Fn(f64) -> T,
        plus: impl Fn(T, T) -> T,
        times: impl Fn(T, T) -> T,
    ) -> T {
        let heads =
            self.pairs.iter().map(|pair| pair[0]).chain(self.letters.iter().map(|rule| rule.0));
        let weight = |head| lift(1.0 / heads.clone().filter(|&other| other == head).count() as f64);
        let weights: Vec<T> = (0..self.symbols).map(weight).collect();

        let n = input.len();
        let cell = |start: usize, end: usize| (start * (n + 1) + end) * self.symbols;
        let mut table = vec![zero; cell(n + 1, 0)];
        for (start, byte) in input.bytes().enumerate() {
            for &(head, _) in self.letters.iter().filter(|rule| rule.1 == byte) {
                table[cell(start, start + 1) + head] = weights[head];
            }
        }
        for len in 2..=n {
            for (start, end) in (0..=n - len).map(|start| (start, start + len)) {
                for split in start + 1..end {
                    for &[head, left, right] in self.pairs {
                        let halves = times(
                            table[cell(start, split) + left],
                            table[cell(split, end) + right],
                        );
                        let sum = &mut table[cell(start, end) + head];
                        *sum = plus(*sum, times(weights[head], halves));
                    }
                }
            }
        }
        table[cell(0, n)]
    }
}

#[test]
fn agrees_with_the_product() {
    let input = crate::SEEDG1.sized(40).input();
    let mut parser = crate::WEIGHTED_SEEDG1.parser();
    assert!(SEEDG1.accepts(&input) && !SEEDG1.accepts("aa"));
    assert!((SEEDG1.best(&input) - parser.best(&input).unwrap().probability().ln()).abs() < 1e-9);
    assert!((SEEDG1.inside(&input).ln() - parser.inside(&input).unwrap().ln()).abs() < 1e-9);
}
