//! The hand-written loops for AVX2. Its masked stores are slow on some processors, so the last block of
//! a loop writes back what it found beyond the end.

use core::arch::x86_64::{
    __m256d, _CMP_GT_OQ, _mm256_add_pd, _mm256_and_pd, _mm256_blendv_pd, _mm256_castsi256_pd,
    _mm256_cmp_pd, _mm256_cmpgt_epi64, _mm256_loadu_pd, _mm256_max_pd, _mm256_mul_pd,
    _mm256_set1_epi64x, _mm256_set1_pd, _mm256_setr_epi64x, _mm256_storeu_pd,
};

type Block = [__m256d; 2];

/// The mask of the first `len` numbers.
#[inline(always)]
unsafe fn mask(len: usize) -> Block {
    // SAFETY: the caller has AVX2.
    unsafe {
        let len = _mm256_set1_epi64x(len.cast_signed() as i64);
        [
            _mm256_castsi256_pd(_mm256_cmpgt_epi64(len, _mm256_setr_epi64x(0, 1, 2, 3))),
            _mm256_castsi256_pd(_mm256_cmpgt_epi64(len, _mm256_setr_epi64x(4, 5, 6, 7))),
        ]
    }
}

#[inline(always)]
unsafe fn load(at: *const u64) -> Block {
    // SAFETY: the caller has AVX2, and a block at `at`.
    unsafe { [_mm256_loadu_pd(at.cast()), _mm256_loadu_pd(at.add(4).cast())] }
}

#[inline(always)]
unsafe fn store(at: *mut u64, block: Block) {
    // SAFETY: the caller has AVX2, and a block at `at`.
    unsafe {
        _mm256_storeu_pd(at.cast(), block[0]);
        _mm256_storeu_pd(at.add(4).cast(), block[1]);
    }
}

/// One block of [`multiply_add`](super::Vectors::multiply_add), or its first `len` numbers.
#[inline(always)]
pub(super) unsafe fn multiply_add(to: *mut u64, from: *const u64, len: usize, factor: f64) {
    // SAFETY: the caller has AVX2, and a block at both pointers.
    unsafe {
        let (mut sums, terms, mask) = (load(to), load(from), mask(len));
        for half in 0..2 {
            // What lies beyond may be subnormal, and slow to multiply.
            let term =
                _mm256_mul_pd(_mm256_and_pd(terms[half], mask[half]), _mm256_set1_pd(factor));
            sums[half] = _mm256_blendv_pd(sums[half], _mm256_add_pd(sums[half], term), mask[half]);
        }
        store(to, sums);
    }
}

/// One block of [`maximize`](super::Vectors::maximize), or its first `len` numbers.
#[inline(always)]
pub(super) unsafe fn maximize(
    to: [*mut u64; 2],
    from: *const u64,
    len: usize,
    (score, tag): (f64, u64),
) {
    // SAFETY: the caller has AVX2, and a block at each pointer.
    unsafe {
        let (mut best, mut tags, terms, mask) = (load(to[0]), load(to[1]), load(from), mask(len));
        for half in 0..2 {
            let new = _mm256_add_pd(terms[half], _mm256_set1_pd(score));
            let wins = _mm256_and_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(new, best[half]), mask[half]);
            best[half] = _mm256_blendv_pd(best[half], _mm256_max_pd(new, best[half]), mask[half]);
            tags[half] = _mm256_blendv_pd(tags[half], _mm256_set1_pd(f64::from_bits(tag)), wins);
        }
        // In a short row the first block overlaps the second, so that is written last.
        store(to[0], best);
        store(to[1], tags);
    }
}
