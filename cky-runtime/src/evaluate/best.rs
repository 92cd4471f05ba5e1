//! The Viterbi semiring, and the log from which its tree is read.
//!
//! A product links its two factors, and sealing writes that link to the log and keeps its place
//! there. So the log ends up with these words, of which each refers only to the best way:
//!
//! ```text
//! a terminal     (step, nothing)
//! a unit step    (step, child)
//! a pair         (left, factor)   where   factor = (step, right)
//! ```
//!
//! In the log of [`Only`], the top bit of an item's word says that there was another way.

use super::arithmetic::{Arithmetic, Lanes};
use super::rows::Rows;
use super::semiring::Semiring;
use crate::Count;
use crate::scratch::Full;
use crate::simd::Vectors;
use crate::tables::{Body, Derivations, Skip, Step};
use crate::tree::{Expansion, Part};
use crate::word::{pack, unpack};

/// Tells a step from a place in the log.
const STEP: usize = 1 << 31;

/// Marks the link of an item that is derived in more than one way. No place reaches this bit.
const SEVERAL: u64 = 1 << 63;

/// The best way to derive an item.
pub(crate) type Best = Viterbi<false>;

/// The best way to derive an item, and whether there is another.
pub(crate) type Only = Viterbi<true>;

#[derive(Clone, Copy)]
pub(crate) struct Viterbi<const MARKS: bool> {
    pub(crate) score: f64,
    pub(crate) link: u64,
}

impl<const MARKS: bool> Viterbi<MARKS> {
    #[inline]
    fn marked_if(self, several: bool) -> Self {
        Self { link: self.link | if MARKS && several { SEVERAL } else { 0 }, ..self }
    }
}

impl<const MARKS: bool> Arithmetic for Viterbi<MARKS> {
    const LANES: usize = 2;
    const RUN_WORK: usize = 5;
    const ZERO: Self = Self { score: f64::NEG_INFINITY, link: 0 };
    const ONE: Self = Self { score: 0.0, link: 0 };

    #[inline]
    fn from_lanes([score, link, _]: Lanes) -> Self {
        Self { score: f64::from_bits(score), link }
    }

    #[inline]
    fn to_lanes(self) -> Lanes {
        [self.score.to_bits(), self.link, 0]
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.score == f64::NEG_INFINITY
    }

    /// Of two that tie, the one that came first.
    #[inline]
    fn plus(self, other: Self) -> Self {
        let is_better = other.score > self.score;
        let mask = u64::from(is_better).wrapping_neg();
        // With `if` for the link too, this compiles to a masked store, which is slow on AMD.
        Self {
            score: if is_better { other.score } else { self.score },
            link: other.link & mask | self.link & !mask,
        }
        .marked_if(!self.is_zero() && !other.is_zero())
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self { score: self.score + other.score, link: self.link | other.link << 32 }
    }

    #[inline]
    fn weight(grammar: &Derivations, step: Step) -> Self {
        let (production, skipped) = grammar.resolve(step);
        let score = production.score + skipped.map_or(0.0, |empty| empty.score);
        Self { score, link: STEP as u64 | u64::from(step.0) }
            .marked_if(skipped.is_some_and(|empty| empty.count != Count::Exact(1)))
    }

    /// The inner loop then reads only scores, and just the winner's link is fetched.
    #[inline]
    fn waiting([score, ..]: Lanes, origin: usize) -> Self {
        Self { score: f64::from_bits(score), link: origin as u64 }
    }

    #[inline]
    fn finished(self, columns: &[u64], slot: usize) -> Self {
        match unpack(self.link) {
            (origin @ ..STEP, rest) => {
                Self { link: pack(columns[origin + slot] as usize, rest), ..self }
            }
            _ => self,
        }
    }

    #[inline(always)]
    #[allow(
        clippy::inline_always,
        reason = "it must be compiled with its caller's instruction set"
    )]
    fn spread(
        self,
        vectors: Vectors,
        to: (&mut [u64], usize),
        from: &[u64],
        len: usize,
        origin: usize,
    ) -> bool {
        !MARKS && vectors.maximize(to, from, len, (self.score, pack(origin, self.link as usize)))
    }
}

