//! Adding a multiple of one row to another: the inner loop of multiplying and inverting.

use crate::Real;

/// The widest vector that a kernel works on, in numbers.
pub(super) const LANES: usize = 8;

/// Whether a multiple is added or subtracted. On some machines, that is not the same as negating it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// It is added.
    Plus,
    /// It is subtracted.
    Minus,
}

/// `target[j] = target[j] ± factor * row[j]`, with the format's own operators.
#[inline(always)]
pub(crate) fn add_multiple_in_order<N: Real>(target: &mut [N], factor: N, row: &[N], sign: Sign) {
    let pairs = target.iter_mut().zip(row);
    match sign {
        Sign::Plus => pairs.for_each(|(target, &element)| *target = *target + factor * element),
        Sign::Minus => pairs.for_each(|(target, &element)| *target = *target - factor * element),
    }
}

/// Runs `kernel`, compiled for 256-bit vectors if this processor has them.
#[inline(always)]
#[allow(unsafe_code, reason = "a SIMD kernel")]
pub(crate) fn with_wide_vectors(kernel: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn run(kernel: impl FnOnce()) {
            kernel();
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { run(kernel) };
    }
    kernel();
}
