//! Bits packed into 64-bit words.

use multiversion::multiversion;

/// A word of this one bit.
pub(crate) fn mask(set: bool) -> u64 {
    u64::from(set).wrapping_neg()
}

/// The `word`-th word of the truth table of `input`.
#[inline(always)]
pub(crate) fn input_word(input: usize, word: usize) -> u64 {
    const WITHIN_A_WORD: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];
    WITHIN_A_WORD.get(input).copied().unwrap_or_else(|| mask(word >> (input - 6) & 1 == 1))
}

/// Turns 64 points into the words of their 64 coordinates, and back.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub(crate) fn transpose(words: &mut [u64; 64]) {
    for input in 0..6 {
        let (distance, keep) = (1 << input, !input_word(input, 0));
        for pair in words.chunks_exact_mut(2 * distance) {
            let (upper, lower) = pair.split_at_mut(distance);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let swapped = (*upper >> distance ^ *lower) & keep;
                *upper ^= swapped << distance;
                *lower ^= swapped;
            }
        }
    }
}

/// Adds packed vectors, as far as the shorter goes.
pub(crate) fn add(sum: &mut [u64], term: &[u64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum ^= term);
}

pub(crate) fn lane_of(words: &[u64], lane: usize) -> bool {
    words[lane / 64] >> (lane % 64) & 1 == 1
}
