//! A grammar in each of its forms beside its oracle, and the inputs to try it on.

use std::{env, fmt};

use cky::Grammar;
use cky_grammar::model::{Form, Strictness};
use cky_oracle::{Alternative, Item, Oracle, Shape, Terminal};
use fastrand::Rng;

pub struct Case {
    pub written: cky_oracle::Grammar,
    pub oracle: Oracle,
    /// As the macro gives it, with its steps made ahead, and on the chart alone in CNF and in 2NF.
    pub forms: [Grammar; 3],
    pub alphabet: Vec<char>,
    pub random: Rng,
}

/// `count` sources of chance.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let base = env::var("CKY_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 32);
    (base..base + count).map(Rng::with_seed)
}

/// `count` random grammars of `shape`.
pub fn cases(count: u64, shape: Shape) -> impl Iterator<Item = Case> {
    seeds(count).map(move |mut random| {
        Case::new(cky_oracle::Grammar::random(&mut random, shape), shape.alphabet(), random)
    })
}

/// `count` grammars of each small shape.
pub fn small_cases(count: u64, weighted: bool) -> impl Iterator<Item = Case> {
    let shapes =
        [(1, 2, false), (2, 1, false), (3, 2, false), (5, 2, false), (1, 2, true), (3, 3, true)];
    shapes.into_iter().flat_map(move |(rules, letters, extended)| {
        cases(count, Shape { rules, letters, extended, weighted })
    })
}

/// The [forms](Case::forms) of the grammar that is `written`.
pub fn forms(written: &str) -> [Grammar; 3] {
    try_forms(written).unwrap_or_else(|error| panic!("{error}"))
}

pub fn try_forms(written: &str) -> Result<[Grammar; 3], String> {
    let (mut model, errors) = cky_grammar::syntax::read(written);
    assert!(errors.iter().all(|it| it.lint.is_some()), "{errors:?}\n{written}");
    // Random rules often derive nothing.
    model.strictness = Strictness::File;
    let mut planners = Vec::new();
    let [plain, cnf, binary] = [None, Some(Form::Cnf), Some(Form::Binary)].map(|form| {
        model.form = form;
        let compiled = cky_tables::compile(&model).map_err(|e| format!("{e:?}\n{written}"))?;
        planners.push(compiled.planner);
        Ok::<_, String>(compiled.grammar)
    });
    let mut forms = [plain?, cnf?, binary?];
    let tables = &forms[0].__tables;
    _ = [&tables.steps, &tables.tree_steps].map(|ahead| ahead.get(usize::MAX));
    forms[0].__tables.linear = planners[0].linear(&forms[0].__tables);
    forms[1..].iter_mut().for_each(|form| form.__tables.forget_steps());
    Ok(forms)
}

impl Case {
    pub fn new(written: cky_oracle::Grammar, alphabet: Vec<char>, random: Rng) -> Self {
        let forms = forms(&written.to_string());
        Self { oracle: Oracle::new(&written), written, forms, alphabet, random }
    }

    /// A grammar from rules such as `"(0)0|"`, where a digit is the rule with that index.
    pub fn compact(rules: &[&str]) -> Self {
        let item = |c: char| match c.to_digit(10) {
            Some(rule) => Item::Rule(rule as usize),
            None => Item::Terminal(Terminal::Range(c..=c)),
        };
        let alternative =
            |text: &str| Alternative { items: text.chars().map(item).collect(), weight: None };
        let alphabet =
            rules.concat().chars().filter(|&c| c != '|' && !c.is_ascii_digit()).collect();
        let rules = rules.iter().map(|rule| rule.split('|').map(alternative).collect()).collect();
        Self::new(cky_oracle::Grammar { rules }, alphabet, Rng::with_seed(0))
    }

    /// The first `count` words over the alphabet, shortest first and none longer than 7.
    pub fn short_words(&self, count: usize) -> Vec<String> {
        let mut words = vec![String::new()];
        let mut next = 0;
        while words.len() < count && words[next].chars().count() < 7 {
            let prefix = words[next].clone();
            words.extend(self.alphabet.iter().map(|c| format!("{prefix}{c}")));
            next += 1;
        }
        words
    }

    /// A word of about `length` characters, where there is one, and some words one edit from it.
    pub fn near_words(&mut self, length: usize) -> Vec<String> {
        let word: Vec<char> =
            self.oracle.sample(&mut self.random, length).unwrap_or_default().chars().collect();
        let mut words = vec![word.iter().collect()];
        for (removed, added) in [(1, 0), (0, 1), (1, 1)] {
            let at = self.random.usize(..=word.len());
            let letter = self.random.choice(self.alphabet.iter().chain(&['?']).collect::<Vec<_>>());
            let rest = word.iter().skip(at + removed);
            words.push(
                word[..at].iter().chain(letter.into_iter().take(added)).chain(rest).collect(),
            );
        }
        words
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.written)
    }
}
