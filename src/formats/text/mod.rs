//! What all readers share: decoding, lines and words, limits, and errors that carry a line.

pub(super) mod bounds;
mod encoding;
mod fault;

pub(super) use encoding::{decode, decode_loosely, plain_form};
pub(super) use fault::{Fault, Parsed, counted, quoted, refuse};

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

/// The number of the line on which `part`, a slice of `text`, starts.
pub(super) fn line_of(part: &str, text: &str) -> u32 {
    let before = &text[..part.as_ptr().addr() - text.as_ptr().addr()];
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

pub(super) fn strip_prefix_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
