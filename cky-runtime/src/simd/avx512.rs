//! The hand-written loops for AVX-512, where a block is one vector.

use core::arch::x86_64::{
    _CMP_GT_OQ, _mm512_add_pd, _mm512_loadu_pd, _mm512_mask_cmp_pd_mask, _mm512_mask_storeu_pd,
    _mm512_maskz_mul_pd, _mm512_set1_pd,
};

/// The mask of the first `len` numbers of a block.
#[inline(always)]
fn mask(len: usize) -> u8 {
    ((1_u32 << len) - 1) as u8
}

/// One block of [`multiply_add`](super::Vectors::multiply_add), or its first `len` numbers.
#[inline(always)]
pub(super) unsafe fn multiply_add(to: *mut u64, from: *const u64, len: usize, factor: f64) {
    // SAFETY: the caller has AVX-512F, and a block at both pointers.
    unsafe {
        let terms =
            _mm512_maskz_mul_pd(mask(len), _mm512_loadu_pd(from.cast()), _mm512_set1_pd(factor));
        _mm512_mask_storeu_pd(
            to.cast(),
            mask(len),
            _mm512_add_pd(_mm512_loadu_pd(to.cast()), terms),
        );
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
    // SAFETY: the caller has AVX-512F, and a block at each pointer.
    unsafe {
        let new = _mm512_add_pd(_mm512_loadu_pd(from.cast()), _mm512_set1_pd(score));
        let wins =
            _mm512_mask_cmp_pd_mask::<_CMP_GT_OQ>(mask(len), new, _mm512_loadu_pd(to[0].cast()));
        _mm512_mask_storeu_pd(to[0].cast(), wins, new);
        _mm512_mask_storeu_pd(to[1].cast(), wins, _mm512_set1_pd(f64::from_bits(tag)));
    }
}