impl<const MARKS: bool> Semiring for Viterbi<MARKS> {
    #[inline]
    fn seal(self, rows: &mut Rows<'_, Self>) -> Result<Self, Full> {
        Ok(Self { link: rows.log(self.link)? as u64, ..self })
    }

    /// Bellman-Ford, up and down the members by turns. No way round a cycle improves a score.
    fn close(grammar: &Derivations, cycle: usize, slot: usize, rows: &mut Rows<'_, Self>) -> usize {
        let members = grammar.members(cycle);
        let (mut work, len) = (0, members.len());
        for pass in 0..len {
            let mut improved = false;
            for member in (0..len).map(|at| if pass % 2 == 0 { at } else { len - 1 - at }) {
                // Its link is the place that sealing is about to give it.
                let symbol = members.start + member;
                let child =
                    Self { link: (rows.logged() + member) as u64, ..rows.get(symbol, slot) };
                for unit in grammar.rules.units.get(symbol) {
                    let head = unit.head as usize;
                    let way = Self::weight(grammar, unit.step).times(child);
                    if members.contains(&head) && way.score > rows.get(head, slot).score {
                        rows.set(head, slot, way);
                        improved = true;
                    }
                    work += 8;
                }
            }
            if !improved {
                break;
            }
        }
        if MARKS {
            members
                .for_each(|member| rows.set(member, slot, rows.get(member, slot).marked_if(true)));
        }
        work
    }
}

/// The log of an evaluation, which grew from its last word down.
#[derive(Clone, Copy)]
pub(crate) struct Log<'a>(pub(crate) &'a [u64]);

impl Log<'_> {
    #[inline]
    fn word(self, place: usize) -> u64 {
        self.0[self.0.len() - 1 - place]
    }

    #[inline]
    fn get(self, place: usize) -> (usize, usize) {
        unpack(self.word(place) & !SEVERAL)
    }

    /// Whether `part`, in the log of [`Only`], has more than one expansion, or is or leaves out an
    /// empty string with more than one parse. An input has one parse just if no part of its best
    /// parse is ambiguous.
    #[inline]
    pub(crate) fn is_ambiguous(self, grammar: &Derivations, part: Part) -> bool {
        match part {
            Part::Solid(place) => self.word(place as usize) & SEVERAL != 0,
            Part::Empty(symbol) => {
                grammar.empty(symbol).is_some_and(|empty| empty.count != Count::Exact(1))
            }
        }
    }

    /// The best way to derive `part`.
    #[inline]
    pub(crate) fn expand(self, grammar: &Derivations, part: Part) -> Expansion {
        let solid = |place: usize| Some(Part::Solid(place as u32));
        let empty = |symbol: u32| Some(Part::Empty(symbol));
        let place = match part {
            Part::Solid(place) => place as usize,
            Part::Empty(symbol) => {
                let production =
                    grammar.empties[grammar.labels[symbol as usize].empty as usize].production;
                return Expansion::of_empty(grammar, production as usize);
            }
        };
        let (first, second) = self.get(place);
        if first & STEP == 0 {
            let (step, right) = self.get(second);
            let production = Step((step ^ STEP) as u32).production();
            return Expansion { production, parts: [solid(first), solid(right)] };
        }
        let step = Step((first ^ STEP) as u32);
        let production = step.production();
        let parts = match (grammar.productions.items[production].body, step.skip()) {
            (Body::Pair(left, _), Skip::Left) => [empty(left), solid(second)],
            (Body::Pair(_, right), _) => [solid(second), empty(right)],
            (Body::Unit(_), _) => [solid(second), None],
            (Body::Terminal | Body::Empty, _) => [None, None],
        };
        Expansion { production, parts }
    }

    /// The start symbol's part of the value of a whole input.
    pub(crate) fn root<const MARKS: bool>(
        self,
        grammar: &Derivations,
        whole: Viterbi<MARKS>,
    ) -> Part {
        let [_edge, start] = self.expand(grammar, Part::Solid(whole.link as u32)).parts;
        start.unwrap_or(Part::Empty(grammar.start))
    }
}
