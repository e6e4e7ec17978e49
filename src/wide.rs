//! Loops that are compiled twice: for every processor, and for those with wide vectors.

/// Runs the inlined part of `work` with AVX2, if the processor has it. Both paths do the same
/// operations in the same order, and give the same bits.
#[inline(always)]
pub fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(work) };
    }
    work()
}
