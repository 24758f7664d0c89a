//! What all readers share: decoding, lines and words, limits, and errors that carry a line.

pub(super) mod bounds;
mod encoding;
mod fault;

pub(super) use encoding::{decode, decode_loosely, plain_form};
pub(super) use fault::{Fault, Parsed, quoted, refuse};

/// The lines that are not blank, trimmed and with their numbers. LF, CRLF and CR all end one.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: u32,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0 }
    }

    /// The text after the line that was last given.
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// The number of the line that was last read.
    pub(super) fn number(&self) -> u32 {
        self.number
    }

    /// The same lines without what follows a `#`.
    pub(super) fn uncommented(self) -> impl Iterator<Item = (u32, &'a str)> {
        self.filter_map(|(number, line)| match memchr::memchr(b'#', line.as_bytes()) {
            None => Some((number, line)),
            Some(0) => None,
            Some(comment) => Some((number, line[..comment].trim_ascii_end())),
        })
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (u32, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes());
            let (line, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest);
            self.number += 1;
            let line = line.trim_ascii();
            if !line.is_empty() {
                return Some((self.number, line));
            }
        }
        None
    }
}

/// Where `part`, a slice of `text`, starts.
pub(super) fn offset_of(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The number of the line on which `part`, a slice of `text`, starts.
pub(super) fn line_of(part: &str, text: &str) -> u32 {
    let before = &text[..offset_of(part, text)];
    (1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()) as u32
}

/// Splits a trimmed line into its first word and the trimmed rest.
pub(super) fn first_word(line: &str) -> (&str, &str) {
    let end = line.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(line.len());
    (&line[..end], line[end..].trim_ascii_start())
}

/// The value of a word of decimal digits. It saturates, so that a limit refuses what is too large.
pub(super) fn number(word: &str) -> Option<u64> {
    let append = |value: u64, byte: u8| {
        byte.is_ascii_digit().then(|| value.saturating_mul(10).saturating_add((byte - b'0').into()))
    };
    word.bytes().try_fold(0, append).filter(|_| !word.is_empty())
}

/// The value and the length of the one to seven digits that `bytes` start with, if a blank or a line
/// end follows them. It takes the same few steps for any length, where a loop would be mispredicted.
#[inline]
pub(super) fn short_number(bytes: &[u8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let chunk = bytes.first_chunk::<8>()?;
    let values = u64::from_le_bytes(*chunk) ^ (EACH * u64::from(b'0'));
    // The top bit of the first byte above 9. A carry out of it reaches only later bytes.
    let others = (values.wrapping_add(EACH * (0x80 - 10)) | values) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if length == 0 || !chunk.get(length)?.is_ascii_whitespace() {
        return None;
    }
    let digits = values << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((quads & 0xffff) * 10_000 + (quads >> 32), length))
}

pub(super) fn strip_prefix_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(4000))]

        #[test]
        fn a_short_number_is_the_number_of_the_first_word(
            digits in "[0-9]{0,9}",
            next in prop_oneof![Just(b' '), Just(b'\n'), any::<u8>()],
            rest in any::<[u8; 8]>(),
        ) {
            let bytes = [digits.as_bytes(), &[next], &rest].concat();
            let word = bytes.split(u8::is_ascii_whitespace).next().unwrap();
            let value = str::from_utf8(word).ok().and_then(number).filter(|_| word.len() < 8);
            prop_assert_eq!(short_number(&bytes), value.map(|value| (value, word.len())));
        }
    }
}
