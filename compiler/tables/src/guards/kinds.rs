//! The *kinds* of input symbols: the groups that no guard tells apart.

use cky_grammar::diagnostic::Diagnostic;
use cky_grammar::model::Unit;

use super::sets::{any, complement, meet};
use crate::normal::{Plain, Terminal};

/// Some kinds, as bits.
pub(super) type KindSet = u128;

/// Some of the [`Kinds::tests`], as bits.
pub(super) type TestSet = u128;

/// The most kinds, and the most tests.
const GUARDS: usize = 127;

/// The end of the input is a kind of its own.
pub(super) const END: KindSet = 1 << GUARDS;

/// What some guards ask.
#[derive(PartialEq)]
struct Test {
    /// The symbols that it looks for, and all others.
    sides: [Terminal; 2],
    negated: bool,
}

pub(super) struct Kinds {
    unit: Unit,
    tests: Vec<Test>,
    /// By test, the kinds that fail it.
    failing: Vec<KindSet>,
    /// By guard, its one test.
    pub(super) guards: Vec<TestSet>,
    /// By terminal.
    pub(super) terminals: Vec<KindSet>,
}

impl Kinds {
    pub(super) fn new(plain: &Plain, unit: Unit) -> Result<Self, Diagnostic> {
        let by_head = plain.by_head();
        let (mut tests, mut guards) = (Vec::<Test>::new(), Vec::new());
        // The members of each kind, and the tests that it fails.
        let mut kinds: Vec<(Terminal, TestSet)> = vec![(any(unit), 0)];
        for guard in &plain.guards {
            let overlapping = || {
                Diagnostic::error(guard.span, "these patterns may overlap, and one is negated")
                    .help("write one look-ahead for each, in alternatives of their own")
            };
            let mut others = any(unit);
            for id in plain.sought(guard, &by_head)? {
                let other = complement(&plain.terminals[id.0 as usize], unit);
                others = meet(&others, &other.ok_or_else(overlapping)?, unit);
            }
            let sides = [complement(&others, unit).ok_or_else(overlapping)?, others];
            let test = Test { sides, negated: guard.negated };
            let index = tests.iter().position(|known| *known == test).unwrap_or(tests.len());
            guards.push(1 << index);
            if index < tests.len() {
                continue;
            }
            for (members, failed) in std::mem::take(&mut kinds) {
                for (side, fails) in test.sides.iter().zip([test.negated, !test.negated]) {
                    let part = meet(&members, side, unit);
                    if !part.is_empty() {
                        kinds.push((part, failed | TestSet::from(fails) << index));
                    }
                }
            }
            tests.push(test);
            if kinds.len().max(tests.len()) > GUARDS {
                let message =
                    format!("here look-ahead passes the limit of {GUARDS} sets of symbols");
                let help = "look for several symbols at once, as in `&!('a' | 'b')`";
                return Err(Diagnostic::error(guard.span, message).help(help));
            }
        }
        let mut failing: Vec<KindSet> =
            tests.iter().map(|it| if it.negated { 0 } else { END }).collect();
        let mut terminals = vec![0; plain.terminals.len()];
        for (kind, (members, failed)) in kinds.iter().enumerate() {
            bits(*failed).for_each(|test| failing[test] |= 1 << kind);
            for (set, terminal) in terminals.iter_mut().zip(&plain.terminals) {
                *set |= KindSet::from(!meet(terminal, members, unit).is_empty()) << kind;
            }
        }
        Ok(Self { unit, tests, failing, guards, terminals })
    }

    /// The kinds that fail any of `tests`.
    pub(super) fn fail(&self, tests: TestSet) -> KindSet {
        bits(tests).fold(0, |all, test| all | self.failing[test])
    }

    /// `kinds` in the groups that `tests` tell apart, each with the tests that it fails.
    pub(super) fn split(&self, kinds: KindSet, tests: TestSet) -> Vec<(KindSet, TestSet)> {
        let mut groups = vec![(kinds, 0)];
        for test in bits(tests) {
            for (group, failed) in std::mem::take(&mut groups) {
                groups.push((group & !self.failing[test], failed));
                groups.push((group & self.failing[test], failed | 1 << test));
            }
            groups.retain(|group| group.0 != 0);
        }
        groups.retain(|group| group.0 != 0);
        groups
    }

    /// Those members of `terminal`, whose kinds are `all`, that are in a group of them.
    pub(super) fn narrow(&self, terminal: &Terminal, all: KindSet, group: KindSet) -> Terminal {
        let mut part = terminal.clone();
        for (test, &failing) in self.tests.iter().zip(&self.failing) {
            let sought = if test.negated { failing } else { !failing };
            for (side, kinds) in test.sides.iter().zip([sought, !sought]) {
                if group & !kinds == 0 && all & !kinds != 0 {
                    part = meet(&part, side, self.unit);
                }
            }
        }
        part
    }
}

fn bits(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}
