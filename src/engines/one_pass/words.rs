//! Packed vectors, worked on in blocks of `LANES` words.
//!
//! A block is copied out whole before any of it is stored. Otherwise the compiler must allow for
//! overlapping slices, and goes word by word.

/// The most words in a block, which fill the widest vector register.
pub(super) const MAX_LANES: usize = 8;

/// The words of a vector of `bits` bits: one block of a power of two, or several of the largest.
pub(super) fn width(bits: usize) -> usize {
    match bits.div_ceil(64) {
        words @ ..=MAX_LANES => words.next_power_of_two(),
        words => words.next_multiple_of(MAX_LANES),
    }
}

#[inline(always)]
pub(super) fn block<const LANES: usize>(words: &[u64], index: usize) -> [u64; LANES] {
    words.as_chunks().0[index]
}

#[inline(always)]
pub(super) fn set_block<const LANES: usize>(
    words: &mut [u64],
    index: usize,
    word_in_lane: impl Fn(usize) -> u64,
) {
    words.as_chunks_mut::<LANES>().0[index] = std::array::from_fn(word_in_lane);
}

/// Without a branch for each word.
#[inline(always)]
pub(super) fn is_zero(words: &[u64]) -> bool {
    words.iter().fold(0, |all, word| all | word) == 0
}

/// Without the call to `memcmp` that `==` makes.
#[inline(always)]
pub(super) fn are_equal(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
}
