//! Vector instructions.
//!
//! Most loops are portable code that the compiler vectorises. NEON and SSE2 are part of their targets;
//! AVX2 and AVX-512 have to be detected, which takes `std`. Two loops are written for those by hand,
//! since they are mostly short and the compiler's code for their ends costs more than they do. Every
//! width gives the same bits.

#![allow(unsafe_code)]
#![allow(clippy::inline_always, reason = "code must be compiled with its caller's instruction set")]

#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx2;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx512;

/// The numbers that a hand-written loop takes at once. Fewer are not worth a call to vector code.
pub(crate) const BLOCK: usize = 8;

/// Whether [`widest`] may find more than the target has.
pub(crate) const HAS_WIDER: bool = cfg!(all(feature = "std", target_arch = "x86_64"));

/// Calls `kernel`, which must be small or `#[inline(always)]` to gain anything.
#[inline]
pub(crate) fn widest<R>(kernel: impl FnOnce(Vectors) -> R) -> R {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    if std::is_x86_feature_detected!("avx512f") {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<R>(kernel: impl FnOnce(Vectors) -> R) -> R {
            kernel(Vectors(Width::Avx512))
        }
        // SAFETY: the processor has AVX-512F, which is all that `with_avx512` requires.
        return unsafe { with_avx512(kernel) };
    } else if std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(kernel: impl FnOnce(Vectors) -> R) -> R {
            kernel(Vectors(Width::Avx2))
        }
        // SAFETY: the processor has AVX2, which is all that `with_avx2` requires.
        return unsafe { with_avx2(kernel) };
    }
    kernel(Vectors::PORTABLE)
}

/// Instructions that the processor is known to have.
///
/// Its loops take `len` numbers, as bits, from the start of slices that go on beyond them. They do
/// nothing and return `false` if it has no code for them, or if a slice ends inside their last block.
#[derive(Clone, Copy)]
pub(crate) struct Vectors(Width);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Width {
    Portable,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx512,
}

#[cfg_attr(not(all(feature = "std", target_arch = "x86_64")), allow(unused))]
impl Vectors {
    pub(crate) const PORTABLE: Self = Self(Width::Portable);

    /// `to[i] += from[i] * factor`.
    #[inline(always)]
    pub(crate) fn multiply_add(
        self,
        to: &mut [u64],
        from: &[u64],
        len: usize,
        factor: f64,
    ) -> bool {
        let room = to.len().min(from.len());
        let (to, from) = (to.as_mut_ptr(), from.as_ptr());
        self.blocks(
            len,
            room,
            #[inline(always)]
            // SAFETY: the processor has these instructions, and both slices have a block at `at`.
            |at, len| unsafe {
                match self.0 {
                    Width::Portable => {}
                    #[cfg(all(feature = "std", target_arch = "x86_64"))]
                    Width::Avx2 => avx2::multiply_add(to.add(at), from.add(at), len, factor),
                    #[cfg(all(feature = "std", target_arch = "x86_64"))]
                    Width::Avx512 => avx512::multiply_add(to.add(at), from.add(at), len, factor),
                }
            },
        )
    }

    /// Where `from[i]` plus the score of `factor` is greater than `to[i]`, it replaces that, and the tag
    /// of `factor` replaces `to[stride + i]`.
    #[inline(always)]
    pub(crate) fn maximize(
        self,
        (to, stride): (&mut [u64], usize),
        from: &[u64],
        len: usize,
        factor: (f64, u64),
    ) -> bool {
        let room = to.len().saturating_sub(stride).min(from.len());
        let (to, from) = (to.as_mut_ptr(), from.as_ptr());
        self.blocks(
            len,
            room,
            #[inline(always)]
            // SAFETY: the processor has these instructions, both slices have a block at `at`, and `to`
            // has another `stride` further on.
            |at, len| unsafe {
                let (to, from) = ([to.add(at), to.add(stride + at)], from.add(at));
                match self.0 {
                    Width::Portable => {}
                    #[cfg(all(feature = "std", target_arch = "x86_64"))]
                    Width::Avx2 => avx2::maximize(to, from, len, factor),
                    #[cfg(all(feature = "std", target_arch = "x86_64"))]
                    Width::Avx512 => avx512::maximize(to, from, len, factor),
                }
            },
        )
    }

    /// Gives `block` the start of each block of `len` numbers and how many it holds, if all the blocks
    /// fit in `room`.
    #[inline(always)]
    fn blocks(self, len: usize, room: usize, block: impl Fn(usize, usize)) -> bool {
        if self.0 == Width::Portable || len == 0 || len > room / BLOCK * BLOCK {
            return false;
        }
        let mut at = 0;
        while at + BLOCK < len {
            block(at, BLOCK);
            at += BLOCK;
        }
        block(at, len - at);
        true
    }
}

/// Whether every bit of `part` is in the first words of `whole`.
#[inline]
pub(crate) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    #[inline(never)]
    fn long(part: &[u64], whole: &[u64]) -> bool {
        widest(|_| {
            part.iter().zip(whole).fold(0, |extra, (part, whole)| extra | part & !whole) == 0
        })
    }
    // A word takes so little here that a call needs more of them to pay.
    if part.len() < 3 * BLOCK {
        part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
    } else {
        long(part, whole)
    }
}

#[cfg(test)]
mod tests {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[test]
    fn every_width_changes_just_its_numbers() {
        use super::{Vectors, Width};
        let widths = [
            (Width::Avx2, std::is_x86_feature_detected!("avx2")),
            (Width::Avx512, std::is_x86_feature_detected!("avx512f")),
        ];
        let numbers = |step: u32| -> [u64; 64] {
            core::array::from_fn(|at| f64::from(at as u32 * step % 11).to_bits())
        };
        let (old, from, real) = (numbers(3), numbers(7), f64::from_bits);
        for vectors in widths.into_iter().filter(|it| it.1).map(|it| Vectors(it.0)) {
            for (len, gap) in (1..=24).flat_map(|len| [0, 1, 9].map(|gap| (len, gap))) {
                let (mut sums, mut best, stride) = (old, old, len + gap);
                assert!(vectors.multiply_add(&mut sums, &from, len, 0.1));
                assert!(vectors.maximize((&mut best, stride), &from, len, (-1.0, 99)));
                let (mut right_sums, mut right_best) = (old, old);
                for at in 0..len {
                    right_sums[at] = (real(old[at]) + real(from[at]) * 0.1).to_bits();
                    if real(from[at]) - 1.0 > real(old[at]) {
                        (right_best[at], right_best[stride + at]) =
                            ((real(from[at]) - 1.0).to_bits(), 99);
                    }
                }
                assert_eq!((sums, best), (right_sums, right_best));
            }
            assert!(!vectors.multiply_add(&mut [0; 15], &from, 9, 1.0));
            assert!(!vectors.maximize((&mut [0; 16], 9), &from, 1, (0.0, 0)));
        }
    }

    #[test]
    fn every_width_finds_every_extra_bit() {
        for len in 0..70 {
            let (mut part, whole) = ([0b01; 70], [0b11; 70]);
            assert!(super::is_subset(&part[..len], &whole));
            for at in 0..70 {
                part[at] = 0b101;
                assert_eq!(super::is_subset(&part[..len], &whole), at >= len);
                part[at] = 0b01;
            }
        }
    }
}
