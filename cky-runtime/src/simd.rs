//! Runs a loop with the widest vector instructions that the processor has.
//!
//! The loops are portable code that the compiler vectorises, so every width gives the same bits.
//! NEON and SSE2 are part of their targets; only AVX2 has to be detected, which takes `std`.

#![allow(unsafe_code)]

/// Fewer words than this are not worth a call to vector code.
pub(crate) const SHORTEST: usize = 8;

/// Calls `kernel`, which must be small or `#[inline(always)]` to gain anything.
#[inline]
pub(crate) fn widest<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    if std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: the processor has AVX2, which is all that `with_avx2` requires.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// Whether every bit of `part` is in the first words of `whole`.
#[inline]
pub(crate) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    #[inline(never)]
    fn long(part: &[u64], whole: &[u64]) -> bool {
        widest(|| part.iter().zip(whole).fold(0, |extra, (part, whole)| extra | part & !whole) == 0)
    }
    // A word takes so little here that a call needs more of them to pay.
    if part.len() < 3 * SHORTEST {
        part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
    } else {
        long(part, whole)
    }
}

#[cfg(test)]
mod tests {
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
