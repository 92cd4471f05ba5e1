//! The inner loop of the evaluation: a run of values, times a factor, is added to a row.

#![allow(clippy::inline_always, reason = "it must be compiled with its caller's instruction set")]

use super::arithmetic::{Arithmetic, Lanes};
use super::column::Values;
use crate::simd::Vectors;

/// `len` values of a column, of which the first is for `slot`.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub(super) words: &'a [u64],
    pub(super) values: Values,
    pub(super) slot: usize,
    pub(super) len: usize,
}

impl Operand<'_> {
    /// The word that would hold the last lane of the value for slot 0.
    #[inline(always)]
    fn origin<S: Arithmetic>(self) -> usize {
        self.values.at + (S::LANES - 1) * self.values.stride - self.slot
    }

    #[inline(always)]
    pub(super) fn get<S: Arithmetic>(self, index: usize) -> S {
        S::waiting(read::<S>(self.words, self.values, index), self.origin::<S>())
    }
}

#[inline(always)]
pub(super) fn read<S: Arithmetic>(
    words: &[u64],
    Values { at, stride }: Values,
    index: usize,
) -> Lanes {
    let lane = |lane: usize| if lane < S::LANES { words[at + lane * stride + index] } else { 0 };
    [lane(0), lane(1), lane(2)]
}

#[inline(always)]
pub(super) fn write<S: Arithmetic>(
    words: &mut [u64],
    Values { at, stride }: Values,
    index: usize,
    value: S,
) {
    for (lane, &word) in value.to_lanes()[..S::LANES].iter().enumerate() {
        words[at + lane * stride + index] = word;
    }
}

/// `to[i] += from[i] * factor`, where `to` lies in `words`.
#[inline(always)]
pub(super) fn multiply_add<S: Arithmetic>(
    vectors: Vectors,
    words: &mut [u64],
    to: Values,
    from: Operand<'_>,
    factor: S,
) {
    let (words, origin) = (&mut words[to.at..], from.origin::<S>());
    if factor.spread(vectors, (words, to.stride), &from.words[from.values.at..], from.len, origin) {
        return;
    }
    let lanes = [0, 1, 2].map(|lane| {
        let lane = if lane < S::LANES { lane } else { 0 };
        &from.words[from.values.at + lane * from.values.stride..][..from.len]
    });
    let (a, rest) = words.split_at_mut(if S::LANES > 1 { to.stride } else { from.len });
    let (b, c) = rest.split_at_mut(if S::LANES > 2 { to.stride } else { rest.len() });
    portable(a, b, c, lanes, origin, factor);
}

/// The lanes of `to` are parameters of their own, which tells the compiler that they do not overlap.
#[inline(always)]
fn portable<S: Arithmetic>(
    a: &mut [u64],
    b: &mut [u64],
    c: &mut [u64],
    from: [&[u64]; 3],
    origin: usize,
    factor: S,
) {
    let len = from[0].len();
    let used = |lane: usize| if lane < S::LANES { len } else { 0 };
    let (a, b, c) = (&mut a[..len], &mut b[..used(1)], &mut c[..used(2)]);
    for i in 0..len {
        let get = |lane: usize, words: &[u64]| if lane < S::LANES { words[i] } else { 0 };
        let term = S::waiting([from[0][i], get(1, from[1]), get(2, from[2])], origin).times(factor);
        let sum = S::from_lanes([a[i], get(1, b), get(2, c)]).plus(term).to_lanes();
        a[i] = sum[0];
        if S::LANES > 1 {
            b[i] = sum[1];
        }
        if S::LANES > 2 {
            c[i] = sum[2];
        }
    }
}
