//! From bytes to text, however an editor saved it.

use std::borrow::Cow;

use super::{Parsed, line_of, refuse};
use crate::support::text::utf16;

/// The text of a file that must be text and must not be empty.
pub(crate) fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    if utf16(bytes).is_some() && bytes.len() % 2 == 1 {
        refuse!(None, "the file is UTF-16, and truncated in the middle of a character");
    }
    let text = decode_loosely(bytes);
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        refuse!(line_of(&text[at..], &text), "a NUL byte: the file is not text, or is damaged");
    }
    if text.trim_ascii().is_empty() {
        refuse!(None, "the file is empty");
    }
    Ok(text)
}

/// UTF-16, or else UTF-8 in which any stray byte is Latin-1, with each character in plain form.
pub(crate) fn decode_loosely(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(characters) = utf16(bytes) {
        return characters.filter_map(plain_form).collect();
    }
    // DOS ends a file with Ctrl-Z.
    let bytes = &bytes[..bytes.iter().rposition(|&byte| byte != 0x1a).map_or(0, |last| last + 1)];
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => Cow::Borrowed(text),
        _ => bytes
            .utf8_chunks()
            .flat_map(|it| it.valid().chars().chain(it.invalid().iter().map(|&byte| byte.into())))
            .filter_map(plain_form)
            .collect(),
    }
}

/// Undoes what pasting from a paper or a web page leaves: odd blanks, minus signs, invisible marks.
pub(crate) fn plain_form(character: char) -> Option<char> {
    match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
        '\u{2212}' => Some('-'),
        _ => Some(character),
    }
}
