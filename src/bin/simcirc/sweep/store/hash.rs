//! The hash behind the names that a folder keeps.

/// 64-bit FNV-1a, which unlike the standard library's hash stays the same in every release.
pub fn stable_hash(text: &str) -> u64 {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}
