//! The value of an entry, and what the spelling of all entries says about their radix.

use super::tokens::boolean;

/// What the spelling of the entries says about their radix.
#[derive(Default)]
pub(super) struct Spelling<'a> {
    pub(super) has_hex_letter: bool,
    /// Whether an entry has a prefix or a digit above 1.
    pub(super) rules_out_binary: bool,
    /// An entry such as `08`.
    pub(super) padded: Option<&'a str>,
    /// Whether an entry without a prefix is 10 or more, so that the radix matters.
    pub(super) has_two_digits: bool,
}

impl<'a> Spelling<'a> {
    #[inline]
    pub(super) fn add(&mut self, word: &'a str) {
        self.rules_out_binary = self.rules_out_binary || word.bytes().any(|byte| byte > b'1');
        if prefixed(word).is_none() && boolean(word).is_none() {
            let digits = without_suffix(word);
            self.has_hex_letter |= digits.bytes().any(|byte| byte.is_ascii_alphabetic());
            self.has_two_digits |= digits.trim_start_matches('0').len() > 1;
            if digits.len() > 1 && digits.starts_with('0') && !digits.contains('.') {
                self.padded.get_or_insert(word);
            }
        }
    }
}

/// The radix that `word` states, and its digits. Plain `0b` is a byte in hex.
fn prefixed(word: &str) -> Option<(u32, &str)> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some((16, &word[2..])),
        [b'0', b'o' | b'O', ..] => Some((8, &word[2..])),
        [b'0', b'b', _, ..] if word[2..].bytes().all(|digit| b"01_".contains(&digit)) => {
            Some((2, &word[2..]))
        }
        _ => None,
    }
}

/// Without C's `u` and `l`, or Rust's `u8` and its like.
fn without_suffix(word: &str) -> &str {
    match word.bytes().position(|byte| byte == b'u' || byte == b'i') {
        Some(at) if matches!(&word[at + 1..], "8" | "16" | "32" | "64" | "size") => &word[..at],
        _ => word.trim_end_matches(['u', 'U', 'l', 'L']),
    }
}

/// The value of `word`, whose own prefix goes before `radix`. In a table of bare hex, though, `0b10`
/// is four hex digits.
#[inline]
pub(super) fn value(word: &str, radix: u32) -> Option<u64> {
    if let Some(truth) = boolean(word) {
        return Some(truth.into());
    }
    let stated = prefixed(word).filter(|&(stated, _)| (stated, radix) != (2, 16));
    let (radix, digits) = stated.unwrap_or((radix, word));
    match without_suffix(digits) {
        digits if digits.contains('_') => u64::from_str_radix(&digits.replace('_', ""), radix).ok(),
        digits => u64::from_str_radix(digits, radix).ok(),
    }
}
