//! Asking for memory before it is read.

/// How many nodes ahead a loop fetches, which is about a cache miss in time.
pub(super) const LOOKAHEAD: usize = 16;

#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    // SAFETY: a prefetch is only a hint, and reads nothing, whatever the address.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
